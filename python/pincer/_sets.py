"""Sets that subdivision closes in on. help(pincer) has the arguments that these share."""

from __future__ import annotations

from typing import Any, Literal, Mapping, Sequence

import numpy

from . import _core
from ._exact import Exact
from ._interval import Interval
from ._options import search_options
from ._problem import Formulas, Problem, Ranges, answer_with_unknowns, listed, problem_of
from ._results import Paving, with_picture, with_statistics


def _paving(problem: _core.Problem, is_image: bool, options: Any) -> Paving:
    native_options = search_options({"rel": _core.default_volume_rel, **options}, branches=True)
    status, volume, *packed, boxes, seconds, picture = _core.paving(problem, is_image, native_options)
    dimension = problem.counts()[0] if is_image else len(problem.variables())
    inside, boundary, outside = (numpy.frombuffer(part).reshape(-1, dimension, 2) for part in packed)
    result = Paving(status, Interval._of(volume), inside, boundary, outside, boxes, seconds)
    return with_statistics(with_picture(result, picture), native_options)


def pave(constraints: Formulas | Problem, variables: Ranges | None = None, *, parameters: Ranges | None = None,
         **options: Any) -> Paving:
    """The points that meet the constraints, and their volume, to a `rel` of 0.01 unless another is given.

    A variable needs no range if the constraints bound it.
    """
    given: Formulas | Problem = constraints if isinstance(constraints, Problem) else listed(constraints)
    try:
        # If every name has a range, "x = [3, 5]" gives one and e is Euler's number.
        problem = problem_of((), variables, given, parameters)
    except _core.Error:
        pass
    else:
        given_names = variables if isinstance(variables, Mapping) else ()
        if all(name in given_names or bounds.outer() != Interval.entire()._native
               for name, bounds in problem.variables()) or isinstance(given, Problem):
            return _paving(problem, False, options)
    return answer_with_unknowns(lambda problem: _paving(problem, False, options), given, variables, parameters)


def image(formulas: Formulas | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
          parameters: Ranges | None = None, **options: Any) -> Paving:
    """The values that the formulas take together, and their volume, to a `rel` of 0.01 unless another is given."""
    return _paving(problem_of(formulas, variables, constraints, parameters), True, options)


def reaches(formulas: Formulas | Problem, values: Sequence[Exact | Interval], variables: Ranges | None = None,
            constraints: Formulas = (), *, parameters: Ranges | None = None,
            **options: Any) -> Literal["inside", "outside", "unknown"]:
    """Whether the formulas are proved to take these values together ("inside"), or proved not to ("outside")."""
    problem = problem_of(formulas, variables, constraints, parameters)
    return _core.reaches(problem, [Interval._convert(value) for value in values], search_options(options))
