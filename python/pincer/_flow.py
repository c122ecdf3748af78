"""Differential equations and maps."""

from __future__ import annotations

import dataclasses
from typing import Any, Callable, Iterable, Literal, Mapping, Sequence

import numpy

from . import _core
from ._affine import whole_number
from ._core import Error
from ._exact import enclose
from ._interval import Interval, Range, inner_interval
from ._options import search_options
from ._problem import Formulas, Ranges, listed, named_bounds, require_distinct
from ._results import Box, Result
from ._trace import NamedBounds, Traced, trace


@dataclasses.dataclass(frozen=True, repr=False)
class FlowWitness(Result):
    """One trajectory at one time.

    start  a tiny box that holds its start, with the constants and the parameters
    t      the time
    """

    start: Box
    t: Interval


@dataclasses.dataclass(frozen=True, repr=False)
class FlowBounds(Result):
    """The states at one time, or over all times, by name.

    outer            holds every trajectory
    inner            for each state alone, None or values that it takes
    lowest, highest  the trajectories that reach the inner ends; samples have none
    """

    t: Interval
    outer: Box
    inner: dict[str, Interval | None]
    lowest: dict[str, FlowWitness | None]
    highest: dict[str, FlowWitness | None]


@dataclasses.dataclass(frozen=True, repr=False)
class Flow(Result):
    """What flow() proves.

    status          "proved": every solution exists to the end, and the claims hold
    reached         up to this time every solution exists and is enclosed
    stop            None, or why that is not the end
    narrow          the outer ends are within the tolerance of values that are reached
    at              the bounds at the times that were asked for, and last at the end
    tube            the bounds over all times
    samples         the bounds at even times, which are not held to the tolerance
    counterexample  where a claim fails
    """

    status: Literal["proved", "refuted", "limit", "unproved"]
    reached: float
    stop: Literal["growth", "irregular", "limit"] | None
    narrow: bool
    at: list[FlowBounds]
    tube: FlowBounds
    samples: list[FlowBounds]
    counterexample: FlowWitness | None
    boxes: int
    _picture: _core.FlowPicture | None = dataclasses.field(default=None, compare=False)

    def plot(self, title: str = "", axes: Sequence[str] = (), states: Sequence[str] = ()) -> str:
        """The text of an SVG file with the bands of these states over time: by default the first eight."""
        return self._drawable().draw(title, axes, [self._index(state) for state in states])

    def plot_phase_plane(self, across: str, up: str, title: str = "", axes: Sequence[str] = ()) -> str:
        """The text of an SVG file with the samples in the plane of two states."""
        return self._drawable().draw_plane(title, axes, self._index(across), self._index(up))

    def _drawable(self) -> _core.FlowPicture:
        if self._picture is None:
            raise Error("only the result that flow() returned has a picture, not a copy of it")
        return self._picture

    def _index(self, state: str) -> int:
        if state not in self.tube.outer:
            raise Error(f"{state!r} is no state: they are {', '.join(self.tube.outer)}")
        return list(self.tube.outer).index(state)

    def _repr_svg_(self) -> str | None:
        return None if self._picture is None else self.plot()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_picture": None}

    def __repr__(self) -> str:
        return f"<Flow: {self.status} up to t = {self.reached}, where outer = {self.at[-1].outer}>" \
            if self.stop is None else f"<Flow: {self.status}, stopped at t = {self.reached}: {self.stop}>"


def _traced_problem(fun: Callable[..., Any], y0: Iterable[Range] | Ranges, args: Sequence[object],
                    parameters: NamedBounds, disturbances: NamedBounds, claims: Formulas,
                    is_map: bool) -> _core.FlowProblem:
    states = named_bounds("y0", y0 if isinstance(y0, Mapping) else {f"y[{k}]": y for k, y in enumerate(y0)})
    uncertain = {f"args[{k}]": value for k, value in enumerate(args) if isinstance(value, Interval)}
    variables = states + named_bounds("args", uncertain) + disturbances
    names = [name for name, _ in variables] + ["t"]
    require_distinct(names, parameters)

    def traced(body: Any, with_extras: bool) -> list[Traced]:
        if not callable(body):
            raise TypeError("with a callable right-hand side, a claim is a callable of t and y")

        def call(**values: Any) -> Any:
            y = numpy.array([values[name] for name, _ in states], dtype=object)
            if not with_extras:
                return body(values["t"], y)
            return body(values["t"], y, *(values.get(f"args[{k}]", value) for k, value in enumerate(args)),
                        **{name: values[name] for name, _ in parameters + disturbances})

        return trace(call, names, parameters)

    field = traced(fun, True)
    if len(field) != len(states) or any(relation is not None for _, relation in field):
        raise Error(f"the right-hand side must return {len(states)} values, one for each state")
    inequalities = []
    for claim in listed(claims):
        for function, relation in traced(claim, False):
            if relation is None:
                raise Error("a claim must be a comparison, as in lambda t, y: y[0] < 2")
            inequalities.append((function, relation))
    return _core.FlowProblem(_core.Function.stack([function for function, _ in field]), variables, len(disturbances),
                             is_map, inequalities)


def _read_problem(statements: Sequence[str], parameters: NamedBounds, disturbances: NamedBounds,
                  claims: Formulas) -> _core.FlowProblem:
    texts = [claim for claim in listed(claims) if isinstance(claim, str)]
    if len(texts) < len(listed(claims)):
        raise TypeError("with statements, a claim is a string")
    return _core.FlowProblem.read(statements, parameters, disturbances, texts)


def flow(fun: Callable[..., Any] | Sequence[str], t_span: Any, y0: Iterable[Range] | Ranges | None = None, *,
         t_eval: Iterable[Any] = (), args: Sequence[object] = (), parameters: Ranges | None = None,
         disturbances: Ranges | None = None, claims: Formulas = (), is_map: bool = False, samples: int = 201,
         **options: float) -> Flow:
    """Encloses the solutions of y' = fun(t, y, *args) from all starts in y0, or the orbits of a map.

    `fun` is as scipy's solve_ivp takes it, and is traced once. `t_span` is (t0, T), or T alone. `y0` lists a range for
    each state, or maps names to them. Those of `args` that are Intervals are uncertain constants. `parameters` and
    `disturbances`, which may vary in time, are passed by name. A claim is a callable of t and y that returns a
    comparison. In place of `fun` and `y0` there may be statements, as in ["x'' = -x", "x in [1, 2]", "x' = 0"], and
    claims are then strings. `rel` is 0.01 by default.
    """
    first, last = t_span if isinstance(t_span, (tuple, list, numpy.ndarray)) else (0, t_span)
    start, after_start = enclose(first)
    if start != after_start:
        raise Error(f"the first time must be a float, and {first} lies between two")
    unknowns, varying = named_bounds("parameters", parameters), named_bounds("disturbances", disturbances)
    if callable(fun) and y0 is not None and not isinstance(y0, str):
        problem = _traced_problem(fun, y0, args, unknowns, varying, claims, is_map)
    elif isinstance(fun, (list, tuple)) and y0 is None and not args and not is_map:
        problem = _read_problem(fun, unknowns, varying, claims)
    else:
        raise Error("flow takes either a list of statements, or fun(t, y) with a list of the starts y0")
    times = [Interval(t)._native for t in [last, *t_eval]]
    names, status, reached, stop, narrow, at, tube, sampled, counterexample, boxes, picture = _core.flow(
        problem, start, times[0], times[1:], whole_number("samples", samples, 0, 10**6),
        search_options({"rel": 0.01} | options))

    def witness(fields: Any) -> FlowWitness | None:
        return fields and FlowWitness(dict(zip(names, map(Interval._of, fields[0]))), Interval._of(fields[1]))

    def bounds(rows: Any) -> list[FlowBounds]:
        return [FlowBounds(Interval._of(t), dict(zip(names, map(Interval._of, outer))),
                           dict(zip(names, map(inner_interval, inner))), dict(zip(names, map(witness, lowest))),
                           dict(zip(names, map(witness, highest)))) for t, outer, inner, lowest, highest in rows]

    return Flow(status, reached, None if stop == "none" else stop, narrow, bounds(at), bounds(tube)[0],
                bounds(sampled), witness(counterexample), boxes, picture)
