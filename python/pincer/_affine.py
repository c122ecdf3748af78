"""Affine forms, and the contexts that they come from."""

from __future__ import annotations

import operator
import weakref
from typing import Any, Iterable, Literal, NamedTuple, get_args

from . import _core
from ._array import array
from ._exact import Exact
from ._interval import Interval, Range, bounds_of, inner_interval
from ._number import Number, constant_exponent
from ._stored import reader, stored

# In the order of the enumerations of C++.
Linearisation = Literal["chebyshev", "min-range"]
Product = Literal["crude", "standard", "optimal"]


def choice(option: str, value: str, choices: Any) -> int:
    """The place of a value in a Literal type."""
    names = get_args(choices)
    if value not in names:
        raise _core.Error(f"{option} must be one of {', '.join(map(repr, names))}, not {value!r}")
    return names.index(value)


def whole_number(option: str, value: Any, least: int, most: int) -> int:
    number = int(value) if isinstance(value, float) and value.is_integer() else value
    if not hasattr(number, "__index__") or not least <= number <= most:
        raise _core.Error(f"{option} must be a whole number from {least} to {most}, not {value!r}")
    return operator.index(number)


def affine_options(linearisation: Linearisation, product: Product, symbol_budget: int = 0) -> _core.AffineOptions:
    return _core.AffineOptions(choice("linearisation", linearisation, Linearisation),
                               choice("product", product, Product),
                               whole_number("symbol_budget", symbol_budget, 0, 2**32))


class Term(NamedTuple):
    """A coefficient of an affine form. The k-th variable of a context has the range symbol of index k."""

    symbol: Literal["range", "error"]
    index: int  # type: ignore[assignment]
    coefficient: float


class Form(Number):
    """What affine and Taylor forms share."""

    __slots__ = ()

    @property
    def outer(self) -> Interval:
        """Holds every value."""
        return Interval._of(self._native.outer())

    @property
    def inner(self) -> Interval | None:
        """Every value in it is reached, whatever the parameters are. None if no such interval is proved."""
        return inner_interval(self._native.inner())

    @property
    def min(self) -> Interval:
        """Encloses the infimum."""
        return Interval._of(self._native.min())

    @property
    def max(self) -> Interval:
        """Encloses the supremum."""
        return Interval._of(self._native.max())

    @property
    def is_continuous(self) -> bool:
        """Proved defined and continuous on the whole box."""
        return self._native.is_continuous()

    def __format__(self, specification: str) -> str:
        """With a specification, that of `outer`."""
        return format(self.outer, specification) if specification else str(self)

    @classmethod
    def _apply(cls, name: str, *operands: object) -> Any:
        x = cls._convert(operands[0])
        if len(operands) == 1:
            return x.unary(name)
        if name == "pow" and (exponent := constant_exponent(operands[1])) is not None:
            return x.power(exponent)
        y = cls._convert(operands[1])
        return x.binary(name, y) if len(operands) == 2 else x.if_negative(y, cls._convert(operands[2]))


class Affine(Form):
    """A quantity that depends on the variables of a Context: centre + Σ coefficient·symbol ± private_error.

    Affine(x) is a constant: the number x, or some value in the Interval x. Forms of different contexts do not mix.
    """

    __slots__ = ()
    _rank = 1
    _native: _core.Affine

    def __init__(self, value: Exact | Interval | Affine = 0) -> None:
        self._native = self._convert(value)

    @property
    def error_bound(self) -> float:
        """Each end of `outer` is at most this far from the true end."""
        return self._native.error_bound()

    @property
    def centre(self) -> float:
        """The constant term."""
        return self._native.centre()

    @property
    def private_error(self) -> float:
        """The error that has no symbol, and so is shared with no other form."""
        return self._native.private_error()

    def coefficient(self, variable: Affine) -> float:
        """The coefficient of the symbol of a result of Context.variable()."""
        return self._native.coefficient(self._convert(variable))

    def contribution(self, variable: Affine) -> float:
        """The variable's share of the radius, from 0 to 1. What the shares leave of 1 is error."""
        return self._native.contribution(self._convert(variable))

    @property
    def terms(self) -> list[Term]:
        """Those that are not zero: range symbols, then error symbols."""
        return [Term(*fields) for fields in self._native.terms()]

    def witnesses(self, variables: Iterable[Affine]) -> tuple[list[Interval], list[Interval]]:
        """Where the value, if it is defined everywhere, is at most min.hi, and where it is at least max.lo."""
        lowest, highest = self._native.witnesses(list(map(self._convert, variables)))
        return list(map(Interval._of, lowest)), list(map(Interval._of, highest))

    def __reduce__(self) -> Any:
        x = self._native
        context, _, regularity, origin = x.facts()
        return stored("Affine", _Symbols.of(x) if context else None, x.centre(), x.terms(), x.private_error(),
                      x.outer(), regularity, origin)

    def __repr__(self) -> str:
        return f"<Affine {self._native.text(6)}>"

    def __str__(self) -> str:
        return self._native.text(17)

    @classmethod
    def _convert(cls, value: object) -> _core.Affine:
        return value._native if isinstance(value, Affine) else _core.Affine(Interval._convert(value))


class Context:
    """Hands out the symbols of affine forms. Forms may outlive it, and both may be used from any thread.

    Unless `symbol_budget` is 0, all forms of the context are condensed whenever they reach that many error symbols.
    """

    def __init__(self, *, linearisation: Linearisation = "chebyshev", product: Product = "standard",
                 symbol_budget: int = 0) -> None:
        self._native = _core.Context(affine_options(linearisation, product, symbol_budget))
        self._options = f"{linearisation=}, {product=}, {symbol_budget=}"

    def variable(self, range: Range) -> Affine:
        """Takes every value in the range, independently of all other variables."""
        return Affine._of(self._native.variable(bounds_of(range)))

    def variables(self, ranges: Iterable[Range]) -> Any:
        """An Array with a variable for each range."""
        return array(list(map(self.variable, ranges)))

    def parameter(self, range: Range) -> Affine:
        """One unknown value in the range."""
        return Affine._of(self._native.parameter(bounds_of(range)))

    def __reduce__(self) -> Any:
        return stored("Context", _Symbols.of(self.parameter(0)._native), self._options)

    def __repr__(self) -> str:
        return f"Context({self._options})"


def condense(forms: Iterable[Affine], budget: int) -> list[Affine]:
    """The forms with at most `budget` error symbols in all. It keeps those that carry most correlation."""
    natives = [Affine._convert(form) for form in forms]
    return [Affine._of(form) for form in _core.condense(natives, whole_number("budget", budget, 0, 2**32))]


class _Symbols:
    """Stands for a context in a pickle, so that the forms that are pickled together share their symbols again."""

    _in_use: weakref.WeakValueDictionary[int, _Symbols] = weakref.WeakValueDictionary()
    _member: _core.Affine  # It keeps the context, and so its address, from being used again.

    def __init__(self, options: tuple[int, int, int]) -> None:
        self.options = options
        self.context = _core.Context(_core.AffineOptions(*options))
        self.units: dict[tuple[str, int], _core.Affine] = {}

    @classmethod
    def of(cls, form: _core.Affine) -> _Symbols:
        context, options, _, _ = form.facts()
        if (symbols := cls._in_use.get(context)) is None:
            symbols = cls._in_use[context] = cls(options)
            symbols._member = form
        return symbols

    def unit(self, symbol: str, index: int) -> _core.Affine:
        if (symbol, index) not in self.units:
            make = self.context.variable if symbol == "range" else self.context.parameter
            self.units[symbol, index] = make(bounds_of((-1, 1)))
        return self.units[symbol, index]

    def __reduce__(self) -> Any:
        return stored("symbols", self.options)


reader("symbols")(_Symbols)


@reader("Affine")
def _read_form(symbols: _Symbols | None, centre: float, terms: Any, error: float, outer: Any, regularity: int,
               origin: int) -> Affine:
    total = _core.Affine(outer)
    if symbols is not None and terms:
        total = _core.Affine((centre, centre)).binary("+", _core.Affine((-error, error)))
        for symbol, index, coefficient in terms:
            total = total.binary("+", symbols.unit(symbol, index).binary("*", _core.Affine((coefficient, coefficient))))
    return Affine._of(total.with_facts(outer, regularity, origin))


@reader("Context")
def _read_context(symbols: _Symbols, options: str) -> Context:
    context = object.__new__(Context)
    context._native, context._options = symbols.context, options
    return context
