"""NumPy arrays of intervals, forms and traced values."""

from __future__ import annotations

import math
from typing import Any, Callable

import numpy
from numpy.typing import NDArray

from . import _core
from ._complex import parts_of
from ._condition import Condition, as_number, select
from ._exact import LARGEST_SAFE_INTEGER, infinity_sign, is_number
from ._interval import Interval
from ._number import Number, UsesNumpy, _type_for, is_complex
from ._ufuncs import ARITHMETIC, scalar_function

# The functions of NumPy that have a version of their own here. _array_functions.py adds them.
OVERRIDES: dict[Any, Callable[..., Any]] = {}


class Array(numpy.ndarray):
    """An array of pincer's numbers, on which NumPy's functions give bounds. pincer.array() makes one."""

    def __array_ufunc__(self, ufunc: Any, method: Any, *inputs: Any, **options: Any) -> Any:
        return call_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return call_function(function, arguments, options)

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(plain(key).astype(bool) if isinstance(key, Array) else key)

    def __setitem__(self, key: Any, value: Any) -> None:
        if isinstance(key, Array) and key.shape == self.shape and numpy.ndim(value) == 0:
            key, value = ..., where(key, value, self)
        super().__setitem__(plain(key).astype(bool) if isinstance(key, Array) else key, value)

    @property  # type: ignore[misc]
    def real(self) -> Any:
        """The real parts."""
        return mapped(lambda z: parts_of(z)[0], self)

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        """The imaginary parts."""
        return mapped(lambda z: parts_of(z)[1], self)

    @property
    def outer(self) -> NDArray[numpy.float64]:
        """The outer bounds, with a last axis for the two ends."""
        return self._ends(lambda x: x.outer if hasattr(x, "outer") else Interval(x))

    @property
    def inner(self) -> NDArray[numpy.float64]:
        """The inner bounds of forms, each alone, and NaN where none is proved."""
        return self._ends(lambda x: getattr(x, "inner", None))

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        """As numpy.dot."""
        return numpy.dot(self, other)

    def clip(self, min: Any = None, max: Any = None) -> Any:  # type: ignore[override]
        """As numpy.clip."""
        return numpy.clip(self, min, max)

    def round(self, decimals: int = 0) -> Any:  # type: ignore[override]
        """As numpy.round."""
        return numpy.round(self, decimals)

    def _ends(self, bound: Callable[[Any], Interval | None]) -> NDArray[numpy.float64]:
        if _type_for(*self.flat)._rank > 2:
            raise TypeError("only real intervals and forms have bounds of their own")
        ends = [(math.nan, math.nan) if x is None else x._native for x in map(bound, self.flat)]
        return numpy.array(ends, float).reshape(*self.shape, 2)


def array(entries: Any) -> Any:
    """An Array of these intervals, forms, traced values and plain numbers, which may be in nested lists."""
    return numpy.array(entries, dtype=object).view(Array)


def plain(value: Any) -> NDArray[Any]:
    return numpy.asarray(value, dtype=object)


def wrapped(value: Any) -> Any:
    if isinstance(value, numpy.ndarray):
        return value.view(Array) if value.dtype == object else numpy.asarray(value)
    return type(value)(map(wrapped, value)) if type(value) in (list, tuple) else value


def mapped(function: Callable[..., Any], *operands: Any) -> Any:
    """The function of each entry, with broadcasting."""
    return wrapped(numpy.frompyfunc(function, len(operands), 1)(*map(plain, operands)))


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """`then` where the comparison holds, and `otherwise` elsewhere. The branch not taken need not be defined."""
    return mapped(select, condition, then, otherwise)


def real_type(*arrays: NDArray[Any]) -> type[Number]:
    """The type that the real numbers among the entries, and the parts of the others, have in common."""
    samples = {type(x): x for entries in arrays if entries.dtype == object for x in entries.flat}
    return _type_for(*(x.expression if isinstance(x, Condition) else parts_of(x)[0] for x in samples.values()))


def of_type(kind: type[Number], entries: NDArray[Any]) -> NDArray[Any]:
    """With no plain number left, so that nothing is computed in floats."""
    def converted(x: Any) -> Any:
        if is_complex(x):
            return _type_for(x)._of([converted(part) for part in parts_of(x)]) if not isinstance(x, Number) else x
        return x if type(x) is kind else kind._of(kind._convert(as_number(x)))

    return plain(mapped(converted, entries))


def call_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    out = options.pop("out", (None,))[0]
    if options.pop("dtype", None) not in (None, object, bool):
        raise TypeError("pincer's numbers cannot become floats: leave out dtype")
    if ufunc is numpy.matmul:
        result = matmul(*inputs, **options)
        if out is not None:
            out[...] = result
        return result if out is None else out
    operands = [x if method in ("at", "reduceat") and k == 1 else plain(x) for k, x in enumerate(inputs)]
    if ufunc.__name__.endswith("(vectorized)") and out is None:  # It is the caller's own function.
        return wrapped(getattr(ufunc, method)(*operands, **options))
    function = scalar_function(ufunc.__name__)
    # Two plain entries would give an Interval, which a trace takes for an unknown.
    if (kind := real_type(*map(plain, inputs)))._rank > 2 and ufunc.__name__ in ARITHMETIC:
        function = _keeping_traced(function, kind)
    scalar = numpy.frompyfunc(function, ufunc.nin, 1, identity=None)
    if method == "reduce" and operands[0].size == 0 and ufunc.identity is not None:
        options.setdefault("initial", ufunc.identity)
    if out is not None:
        options["out"] = numpy.asarray(out)
    result = getattr(scalar, method)(*operands, **options)
    return wrapped(result) if out is None else out


def _keeping_traced(function: Callable[..., Any], kind: type[Number]) -> Callable[..., Any]:
    def traced(x: Any, *others: Any) -> Any:
        is_plain = all(map(is_number, (x, *others))) and infinity_sign(x) == 0
        return function(kind._of(kind._convert(x)) if is_plain else x, *others)

    return traced


def call_function(function: Any, arguments: Any, options: Any) -> Any:
    if function in OVERRIDES:
        return OVERRIDES[function](*arguments, **options)
    if function.__module__ in ("numpy.linalg", "numpy.fft") and function.__name__ not in ("matrix_power", "multi_dot"):
        raise TypeError(f"pincer has no bounds for {function.__module__}.{function.__name__}: of numpy.linalg it has "
                        "solve, inv, det and norm")

    def as_array(x: Any) -> Any:
        return array(x) if isinstance(x, UsesNumpy) else x

    # NumPy's own code, which reaches the numbers through their operators and through ufuncs.
    own = numpy.ndarray.__array_function__(array(0), function, (Array,), tuple(map(as_array, arguments)), options)
    return wrapped(own)


def _as_doubles(entries: Any) -> NDArray[numpy.float64] | None:
    if not isinstance(entries, numpy.ndarray) or entries.ndim not in (1, 2) or entries.size == 0:
        return None
    is_exact = entries.dtype.kind in "bf" and entries.itemsize <= 8 or (
        entries.dtype.kind in "iu" and max(-int(entries.min()), int(entries.max())) <= LARGEST_SAFE_INTEGER)
    return numpy.asarray(entries, float) if is_exact else None


def matmul(a: Any, b: Any) -> Any:
    if _as_doubles(b) is not None and _as_doubles(a) is None and numpy.ndim(a) <= 2:
        product = matmul(b.T, plain(a).T)
        return product.T if isinstance(product, Array) else product
    matrix, b = _as_doubles(a), plain(b)
    if matrix is None or b.ndim > 2 or b.size == 0 or b.shape[:1] != matrix.shape[-1:] or any(map(is_complex, b.flat)):
        kind = real_type(plain(a), b)
        return wrapped(numpy.matmul(of_type(kind, plain(a)), of_type(kind, b)))
    kind = real_type(b)
    weights = numpy.ascontiguousarray(matrix).reshape(-1)
    columns = [[kind._of(y) for y in _core.multiply(weights, [kind._convert(as_number(x)) for x in column])]
               for column in b.reshape(len(b), -1).T]
    return array(columns).T.reshape(matrix.shape[:-1] + b.shape[1:])[()]
