"""The rounding error of a formula in floating point."""

from __future__ import annotations

import dataclasses
from typing import Any, Literal

from . import _core
from ._affine import choice
from ._exact import Exact
from ._interval import Interval
from ._options import search_options
from ._problem import Formula, Formulas, Problem, Ranges, listed, named_bounds, names_of, problem_of
from ._results import Box, Pictured, Result, Status, box_of, optional_box, with_picture
from ._sympy import name_of

Precision = Literal["binary16", "bfloat16", "binary32", "binary64"]
Inputs = Literal["exact", "real"]
Measure = Literal["absolute", "relative", "ulps"]  # In the order of the enumeration of C++.


@dataclasses.dataclass(frozen=True, repr=False)
class OperationPlace(Result):
    """Where an operation is written. `line` and `column` count from 1, and are 0 for a callable."""

    operation: str
    file: str
    line: int
    column: int
    text: str


@dataclasses.dataclass(frozen=True, repr=False)
class ErrorSource(Result):
    """What the operations at one place add to the bound, where that is greatest."""

    place: OperationPlace
    error: float


@dataclasses.dataclass(frozen=True, repr=False)
class Hazard(Result):
    """An exception that is not excluded for the inputs `where`. If it `occurs`, it is proved to happen there."""

    exception: Literal["overflow", "division-by-zero", "invalid", "no-exact-value"]
    place: OperationPlace
    where: Box
    occurs: bool


@dataclasses.dataclass(frozen=True, repr=False)
class Roundoff(Pictured):
    """What is proved of the rounding error.

    absolute, relative, ulps  each encloses the worst error: `hi` is the bound, and an error of at least `lo` occurs
    witness                   the input at which the absolute one does; the other two have theirs likewise
    exact_witnesses           for each measure, the same inputs as hexadecimal numbers, for real inputs between doubles
    exception_free            it is proved that nothing overflows, divides by zero or is invalid; else see `hazards`
    sources                   the operations that add most to the bound
    profile                   with `over`, pairs of a slice of that variable and the worst absolute error on it
    """

    status: Status
    absolute: Interval
    witness: Box | None
    relative: Interval
    relative_witness: Box | None
    ulps: Interval
    ulps_witness: Box | None
    exact_witnesses: dict[str, dict[str, str]]
    exception_free: bool
    hazards: list[Hazard]
    sources: list[ErrorSource]
    profile: list[tuple[Interval, Interval]]
    assumptions: list[str]
    boxes: int
    seconds: float


def _place(fields: Any) -> OperationPlace:
    operation, file, line, column, text = fields
    return OperationPlace(operation, file, line, column, text.decode(errors="replace"))


def _text_of(f: Formula | Problem, variables: Ranges | None, constraints: list[Formula]) -> Any:
    """The statements, files and name from which the formula can be read as it is written; None for a callable."""
    if isinstance(f, str):
        declarations = [f"{name} in [-inf, inf]" for name, _ in named_bounds("variables", variables)]
        return [*declarations, *(item for item in constraints if isinstance(item, str)), *f.split(";")], [], ""
    if not isinstance(f, Problem):
        return None
    if f._source[0] == "Problem of a file":
        return [], [f._source[1]._native], f._source[2]
    _, statements, files, name, *_ = f._source
    return statements, [file._native for file in files], name


def roundoff(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
             precision: Precision | None = None, inputs: Inputs = "exact", function_ulps: Exact = 1,
             measure: Measure = "absolute", over: Any = None, **options: Any) -> Roundoff:
    """Bounds the error of f in floating point, evaluated as it is written, and finds an error that occurs.

    `precision` is binary64 unless an FPCore states another. `inputs` are the floats in their ranges, or reals that are
    rounded on entry. Library functions are within `function_ulps`. `rel`, here 0.01, says how near the bound in
    `measure` must be to the best that the method can give. `over` names the variable of the profile and the plot.

    >>> r = roundoff(lambda x, y: x + y, {"x": (1, 2), "y": (1, 2)})
    >>> r.absolute.lo == r.absolute.hi == 2**-52
    True
    """
    conditions = listed(constraints)
    problem = problem_of(f, variables, conditions, None)
    names = names_of(problem)
    if over is not None and name_of(over) not in names:
        raise _core.Error(f"over names '{over}', which is not a variable")
    model = precision, choice("inputs", inputs, Inputs) == 1, Interval(function_ulps).hi
    status, errors, is_free, hazards, sources, profile, assumptions, boxes, seconds, picture = _core.roundoff(
        problem, _text_of(f, variables, conditions), model, choice("measure", measure, Measure),
        None if over is None else names.index(name_of(over)), search_options({"rel": 0.01, **options}))
    absolute, relative, ulps = (Interval._of(error) for error, _, _ in errors)
    witnesses = [optional_box(names, witness) for _, witness, _ in errors]
    exact = {key: dict(zip(names, fields[2])) for key, fields in zip(("absolute", "relative", "ulps"), errors)}
    return with_picture(Roundoff(
        status, absolute, witnesses[0], relative, witnesses[1], ulps, witnesses[2], exact, is_free,
        [Hazard(kind, _place(place), box_of(names, where), occurs) for kind, place, where, occurs in hazards],
        [ErrorSource(_place(place), error) for place, error in sources],
        [(Interval._of(side), Interval._of(error)) for side, error in profile], assumptions, boxes, seconds), picture)
