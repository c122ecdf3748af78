"""The elementary functions, of each number type and of arrays. A plain number gives an Interval."""

import functools
from typing import Any, Protocol, TypeVar, cast, overload

import numpy

from . import _core
from ._affine import whole_number
from ._array import mapped
from ._exact import Exact
from ._interval import Interval
from ._number import Number, _type_for, apply

N = TypeVar("N", bound=Number)


class Unary(Protocol):
    @overload
    def __call__(self, x: N, /) -> N: ...

    @overload
    def __call__(self, x: Exact, /) -> Interval: ...

    @overload
    def __call__(self, x: numpy.ndarray, /) -> Any: ...


def _apply(name: str, *operands: Any) -> Any:
    if any(isinstance(x, numpy.ndarray) for x in operands):
        return mapped(functools.partial(apply, name), *operands)
    return apply(name, *operands)


def _unary(name: str, meaning: str) -> Unary:
    def function(x: Any, /) -> Any:
        return _apply(name, x)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning + "."
    return cast(Unary, function)


UNARY = {name: _unary(name, meaning) for name, meaning in _core.unary_functions.items()}


class OfOrder(Protocol):
    @overload
    def __call__(self, n: int, x: N, /) -> N: ...

    @overload
    def __call__(self, n: int, x: Exact, /) -> Interval: ...

    @overload
    def __call__(self, n: int, x: numpy.ndarray, /) -> Any: ...


def _of_order(name: str, meaning: str) -> OfOrder:
    def function(n: int, x: Any, /) -> Any:
        if isinstance(x, numpy.ndarray):
            return mapped(functools.partial(function, n), x)
        kind = _type_for(x)
        return kind._of(_core.of_order(name, whole_number(f"the order of {name}", n, -1000, 1000), kind._convert(x)))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning + ". The order n is a whole number."
    return cast(OfOrder, function)


OF_ORDER = {name: _of_order(name, meaning) for name, meaning in _core.functions_of_order.items()}


def pow(x: Number | Exact, y: Number | Exact, /) -> Any:
    """x ** y. Any base if y is a constant integer; otherwise defined where x > 0, and where x = 0 and y > 0."""
    return _apply("pow", x, y)


def atan2(y: Number | Exact, x: Number | Exact, /) -> Any:
    """The angle of the point (x, y), in (-pi, pi]."""
    return _apply("atan2", y, x)


def hypot(x: Number | Exact, y: Number | Exact, /) -> Any:
    """sqrt(x**2 + y**2)."""
    return _apply("hypot", x, y)


def min(x: Number | Exact, y: Number | Exact, /, *others: Number | Exact) -> Any:
    """The least of the arguments."""
    return functools.reduce(functools.partial(_apply, "min"), others, _apply("min", x, y))


def max(x: Number | Exact, y: Number | Exact, /, *others: Number | Exact) -> Any:
    """The greatest of the arguments."""
    return functools.reduce(functools.partial(_apply, "max"), others, _apply("max", x, y))


def if_negative(condition: Number | Exact, then: Number | Exact, otherwise: Number | Exact) -> Any:
    """`then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined."""
    return _apply("if_negative", condition, then, otherwise)
