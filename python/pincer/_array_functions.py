"""The functions of NumPy whose own code would compare pincer's numbers, round constants, or ask for floats."""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import Any, Callable

import numpy

from . import _core
from ._array import OVERRIDES, array, mapped, matmul, of_type, plain, real_type, where, wrapped
from ._complex import angle, parts_of
from ._condition import compare
from ._functions import OF_ORDER
from ._interval import pi
from ._number import Number, apply, is_complex, lifted
from ._ufuncs import UFUNCS

_LARGEST_DETERMINANT = 12


def _overrides(*functions: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def register(own: Callable[..., Any]) -> Callable[..., Any]:
        OVERRIDES.update(dict.fromkeys(functions, own))
        return own

    return register


@_overrides(numpy.where)
def _where(condition: Any, *branches: Any) -> Any:
    return where(condition, *branches) if branches else plain(condition).astype(bool).nonzero()


@_overrides(numpy.select)
def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = where(condition, choice, default)
    return default


@_overrides(numpy.clip)
def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    low, high = min if a_min is None else a_min, max if a_max is None else a_max
    return mapped(UFUNCS["clip"], a, -math.inf if low is None else low, math.inf if high is None else high)


@_overrides(numpy.piecewise)
def _piecewise(x: Any, condlist: Any, funclist: Any, *arguments: Any, **options: Any) -> Any:
    values = [f(x, *arguments, **options) if callable(f) else f for f in funclist]
    conditions = list(condlist) if isinstance(condlist, (list, tuple)) else [condlist]
    otherwise = values.pop() if len(values) == len(conditions) + 1 else 0
    return _select(conditions[::-1], values[::-1], otherwise)


@_overrides(numpy.round, numpy.around)
def _round(a: Any, decimals: int = 0) -> Any:
    return mapped(lambda x: round(lifted(x)[0], decimals), a)


@_overrides(numpy.sinc)
def _sinc(x: Any) -> Any:
    return mapped(lambda entry: OF_ORDER["sph_bessel"](0, apply("*", entry, pi)), x)


@_overrides(numpy.real)
def _real(val: Any) -> Any:
    return mapped(lambda z: parts_of(z)[0], val)


@_overrides(numpy.imag)
def _imag(val: Any) -> Any:
    return mapped(lambda z: parts_of(z)[1], val)


@_overrides(numpy.iscomplexobj)
def _iscomplexobj(x: Any) -> bool:
    return any(map(is_complex, plain(x).flat))


@_overrides(numpy.isrealobj)
def _isrealobj(x: Any) -> bool:
    return not _iscomplexobj(x)


@_overrides(numpy.iscomplex)
def _iscomplex(x: Any) -> Any:
    return mapped(lambda z: is_complex(z) and compare("!=", z.imag, 0), x)


@_overrides(numpy.isreal)
def _isreal(x: Any) -> Any:
    return numpy.logical_not(_iscomplex(x))


@_overrides(numpy.angle)
def _angle(z: Any, deg: bool = False) -> Any:
    radians = mapped(angle, z)
    return numpy.degrees(radians) if deg else radians


@_overrides(numpy.interp)
def _interp(x: Any, xp: Any, fp: Any) -> Any:
    knots, values = plain(xp), of_type(real_type(plain(x), plain(fp)), plain(fp))
    if any(isinstance(knot, Number) for knot in knots) or not all(knots[1:] > knots[:-1]) or len(knots) != len(values):
        raise _core.Error("numpy.interp needs increasing plain numbers as xp, and as many values")
    result = values[0] + 0 * array(x)
    for left, right, rise in zip(knots, knots[1:], values[1:] - values[:-1]):
        result = result + rise * (_clip(x, left, right) - left) / (Fraction(right) - Fraction(left))
    return result


@_overrides(numpy.dot)
def _dot(a: Any, b: Any) -> Any:
    if {numpy.ndim(a), numpy.ndim(b)} <= {1, 2}:
        return matmul(a, b)
    kind = real_type(plain(a), plain(b))
    return wrapped(numpy.dot(of_type(kind, plain(a)), of_type(kind, plain(b))))


def _squared_size(z: Any) -> Any:
    return apply("sqr", z.real) + apply("sqr", z.imag) if is_complex(z) else apply("sqr", z)


@_overrides(numpy.linalg.norm)
def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    x = array(x)
    is_vector = isinstance(axis, int) or (axis is None and x.ndim == 1)
    if ord in (None, "fro") or (is_vector and ord == 2):
        return numpy.sqrt(array(mapped(_squared_size, x)).sum(axis, keepdims=keepdims))
    if is_vector and ord in (1, math.inf):
        return (abs(x).sum if ord == 1 else abs(x).max)(axis, keepdims=keepdims)
    raise TypeError("pincer has the 1, 2 and inf norms of a vector, and the Frobenius norm of a matrix")


@_overrides(numpy.var)
def _var(a: Any, axis: Any = None, *, ddof: int = 0, keepdims: bool = False) -> Any:
    a = array(a)
    mean = a.mean(axis, keepdims=True)
    return array(mapped(_squared_size, a - mean)).sum(axis, keepdims=keepdims) / (a.size // mean.size - ddof)


@_overrides(numpy.std)
def _std(*arguments: Any, **options: Any) -> Any:
    return numpy.sqrt(_var(*arguments, **options))


def _square(a: Any) -> Any:
    a = plain(a)
    if a.ndim != 2 or not a.shape[0] == a.shape[1] > 0:
        raise _core.Error(f"expected one square matrix, not the shape {a.shape}")
    return a


@_overrides(numpy.linalg.solve)
def _solve(a: Any, b: Any) -> Any:
    a, b = _square(a), plain(b)
    if b.ndim not in (1, 2) or len(b) != len(a):
        raise _core.Error(f"a matrix of the shape {a.shape} does not fit a right side of the shape {b.shape}")
    if _iscomplexobj(a) or _iscomplexobj(b):
        real, imag = plain(_real(a)), plain(_imag(a))
        whole = numpy.block([[real, plain(-array(imag))], [imag, real]])
        parts = _solve(whole, numpy.concatenate([plain(_real(b)), plain(_imag(b))]))
        return parts[:len(a)] + 1j * parts[len(a):]
    kind = real_type(a, b)
    matrix = [x._native for x in of_type(kind, a).flat]
    columns = [[kind._of(x) for x in _core.solve_linear(matrix, [entry._native for entry in column])]
               for column in of_type(kind, b).reshape(len(b), -1).T]
    return array(columns).T.reshape(b.shape)


@_overrides(numpy.linalg.inv)
def _inv(a: Any) -> Any:
    return _solve(a, numpy.eye(len(_square(a))))


@_overrides(numpy.linalg.det)
def _det(a: Any) -> Any:
    a = of_type(real_type(plain(a)), _square(a))
    if len(a) > _LARGEST_DETERMINANT:
        raise _core.Error(f"pincer has determinants up to the size {_LARGEST_DETERMINANT}")

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Any:
        """Laplace's expansion of the last rows, which has no division."""
        row = a[len(a) - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        return sum((-1) ** k * row[j] * minor(columns[:k] + columns[k + 1:]) for k, j in enumerate(columns))

    return minor(tuple(range(len(a))))
