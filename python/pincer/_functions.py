"""The elementary functions, of an Interval, an Affine, a traced value, or a plain number, which gives an Interval."""

import functools
from typing import Any, Protocol, TypeVar, cast, overload

from ._exact import Exact
from ._interval import Interval
from ._number import Number, apply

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


sqr = _unary("sqr", "The square")
sqrt = _unary("sqrt", "The square root")
cbrt = _unary("cbrt", "The cube root")
exp = _unary("exp", "e to the power x")
expm1 = _unary("expm1", "exp(x) - 1")
exp2 = _unary("exp2", "2 to the power x")
log = _unary("log", "The natural logarithm")
log1p = _unary("log1p", "log(1 + x)")
log2 = _unary("log2", "The logarithm to base 2")
log10 = _unary("log10", "The logarithm to base 10")
sin = _unary("sin", "The sine")
cos = _unary("cos", "The cosine")
tan = _unary("tan", "The tangent")
asin = _unary("asin", "The inverse sine")
acos = _unary("acos", "The inverse cosine")
atan = _unary("atan", "The inverse tangent")
sinh = _unary("sinh", "The hyperbolic sine")
cosh = _unary("cosh", "The hyperbolic cosine")
tanh = _unary("tanh", "The hyperbolic tangent")
asinh = _unary("asinh", "The inverse hyperbolic sine")
acosh = _unary("acosh", "The inverse hyperbolic cosine")
atanh = _unary("atanh", "The inverse hyperbolic tangent")
abs = _unary("abs", "The absolute value")
sign = _unary("sign", "-1, 0 or 1")
floor = _unary("floor", "The greatest integer not above x")
ceil = _unary("ceil", "The least integer not below x")
erf = _unary("erf", "The error function")
erfc = _unary("erfc", "1 - erf(x)")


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
