"""Proofs of inequalities. help(pincer) has the options of the search."""

from __future__ import annotations

import dataclasses
import warnings
from typing import Any

from . import _core
from ._interval import Interval, bounds_of
from ._options import search_options
from ._problem import Formulas, Ranges, listed, named_bounds, names_of, require_distinct
from ._results import Box, Obstacle, Pictured, Status, box_of, obstacles_of, with_picture, with_statistics
from ._trace import required_names, trace
from ._vectors import stem


@dataclasses.dataclass(frozen=True, repr=False)
class Verdict(Pictured):
    """What prove() found. It is true only if the claims are proved.

    status          "proved", "refuted", "stalled" or "limit"
    counterexample  a tiny box, with the parameters too, that holds a point that meets what is given, and where a claim
                    fails or has no value
    claim           the number, from 0, of the one that is refuted or undecided; strings come before callables
    has_value       whether it has a value at the counterexample
    is_vacuous      it is proved that no point meets what is given
    """

    status: Status
    counterexample: Box | None
    claim: int | None
    has_value: bool | None
    is_vacuous: bool
    boxes: int
    seconds: float
    obstacles: tuple[Obstacle, ...] = ()

    def __bool__(self) -> bool:
        return self.status == "proved"


def _problems(claims: Formulas, variables: Ranges | None, given: Formulas,
              parameters: Ranges | None) -> tuple[_core.Problem, _core.Problem]:
    """What is given and what is claimed, over the same variables."""
    groups = listed(given), listed(claims)
    ranges, unknowns = named_bounds("variables", variables), named_bounds("parameters", parameters)
    require_distinct([name for name, _ in ranges], unknowns)
    given_texts, claim_texts = ([item for item in group if isinstance(item, str)] for group in groups)
    # The reader sees the names, but not the ranges, which need not have a text.
    declarations = [f"{name} in [-inf, inf]" for name, _ in ranges]
    has_texts = bool(given_texts or claim_texts)
    *read, notes = _core.read_claims(declarations + claim_texts if has_texts else [], given_texts, unknowns)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    declared = dict(read[0].variables()) | dict(ranges)
    known = {part for name in [*declared, *dict(unknowns)] for part in (name, stem(name))}
    missing = [name for group in groups for item in group if callable(item) for name in required_names(item)
               if name not in known]
    if missing and has_texts:
        raise _core.Error(f"'{missing[0]}' needs a range, as it stands in a callable alone")
    declared |= dict.fromkeys(missing, bounds_of(Interval.entire()))

    def extended(problem: _core.Problem, items: list[Any]) -> _core.Problem:
        relations = []
        for item in filter(callable, items):
            for function, relation in trace(item, list(declared), unknowns):
                if relation is None:
                    raise _core.Error("a claim or a constraint must be a comparison, as in lambda x: x**2 >= 0")
                relations.append((function, relation))
        return problem.extended(list(declared.items()), [], relations)

    return extended(read[0], groups[0]), extended(read[1], groups[1])


def prove(claims: Formulas, variables: Ranges | None = None, given: Formulas = (), *,
          parameters: Ranges | None = None, **options: float) -> Verdict:
    """Proves that comparisons have a value and hold wherever those that are given do, or finds a counterexample.

    They must hold for all values of the parameters. A name without a range takes every value.

    >>> prove("exp(x) >= 1 + x", {"x": (-10, 10)}).status
    'proved'
    """
    assumed, claimed = _problems(claims, variables, given, parameters)
    native = search_options(options, branches=True)
    status, point, values, claim, has_value, is_vacuous, boxes, seconds, obstacles, picture = _core.prove(
        assumed, claimed, native)
    names = names_of(assumed)
    counterexample = None if point is None else box_of([*names, *dict(values)], [*point, *dict(values).values()])
    verdict = Verdict(status, counterexample, None if status == "proved" else claim,
                      has_value if status == "refuted" else None, is_vacuous, boxes, seconds,
                      obstacles_of(names, obstacles))
    return with_statistics(with_picture(verdict, picture), native)
