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


def search_options(options: Mapping[str, Any], branches: bool = False) -> _core.SearchOptions:
    """`branches` says that the result has a place for statistics."""
    native = _core.SearchOptions()
    for name, value in options.items():
        if name in ("rel", "abs", "eq_tol", "timeout"):
            number = _rounded_down(value)
            is_like_default = name == "abs" and number == native.abs
            setattr(native, name, math.nextafter(number, 0) if is_like_default else number)
            if name == "eq_tol" and number >= 0 and (text := _formula(value)) is not None:
                native.exact_eq_tol = _core.Function(text, [], [])
        elif name == "threads":
            native.threads = whole_number(name, value, 0, 1024)
        elif name == "max_memory":
            native.max_memory = sys.maxsize if value == math.inf else whole_number(name, value, 0, sys.maxsize)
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
        elif name == "checkpoint":
            native.checkpoint = b"" if value is None else os.fsencode(value)
        elif name == "checkpoint_interval":
            native.checkpoint_interval = float(value)
        elif name != "max_boxes":
            raise TypeError(f"unknown option '{name}': those of a search are rel, abs, eq_tol, timeout, max_boxes, "
                            "max_memory, threads, statistics, progress, checkpoint and checkpoint_interval")
        elif value != math.inf:
            native.max_boxes = whole_number(name, value, 0, native.max_boxes)
    return native
