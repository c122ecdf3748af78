"""Comparisons, which may hold at some points and fail at others."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy

from . import _core
from ._number import Number, UsesNumpy, apply

# As the enumeration of C++.
LESS_EQUAL, LESS, EQUAL = range(3)


@dataclasses.dataclass(frozen=True, eq=False)
class Condition(UsesNumpy):
    """What a comparison gives: expression <= 0, expression < 0 or expression = 0.

    It is a constraint, or the condition of numpy.where, and in arithmetic it is 1 or 0. It is true or false only if it
    is so at every point. It has no value where a side has none, but & and | look at their right operand only where
    the left one does not decide.
    """

    expression: Number
    relation: int
    parts: tuple[Condition, ...] = ()  # If there are any, it holds where all of these do.

    def __bool__(self) -> bool:
        (lo, hi), is_defined = _core.known(self.expression._native)
        holds = (hi <= 0, hi < 0, lo == 0 == hi)[self.relation]
        fails = (lo > 0, lo >= 0, lo > 0 or hi < 0)[self.relation]
        if is_defined and (holds or fails):
            return holds
        raise TypeError("this comparison may hold at some points and fail at others, so it is neither true nor false. "
                        "If the numbers are in an array, make that with pincer.array([...]). For an `if` use "
                        "pincer.where(x > 0, a, b) or pincer.if_negative(-x, a, b); for Python's min and max use "
                        "pincer.min and pincer.max; for `a <= x <= b`, `and` and `or` use &, | or a list of "
                        "constraints")

    def __invert__(self) -> Condition:
        if self.relation == EQUAL:
            return Condition(-abs(self.expression), LESS)
        return Condition(-self.expression, LESS if self.relation == LESS_EQUAL else LESS_EQUAL)

    def __and__(self, other: Any) -> Any:
        return both(self, other) if is_condition(other) else NotImplemented

    def __rand__(self, other: Any) -> Any:
        return both(other, self) if is_condition(other) else NotImplemented

    def __or__(self, other: Any) -> Any:
        return either(self, other) if is_condition(other) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return either(other, self) if is_condition(other) else NotImplemented

    def __add__(self, other: Any) -> Any:
        return as_number(self) + as_number(other)

    def __sub__(self, other: Any) -> Any:
        return as_number(self) - as_number(other)

    def __rsub__(self, other: Any) -> Any:
        return other - as_number(self)

    def __mul__(self, other: Any) -> Any:
        return as_number(self) * as_number(other)

    __radd__ = __add__
    __rmul__ = __mul__


def is_condition(value: object) -> bool:
    return isinstance(value, (Condition, bool, numpy.bool_))


def compare(relation: str, x: object, y: object) -> Condition:
    difference = apply("-", y, x) if relation[0] == ">" else apply("-", x, y)
    if isinstance(difference._native, list):
        if relation not in ("==", "!="):
            raise TypeError("complex numbers have no order: compare abs(z), z.real or z.imag")
        equal = both(*(Condition(part, EQUAL) for part in difference._native))
    elif relation in ("==", "!="):
        equal = Condition(difference, EQUAL)
    else:
        return Condition(difference, LESS_EQUAL if relation[-1] == "=" else LESS)
    return equal if relation == "==" else ~equal


def as_condition(value: Any) -> Any:
    """A number stands for its being different from zero."""
    return compare("!=", value, 0) if isinstance(value, Number) else value if is_condition(value) else bool(value)


def as_number(value: Any) -> Any:
    return select(value, 1, 0) if isinstance(value, Condition) else value


def select(condition: Any, then: Any, otherwise: Any) -> Any:
    condition = as_condition(condition)
    if not isinstance(condition, Condition):
        return then if condition else otherwise
    if condition.relation == LESS:
        return apply("if_negative", condition.expression, as_number(then), as_number(otherwise))
    return select(~condition, otherwise, then)


def negation(x: Any) -> Any:
    x = as_condition(x)
    return ~x if isinstance(x, Condition) else not x


def both(x: Any, y: Any) -> Any:
    x, y = as_condition(x), as_condition(y)
    if not isinstance(x, Condition):
        return y if x else False
    if not isinstance(y, Condition):
        return x if y else False
    return Condition(select(x, y.expression, 1), y.relation, (x.parts or (x,)) + (y.parts or (y,)))


def either(x: Any, y: Any) -> Any:
    x, y = as_condition(x), as_condition(y)
    if not isinstance(x, Condition):
        return True if x else y
    if not isinstance(y, Condition):
        return True if y else x
    return Condition(select(x, 0 if y.relation == EQUAL else -1, y.expression), y.relation)
