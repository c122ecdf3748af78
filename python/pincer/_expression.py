"""The values that a callable is traced with."""

from __future__ import annotations

from decimal import Decimal

from . import _core
from ._exact import decimal_text, enclose, is_number, is_point, ratio
from ._interval import Interval, pi
from ._number import Number

_BITS_OF_A_LITERAL = 1000  # Below the overflow of a double.


class Expression(Number):
    """What a callable is given when it is traced. It records what is done with it, and has no value.

    A comparison of expressions is a constraint, or the condition of numpy.where. It decides an `if` only if
    it holds, or fails, for all values of the variables.
    """

    __slots__ = ()
    _rank = 3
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
