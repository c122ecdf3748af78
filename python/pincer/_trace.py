"""Callables as functions: each is called once, with its arguments matched by name."""

from __future__ import annotations

import abc
import contextlib
import inspect
from typing import Any, Callable, Iterator, Sequence

import numpy

from . import _core
from ._condition import Condition
from ._exact import Bounds
from ._expression import Expression
from ._number import is_complex
from ._vectors import gathered, stem

NamedBounds = list[tuple[str, Bounds]]
Traced = tuple[_core.Function, int | None]  # A constraint has a relation, and a formula has none.
_Argument = inspect.Parameter


class NamedArguments(abc.ABC):
    """A callable that lists the names of its arguments itself, as they need not be names in Python."""

    @property
    @abc.abstractmethod
    def variables(self) -> tuple[str, ...]: ...

    @property
    @abc.abstractmethod
    def parameter_names(self) -> tuple[str, ...]: ...


def _arguments(body: Callable[..., Any]) -> list[_Argument]:
    """Those of a ufunc, whose names mean nothing, and of a callable with no signature take the variables in order."""
    if not isinstance(body, numpy.ufunc):
        with contextlib.suppress(ValueError):
            return list(inspect.signature(body).parameters.values())
    return [_Argument("variables", _Argument.VAR_POSITIONAL)]


def required_names(body: Callable[..., Any]) -> list[str]:
    if isinstance(body, NamedArguments):
        return list(body.variables)
    return [argument.name for argument in _arguments(body) if argument.default is argument.empty
            and argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD)]


def _value(name: str, values: dict[str, Expression], default: Any = _Argument.empty) -> Any:
    value: Any = values[name] if name in values else gathered(name, values)
    value = default if value is None else value
    if value is _Argument.empty:
        raise _core.Error(f"the argument '{name}' of the callable has no range: arguments are matched by "
                          f"name, and there are ranges for {', '.join(values) or 'no name'}")
    return value


def _call(body: Callable[..., Any], variables: dict[str, Expression], parameters: dict[str, Expression]) -> Any:
    values = variables | parameters
    if isinstance(body, NamedArguments):
        for name in body.parameter_names:
            if name in variables:
                raise _core.Error(f"'{name}' is a parameter of the function, so it cannot be a variable")
        return body(*(_value(name, values) for name in body.variables))
    arguments = _arguments(body)
    named = {argument.name for argument in arguments
             if argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD)}
    positional: list[Any] = []
    keywords: dict[str, Any] = {}
    for argument in arguments:
        if argument.kind is argument.VAR_POSITIONAL:
            positional += [value for name, value in variables.items() if stem(name) not in named]
            named |= variables.keys()
        elif argument.kind is argument.VAR_KEYWORD:
            keywords |= {name: value for name, value in values.items() if not {name, stem(name)} & named}
        elif argument.kind is argument.KEYWORD_ONLY:
            keywords[argument.name] = _value(argument.name, values, argument.default)
        else:
            positional.append(_value(argument.name, values, argument.default))
    return body(*positional, **keywords)


def _flattened(result: Any) -> Iterator[Any]:
    if isinstance(result, numpy.ndarray):
        yield from _flattened(list(result.flat))
    elif isinstance(result, Condition) and result.parts:
        yield from result.parts
    elif isinstance(result, (list, tuple, Iterator)):
        for part in result:
            yield from _flattened(part)
    else:
        yield result


def trace(body: Callable[..., Any], names: Sequence[str], parameters: NamedBounds) -> list[Traced]:
    """What the callable returns: one formula or constraint, or a sequence of them."""
    relations: list[int | None] = []

    def record(natives: list[_core.Expression]) -> list[_core.Expression]:
        variables = {name: Expression._of(native) for name, native in zip(names, natives)}
        unknowns = {name: Expression._of(_core.Expression.parameter(name, bounds)) for name, bounds in parameters}
        results = list(_flattened(_call(body, variables, unknowns)))
        if any(result is None or isinstance(result, (bool, numpy.bool_)) for result in results):
            raise TypeError("the callable must return values or comparisons of its arguments, not None, True or False")
        if any(map(is_complex, results)):
            raise _core.Error("an output must be real: return abs(z), z.real, z.imag or numpy.angle(z)")
        relations.extend(result.relation if isinstance(result, Condition) else None for result in results)
        return [Expression._convert(x.expression if isinstance(x, Condition) else x) for x in results]

    return list(zip(_core.trace(len(names), record), relations))


def function_of(formula: str | Callable[..., Any], names: Sequence[str], parameters: NamedBounds) -> _core.Function:
    if isinstance(formula, str):
        return _core.Function(formula, names, parameters)
    traced = trace(formula, names, parameters)
    if [relation for _, relation in traced] != [None]:
        raise _core.Error("the callable must return one value, and no comparison")
    return traced[0][0]
