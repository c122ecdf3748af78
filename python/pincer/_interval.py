"""Intervals, and the ranges of variables."""

from __future__ import annotations

import math
from typing import AbstractSet, Any, Iterator, Sequence, Union

import numpy

from . import _core
from ._exact import Bounds, Ends, Exact, enclose, enclose_end, exact_text, is_point, require_ascending
from ._format import formatted
from ._number import Number, apply, constant_exponent

_EMPTY = (math.inf, -math.inf)
_MOST_MEMBERS = 100_000


class Interval(Number):
    """A closed connected set of reals with double ends, possibly empty or unbounded.

    Interval(lo, hi) is the tightest that holds both ends, and Interval(x) the tightest that holds x. A float means
    that double; an int, Fraction, Decimal or string such as "0.1" or "pi/4" means exactly that number.
    An operation encloses its results over all points of the operands at which it is defined.
    """

    __slots__ = ("_is_inner",)
    _rank = 0
    _native: Ends
    _is_inner: bool  # Set only on an inner estimate.

    def __init__(self, lo: Exact | Interval = 0, hi: Exact | Interval | None = None) -> None:
        if hi is not None:
            self._native = _outer(bounds_of((lo, hi)))
        else:
            self._native = _outer(bounds_of(lo)) if isinstance(lo, str) else self._convert(lo)

    @staticmethod
    def empty() -> Interval:
        """The interval with no member."""
        return Interval._of(_EMPTY)

    @staticmethod
    def entire() -> Interval:
        """All reals."""
        return Interval._of((-math.inf, math.inf))

    @property
    def lo(self) -> float:
        """The lower end; inf for the empty interval."""
        return self._native[0]

    @property
    def hi(self) -> float:
        """The upper end; -inf for the empty interval."""
        return self._native[1]

    @property
    def mid(self) -> float:
        """A finite member, the nearest to the middle. As the next four, it is NaN for the empty interval."""
        return _core.measures(self._native)[0]

    @property
    def radius(self) -> float:
        """The least r for which mid ± r holds the interval."""
        return _core.measures(self._native)[1]

    @property
    def width(self) -> float:
        """hi - lo, rounded up."""
        return _core.measures(self._native)[2]

    @property
    def magnitude(self) -> float:
        """The largest |x|."""
        return _core.measures(self._native)[3]

    @property
    def mignitude(self) -> float:
        """The smallest |x|."""
        return _core.measures(self._native)[4]

    @property
    def is_empty(self) -> bool:
        """It has no member."""
        return self._native == _EMPTY

    @property
    def is_bounded(self) -> bool:
        """Both ends are finite, which those of the empty interval are not."""
        return math.isfinite(self.lo) and math.isfinite(self.hi)

    @property
    def is_point(self) -> bool:
        """It has one member."""
        return is_point(self._native)

    def __contains__(self, other: Exact | Interval) -> bool:
        """Whether the number, or all of the other interval, is proved to lie in this one."""
        if isinstance(other, float) and not math.isfinite(other):
            return False
        return _core.contains(self._native, self._convert(other))

    def __iter__(self) -> Iterator[float]:
        """lo, hi = interval."""
        return iter(self._native)

    def __hash__(self) -> int:
        return hash(self.lo if self.is_point else self._native)

    def __reduce__(self) -> Any:
        if self.is_empty:
            return Interval.empty, ()
        return Interval, self._native, (None, {"_is_inner": True}) if hasattr(self, "_is_inner") else None

    def __repr__(self) -> str:
        return "Interval.empty()" if self.is_empty else f"Interval({self.lo!r}, {self.hi!r})"

    def __str__(self) -> str:
        return format(self)

    def __format__(self, specification: str) -> str:
        """Rounds outward, or an inner estimate inward: f"{x:.6}" has six significant digits, and .6f six places."""
        return formatted(self._native, specification, hasattr(self, "_is_inner"))

    @classmethod
    def _convert(cls, value: object) -> Ends:
        return value._native if isinstance(value, Interval) else enclose(value)

    @classmethod
    def _apply(cls, name: str, *operands: object) -> Ends:
        x = cls._convert(operands[0])
        if len(operands) == 1:
            return _core.interval_unary(name, x)
        if name == "pow" and (exponent := constant_exponent(operands[1])) is not None:
            return _core.interval_power(x, exponent)
        y = cls._convert(operands[1])
        if len(operands) == 2:
            return _core.interval_binary(name, x, y)
        least, greatest = _core.interval_unary("sign", x)
        return _core.hull(y if least < 0 else _EMPTY, cls._convert(operands[2]) if greatest >= 0 else _EMPTY)

    @classmethod
    def _compare(cls, relation: str, x: object, y: object) -> Any:
        if relation not in ("==", "!="):
            return super()._compare(relation, x, y)
        if not isinstance(x, Interval):
            x, y = y, x
        if not isinstance(x, Interval):
            return x == y
        is_same = x._native == y._native if isinstance(y, Interval) else x.is_point and x.lo == y
        return is_same == (relation == "==")


Range = Union[str, Interval, Exact, Sequence[Union[Exact, Interval]], numpy.ndarray, AbstractSet[Exact]]


def bounds_of(value: object) -> Bounds:
    """The enclosures of the two ends of a pair, an Interval, a string such as "4 +- 25%", or one number.

    A set, or one of Python's ranges, stands for its members alone.
    """
    if isinstance(value, str):
        return Bounds.read(value)
    if isinstance(value, (range, set, frozenset)):
        return _members(value)
    if isinstance(value, Interval):
        if value.is_empty:
            raise _core.Error("a range cannot be empty")
        value = value._native
    if not isinstance(value, (tuple, list, numpy.ndarray)):
        return Bounds(enclose(value), enclose(value))
    if len(value) != 2:
        raise _core.Error(f"a range has two ends, not {len(value)}")
    lower, upper = (end._native if isinstance(end, Interval) else enclose_end(end) for end in value)
    require_ascending(*value)
    if _EMPTY in (lower, upper):
        raise _core.Error("an end of a range has no value")
    if lower[0] > upper[1]:
        raise _core.Error(f"the lower end {value[0]} of a range is above its upper end {value[1]}")
    return Bounds(lower, upper)


def _members(values: range | AbstractSet[Any]) -> Bounds:
    if not values:
        raise _core.Error("a range cannot be empty")
    if isinstance(values, range) and abs(values.step) == 1:
        return Bounds.read("{{{}..{}}}".format(*sorted((values[0], values[-1]))))
    if values[_MOST_MEMBERS:] if isinstance(values, range) else len(values) > _MOST_MEMBERS:
        raise _core.Error(f"a list of values can have at most {_MOST_MEMBERS:,}")
    return Bounds.read("{" + ", ".join(sorted(map(exact_text, values))) + "}")


def _outer(bounds: Bounds) -> Ends:
    if bounds.is_discrete():
        raise _core.Error("an Interval has every number between its ends: give whole numbers or a list of values as "
                          "the range of a variable")
    return bounds.outer()


def hull(x: Number | Exact, y: Number | Exact) -> Any:
    """The least interval that holds both. Of forms: a quantity that is x at some points and y at the others."""
    return apply("hull", x, y)


def intersect(x: Number | Exact, y: Number | Exact) -> Any:
    """What two intervals have in common. Of a form: x, of which you know that it stays in the range of y."""
    return apply("intersect", x, y)


def inner_interval(ends: Ends | None) -> Interval | None:
    """An inner estimate, which is rounded inward when it is printed."""
    if ends is None:
        return None
    inner = Interval._of(ends)
    inner._is_inner = True
    return inner


pi = Interval("pi")
