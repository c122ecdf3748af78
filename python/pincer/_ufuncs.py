"""What NumPy's ufuncs do to single numbers."""

import functools
import operator
from typing import Any, Callable

from . import _core
from ._complex import parts_of
from ._condition import as_number, both, either, negation, select
from ._exact import infinity_sign
from ._number import _type_for, apply, is_complex, lifted

Scalar = Callable[..., Any]

_OPERATIONS = {
    **{name: name for name in [*_core.unary_functions, "hypot", "trunc", "rint", "fmod"]},
    **{"arc" + name: "a" + name for name in "sin cos tan tan2 sinh cosh tanh".split()},
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "true_divide": "/", "negative": "-",
    "power": "pow", "float_power": "pow", "square": "sqr", "fabs": "abs", "gammaln": "lgamma", "psi": "digamma",
}
_COMPARISONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "==",
                "not_equal": "!="}


def _number(x: Any) -> Any:
    """No arithmetic is done in floats."""
    return lifted(x)[0]


def _comparison(relation: str) -> Scalar:
    return lambda x, y: _type_for(x, y)._compare(relation, x, y)


def minimum(x: Any, y: Any) -> Any:
    return x if infinity_sign(y) > 0 else y if infinity_sign(x) > 0 else apply("min", x, y)


def maximum(x: Any, y: Any) -> Any:
    return x if infinity_sign(y) < 0 else y if infinity_sign(x) < 0 else apply("max", x, y)


def _copysign(x: Any, y: Any) -> Any:
    size = apply("abs", x)
    # A float has a negative zero.
    return (-size if str(y)[0] == "-" else size) if isinstance(y, float) else apply("copysign", x, y)


def _logaddexp(x: Any, y: Any) -> Any:
    return apply("+", x, apply("log1p", apply("exp", apply("-", y, x))))


ARITHMETIC: dict[str, Scalar] = {
    **{name: functools.partial(apply, operation) for name, operation in _OPERATIONS.items()},
    **{name: _comparison(relation) for name, relation in _COMPARISONS.items()},
    "absolute": lambda x: apply("hypot", *parts_of(x)) if is_complex(x) else apply("abs", x),
    "minimum": minimum, "fmin": minimum, "maximum": maximum, "fmax": maximum,
    "positive": lambda x: x,
    "conjugate": lambda x: x.conjugate() if is_complex(x) else x,
    "reciprocal": lambda x: apply("/", 1, x),
    "deg2rad": lambda x: apply("*", x, "pi/180"),
    "radians": lambda x: apply("*", x, "pi/180"),
    "rad2deg": lambda x: apply("*", x, "180/pi"),
    "degrees": lambda x: apply("*", x, "180/pi"),
    "floor_divide": lambda x, y: operator.floordiv(_number(x), y),
    "remainder": lambda x, y: operator.mod(_number(x), y),
    "copysign": _copysign,
    "clip": lambda x, low, high: minimum(maximum(x, low), high),
    "heaviside": lambda x, at_zero: select(_number(x) < 0, 0, select(_number(x) > 0, 1, at_zero)),
    "logaddexp": _logaddexp,
    "expit": lambda x: 0.5 + 0.5 * apply("tanh", apply("*", x, 0.5)),
}


def _on_numbers(function: Scalar) -> Scalar:
    return lambda *operands: function(*map(as_number, operands))


def _just_one(x: Any, y: Any) -> Any:
    return either(both(x, negation(y)), both(negation(x), y))


_LOGIC: dict[str, Scalar] = {"logical_and": both, "logical_or": either, "logical_not": negation,
                             "logical_xor": _just_one}
# The operators &, | and ~, which are for conditions alone.
_BITWISE: dict[str, Scalar] = {"bitwise_and": operator.and_, "bitwise_or": operator.or_, "invert": negation}
UFUNCS = {name: _on_numbers(function) for name, function in ARITHMETIC.items()} | _LOGIC | _BITWISE


def scalar_function(name: str) -> Scalar:
    if name == "bitwise_xor":
        raise TypeError("^ is not a power in Python: use **")
    if name not in UFUNCS:
        raise TypeError(f"pincer has no bounds for numpy.{name}: help(pincer) lists the functions that it has")
    return UFUNCS[name]
