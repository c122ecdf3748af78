"""Vector variables. The entries of x are the variables x[0], x[1], ..., and those of a matrix are a[0][0], ..."""

from __future__ import annotations

from typing import Any, Iterator, Mapping

import numpy

from ._array import array

_NESTED = (list, tuple, range, set, frozenset, numpy.ndarray)


def indexed(name: str, *shape: int) -> list[str]:
    """The names of the entries of a vector or matrix variable, as Function and Plan take them."""
    return [name + "".join(f"[{k}]" for k in index) for index in numpy.ndindex(*shape)]


def is_vector_of_ranges(value: object) -> bool:
    """A list of two numbers, strings or Intervals is one range."""
    return isinstance(value, (list, tuple, numpy.ndarray)) and any(isinstance(entry, _NESTED) for entry in value)


def ranges_by_entry(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if not is_vector_of_ranges(value):
        yield name, value
        return
    for k, entry in enumerate(value):
        if isinstance(entry, (list, tuple)) and len(entry) == 2:  # As in SciPy, None is no bound.
            entry = [infinity if end is None else end for end, infinity in zip(entry, ("-inf", "inf"))]
        yield from ranges_by_entry(f"{name}[{k}]", entry)


def values_by_entry(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if not isinstance(value, (list, tuple, numpy.ndarray)):
        yield name, value
        return
    for k, entry in enumerate(value):
        yield from values_by_entry(f"{name}[{k}]", entry)


def stem(name: str) -> str:
    return name.partition("[")[0]


def gathered(name: str, values: Mapping[str, Any]) -> Any:
    """The Array of the entries of a vector or matrix, or None if there are none."""
    def row(prefix: str) -> list[Any]:
        entries: list[Any] = []
        while (key := f"{prefix}[{len(entries)}]") in values or key + "[0]" in values or key + "[0][0]" in values:
            entries.append(values[key] if key in values else row(key))
        return entries

    entries = row(name)
    return array(entries) if entries else None


class VectorBox(dict[str, Any]):
    """A box that also gives the sides of a vector variable together."""

    def __missing__(self, name: str) -> Any:
        if (sides := gathered(name, self)) is None:
            raise KeyError(name)
        return sides
