"""The elementary functions, of an Interval, an Affine, a traced value, or a plain number, which gives an Interval."""

import functools
from typing import Any, Protocol, TypeVar, cast, overload

from . import _core
from ._affine import whole_number
from ._exact import Exact
from ._interval import Interval
from ._number import Number, _type_for, apply

N = TypeVar("N", bound=Number)


class Unary(Protocol):
    @overload
    def __call__(self, x: N, /) -> N: ...

    @overload
    def __call__(self, x: Exact, /) -> Interval: ...


def _unary(name: str, meaning: str) -> Unary:
    def function(x: Any, /) -> Any:
        return apply(name, x)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning + "."
    return cast(Unary, function)


UNARY = {name: _unary(name, meaning) for name, meaning in _core.unary_functions.items()}


class OfOrder(Protocol):
    @overload
    def __call__(self, n: int, x: N, /) -> N: ...

    @overload
    def __call__(self, n: int, x: Exact, /) -> Interval: ...


def _of_order(name: str, meaning: str) -> OfOrder:
    def function(n: int, x: Any, /) -> Any:
        kind = _type_for(x)
        return kind._of(_core.of_order(name, whole_number(f"the order of {name}", n, -1000, 1000), kind._convert(x)))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = meaning + ". The order n is a whole number."
    return cast(OfOrder, function)


OF_ORDER = {name: _of_order(name, meaning) for name, meaning in _core.functions_of_order.items()}


def pow(x: Number | Exact, y: Number | Exact, /) -> Any:
    """x ** y. Any base if y is a constant integer; otherwise defined where x > 0, and where x = 0 and y > 0."""
    return apply("pow", x, y)


def atan2(y: Number | Exact, x: Number | Exact, /) -> Any:
    """The angle of the point (x, y), in (-pi, pi]."""
    return apply("atan2", y, x)


def hypot(x: Number | Exact, y: Number | Exact, /) -> Any:
    """sqrt(x**2 + y**2)."""
    return apply("hypot", x, y)


def min(x: Number | Exact, y: Number | Exact, /, *others: Number | Exact) -> Any:
    """The least of the arguments."""
    return functools.reduce(functools.partial(apply, "min"), others, apply("min", x, y))


def max(x: Number | Exact, y: Number | Exact, /, *others: Number | Exact) -> Any:
    """The greatest of the arguments."""
    return functools.reduce(functools.partial(apply, "max"), others, apply("max", x, y))


def if_negative(condition: Number | Exact, then: Number | Exact, otherwise: Number | Exact) -> Any:
    """`then` where condition < 0, `otherwise` elsewhere. The branch not taken need not be defined."""
    return apply("if_negative", condition, then, otherwise)
