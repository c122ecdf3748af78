"""Boxes as sets, for those who write their own search. A box is a list of Intervals, as in a Subproblem.

Where there are two boxes, the first may have more sides than the second.
"""

from __future__ import annotations

from typing import Iterable, Sequence

from . import _core
from ._affine import whole_number
from ._exact import Ends
from ._interval import Interval

__all__ = ["bisect", "can_bisect", "hull", "intersect", "intersects", "is_bounded", "is_empty", "is_subset", "midpoint",
           "point_box", "volume", "widest_side"]


def _ends(box: Iterable[Interval]) -> list[Ends]:
    sides = list(box)
    if not all(isinstance(side, Interval) for side in sides):
        raise TypeError("a box must be a list of Intervals")
    return [side._native for side in sides]


def _box(sides: Iterable[Ends]) -> list[Interval]:
    return list(map(Interval._of, sides))


def is_empty(box: Sequence[Interval]) -> bool:
    """Some side is empty."""
    return _core.box_is_empty(_ends(box))


def is_bounded(box: Sequence[Interval]) -> bool:
    """Every side is bounded."""
    return _core.box_is_bounded(_ends(box))


def is_subset(box: Sequence[Interval], of: Sequence[Interval]) -> bool:
    """Every point of the box lies in the other."""
    return _core.box_is_subset(_ends(box), _ends(of))


def intersects(box: Sequence[Interval], other: Sequence[Interval]) -> bool:
    """They have a point in common."""
    return _core.box_intersects(_ends(box), _ends(other))


def intersect(box: Sequence[Interval], other: Sequence[Interval]) -> list[Interval] | None:
    """Their common points, or None if there are none."""
    sides = _core.box_intersect(_ends(box), _ends(other))
    return None if sides is None else _box(sides)


def hull(box: Sequence[Interval], other: Sequence[Interval]) -> list[Interval]:
    """The least box that holds both."""
    return _box(_core.box_hull(_ends(box), _ends(other)))


def midpoint(box: Sequence[Interval]) -> list[float]:
    """The middle of each side."""
    return _core.box_midpoint(_ends(box))


def point_box(point: Iterable[float]) -> list[Interval]:
    """The least box that holds a point."""
    return [Interval(x) for x in point]


def volume(box: Sequence[Interval]) -> Interval:
    """An enclosure of the product of the widths."""
    return Interval._of(_core.box_volume(_ends(box)))


def can_bisect(side: Interval) -> bool:
    """A double lies strictly between the ends."""
    return widest_side([side]) is not None


def widest_side(box: Sequence[Interval], whole: Sequence[Interval] = ()) -> int | None:
    """The index of the widest side that can be bisected. If `whole` is given, widths are relative to its sides."""
    return _core.box_widest_side(_ends(box), _ends(whole))


def bisect(box: Sequence[Interval], side: int, at: float | None = None) -> tuple[list[Interval], list[Interval]]:
    """The lower and the upper part, which meet at `at`: by default the midpoint."""
    lower, upper = _core.box_bisect(_ends(box), whole_number("side", side, 0, len(box) - 1), at)
    return _box(lower), _box(upper)
