"""The range of a function and its optima. help(pincer) has the arguments that these share."""

from __future__ import annotations

from typing import Any, Literal, Mapping, Sequence

import numpy

from . import _core
from ._affine import Linearisation, Product, affine_options, choice, whole_number
from ._exact import Exact
from ._interval import Interval
from ._options import search_options
from ._problem import Formula, Formulas, Problem, Ranges, names_of, problem_of
from ._results import (Comparison, Estimate, Optimum, Range, estimate_of, obstacles_of, optional_box, range_of,
                       with_picture, with_statistics)
from ._sympy import name_of
from ._vectors import values_by_entry

# In the order of the enumeration of C++.
Method = Literal["interval", "mean-value", "mean-value-chain", "slope", "taylor", "affine", "best"]
Point = Mapping[Any, Any] | Sequence[Exact]

_MAX_TAYLOR_ORDER = 20


def estimate(f: Formula | Problem, variables: Ranges | None = None, method: Method = "best", *,
             parameters: Ranges | None = None, linearisation: Linearisation = "chebyshev",
             product: Product = "standard", taylor_order: int = 2) -> Estimate:
    """Bounds on the range of f from one pass, with no subdivision."""
    problem = problem_of(f, variables, (), parameters)
    if problem.counts() != (1, 0):
        raise _core.Error("an estimate needs one formula and no constraint")
    return estimate_of(_core.estimate(problem, choice("method", method, Method), affine_options(linearisation, product),
                                      whole_number("taylor_order", taylor_order, 1, _MAX_TAYLOR_ORDER)))


def compare(f: Formula | Problem, variables: Ranges | None = None, *, parameters: Ranges | None = None,
            linearisation: Linearisation = "chebyshev", product: Product = "standard", taylor_order: int = 2,
            **options: Any) -> Comparison:
    """Every method of estimate() beside the true range, in 2 seconds unless `timeout` is given.

    A method that is cut short gives the whole line.
    """
    problem = problem_of(f, variables, (), parameters)
    names = names_of(problem)
    native = search_options({"timeout": 2, **options}, branches=True)
    rows, truth, shares, picture = _core.compare(problem, affine_options(linearisation, product),
                                                 whole_number("taylor_order", taylor_order, 1, _MAX_TAYLOR_ORDER),
                                                 native)
    methods, estimates, ratios, seconds = zip(*rows)
    result = Comparison(dict(zip(methods, map(estimate_of, estimates))), dict(zip(methods, ratios)),
                        dict(zip(methods, seconds)), range_of(names, truth), dict(zip(names, shares)))
    return with_statistics(with_picture(result, picture), native)


def range(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
          parameters: Ranges | None = None, **options: Any) -> Range:
    """Proves  inner ⊆ range of f ⊆ outer  over the points that meet the constraints, by branch and bound.

    >>> range(lambda x: (8*x - x**2 - 16)*(x - 3), {"x": (3, 5)}).status
    'converged'
    """
    problem = problem_of(f, variables, constraints, parameters)
    native = search_options(options, branches=True)
    fields, picture = _core.range(problem, native)
    return with_statistics(with_picture(range_of(names_of(problem), fields), picture), native)


def minimize(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
             parameters: Ranges | None = None, start: Point | None = None, **options: Any) -> Optimum:
    """Encloses the least value of f under the constraints. `start` guesses where it is, and may save time."""
    return _optimum(problem_of(f, variables, constraints, parameters), False, start, options)


def maximize(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
             parameters: Ranges | None = None, start: Point | None = None, **options: Any) -> Optimum:
    """Encloses the greatest value of f under the constraints. `start` guesses where it is, and may save time."""
    return _optimum(problem_of(f, variables, constraints, parameters), True, start, options)


def approximations(option: str, point: Any, names: list[str]) -> dict[str, float]:
    if isinstance(point, (list, tuple, numpy.ndarray)) and len(point) == len(names) and all("[" in x for x in names):
        point = dict(zip(names, point))
    if not isinstance(point, Mapping):
        raise TypeError(f"{option} must map names to values, as in {{'x': 1.5}}")
    point = {entry: x for key, value in point.items() for entry, x in values_by_entry(name_of(key), value)}
    if strangers := point.keys() - names:
        raise _core.Error(f"{option} names '{min(strangers)}', which is not a variable")
    return {name: Interval(value).mid for name, value in point.items()}


def _optimum(problem: _core.Problem, is_maximum: bool, start: Point | None, options: Any) -> Optimum:
    names = names_of(problem)
    guess = {}
    if start is not None:
        guess = {name: side.mid if side.is_bounded else sorted((side.lo, 0.0, side.hi))[1]
                 for name, side in Problem(problem).variables.items()} | approximations("start", start, names)
    native = search_options(options, branches=True)
    status, value, point, boxes, seconds, rows, picture = _core.optimum(problem, is_maximum, [*guess.values()], native)
    result = Optimum(status, Interval._of(value), optional_box(names, point), boxes, seconds,
                     obstacles=obstacles_of(names, rows))
    return with_statistics(with_picture(result, picture), native)
