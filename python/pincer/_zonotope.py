"""The joint range of several affine forms:  parallelotope ⊆ joint range ⊆ zonotope."""

from __future__ import annotations

from typing import Any, Iterable

import numpy
from numpy.typing import NDArray

from . import _core
from ._affine import Affine
from ._interval import Interval
from ._plan import _double


class _Shape:
    _native: Any

    @property
    def centre(self) -> NDArray[numpy.float64]:
        return numpy.array(self._native.centre())

    @property
    def generators(self) -> NDArray[numpy.float64]:
        """One in each row."""
        return numpy.array(self._native.generators()).reshape(-1, len(self.centre))

    @property
    def volume(self) -> Interval:
        return Interval._of(self._native.volume())

    def vertices(self) -> NDArray[numpy.float64]:
        """In two dimensions: anticlockwise, and rounded to nearest."""
        return numpy.array(self._native.vertices())

    def __contains__(self, point: Iterable[float]) -> bool:
        return self._native.contains(list(map(_double, point)))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of dimension {len(self.centre)}: generators {len(self.generators)}>"


class Zonotope(_Shape):
    """The points  centre + t @ generators  with t in [-1, 1]. It holds every value that 1 to 8 forms take together.

    `point not in zonotope` proves that the forms never take it.
    """

    def __init__(self, forms: Iterable[Affine]) -> None:
        self._native = _core.Zonotope(list(map(Affine._convert, forms)))


class Parallelotope(_Shape):
    """As a Zonotope, with as many generators as dimensions. The forms take each of its points together."""

    def __init__(self) -> None:
        raise TypeError("Parallelotope.within(forms) makes one")

    @staticmethod
    def within(forms: Iterable[Affine]) -> Parallelotope | None:
        """None where none is proved, as across a fold or a step."""
        shape = object.__new__(Parallelotope)
        shape._native = _core.Parallelotope.within(list(map(Affine._convert, forms)))
        return None if shape._native is None else shape
