"""Complex numbers whose parts are intervals, forms or traced values."""

from __future__ import annotations

from typing import Any

from . import _core
from ._exact import Exact
from ._number import Number, apply, constant_exponent, is_complex, lifted

_FUNCTIONS = frozenset("exp log log10 sqrt sin cos tan sinh cosh tanh".split())
_LARGEST_SQUARED_POWER = 1024


class Complex(Number):
    """real + 1j*imag. The parts keep their correlation.

    Branches are the principal ones, with angles in (-pi, pi]. A cut counts as a jump, so no inner bound spans it.
    """

    __slots__ = ()
    _rank = 4
    _native: list[Number]

    def __init__(self, real: Number | Exact = 0, imag: Number | Exact = 0) -> None:
        if is_complex(real) or is_complex(imag):
            raise TypeError("the parts of a Complex must be real")
        self._native = lifted(real, imag)

    @property
    def real(self) -> Any:
        """The real part."""
        return self._native[0]

    @property
    def imag(self) -> Any:
        """The imaginary part."""
        return self._native[1]

    def conjugate(self) -> Complex:
        """real - 1j*imag."""
        return Complex(self.real, -self.imag)

    def __abs__(self) -> Any:
        return apply("hypot", *self._native)

    def __reduce__(self) -> Any:
        return Complex, tuple(self._native)

    def __repr__(self) -> str:
        return f"Complex({self.real!r}, {self.imag!r})"

    def __format__(self, specification: str) -> str:
        return f"{self.real:{specification}} + {self.imag:{specification}}j"

    @classmethod
    def _convert(cls, value: object) -> Any:
        raise TypeError("this takes only real numbers: use abs(z), z.real, z.imag or numpy.angle(z)")

    @classmethod
    def _apply(cls, name: str, *operands: Any) -> list[Number]:
        x, y = operands[0], operands[-1]
        if name == "-" and len(operands) == 1:
            return lifted(*(apply("-", part) for part in parts_of(x)))
        if name in ("+", "-", "hull"):
            return lifted(*(apply(name, a, b) for a, b in zip(parts_of(x), parts_of(y))))
        if name == "if_negative" and not is_complex(x):
            return lifted(*(apply(name, x, a, b) for a, b in zip(parts_of(operands[1]), parts_of(y))))
        if name == "*" and not is_complex(x):
            x, y = y, x
        if name in ("*", "/") and not is_complex(y):
            return lifted(*(apply(name, part, y) for part in parts_of(x)))
        if name == "sqr":
            return _call("whole power", *parts_of(x), n=2)
        if name == "pow" and not is_complex(y):
            n = constant_exponent(y)
            if n is not None and n.is_integer() and abs(n) <= _LARGEST_SQUARED_POWER:
                return _call("whole power", *parts_of(x), n=int(n))
            return _call("real power", *parts_of(x), y)
        if name in _FUNCTIONS or name in ("*", "/", "pow"):
            return _call(name, *(part for z in operands for part in parts_of(z)))
        raise TypeError(f"pincer has no {name} of complex numbers: take abs(z), z.real or z.imag first")


def parts_of(z: Any) -> tuple[Any, Any]:
    return (z.real, z.imag) if is_complex(z) else (z, 0)


def angle(z: Any) -> Any:
    real, imag = parts_of(z)
    return apply("atan2", imag, real)


def _call(name: str, *parts: Any, n: int = 0) -> list[Number]:
    numbers = lifted(*parts)
    kind = type(numbers[0])
    return [kind._of(part) for part in _core.complex_function(name, n, [x._native for x in numbers])]
