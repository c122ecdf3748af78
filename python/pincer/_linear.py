"""Square linear systems whose data may be uncertain."""

from __future__ import annotations

from typing import Any, Sequence, overload

import numpy

from . import _core
from ._affine import Affine, Context
from ._exact import is_point
from ._interval import Interval, inner_interval
from ._options import search_options
from ._problem import Formulas, Problem, Ranges, answer_with_unknowns, names_of
from ._results import LinearSolution, box_of

Array = Sequence[Any] | numpy.ndarray


@overload
def linsolve(a: Formulas | Problem, *, parameters: Ranges | None = None,
             **options: float) -> LinearSolution[dict[str, Interval], dict[str, Interval | None]]: ...


@overload
def linsolve(a: Array, b: Array, **options: float) -> LinearSolution[list[Interval], list[Interval | None]]: ...


def linsolve(a: Any, b: Any = None, *, parameters: Any = None, **options: Any) -> LinearSolution[Any, Any]:
    """Encloses the solutions of linear equations, or of a @ x = b, for all values of the data.

    In equations every name that is not a parameter is an unknown. The entries of a matrix are numbers; Intervals,
    which take every value independently; or Affine forms of one context, which may depend on each other.
    """
    if b is None:
        def question(problem: _core.Problem) -> LinearSolution[Any, Any]:
            status, outer, inner, may_be_empty = _core.linsolve(problem, search_options(options))
            names = names_of(problem)
            return LinearSolution(status, box_of(names, outer), dict(zip(names, map(inner_interval, inner))),
                                  may_be_empty)

        return answer_with_unknowns(question, a, None, parameters)
    if parameters is not None:
        raise _core.Error("a matrix has no named parameters: make its entries from a Context")
    status, outer, inner, _ = _solve_matrix(_entries(a), _entries(b), search_options(options))
    return LinearSolution(status, list(map(Interval._of, outer)), list(map(inner_interval, inner)))


def _entries(array: Array) -> Any:
    # NumPy would round a list that mixes floats and large integers.
    return numpy.asarray(array, dtype=None if isinstance(array, numpy.ndarray) else object)


def _solve_matrix(a: Any, b: Any, options: _core.SearchOptions) -> Any:
    if b.ndim != 1 or a.shape != (len(b), len(b)):
        raise _core.Error(f"expected a square matrix and a vector of its size, not the shapes {a.shape} and {b.shape}")
    if a.dtype == b.dtype == numpy.float64:
        return _core.linsolve_arrays(a.flatten(), b.flatten(), options)
    entries = [*a.flat, *b.flat]
    if not any(isinstance(entry, Affine) for entry in entries):
        sides = [Interval._convert(entry) for entry in entries]
        is_rounded = [not isinstance(entry, Interval) and not is_point(side) for entry, side in zip(entries, sides)]
        if not any(is_rounded):
            return _core.linsolve_intervals(sides[:a.size], sides[a.size:], options)
        # A number such as 1/3 does not take every value of its enclosure, so that must not count for inner bounds.
        if not any(isinstance(entry, Interval) for entry in entries):
            status, outer, inner, _ = _core.linsolve_intervals(sides[:a.size], sides[a.size:], options)
            return status, outer, [None] * len(inner), False
        context = Context()
        entries = [context.variable(entry) if isinstance(entry, Interval) else entry for entry in entries]
    forms = [Affine._convert(entry) for entry in entries]
    return _core.linsolve_forms(forms[:a.size], forms[a.size:], options)
