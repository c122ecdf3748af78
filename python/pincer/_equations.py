"""Nonlinear equations, and boundary value problems. help(pincer) has the arguments that these share."""

from __future__ import annotations

import math
from typing import Any, Literal, Sequence

from . import _core
from ._affine import choice
from ._exact import Exact
from ._interval import Interval
from ._options import search_options
from ._problem import (Formula, Formulas, Problem, Ranges, answer_with_unknowns, listed, named_bounds, names_of,
                       problem_of, require_distinct)
from ._ranges import Point, approximations
from ._results import BvpSolution, Solution, Solutions, box_of, obstacles_of, with_picture, with_statistics
from ._sympy import as_formula
from ._trace import NamedBounds, function_of

# In the order of the enumeration of C++.
RadiusRule = Literal["kashiwagi", "uniform", "proportional"]
BoundaryValue = tuple[Exact | Interval | Formula, Exact | Interval | Formula]


def solutions_of(problem: _core.Problem, fields: Any) -> Solutions:
    names = names_of(problem)
    status, solutions, boxes, obstacles, picture = fields
    found = [Solution(box_of(names, sides), proof, nature) for sides, proof, nature in solutions]
    return with_picture(Solutions(status, found, boxes, obstacles=obstacles_of(names, obstacles)), picture)


def _solve(problem: _core.Problem, is_gradient: bool, options: Any) -> Solutions:
    native = search_options(options, branches=True)
    return with_statistics(solutions_of(problem, _core.solve(problem, is_gradient, native)), native)


def solve(equations: Formulas | Problem, variables: Ranges | None = None, *, parameters: Ranges | None = None,
          **options: Any) -> Solutions:
    """Every solution of a system of equations. With fewer than variables, the hulls of the parts of its solution set.

    A formula is to be zero, inequalities select among the solutions, and a name without a range takes every value.
    """
    def question(problem: _core.Problem) -> Solutions:
        return _solve(problem, False, options)

    return answer_with_unknowns(question, equations, variables, parameters)


def stationary_points(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
                      parameters: Ranges | None = None, **options: Any) -> Solutions:
    """As solve(), for the zeros of the gradient of f. It tells minima, maxima and saddles apart."""
    def question(problem: _core.Problem) -> Solutions:
        return _solve(problem, True, options)

    if isinstance(f, Problem):
        return question(problem_of(f, variables, constraints, parameters))
    return answer_with_unknowns(question, [f, *listed(constraints)], variables, parameters)


def verify(equations: Formulas | Problem, near: Point, variables: Ranges | None = None, *,
           parameters: Ranges | None = None, radius: RadiusRule = "kashiwagi", **options: Any) -> Solutions:
    """Proves a solution near an approximate one, and shrinks its box to a few ulps. Equations are as for solve().

    Of the options of a search, timeout, max_memory and eq_tol apply. There is no time limit unless one is given.
    """
    def question(problem: _core.Problem) -> Solutions:
        names = names_of(problem)
        point = approximations("near", near, names)
        if missing := [name for name in names if name not in point]:
            raise _core.Error(f"near has no value for '{missing[0]}'")
        rule = choice("radius", radius, RadiusRule)
        limits = search_options({"timeout": math.inf, **options})
        return solutions_of(problem, _core.verify(problem, [point[name] for name in names], rule, limits))

    return answer_with_unknowns(question, equations, variables, parameters)


def _end(value: BoundaryValue, parameters: NamedBounds) -> tuple[_core.Function, _core.Function]:
    def constant(x: Any) -> _core.Function:
        x = as_formula(x)
        return function_of(x if isinstance(x, str) or callable(x) else lambda: x, [], parameters)

    t, y = value
    return constant(t), constant(y)


def bvp(equation: Formula | Sequence[str], left: BoundaryValue | None = None, right: BoundaryValue | None = None, *,
        parameters: Ranges | None = None, **options: Any) -> BvpSolution:
    """Encloses a solution of a two-point boundary value problem.

    Give statements, as in ["y'' = -exp(y)", "y(0) = 0", "y(1) = 0"]; or f(t, y) and the pairs (t, y) at the ends, for
    y'' = f(t, y). Without `left` it is the radial problem  y'' + y'/t = f(t, y)  with y'(0) = 0.
    """
    unknowns = named_bounds("parameters", parameters)
    equation = as_formula(equation)
    if right is not None and (isinstance(equation, str) or callable(equation)):
        require_distinct(["t", "y"], unknowns)
        problem = _core.BoundaryValueProblem(function_of(equation, ["t", "y"], unknowns),
                                             None if left is None else _end(left, unknowns), _end(right, unknowns))
    elif left is None and right is None and isinstance(equation, (list, tuple)):
        problem = _core.BoundaryValueProblem.read(equation, unknowns)
    else:
        raise _core.Error("bvp takes either a list of statements, or f(t, y) with the values `left` and `right`")
    status, unique, narrow, domain, tube, picture = _core.bvp(problem, search_options(options))
    return with_picture(BvpSolution(status, unique, narrow, Interval._of(domain), tube), picture)
