"""What intervals, affine forms and traced expressions share: the operators, and NumPy's functions."""

from __future__ import annotations

import functools
import sys
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Callable, ClassVar, NoReturn, TypeVar

import numpy

from . import _core
from ._exact import Ends, Exact, enclose, is_number, is_point

if TYPE_CHECKING:
    from ._interval import Interval

Self = TypeVar("Self", bound="Number")

_UFUNCS = {
    **{name: name for name in [*_core.unary_functions, "hypot"]},
    **{"arc" + name: "a" + name for name in "sin cos tan tan2 sinh cosh tanh".split()},
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "true_divide": "/", "negative": "-",
    "power": "pow", "float_power": "pow", "square": "sqr", "absolute": "abs", "fabs": "abs",
    "minimum": "min", "maximum": "max",
}
_COMPARISONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "==",
                "not_equal": "!="}
_COMPOSITE_UFUNCS: dict[str, Callable[..., Any]] = {
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "reciprocal": lambda x: 1 / x,
    "deg2rad": lambda x: x * "pi/180",
    "radians": lambda x: x * "pi/180",
    "rad2deg": lambda x: x * "180/pi",
    "degrees": lambda x: x * "180/pi",
}


class Number:
    """The base of Interval, Affine and Expression. Values are immutable."""

    __slots__ = ("_native",)
    _native: Any
    _rank: ClassVar[int]  # Operands of different types become the one of higher rank.
    _by_rank: ClassVar[dict[int, type[Number]]] = {}

    def __init_subclass__(cls) -> None:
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
        raise TypeError(f"'{relation}' has no one answer for a pincer.{cls.__name__}: compare the ends of its bounds, "
                        "or use pincer.min, pincer.max or pincer.if_negative")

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

    def __array_ufunc__(self, ufunc: numpy.ufunc, method: str, *inputs: Any, out: Any = None, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        arrays = [numpy.asarray(x, dtype=object) for x in inputs]
        return numpy.frompyfunc(_ufunc(ufunc.__name__), len(arrays), 1)(*arrays, out=out)

    if not TYPE_CHECKING:
        def __getattr__(self, name):
            # On an array of objects, numpy.sin calls each entry's sin().
            if name in _UFUNCS or name in _COMPOSITE_UFUNCS:
                return functools.partial(_ufunc(name), self)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

        def __float__(self):
            raise TypeError(f"a pincer.{type(self).__name__} is not one number, so it cannot become a float: for "
                            "math.sin(x) and the like use pincer.sin(x) or numpy.sin(x), and for arrays dtype=object")

        def __bool__(self):
            raise TypeError(f"a pincer.{type(self).__name__} is neither true nor false: "
                            "for a branch use pincer.if_negative(condition, then, otherwise)")


def _is_operand(value: object) -> bool:
    return isinstance(value, Number) or is_number(value)


def _type_for(*operands: object) -> type[Number]:
    rank = 0
    for operand in operands:
        if isinstance(operand, Number) and operand._rank > rank:
            rank = operand._rank
    return Number._by_rank[rank]


def apply(name: str, *operands: object) -> Any:
    """An operation on numbers of any of the types. Plain numbers alone give an Interval."""
    kind = _type_for(*operands)
    return kind._of(kind._apply(name, *operands))


def _ufunc(name: str) -> Callable[..., Any]:
    if name in _UFUNCS:
        return functools.partial(apply, _UFUNCS[name])
    if name in _COMPARISONS:
        return lambda x, y: _type_for(x, y)._compare(_COMPARISONS[name], x, y)
    if name in _COMPOSITE_UFUNCS:
        return _COMPOSITE_UFUNCS[name]
    raise TypeError(f"pincer has no bounds for numpy.{name}: help(pincer) lists the functions that it has")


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
