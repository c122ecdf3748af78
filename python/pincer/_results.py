"""What the searches return. Whatever the status is, the bounds are valid."""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Generic, Iterator, Literal, Sequence, TypeVar

import numpy
from numpy.typing import NDArray

from . import _core
from ._exact import Ends, Exact
from ._interval import Interval, inner_interval
from ._stored import VERSION, require_known
from ._vectors import VectorBox

Status = Literal["converged", "complete", "proved", "empty", "infeasible", "stalled", "limit", "unproved", "refuted"]
Box = dict[str, Interval]
Outer = TypeVar("Outer")
Inner = TypeVar("Inner")

_MOST_ITEMS_SHOWN = 20
_COLUMNS = 110


def _text(value: Any, indent: str = "") -> str:
    """The repr of a result, or of a part of one: on one line if it fits, otherwise with a line for each item."""
    deeper = indent + "    "
    if isinstance(value, Result):
        opening, closing = type(value).__name__ + "(", ")"
        items = [f"{name}={_text(item, deeper)}" for name, item in vars(value).items()
                 if not name.startswith("_") and (name != "obstacles" or item)]
    elif isinstance(value, dict):
        opening, closing = "{", "}"
        items = [f"{key!r}: {_text(value[key], deeper)}" for key in list(value)[:_MOST_ITEMS_SHOWN]]
    elif isinstance(value, list):
        opening, closing = "[", "]"
        items = [_text(item, deeper) for item in value[:_MOST_ITEMS_SHOWN]]
    else:
        return f"<array of shape {value.shape}>" if isinstance(value, numpy.ndarray) else repr(value)
    if not isinstance(value, Result) and len(value) > len(items):
        items.append(f"... {len(value) - len(items)} more")
    line = opening + ", ".join(items) + closing
    if len(indent + line) <= _COLUMNS:
        return line
    return opening + "".join(f"\n{deeper}{item}," for item in items) + f"\n{indent}{closing}"


class Result:
    def __repr__(self) -> str:
        return _text(self)

    def as_dict(self) -> dict[str, Any]:
        """The fields as JSON takes them. An interval is [lo, hi], or None if it is empty, and infinity is "inf"."""
        return {name: _plain(item) for name, item in vars(self).items() if not name.startswith("_")}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_picture"} | {"_version": VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        require_known(state.get("_version", 0))
        vars(self).update((name, value) for name, value in state.items() if name != "_version")


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.as_dict()
    if dataclasses.is_dataclass(value):
        return _plain(vars(value))
    if isinstance(value, Interval):
        return None if value.is_empty else _plain(value._native)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(_plain, value))
    if isinstance(value, (numpy.ndarray, numpy.generic)):
        return _plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


@dataclasses.dataclass(frozen=True, repr=False)
class Progress(Result):
    """How far a search has come: the `boxes` examined, those still `open`, and the `enclosure` of the `quantity`."""

    boxes: int
    open: int
    seconds: float
    enclosure: Interval
    quantity: str = ""


@dataclasses.dataclass(frozen=True, repr=False)
class TechniqueStatistics(Result):
    """What one technique of a search has cost and gained.

    calls      the boxes that it worked on
    discarded  those of them that it settled
    gain       the sum over the calls of the share of the box that it removed
    seconds    of all threads together
    """

    calls: int
    discarded: int
    gain: float
    seconds: float


class Pictured(Result):
    statistics: dict[str, TechniqueStatistics] | None = None  # By name, if the search was asked for them.
    _picture: _core.Picture | None = None

    def plot(self, title: str = "", axes: Sequence[str] = ()) -> str:
        """The text of an SVG file. `axes` names the axes: across, then up. A notebook shows it unasked."""
        if self._picture is None:
            raise _core.Error("only the result that a search returned has a picture, not a part or a copy of it")
        return self._picture.draw(title, axes)

    def _repr_svg_(self) -> str | None:
        try:
            return self.plot()
        except _core.Error:
            return None


P = TypeVar("P", bound=Pictured)


def with_picture(result: P, picture: _core.Picture) -> P:
    object.__setattr__(result, "_picture", picture)
    return result


def with_statistics(result: P, options: _core.SearchOptions) -> P:
    if (rows := options.statistics()) is not None:
        object.__setattr__(result, "statistics", {row[0]: TechniqueStatistics(*row[1:]) for row in rows})
    return result


@dataclasses.dataclass(frozen=True, repr=False)
class Obstacle(Result):
    """Why a search has stalled, or a solution is undecided, and where. The cause is named as in JSON."""

    cause: str
    where: Box


@dataclasses.dataclass(frozen=True, repr=False)
class Estimate(Result):
    """What is proved of the range of a function. With parameters it holds for each of their values.

    outer       holds every value
    inner       every value in it is reached; None if no such interval is proved
    min, max    enclose the infimum and the supremum
    continuous  proved defined and continuous on the whole box
    """

    outer: Interval
    inner: Interval | None
    min: Interval
    max: Interval
    continuous: bool


@dataclasses.dataclass(frozen=True, repr=False)
class Range(Estimate, Pictured):
    """An Estimate from branch and bound.

    status                    "converged", "stalled", "limit", or "empty" if the function has no value anywhere
    min_witness, max_witness  tiny boxes, mostly points, at which the inner ends were proved
    boxes                     how many were examined
    """

    status: Status
    min_witness: Box | None
    max_witness: Box | None
    boxes: int
    seconds: float
    obstacles: tuple[Obstacle, ...] = dataclasses.field(default=(), kw_only=True)


@dataclasses.dataclass(frozen=True, repr=False)
class Comparison(Pictured):
    """Every one-pass method beside the true range.

    methods        the Estimate of each method, by name
    width_ratios   each outer width over the true width, where that is known
    seconds        the time of each pass
    range          what branch and bound found within its limits
    contributions  each variable's share of the radius of the affine form; nan if that is unbounded or has no value
    """

    methods: dict[str, Estimate]
    width_ratios: dict[str, float | None]
    seconds: dict[str, float]
    range: Range
    contributions: dict[str, float]


@dataclasses.dataclass(frozen=True, repr=False)
class Optimum(Pictured):
    """A global minimum or maximum.

    status  "converged", "infeasible", "stalled" or "limit"
    value   encloses the optimum
    point   a tiny box that holds a feasible point with a value in `value`, if one is proved
    """

    status: Status
    value: Interval
    point: Box | None
    boxes: int
    seconds: float
    obstacles: tuple[Obstacle, ...] = dataclasses.field(default=(), kw_only=True)


@dataclasses.dataclass(frozen=True, repr=False)
class Solution(Result):
    """A box that holds exactly one solution ("unique"), at least one ("exists"), or any number ("undecided").

    `nature` is set by stationary_points().
    """

    box: Box
    proof: Literal["unique", "exists", "undecided"]
    nature: Literal["unknown", "minimum", "maximum", "saddle"]


@dataclasses.dataclass(frozen=True, repr=False)
class Solutions(Pictured):
    """The `solutions`, ordered by their lower ends; a loop goes over them.

    From solve(), none lies outside them, and the status is "complete" or "limit". From verify() it is "proved" or
    "unproved".
    """

    status: Status
    solutions: list[Solution]
    boxes: int
    obstacles: tuple[Obstacle, ...] = dataclasses.field(default=(), kw_only=True)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)


@dataclasses.dataclass(frozen=True, repr=False)
class LinearSolution(Result, Generic[Outer, Inner]):
    """Bounds on the solutions for all values of the data: by name for equations, and in a list for a matrix.

    status  "proved" if the matrix is regular for all values of the data; otherwise "unproved"
    outer   holds the solution set
    inner   for each unknown an interval between its least and greatest values, or None

    With more equations than unknowns the status may be "infeasible"; and `may_be_empty` says that they are not proved
    to have a common solution for all values of the data.
    """

    status: Status
    outer: Outer
    inner: Inner
    may_be_empty: bool = False


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Paving(Pictured):
    """Boxes with  inside ⊆ set ⊆ inside ∪ boundary,  as arrays of shape (boxes, dimension, 2).

    status  "converged" if `volume`, which encloses the volume of the set, meets the tolerances; "stalled" or "limit"
    """

    status: Status
    volume: Interval
    inside: NDArray[numpy.float64]
    boundary: NDArray[numpy.float64]
    outside: NDArray[numpy.float64]
    boxes: int
    seconds: float


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class BvpSolution(Pictured):
    """A tube around a solution of a boundary value problem.

    status  "proved" if, for each value of the parameters, a solution lies in the tube; otherwise "unproved"
    unique  proved that no second solution lies in the tube
    narrow  the tube meets the tolerance
    domain  holds the interval on which the problem is posed
    """

    status: Status
    unique: bool
    narrow: bool
    domain: Interval
    _tube: _core.Tube

    def tube(self, t: Exact | Interval) -> Interval:
        """All values over the part of t in the domain: empty if there is none, entire if nothing was proved."""
        return Interval._of(self._tube.at(Interval._convert(t)))


def box_of(names: Sequence[str], sides: Sequence[Ends]) -> Box:
    return (VectorBox if any("[" in name for name in names) else dict)(zip(names, map(Interval._of, sides)))


def optional_box(names: Sequence[str], sides: Sequence[Ends] | None) -> Box | None:
    return None if sides is None else box_of(names, sides)


def obstacles_of(names: Sequence[str], rows: Any) -> tuple[Obstacle, ...]:
    return tuple(Obstacle(cause, box_of(names, sides)) for cause, sides in rows)


def estimate_of(fields: Any) -> Estimate:
    outer, inner, least, greatest, continuous = fields
    return Estimate(Interval._of(outer), inner_interval(inner), Interval._of(least), Interval._of(greatest),
                    continuous)


def range_of(names: Sequence[str], fields: Any) -> Range:
    estimate, status, min_witness, max_witness, boxes, seconds, obstacles = fields
    return Range(**vars(estimate_of(estimate)), status=status, min_witness=optional_box(names, min_witness),
                 max_witness=optional_box(names, max_witness), boxes=boxes, seconds=seconds,
                 obstacles=obstacles_of(names, obstacles))
