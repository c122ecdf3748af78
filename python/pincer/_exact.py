"""Python's numbers as enclosures. No number passes through a float that is not exactly it."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy

from . import _core
from ._core import Error

Ends = tuple[float, float]
Bounds = _core.Bounds
Exact = int | float | str | Fraction | Decimal | numpy.integer | numpy.floating

_NUMBERS = (int, float, str, Decimal, numbers.Rational, numpy.floating, numpy.bool_)
_LARGEST = sys.float_info.max
LARGEST_SAFE_INTEGER = 2**53


def is_number(value: object) -> bool:
    return isinstance(value, _NUMBERS)


def infinity_sign(value: object) -> int:
    """1 for infinity, -1 for its negative, and otherwise 0."""
    if isinstance(value, str):
        return {"inf": 1, "-inf": -1}.get(value.strip().lower().removeprefix("+").removesuffix("inity"), 0)
    if type(value).__module__.startswith("sympy."):
        return {"Infinity": 1, "NegativeInfinity": -1}.get(type(value).__name__, 0)
    if isinstance(value, Decimal):
        return 0 if not value.is_infinite() else -1 if value.is_signed() else 1
    if isinstance(value, (float, numpy.floating)):
        return int(value == math.inf) - int(value == -math.inf)
    return 0


def ratio(value: Any) -> tuple[int, int]:
    """The numerator and denominator of a number that is neither text nor a Decimal."""
    if isinstance(value, (float, numpy.floating)):
        if not numpy.isfinite(value):
            raise Error(f"{value} is not a finite number")
        return value.as_integer_ratio()
    return (int(value), 1) if isinstance(value, numpy.bool_) else (int(value.numerator), int(value.denominator))


def decimal_text(value: Decimal) -> str:
    if not value.is_finite():
        raise Error(f"{value} is not a finite number")
    return str(value)


def enclose(value: Any) -> Ends:
    """The tightest enclosure of a number, or an enclosure of a constant formula."""
    if isinstance(value, float) or (isinstance(value, int) and abs(value) <= LARGEST_SAFE_INTEGER):
        return _core.interval_between(value, value)
    if isinstance(value, str):
        return _core.read_constant(value)
    if isinstance(value, Decimal):
        return _core.parse_interval(decimal_text(value))
    if type(value).__module__.startswith("sympy.") and not is_number(value):
        from ._sympy import constant_of
        return constant_of(value)
    if not is_number(value):
        raise TypeError(f"expected a real number or a string, not {type(value).__name__}")
    p, q = ratio(value)
    # floor(p·2^s/q) <= p·2^s/q <= ceil(p·2^s/q), with more than 53 bits: every double near it is on that grid.
    s = 64 + q.bit_length() - p.bit_length()
    p, q = (p << s, q) if s >= 0 else (p, q << -s)
    return _core.parse_interval(f"[{p // q:#x}p{-s}, {-(-p // q):#x}p{-s}]")


def exact_text(value: Any) -> str:
    """A formula for exactly this number."""
    enclose(value)
    if isinstance(value, (str, Decimal)):
        return f"({value})"
    return "({:#x}/{:#x})".format(*ratio(value))


def enclose_end(value: object) -> Ends:
    """As enclose(), for an end of a range, which may be infinite."""
    sign = infinity_sign(value)
    return enclose(value) if sign == 0 else (_LARGEST, math.inf) if sign > 0 else (-math.inf, -_LARGEST)


def is_point(ends: Ends) -> bool:
    return _core.measures(ends)[5]


def require_ascending(lo: Any, hi: Any) -> None:
    """Refuses the ends of an empty range, even where they lie between the same two doubles."""
    def comparable(value: Any) -> Any:
        if isinstance(value, str):
            try:
                return Decimal(value)
            except ArithmeticError:
                return None
        return value if isinstance(value, Decimal) else Fraction(*ratio(value)) if is_number(value) else None

    if infinity_sign(lo) > 0 or infinity_sign(hi) < 0:
        raise Error(f"no real number lies between {lo} and {hi}")
    if infinity_sign(lo) == infinity_sign(hi) == 0:
        a, b = comparable(lo), comparable(hi)
        if a is not None and b is not None and a > b:
            raise Error(f"the lower end {lo} of a range is above its upper end {hi}")
