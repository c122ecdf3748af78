"""One function on many boxes."""

from __future__ import annotations

import dataclasses
from typing import Any, Sequence

import numpy
from numpy.typing import NDArray

from . import _core
from ._exact import LARGEST_SAFE_INTEGER, enclose, infinity_sign, is_point
from ._problem import Formula, Ranges, named_bounds, require_distinct
from ._results import Result
from ._trace import function_of, required_names


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Estimates(Result):
    """The fields of Estimate as arrays, with a last axis for the ends of the intervals.

    `inner` is NaN where none is proved. Where the function has no value, the others are [inf, -inf].
    """

    outer: NDArray[numpy.float64]
    inner: NDArray[numpy.float64]
    min: NDArray[numpy.float64]
    max: NDArray[numpy.float64]
    continuous: NDArray[numpy.bool_]


_BYTES_OF_AN_INTERVAL = 16
_FIELDS = [field.name for field in dataclasses.fields(Estimates)]
_RECORD = numpy.dtype({"names": _FIELDS, "formats": [(float, 2)] * 4 + [bool], "offsets": _core.estimate_offsets,
                       "itemsize": _core.estimate_size})


class Plan:
    """A function analysed once for affine arithmetic on many boxes. It may be used from several threads.

    `variables` names the sides of a box in order. For a callable they are by default its arguments.
    """

    def __init__(self, f: Formula, variables: Sequence[str] | None = None, *, parameters: Ranges | None = None) -> None:
        unknowns = named_bounds("parameters", parameters)
        if variables is None and callable(f):
            variables = [name for name in required_names(f) if name not in (parameters or {})]
        if variables is None or isinstance(variables, str):
            raise TypeError("a Plan needs a list of the names of its variables, as in Plan('x*y', ['x', 'y'])")
        self._variables = tuple(variables)
        require_distinct(self._variables, unknowns)
        self._native = _core.Plan(function_of(f, self._variables, unknowns))

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the sides of a box, in order."""
        return self._variables

    def estimate(self, boxes: NDArray[Any] | Sequence[Any]) -> Estimates:
        """Estimates on an array of shape (..., variables, 2), whose last axis has the lower and the upper end.

        The ends must be doubles, as rounding them either way would spoil one of the bounds.
        """
        ends = _doubles(boxes)
        if ends.shape[-2:] != (len(self._variables), 2):
            raise _core.Error(f"the boxes must have the shape (..., {len(self._variables)}, 2), not {ends.shape}")
        records = numpy.empty(ends.shape[:-2], _RECORD)
        self._native.estimate(ends.reshape(-1), records.reshape(-1).view(numpy.uint8))
        return Estimates(*(records[name] for name in _FIELDS))

    def __repr__(self) -> str:
        return f"<Plan of {', '.join(self._variables) or 'no variable'}>"


def _double(end: Any) -> float:
    if isinstance(end, float) or infinity_sign(end) != 0:
        return float(end)
    ends = enclose(end)
    if not is_point(ends):
        raise _core.Error(f"the end {end} is not a double: round it yourself, or use pincer.estimate(), which is exact")
    return ends[0]


def _doubles(boxes: Any) -> NDArray[numpy.float64]:
    # NumPy would round a list that mixes floats and large integers.
    array = numpy.asarray(boxes, dtype=None if isinstance(boxes, numpy.ndarray) else object)
    if array.dtype.kind in "iu":
        is_exact = max(-int(array.min(initial=0)), int(array.max(initial=0))) <= LARGEST_SAFE_INTEGER
    else:
        is_exact = array.dtype.kind == "f" and array.itemsize <= 8
    if not is_exact:
        array = numpy.array([_double(end) for end in array.flat]).reshape(array.shape)
    array = numpy.ascontiguousarray(array, numpy.float64)
    return array if array.ctypes.data % _BYTES_OF_AN_INTERVAL == 0 else array.copy()
