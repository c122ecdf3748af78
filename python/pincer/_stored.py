"""Pickles. Each names a function of this module and carries a version, so that later releases can still read it."""

from __future__ import annotations

from typing import Any, Callable

from . import _core

VERSION = 1
_READERS: dict[str, Callable[..., Any]] = {}


def require_known(version: object) -> None:
    if not isinstance(version, int) or not 0 <= version <= VERSION:
        raise _core.Error(f"this pickle is of version {version}, and this release of pincer reads up to {VERSION}")


def reader(kind: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Registers the function that makes an object from what stored(kind, ...) was given."""
    return lambda read: _READERS.setdefault(kind, read)


def stored(kind: str, *fields: Any) -> tuple[Any, ...]:
    """A result for __reduce__."""
    return load, (VERSION, kind, *fields)


def load(version: int, kind: str, *fields: Any) -> Any:
    require_known(version)
    return _READERS[kind](*fields)


def bounds_fields(bounds: _core.Bounds) -> tuple[Any, ...]:
    return bounds.lower(), bounds.upper(), bounds.is_discrete(), bounds.values()


def bounds_from(lower: Any, upper: Any, is_discrete: bool, values: Any) -> _core.Bounds:
    if not is_discrete:
        return _core.Bounds(lower, upper)
    return _core.Bounds.one_of(values) if values else _core.Bounds.whole((lower[0], upper[1]))
