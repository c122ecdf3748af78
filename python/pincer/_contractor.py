"""Contractors: the steps that narrow a box without losing what a search looks for."""

from __future__ import annotations

import dataclasses
import math
from typing import Callable, Iterable, Literal, Sequence, get_args

from . import _core
from ._affine import choice, whole_number
from ._exact import Ends, Exact, infinity_sign, is_number
from ._interval import Interval, Range, bounds_of
from ._problem import Formulas, Problem, Ranges, problem_of

# In the order of the enumeration of C++.
Keeps = Literal["feasible_points", "better_points", "one_minimiser"]
Fields = tuple[list[Ends], float, list[float]]

_MOST_REPEATS = 2**31 - 1


@dataclasses.dataclass
class Subproblem:
    """A box of a search, with what is known about it.

    box    a side for each variable, in their order
    lower  a lower bound of the objective at the points that are kept; inf says that no point is left
    guess  where the objective seems to be least, or nothing; a search checks it before using it
    """

    box: list[Interval]
    lower: float = -math.inf
    guess: list[float] = dataclasses.field(default_factory=list)

    @property
    def is_discarded(self) -> bool:
        """No point is left."""
        return self.lower == math.inf

    def discard(self) -> None:
        """Says that no point is left."""
        self.lower = math.inf


def sides_of(box: Iterable[Range]) -> list[Ends]:
    """An enclosure of each side."""
    if isinstance(box, (dict, str, Interval)):
        raise TypeError("expected a list of sides, in the order of the variables")
    return [side._native if isinstance(side, Interval) else bounds_of(side).outer() for side in box]


def around(number: Exact) -> Ends:
    """The doubles below and above a number, which may be infinite."""
    if isinstance(number, float):
        return number, number
    if is_number(number) and (sign := infinity_sign(number)) != 0:
        return sign * math.inf, sign * math.inf
    return Interval._convert(number)


def subproblem_of(fields: Fields) -> Subproblem:
    sides, lower, guess = fields
    return Subproblem(list(map(Interval._of, sides)), lower, guess)


def _fields(subproblem: Subproblem) -> Fields:
    if not isinstance(subproblem, Subproblem):
        raise TypeError(f"expected a Subproblem, not {type(subproblem).__name__}")
    return sides_of(subproblem.box), around(subproblem.lower)[0], list(map(float, subproblem.guess))


def native_contractor(contractor: Contractor) -> _core.Contractor:
    if not isinstance(contractor, Contractor):
        raise TypeError(f"expected a Contractor, not {type(contractor).__name__}")
    return contractor._native


class Contractor:
    """Narrows boxes and raises their lower bounds. It is immutable, and is made by the static methods."""

    def __init__(self, native: _core.Contractor) -> None:
        self._native = native

    @staticmethod
    def hc4(sweeps: int = 8) -> Contractor:
        """Forward-backward propagation, repeated up to `sweeps` times while a side shrinks by a tenth."""
        return Contractor(_core.Contractor.hc4(whole_number("sweeps", sweeps, 1, _MOST_REPEATS)))

    @staticmethod
    def shaving() -> Contractor:
        """Cuts sides into slices, propagates on each, and takes the hull (constructive interval disjunction)."""
        return Contractor(_core.Contractor.shaving())

    @staticmethod
    def affine() -> Contractor:
        """Evaluates affine forms and bounds by them."""
        return Contractor(_core.Contractor.affine())

    @staticmethod
    def optimality() -> Contractor:
        """The monotonicity and concavity tests, and a Newton step on the gradient. It keeps one minimiser."""
        return Contractor(_core.Contractor.optimality())

    @staticmethod
    def relaxation() -> Contractor:
        """Bounds the objective by the linear program of the forms, and narrows the box by its reduced costs."""
        return Contractor(_core.Contractor.relaxation())

    @staticmethod
    def bound_tightening() -> Contractor:
        """Minimises and maximises the nonlinear variables over the linear program of the forms."""
        return Contractor(_core.Contractor.bound_tightening())

    @staticmethod
    def quadratic() -> Contractor:
        """Bounds the objective by a convex quadratic model of the Lagrangian."""
        return Contractor(_core.Contractor.quadratic())

    @staticmethod
    def polytope_hull() -> Contractor:
        """Takes the hull of a linear relaxation in which terms that several constraints share can cancel."""
        return Contractor(_core.Contractor.polytope_hull())

    @staticmethod
    def newton() -> Contractor:
        """One preconditioned interval Newton step on the equalities."""
        return Contractor(_core.Contractor.newton())

    @staticmethod
    def envelopes() -> Contractor:
        """Bounds the objective by a sparse linear program with a column for each nonlinear operation."""
        return Contractor(_core.Contractor.envelopes())

    @staticmethod
    def growth() -> Contractor:
        """Compares rates of growth on boxes that reach infinity, a pole or 0/0."""
        return Contractor(_core.Contractor.growth())

    @staticmethod
    def for_minimize() -> Contractor:
        """The contractor of minimize()."""
        return Contractor(_core.Contractor.for_minimize())

    @staticmethod
    def for_solve() -> Contractor:
        """The contractor of solve()."""
        return Contractor(_core.Contractor.for_solve())

    @staticmethod
    def custom(name: str, keeps: Keeps, body: Callable[[list[Subproblem], float], object]) -> Contractor:
        """A contractor of your own, which is trusted to keep what it declares. `name` stands for it in statistics.

        body(subproblems, cutoff) changes a few subproblems in place. It may be called from several threads, and what
        it does to one subproblem must not depend on earlier calls.
        """
        def call(given: list[Fields], cutoff: float) -> list[Fields]:
            subproblems = list(map(subproblem_of, given))
            places = {id(item): (place, item) for place, item in enumerate(subproblems)}
            if body(subproblems, cutoff) is not None:
                raise TypeError("a contractor changes its subproblems in place, and returns nothing")
            # A result at the place of another would be a bound for the wrong box.
            if any(places.get(id(item), (place,))[0] != place for place, item in enumerate(subproblems)):
                raise _core.Error("a contractor changed the order of the subproblems")
            return list(map(_fields, subproblems))

        if not callable(body):
            raise TypeError(f"the body of a contractor must be callable, not {type(body).__name__}")
        return Contractor(_core.Contractor.custom(name, choice("keeps", keeps, Keeps), call))

    @staticmethod
    def sequence(parts: Iterable[Contractor]) -> Contractor:
        """One after another."""
        return Contractor(_core.Contractor.sequence(list(map(native_contractor, parts))))

    @staticmethod
    def any_of(parts: Iterable[Contractor]) -> Contractor:
        """The hull of what each leaves of a box: for a disjunction, with each part on() one alternative."""
        return Contractor(_core.Contractor.any_of(list(map(native_contractor, parts))))

    def fixpoint(self, fraction: float = 0.8, passes: int = 30) -> Contractor:
        """Repeats this one for as long as it leaves less than `fraction` of some side, at most `passes` times."""
        return Contractor(self._native.fixpoint(fraction, whole_number("passes", passes, 1, _MOST_REPEATS)))

    def adaptive(self, share: float = 0.5) -> Contractor:
        """Within a search, runs on a sample of the boxes, and on all while it removes `share` of their volume."""
        return Contractor(self._native.adaptive(share))

    def on(self, f: Formulas | Problem = (), variables: Ranges | None = None, constraints: Formulas = (), *,
           parameters: Ranges | None = None) -> Contractor:
        """The same contractor for a fixed problem, stated as for minimize(), though the objective may be left out.

        The sides of a box are matched to `variables` by their order, not by name.
        """
        return Contractor(self._native.on(problem_of(f, variables, constraints, parameters)))

    @property
    def keeps(self) -> Keeps:
        """What it never removes from a box."""
        kinds: tuple[Keeps, ...] = get_args(Keeps)
        return kinds[self._native.keeps()]

    def contract(self, subproblems: Iterable[Subproblem], cutoff: Exact = math.inf) -> None:
        """Changes the subproblems in place. Only the result of on() can do this."""
        items = list(subproblems)
        for item, fields in zip(items, self._native.contracted(list(map(_fields, items)), around(cutoff)[1])):
            vars(item).update(vars(subproblem_of(fields)))

    def __repr__(self) -> str:
        return f"<Contractor that keeps {self.keeps}>"


def _doubles(what: str, numbers: Iterable[Exact]) -> list[float]:
    ends = list(map(around, numbers))
    if any(lo < hi for lo, hi in ends):
        raise _core.Error(f"{what} must be doubles, as rounding them would change the program")
    return [lo for lo, _ in ends]


def bound_linear_program(cost: Iterable[Exact], constraints: Iterable[tuple[Iterable[Exact], Range]],
                         box: Iterable[Range], cutoff: Exact = math.inf,
                         multipliers: Sequence[float] = ()) -> Subproblem:
    """A lower bound of cost @ x on a bounded box, with all rounding counted (Neumaier and Shcherbina).

    A constraint (a, range) says that a @ x lies in the range. The box of the result keeps the points at which
    cost @ x is at most `cutoff`. `multipliers` may come from an LP solver of your own, one for each constraint,
    positive where its lower end binds. They need not be right, and without them pincer finds its own.
    """
    rows = [(_doubles("coefficients", row), sides_of([range])[0]) for row, range in constraints]
    return subproblem_of(_core.bound_linear_program(_doubles("costs", cost), rows, sides_of(box), around(cutoff)[1],
                                                    list(map(float, multipliers))))
