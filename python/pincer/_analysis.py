"""Worst-case analysis: many ranges of one model. help(pincer) has the arguments that these share."""

from __future__ import annotations

import dataclasses
from typing import Any, Mapping

import numpy
from numpy.typing import NDArray

from . import _core
from ._affine import whole_number
from ._interval import Interval, Range as Limits, bounds_of
from ._options import search_options
from ._problem import Formula, Formulas, Problem, Ranges, names_of, problem_of, read_input
from ._results import Pictured, Range, Result, Status, range_of, with_picture
from ._sympy import name_of


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Envelope(Result):
    """One formula along a sweep.

    ranges        a Range for each point
    outer, inner  their bounds as arrays of shape (points, 2), with NaN where no inner bound is proved
    nominal       about the value with all else at its nominal value; NaN where there is no one such value
    """

    ranges: list[Range]
    outer: NDArray[numpy.float64]
    inner: NDArray[numpy.float64]
    nominal: NDArray[numpy.float64]


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Sweep(Pictured):
    """The values `at` which a variable was held, and an Envelope for each formula."""

    status: Status
    at: NDArray[numpy.float64]
    envelopes: list[Envelope]
    seconds: float


@dataclasses.dataclass(frozen=True, repr=False)
class Influence(Result):
    """What one variable with a bounded range, or one parameter, does to a formula.

    slope            holds the derivative by it, all over the box
    width_if_exact   encloses the width of the formula's range with it at its centre
    at_min, at_max   its values where the formula is about least, and about greatest
    percent_allowed  to which its tolerance alone can shrink for the limits to be proved
    """

    range: Interval
    slope: Interval
    width_if_exact: Interval
    at_min: float | None
    at_max: float | None
    percent_allowed: int | None


@dataclasses.dataclass(frozen=True, repr=False)
class Sensitivity(Pictured):
    """Which tolerances matter.

    width            encloses the width of `range`
    parts            an Influence for each name, with those that cost most width first
    percent_allowed  to which all tolerances together can shrink for the limits to be proved; 100 if they hold already
    """

    status: Status
    range: Range
    width: Interval
    parts: dict[str, Influence]
    percent_allowed: int | None


def ranges(formulas: Formulas | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
           parameters: Ranges | None = None, **options: Any) -> list[Range]:
    """What range() gives for each formula, or for each entry of what a callable returns."""
    problem = problem_of(formulas, variables, constraints, parameters)
    return [range_of(names_of(problem), fields) for fields in _core.ranges(problem, search_options(options))]


def sweep(formulas: Formulas | Problem, variables: Ranges | None = None, constraints: Formulas = (), *, along: Any,
          points: int = 101, log: bool = False, log_y: bool = False, band: bool = True,
          parameters: Ranges | None = None, **options: Any) -> Sweep:
    """The range of each formula at evenly spaced values of the variable `along`, with both of its ends.

    With `band`, the picture has an outer bound between the points too; with `log_y`, a logarithmic scale of values.
    The nominal value of a variable is that of a tolerance such as "25 +0.1 -0.05", and otherwise its centre.
    """
    problem = problem_of(formulas, variables, constraints, parameters)
    names = names_of(problem)
    if name_of(along) not in names:
        raise _core.Error(f"along names '{along}', which is not a variable")
    status, at, envelopes, seconds, picture = _core.sweep(
        problem, names.index(name_of(along)), whole_number("points", points, 2, 100_000), bool(log), bool(band),
        bool(log_y), _nominal_values(formulas, variables, names), search_options(options))
    return with_picture(Sweep(status, numpy.array(at), [_envelope(names, *x) for x in envelopes], seconds), picture)


def _nominal_values(formulas: Formulas | Problem, variables: Ranges | None, names: list[str]) -> list[float]:
    if isinstance(formulas, Problem):
        return formulas._nominal
    stated = {name_of(name): text for name, text in variables.items()} if isinstance(variables, Mapping) else {}
    texts = [stated.get(name) for name in names]
    return [read_input(f"v in {text}")._nominal[0] if isinstance(text, str) else numpy.nan for text in texts]


def _envelope(names: list[str], fields: Any, nominal: list[float]) -> Envelope:
    answers = [range_of(names, one) for one in fields]
    inner = [(numpy.nan, numpy.nan) if x.inner is None else tuple(x.inner) for x in answers]
    return Envelope(answers, numpy.array([tuple(x.outer) for x in answers]), numpy.array(inner), numpy.array(nominal))


def sensitivity(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
                limits: Limits | None = None, parameters: Ranges | None = None, **options: Any) -> Sensitivity:
    """How much of the width of f's range each tolerance costs, and how far they must shrink to stay within `limits`.

    Widths are enclosed to `rel` of that width, which is 0.01 unless another is given.
    """
    problem = problem_of(f, variables, constraints, parameters)
    status, fields, width, rows, percent, picture = _core.sensitivity(
        problem, None if limits is None else bounds_of(limits),
        search_options({"rel": _core.default_sensitivity_rel, **options}))
    parts = {name: Influence(Interval._of(side), Interval._of(slope), Interval._of(rest), at_min, at_max, allowed)
             for name, side, slope, rest, at_min, at_max, allowed in rows}
    whole = range_of(names_of(problem), fields)
    if any(side is not None and len(side) > len(names_of(problem)) for side in fields[2:4]):
        whole = dataclasses.replace(whole, min_witness=None, max_witness=None)  # They hold only with the parameters.
    return with_picture(Sensitivity(status, whole, Interval._of(width), parts, percent), picture)
