"""The searches of minimize() and solve(), with parts of your own. help(pincer) has the arguments that these share."""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Callable

from . import _core
from ._affine import whole_number
from ._contractor import Contractor, Subproblem, around, native_contractor, subproblem_of
from ._equations import solutions_of
from ._exact import Ends, Exact
from ._interval import Interval
from ._options import search_options
from ._problem import Formula, Formulas, Problem, Ranges, answer_with_unknowns, names_of, problem_of
from ._results import Box, Optimum, Progress, Solutions, box_of, obstacles_of, optional_box, with_statistics


@dataclasses.dataclass(frozen=True, repr=False)
class BranchAndBoundResult(Optimum):
    """An Optimum without a picture.

    status  also "converged" if `stop` ended the search, and "complete" if no feasible point is as low as the cutoff
    open    the subproblems that were not discarded, the lowest first
    """

    open: list[Subproblem]


Brancher = Callable[[Subproblem], tuple[int, float] | None]
Stop = Callable[[Progress], object]
OnIncumbent = Callable[[Box, Interval], object]


def _strategy(problem: _core.Problem, contractor: Contractor | None, brancher: Brancher | None, stop: Stop | None,
              cutoff: Exact = math.inf, local_search: bool = True,
              on_incumbent: OnIncumbent | None = None) -> _core.Strategy:
    names = names_of(problem)

    def branch(f: Brancher, sides: list[Ends], lower: float, guess: list[float]) -> tuple[int, float] | None:
        split = f(subproblem_of((sides, lower, guess)))
        if split is None:
            return None
        if not isinstance(split, (tuple, list)) or len(split) != 2:
            raise TypeError("a brancher returns the index of a side and the point at which to cut it, or None")
        return whole_number("the side to cut", split[0], 0, len(sides) - 1), float(split[1])

    def ask(f: Stop, boxes: int, open: int, seconds: float, enclosure: Ends) -> bool:
        return bool(f(Progress(boxes, open, seconds, Interval._of(enclosure))))

    def report(f: OnIncumbent, point: list[Ends], value: Ends) -> None:
        f(box_of(names, point), Interval._of(value))

    def adapted(name: str, adapter: Callable[..., Any], f: object) -> Callable[..., Any] | None:
        if f is not None and not callable(f):
            raise TypeError(f"{name} must be callable, not {type(f).__name__}")
        return None if f is None else lambda *arguments: adapter(f, *arguments)

    return _core.Strategy(None if contractor is None else native_contractor(contractor),
                          adapted("brancher", branch, brancher), adapted("stop", ask, stop), around(cutoff)[1],
                          bool(local_search), adapted("on_incumbent", report, on_incumbent))


def branch_and_bound(f: Formula | Problem, variables: Ranges | None = None, constraints: Formulas = (), *,
                     parameters: Ranges | None = None, contractor: Contractor | None = None,
                     brancher: Brancher | None = None, stop: Stop | None = None, cutoff: Exact = math.inf,
                     local_search: bool = True, on_incumbent: OnIncumbent | None = None,
                     **options: Any) -> BranchAndBoundResult:
    """The search of minimize(). The parts that are left out are pincer's own.

    brancher      returns (index of a side, a point strictly inside it), or None to give the box up; on any thread
    stop          is asked with the Progress before each round; true ends the search
    cutoff        only points at which f is at most this are sought
    local_search  without it, the incumbent comes from the guesses of the contractor, or else from midpoints
    on_incumbent  is called with each better point that is proved feasible, and an enclosure of its value
    """
    problem = problem_of(f, variables, constraints, parameters)
    strategy = _strategy(problem, contractor, brancher, stop, cutoff, local_search, on_incumbent)
    native = search_options(options, branches=True)
    status, value, point, boxes, seconds, open, obstacles = _core.branch_and_bound(problem, strategy, native)
    names = names_of(problem)
    result = BranchAndBoundResult(status, Interval._of(value), optional_box(names, point), boxes, seconds,
                                  list(map(subproblem_of, open)), obstacles=obstacles_of(names, obstacles))
    return with_statistics(result, native)


def branch_and_prune(equations: Formulas | Problem, variables: Ranges | None = None, *,
                     parameters: Ranges | None = None, contractor: Contractor | None = None,
                     brancher: Brancher | None = None, stop: Stop | None = None, **options: Any) -> Solutions:
    """The search of solve(), with parts as for branch_and_bound(). These see a further side for each parameter.

    Boxes that are open at a limit, or when `stop` ends the search, are undecided solutions, and the status is "limit".
    """
    def question(problem: _core.Problem) -> Solutions:
        native = search_options(options, branches=True)
        fields = _core.branch_and_prune(problem, _strategy(problem, contractor, brancher, stop), native)
        return with_statistics(solutions_of(problem, fields), native)

    return answer_with_unknowns(question, equations, variables, parameters)
