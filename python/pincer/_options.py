"""The options of a search."""

import math
import os
import sys
from decimal import Decimal
from typing import Any, Callable, Mapping

from . import _core
from ._affine import whole_number
from ._exact import Ends, enclose, infinity_sign, is_number, ratio
from ._interval import Interval
from ._results import Progress


def _formula(value: Any) -> str | None:
    """The text of a number that may lie between two doubles."""
    if isinstance(value, float) or not is_number(value) or infinity_sign(value) != 0:
        return None
    if not isinstance(value, (str, Decimal)):
        return "{:#x}/{:#x}".format(*ratio(value))
    try:
        return str(Decimal(value))
    except ArithmeticError:
        return str(value)


def _rounded_down(value: Any) -> float:
    """What meets this as a tolerance meets the exact value too."""
    text = _formula(value)
    return float(value) if text is None else enclose(text if isinstance(value, str) else value)[0]


def _reporter(progress: Any) -> Callable[..., bool]:
    if not callable(progress):
        raise TypeError(f"progress must be callable, not {type(progress).__name__}")

    def report(boxes: int, open: int, seconds: float, enclosure: Ends, quantity: str) -> bool:
        progress(Progress(boxes, open, seconds, Interval._of(enclosure), quantity))
        return True

    return report


def _native_value(name: str, value: Any, default: Any) -> Any:
    kind = _core.option_kinds[name]
    if kind == "path":
        return b"" if value is None else os.fsencode(value)
    if kind in ("tolerance", "seconds"):
        return _rounded_down(value)
    most = {"threads": 1024, "bytes": sys.maxsize, "count": default}[kind]
    return most if kind != "threads" and value == math.inf else whole_number(name, value, 0, most)


def search_options(options: Mapping[str, Any], branches: bool = False) -> _core.SearchOptions:
    """`branches` says that the result has a place for statistics."""
    native = _core.SearchOptions()
    for name, value in options.items():
        if name in _core.option_kinds:
            default = getattr(native, name)
            own = _native_value(name, value, default)
            # The default of abs shrinks at a small scale, which a value that is given must not.
            setattr(native, name, math.nextafter(own, 0) if name == "abs" and own == default else own)
            if name == "eq_tol" and own >= 0 and (text := _formula(value)) is not None:
                native.exact_eq_tol = _core.Function(text, [], [])
        elif name == "statistics":
            if not branches:
                raise TypeError("this function keeps no statistics")
            if not isinstance(value, bool):
                raise TypeError(f"statistics must be True or False, not {type(value).__name__}")
            if value:
                native.count_in(_core.Statistics())
        elif name == "progress":
            if value is not None:
                native.report_to(_reporter(value))
        else:
            raise TypeError(f"unknown option '{name}': those of a search are {', '.join(_core.option_kinds)}, "
                            "statistics and progress")
    return native
