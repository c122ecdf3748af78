"""Taylor forms, and the Taylor coefficients of a function along a curve."""

from __future__ import annotations

from typing import Any, Iterable, NoReturn, Sequence

from . import _core
from ._affine import Form, whole_number
from ._array import array
from ._contractor import sides_of
from ._exact import Exact
from ._function import Function
from ._interval import Interval, Range, bounds_of


class Taylor(Form):
    """A polynomial in the range symbols of some variables, with a remainder.

    On a box of width w the remainder shrinks as w to the power order + 1. Taylor(x) is a constant. Forms from different
    calls of variables() do not mix.
    """

    __slots__ = ()
    _rank = 2
    _native: _core.Taylor

    def __init__(self, value: Exact | Interval | Taylor = 0) -> None:
        self._native = self._convert(value)

    @staticmethod
    def variables(ranges: Iterable[Range], order: int) -> Any:
        """An Array with a variable for each range. The order is from 1 to 20."""
        natives = _core.Taylor.variables(list(map(bounds_of, ranges)), whole_number("order", order, 1, 20))
        return array(list(map(Taylor._of, natives)))

    @staticmethod
    def parameter(range: Range) -> Taylor:
        """One unknown value in the range."""
        return Taylor._of(_core.Taylor.parameter(bounds_of(range).outer()))

    @property
    def order(self) -> int:
        """That of its variables."""
        return self._native.order()

    @property
    def polynomial(self) -> dict[tuple[int, ...], float]:
        """The coefficient of each product of range symbols. (0, 0, 1) stands for a0*a0*a1, and () for the constant."""
        return {tuple(variables): coefficient for variables, coefficient in self._native.polynomial()}

    @property
    def remainder(self) -> float:
        """The quantity is at most this far from the polynomial."""
        return self._native.remainder()

    def at(self, box: Iterable[Range]) -> Interval:
        """Holds the values on a part of the box."""
        return Interval._of(self._native.at(sides_of(box)))

    def witnesses(self) -> tuple[list[Interval], list[Interval]]:
        """Where the value, if it is defined everywhere, is at most min.hi, and where it is at least max.lo."""
        lowest, highest = self._native.witnesses()
        return list(map(Interval._of, lowest)), list(map(Interval._of, highest))

    def __repr__(self) -> str:
        return f"<Taylor of order {self.order} in {self.outer:.6}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Taylor form cannot be pickled: store its Function, or its polynomial and remainder")

    @classmethod
    def _convert(cls, value: object) -> _core.Taylor:
        return value._native if isinstance(value, Taylor) else _core.Taylor(Interval._convert(value))


def taylor_coefficients(f: Function, curve: Sequence[Sequence[Any]], order: int) -> list[list[Any]]:
    """For each output of f(x(t)), its Taylor coefficients in t at 0, from order zero to `order`.

    curve[i] lists those of variable i, as numbers, Intervals or Taylor forms; any that it lacks are zero.
    """
    kind: Any = Taylor if any(isinstance(x, Taylor) for series in curve for x in series) else Interval
    rows = _core.taylor_coefficients(f._native, [list(map(kind._convert, series)) for series in curve],
                                     whole_number("order", order, 0, 100))
    return [list(map(kind._of, row)) for row in rows]
