"""What the number types share: the operators, and NumPy's functions."""

from __future__ import annotations

import functools
import sys
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar

import numpy

from . import _core
from ._exact import Ends, Exact, enclose, is_number, is_point

if TYPE_CHECKING:
    from ._interval import Interval

Self = TypeVar("Self", bound="Number")

_COMPLEX_RANK = 4


class UsesNumpy:
    """NumPy hands its functions of such an object to pincer. Those modules build on this one, so they are read late."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: numpy.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        from ._array import call_ufunc
        return call_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        from ._array import call_function
        return call_function(function, arguments, options)


class Number(UsesNumpy):
    """The base of Interval, Affine, Taylor, Expression and Complex. Values are immutable."""

    __slots__ = ("_native",)
    _native: Any
    _rank: ClassVar[int]  # Operands of different types become the one of higher rank.
    _by_rank: ClassVar[dict[int, type[Number]]] = {}

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "_rank"):
            Number._by_rank.setdefault(cls._rank, cls)

    @classmethod
    def _of(cls: type[Self], native: Any) -> Self:
        result = object.__new__(cls)
        result._native = native
        return result

    @classmethod
    def _convert(cls, value: object) -> Any:
        """The native value of an operand."""
        raise NotImplementedError

    @classmethod
    def _apply(cls, name: str, *operands: object) -> Any:
        """The native value of an operation."""
        raise NotImplementedError

    @classmethod
    def _compare(cls, relation: str, x: object, y: object) -> Any:
        from ._condition import compare
        return compare(relation, x, y)

    def _operator(self, name: str, x: object, y: object) -> Any:
        return apply(name, x, y) if _is_operand(x) and _is_operand(y) else NotImplemented

    def _relation(self, relation: str, other: object) -> Any:
        return _type_for(self, other)._compare(relation, self, other) if _is_operand(other) else NotImplemented

    def __add__(self: Self, other: Self | Interval | Exact) -> Self:
        return self._operator("+", self, other)

    def __radd__(self: Self, other: Any) -> Self:
        return self._operator("+", other, self)

    def __sub__(self: Self, other: Self | Interval | Exact) -> Self:
        return self._operator("-", self, other)

    def __rsub__(self: Self, other: Interval | Exact) -> Self:
        return self._operator("-", other, self)

    def __mul__(self: Self, other: Self | Interval | Exact) -> Self:
        return self._operator("*", self, other)

    def __rmul__(self: Self, other: Any) -> Self:
        return self._operator("*", other, self)

    def __truediv__(self: Self, other: Self | Interval | Exact) -> Self:
        return self._operator("/", self, other)

    def __rtruediv__(self: Self, other: Interval | Exact) -> Self:
        return self._operator("/", other, self)

    def __pow__(self: Self, other: Self | Interval | Exact) -> Self:
        return self._operator("pow", self, other)

    def __rpow__(self: Self, other: Interval | Exact) -> Self:
        # Before Python 3.13, `fraction ** x` arrives as `float(fraction) ** x`. The fraction is still in that frame.
        caller = sys._getframe(1)
        if caller.f_code is Fraction.__pow__.__code__:
            other = caller.f_locals[caller.f_code.co_varnames[0]]
        return self._operator("pow", other, self)

    def __floordiv__(self, other: Any) -> Any:
        return apply("floor", apply("/", self, other)) if _is_operand(other) else NotImplemented

    def __rfloordiv__(self, other: Any) -> Any:
        return apply("floor", apply("/", other, self)) if _is_operand(other) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return _modulo(self, other) if _is_operand(other) else NotImplemented

    def __rmod__(self, other: Any) -> Any:
        return _modulo(other, self) if _is_operand(other) else NotImplemented

    def __round__(self: Self, digits: int | None = None) -> Self:
        scale = Fraction(10) ** (digits or 0)
        return apply("rint", self * scale) / scale if digits else apply("rint", self)

    def __trunc__(self: Self) -> Self:
        return apply("trunc", self)

    @property
    def real(self) -> Any:
        """The number itself."""
        return self

    @property
    def imag(self) -> Any:
        """Zero."""
        return 0

    def __xor__(self, other: object) -> NoReturn:
        raise TypeError("^ is not a power in Python: use **")

    __rxor__ = __xor__

    def __pos__(self: Self) -> Self:
        return self

    def __neg__(self: Self) -> Self:
        return apply("-", self)

    def __abs__(self: Self) -> Self:
        return apply("abs", self)

    def __floor__(self: Self) -> Self:
        return apply("floor", self)

    def __ceil__(self: Self) -> Self:
        return apply("ceil", self)

    def __lt__(self, other: object) -> Any:
        return self._relation("<", other)

    def __le__(self, other: object) -> Any:
        return self._relation("<=", other)

    def __gt__(self, other: object) -> Any:
        return self._relation(">", other)

    def __ge__(self, other: object) -> Any:
        return self._relation(">=", other)

    def __eq__(self, other: object) -> Any:
        return self._relation("==", other)

    def __ne__(self, other: object) -> Any:
        return self._relation("!=", other)

    def __hash__(self) -> int:
        return id(self)

    def __copy__(self: Self) -> Self:
        return self

    def __deepcopy__(self: Self, memo: object) -> Self:
        return self

    if not TYPE_CHECKING:
        def __getattr__(self, name):
            # On an array of objects, numpy.sin calls each entry's sin().
            if not name.startswith("_"):
                from ._ufuncs import UFUNCS
                if name in UFUNCS:
                    return functools.partial(UFUNCS[name], self)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

        def __float__(self):
            raise TypeError(f"a pincer.{type(self).__name__} is not one number, so it cannot become a float: for "
                            "math.sin(x) and the like use pincer.sin(x) or numpy.sin(x), and for an array that is to "
                            "hold it pincer.array([...]) or numpy.zeros_like(x)")

        def __bool__(self):
            raise TypeError(f"a pincer.{type(self).__name__} is neither true nor false: "
                            "for a branch use pincer.if_negative(condition, then, otherwise)")


def _is_operand(value: object) -> bool:
    return isinstance(value, (Number, complex, numpy.complexfloating)) or is_number(value)


def is_complex(value: object) -> bool:
    return _type_for(value)._rank == _COMPLEX_RANK


def _modulo(x: object, y: object) -> Any:
    """As for floats, it lies between zero and y."""
    rest = apply("-", x, apply("*", y, apply("floor", apply("/", x, y))))
    return apply("min", apply("max", rest, apply("min", y, 0)), apply("max", y, 0))


def _type_for(*operands: object) -> type[Number]:
    rank = 0
    for operand in operands:
        if isinstance(operand, Number):
            if operand._rank > rank:
                rank = operand._rank
        elif isinstance(operand, (complex, numpy.complexfloating)):
            rank = _COMPLEX_RANK
    return Number._by_rank[rank]


def apply(name: str, *operands: object) -> Any:
    """An operation on numbers of any of the types. Plain numbers alone give an Interval."""
    kind = _type_for(*operands)
    return kind._of(kind._apply(name, *operands))


def lifted(*operands: object) -> list[Any]:
    """The operands as numbers of one type."""
    kind = _type_for(*operands)
    return [kind._of(kind._convert(x)) for x in operands]


def constant_exponent(exponent: object) -> float | None:
    """The double that a plain exponent is, if any. An integer allows any base, so one must not be missed."""
    if isinstance(exponent, Number):
        ends: Ends | None = exponent._native if exponent._rank == 0 else None
        return ends[0] if ends is not None and is_point(ends) else None
    ends = enclose(exponent)
    if is_point(ends):
        return ends[0]
    if _core.interval_unary("ceil", ends)[0] <= _core.interval_unary("floor", ends)[1]:
        raise _core.Error("the exponent may be an integer, but is not a double: write the integer, or "
                          "exp(y*log(x)) for a real power")
    return None
