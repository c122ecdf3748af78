"""Single steps on a box, for those who write their own search."""

from __future__ import annotations

import dataclasses
from typing import Any, Iterable, Literal, Sequence

from . import _core
from ._affine import choice
from ._contractor import sides_of
from ._equations import RadiusRule
from ._function import Function, Outputs
from ._interval import Interval, Range
from ._problem import Formula, Ranges, names_of, problem_of
from ._results import Box, Result, box_of


@dataclasses.dataclass(frozen=True, repr=False)
class Contraction(Result):
    """What one step leaves of a box: `box` holds all its solutions, or is None if there is none."""

    box: list[Interval] | None
    proof: Literal["unique", "exists", "undecided"]


class Equations:
    """The classical steps on a square system f(x) = 0. The arguments are those of Function.

    A box is a list with a side for each variable. Where a step does not apply, as at a pole, it leaves the box alone.
    """

    def __init__(self, f: Outputs, variables: Sequence[str] | None = None, *, parameters: Ranges | None = None) -> None:
        function = Function(f, variables, parameters=parameters)
        self._native = _core.Equations([function._native.output(k) for k in range(function.outputs)])

    def excludes(self, box: Iterable[Range]) -> bool:
        """True proves that the box holds no solution."""
        return self._native.excludes(sides_of(box))

    def is_injective(self, box: Iterable[Range]) -> bool:
        """True proves that the box holds at most one solution."""
        return self._native.is_injective(sides_of(box))

    def krawczyk(self, box: Iterable[Range]) -> Contraction:
        """The box, cut to its image under Krawczyk's operator."""
        return _contraction(*self._native.krawczyk(sides_of(box)))

    def krawczyk_moore(self, box: Iterable[Range]) -> Contraction:
        """Repeats krawczyk() for as long as the box shrinks."""
        return _contraction(*self._native.krawczyk_moore(sides_of(box)))

    def gauss_seidel(self, box: Iterable[Range]) -> Contraction:
        """One preconditioned interval Newton step."""
        return _contraction(*self._native.gauss_seidel(sides_of(box)))

    def simplified_newton(self, box: Iterable[Range]) -> Contraction:
        """Newton steps that keep the Jacobian of the given box, for as long as the box shrinks."""
        return _contraction(*self._native.simplified_newton(sides_of(box)))

    def test(self, near: Iterable[float], radius: RadiusRule = "kashiwagi") -> list[Interval] | None:
        """One Krawczyk test around a point: a box that holds exactly one solution, or None."""
        return _sides(self._native.test(list(map(float, near)), choice("radius", radius, RadiusRule)))


def _sides(ends: Any) -> list[Interval] | None:
    return None if ends is None else list(map(Interval._of, ends))


def _contraction(box: Any, proof: Any) -> Contraction:
    return Contraction(_sides(box), proof)


def gradient(f: Formula, variables: Ranges, *, parameters: Ranges | None = None) -> Box:
    """For each variable, an interval that holds the slopes of f along it everywhere in the box."""
    problem = problem_of(f, variables, (), parameters)
    if problem.counts() != (1, 0):
        raise _core.Error("a gradient needs one formula and no constraint")
    return box_of(names_of(problem), _core.gradient(problem))
