"""The values that a callable is traced with, and the conditions that it makes of them."""

from __future__ import annotations

import dataclasses
from decimal import Decimal
from typing import Any, NoReturn

import numpy

from . import _core
from ._exact import decimal_text, enclose, is_number, is_point, ratio
from ._interval import Interval, pi
from ._number import Number, apply

# As the enumeration of C++.
LESS_EQUAL, LESS, EQUAL = range(3)

_BITS_OF_A_LITERAL = 1000  # Below the overflow of a double.


class Expression(Number):
    """What a callable is given when it is traced. It records what is done with it, and has no value.

    A comparison of expressions is a constraint, or the condition of numpy.where; it cannot decide an `if`.
    """

    __slots__ = ()
    _rank = 2
    _native: _core.Expression

    def __init__(self) -> None:
        raise TypeError("expressions are made by tracing: pass a callable to pincer.range() or another function")

    def __repr__(self) -> str:
        return "<traced pincer.Expression>"

    @classmethod
    def _convert(cls, value: object) -> _core.Expression:
        # Numbers stay exact where they can, so that a search may raise its precision.
        if isinstance(value, Expression):
            return value._native
        if isinstance(value, Interval):
            return _core.Expression.parse("pi") if value is pi else _core.Expression(value._native)
        if isinstance(value, str):
            return _core.Function(value, [], []).value()
        if isinstance(value, Decimal):
            return _core.Expression.parse(decimal_text(value))
        if not is_number(value):
            raise TypeError(f"expected a traced value or a real number, not {type(value).__name__}")
        ends = enclose(value)
        if is_point(ends):
            return _core.Expression(ends)
        p, q = ratio(value)
        if max(p.bit_length(), q.bit_length()) > _BITS_OF_A_LITERAL:
            return _core.Expression(ends)
        return _core.Expression.parse(str(p)).binary("/", _core.Expression.parse(str(q)))

    @classmethod
    def _apply(cls, name: str, *operands: object) -> _core.Expression:
        x, *others = map(cls._convert, operands)
        return x.unary(name) if not others else x.binary(name, *others) if len(others) == 1 else x.if_negative(*others)

    @classmethod
    def _compare(cls, relation: str, x: object, y: object) -> Condition:
        if relation == "!=":
            return Condition(-abs(apply("-", x, y)), LESS)
        difference = apply("-", y, x) if relation[0] == ">" else apply("-", x, y)
        return Condition(difference, EQUAL if relation == "==" else LESS_EQUAL if relation[-1] == "=" else LESS)


@dataclasses.dataclass(frozen=True, eq=False)
class Condition:
    """expression <= 0, expression < 0 or expression = 0."""

    expression: Expression
    relation: int

    def __bool__(self) -> NoReturn:
        raise TypeError("a traced value stands for a whole range, so a comparison of it is neither true nor false. "
                        "For `if x > 0` use numpy.where(x > 0, a, b) or pincer.if_negative(-x, a, b); for min and max "
                        "use pincer.min and pincer.max; for `a <= x <= b` and `and` give a list of constraints")

    def __and__(self, other: object) -> NoReturn:
        raise TypeError("comparisons of traced values do not combine: nest numpy.where, give a list of constraints, "
                        "or write a string such as 'x < 0 or y < 0'")

    __or__ = __and__

    def __array_function__(self, function: object, types: object, arguments: Any, options: object) -> Any:
        if function is not numpy.where or len(arguments) != 3 or arguments[0] is not self:
            return NotImplemented
        _, then, otherwise = arguments
        if self.relation == LESS:
            return apply("if_negative", self.expression, then, otherwise)
        failure = abs(self.expression) if self.relation == EQUAL else self.expression
        return apply("if_negative", -failure, otherwise, then)
