"""One function on many boxes."""

from __future__ import annotations

import dataclasses
import enum
from typing import Any, Sequence, Union

import numpy
from numpy.typing import NDArray

from . import _core
from ._exact import LARGEST_SAFE_INTEGER, enclose, infinity_sign, is_point
from ._function import Function, Outputs, output_index
from ._problem import Ranges
from ._results import Result
from ._stored import reader, stored

Boxes = Union[NDArray[Any], Sequence[Any]]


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


class Regularity(enum.IntEnum):
    """What is proved of a function on a box. From `partial` up each level implies those before it."""

    nowhere = 0
    partial = 1
    defined = 2
    continuous = 3
    lipschitz = 4
    smooth = 5


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Forms(Result):
    """Affine forms as arrays. With a[j] = (2*x[j] - lo[j] - hi[j])/(hi[j] - lo[j]), in exact arithmetic, a value is in

        range,   in centre + coefficients @ a +- error,
        and in centre + coefficients @ a + error_coefficients @ e +- private_error,

    where e is an unknown vector with entries in [-1, 1], the same for all outputs. Without a form the errors are
    infinite. Where the regularity is at least Regularity.defined, the value at the point `min_witness` is at most the
    upper end of `estimates.min`, and that at `max_witness` at least the lower end of `estimates.max`.
    """

    range: NDArray[numpy.float64]
    regularity: NDArray[numpy.int8]
    centre: NDArray[numpy.float64]
    error: NDArray[numpy.float64]
    private_error: NDArray[numpy.float64]
    coefficients: NDArray[numpy.float64]
    error_coefficients: NDArray[numpy.float64]
    min_witness: NDArray[numpy.float64]
    max_witness: NDArray[numpy.float64]
    estimates: Estimates


class Plan:
    """A function analysed once for affine arithmetic on many boxes. It may be used from several threads.

    The arguments are those of Function, and `variables` names the sides of a box in order. Boxes are an array of shape
    (..., variables, 2), whose last axis has the lower and the upper end. The ends must be doubles, as rounding them
    either way would spoil one of the bounds. With several outputs, results have an axis for them after the boxes' axes.
    """

    def __init__(self, f: Outputs, variables: Sequence[str] | None = None, *, parameters: Ranges | None = None) -> None:
        function = self._function = Function(f, variables, parameters=parameters)
        self._variables = function.variables
        self._outputs = function.outputs
        self._native = _core.Plan(function._native)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the sides of a box, in order."""
        return self._variables

    @property
    def outputs(self) -> int:
        """How many the function has."""
        return self._outputs

    def estimate(self, boxes: Boxes) -> Estimates:
        """Bounds on the range of each output on each box."""
        ends = self._ends(boxes)
        records = numpy.empty(self._shape_of_results(ends), _RECORD)
        self._native.estimate(ends.reshape(-1), records.reshape(-1).view(numpy.uint8))
        return Estimates(*(records[name] for name in _FIELDS))

    def evaluate(self, boxes: Boxes) -> Forms:
        """The affine form of each output on each box."""
        ends = self._ends(boxes)
        arity = len(self._variables)
        widths = [2, 4, arity, self._native.error_symbols(), arity, arity]
        table = numpy.zeros((*self._shape_of_results(ends), sum(widths)))
        self._native.evaluate(ends.reshape(-1), table.reshape(-1))
        ranges, scalars, coefficients, shared, lowest, highest = numpy.split(table, numpy.cumsum(widths[:-1]), axis=-1)
        return Forms(ranges, scalars[..., 0].astype(numpy.int8), scalars[..., 1], scalars[..., 2], scalars[..., 3],
                     coefficients, shared, lowest, highest, self.estimate(ends))

    def sides_to_cut(self, boxes: Boxes, output: int = 0) -> NDArray[numpy.intp]:
        """For each box the side whose halving is expected to tighten the output's form most, or -1 if none can."""
        ends = self._ends(boxes)
        sides = numpy.empty(ends.shape[:-2])
        self._native.sides_to_cut(ends.reshape(-1), sides.reshape(-1), output_index(output, self._outputs))
        return sides.astype(numpy.intp)

    def _ends(self, boxes: Boxes) -> NDArray[numpy.float64]:
        ends = _doubles(boxes)
        if ends.shape[-2:] != (len(self._variables), 2):
            raise _core.Error(f"the boxes must have the shape (..., {len(self._variables)}, 2), not {ends.shape}")
        return ends

    def _shape_of_results(self, ends: NDArray[numpy.float64]) -> tuple[int, ...]:
        return ends.shape[:-2] if self._outputs == 1 else (*ends.shape[:-2], self._outputs)

    def __reduce__(self) -> Any:
        return stored("Plan", self._function)

    def __repr__(self) -> str:
        return f"<Plan of {', '.join(self._variables) or 'no variable'}>"


reader("Plan")(Plan)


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
