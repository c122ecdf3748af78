"""Functions of several outputs, to evaluate, print and differentiate."""

from __future__ import annotations

from typing import Any, Sequence, Union

from . import _core
from ._number import _type_for
from ._problem import Formula, Ranges, listed, named_bounds, require_distinct
from ._stored import bounds_fields, bounds_from, reader, stored
from ._sympy import name_of
from ._trace import NamedArguments, NamedBounds, required_names, trace
from ._vectors import values_by_entry

Outputs = Union[Formula, Sequence[Formula]]


class Function(NamedArguments):
    """A function of named variables with one or more outputs. It is immutable, and may be used from several threads.

    `f` is a string, with a semicolon between outputs; a callable, which may return a sequence; or a list of these.
    For a callable, `variables` are by default its arguments. A Function is itself such a callable, and str() gives a
    string that reads back as the same function.
    """

    def __init__(self, f: Outputs, variables: Sequence[str] | None = None, *, parameters: Ranges | None = None) -> None:
        unknowns = named_bounds("parameters", parameters)
        parts = listed(f)
        if variables is None and all(callable(part) for part in parts):
            names = (name for part in parts if callable(part) for name in required_names(part))
            variables = [name for name in dict.fromkeys(names) if name not in (parameters or {})]
        if variables is None or isinstance(variables, str):
            raise TypeError("give a list of the names of the variables, as in Plan('x*y', ['x', 'y'])")
        self._variables = tuple(map(name_of, variables))
        require_distinct(self._variables, unknowns)
        natives = [native for part in parts for native in _natives(part, self._variables, unknowns)]
        self._native = natives[0] if len(natives) == 1 else _core.Function.stack(natives)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the arguments, in order."""
        return self._variables

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """Those of the parameters that it depends on."""
        return tuple(name for name, _ in self._native.parameters())

    @property
    def outputs(self) -> int:
        """How many there are."""
        return self._native.outputs()

    def output(self, index: int) -> Function:
        """One output, counted from 0, as a function of the same variables."""
        return self._with(self._native.output(output_index(index, self.outputs)))

    def __call__(self, /, *arguments: object, **named: object) -> Any:
        """The value, or a tuple of several, as an Interval, a form or a traced value. An array gives its entries.

        Plain numbers alone give intervals. Affine outputs share the error symbols of common subexpressions.
        """
        ordered = self._ordered(arguments, named)
        kind: Any = _type_for(*ordered)
        if kind._rank > 3:
            raise TypeError("a Function takes real numbers")
        evaluate = getattr(self._native, "on_" + kind.__name__.lower())
        return _one_or_all([kind._of(value) for value in evaluate([kind._convert(x) for x in ordered])])

    def approximate(self, /, *arguments: float, **named: float) -> Any:
        """The same in floats, with no guarantee. Parameters are at their midpoints, and NaN stands for no value."""
        return _one_or_all(self._native.on_float([float(x) for x in self._ordered(arguments, named)]))

    def derivative(self, variable: str) -> Function:
        """The partial derivative of each output. It is exact where each operation is differentiable.

        At a kink it takes the mean of the slopes on both sides. It does not see jumps. It has no value where the
        function has none, or where the slope of an operation is infinite.
        """
        if variable not in self._variables:
            raise _core.Error(f"{variable!r} is not a variable of this function")
        return self._with(self._native.derivative(self._variables.index(variable)))

    def jacobian(self) -> Function:
        """The derivatives of the first output by each variable, then those of the second, and so on."""
        return self._with(self._native.jacobian())

    def gradient(self) -> Function:
        """The Jacobian of a function of one output."""
        return self._with(self._native.gradient())

    def __str__(self) -> str:
        return self._native.text(self._variables)

    def __repr__(self) -> str:
        return f"<Function of {', '.join(self._variables) or 'no variable'}: outputs {self.outputs}>"

    def __reduce__(self) -> Any:
        # The text has plain names, as the true ones need not be readable.
        parameters = self._native.parameters()
        prefix = "x" * (1 + max((len(name) for name, _ in parameters), default=0))
        names = [f"{prefix}{k}" for k in range(len(self._variables))]
        return stored("Function", self._native.text(names), names, self._variables,
                      [(name, bounds_fields(bounds)) for name, bounds in parameters])

    def _with(self, native: _core.Function) -> Function:
        function = object.__new__(Function)
        function._variables, function._native = self._variables, native
        return function

    def _ordered(self, arguments: Sequence[Any], named: dict[str, Any]) -> list[Any]:
        arguments = [entry for argument in arguments for _, entry in values_by_entry("", argument)]
        named = {key: entry for name, value in named.items() for key, entry in values_by_entry(name, value)}
        rest = self._variables[len(arguments):]
        if len(arguments) > len(self._variables) or named.keys() != set(rest):
            raise TypeError(f"the function takes one value for each of ({', '.join(self._variables)})")
        return [*arguments, *(named[name] for name in rest)]


@reader("Function")
def _read_function(text: str, names: list[str], variables: tuple[str, ...], parameters: Any) -> Function:
    function = object.__new__(Function)
    function._variables = variables
    function._native = _core.Function(text, names, [(name, bounds_from(*fields)) for name, fields in parameters])
    return function


def output_index(index: int, outputs: int) -> int:
    if not 0 <= index < outputs:
        raise _core.Error(f"there is no output {index}: there are {outputs}, counted from 0")
    return index


def _natives(formula: Formula, names: Sequence[str], parameters: NamedBounds) -> list[_core.Function]:
    if isinstance(formula, str):
        return [_core.Function(formula, names, parameters)]
    if isinstance(formula, Function) and formula.variables == names and not parameters:
        return [formula._native]
    traced = trace(formula, names, parameters)
    if any(relation is not None for _, relation in traced):
        raise _core.Error("the callable must return values, and no comparison")
    return [function for function, _ in traced]


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else tuple(values)
