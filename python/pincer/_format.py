"""Intervals as text, with the format specifications of floats."""

import decimal
import math
import re

from . import _core
from ._exact import Ends

_SPECIFICATION = re.compile(r"(?P<layout>(?:.?[<>^])?(?:[1-9]\d*)?)(?:\.(?P<digits>\d{1,3}))?(?P<kind>[efg]?)")


def formatted(ends: Ends, specification: str, is_inner: bool) -> str:
    match = _SPECIFICATION.fullmatch(specification)
    if match is None:
        raise _core.Error(f"an Interval takes a format such as '.6', '.3f', '.2e' or '>30.4g', not {specification!r}")
    if match["kind"] in ("e", "f") and ends[0] <= ends[1]:
        text = _with_places(ends, int(match["digits"] or 6), match["kind"], is_inner)
    else:
        digits = int(match["digits"] or 17)
        if match["kind"] in ("", "g") and not 1 <= digits <= 17:
            raise _core.Error(f"an Interval takes from 1 to 17 significant digits, not {specification!r}")
        text = _core.interval_text(ends, min(max(digits, 1), 17), is_inner)
    return format(text, match["layout"])


def _with_places(ends: Ends, places: int, kind: str, is_inner: bool) -> str:
    def rounded(end: float, is_up: bool) -> str:
        if math.isinf(end):
            return str(end)
        with decimal.localcontext(decimal.Context(rounding=decimal.ROUND_CEILING if is_up else decimal.ROUND_FLOOR)):
            text = format(decimal.Decimal.from_float(end), f".{places}{kind}")
        return format(0.0, f".{places}{kind}") if decimal.Decimal(text) == 0 else text

    # Rounding inward takes more places where fewer would leave nothing between the ends.
    while True:
        lo, hi = rounded(ends[0], is_inner), rounded(ends[1], not is_inner)
        if decimal.Decimal(lo) <= decimal.Decimal(hi):
            return f"[{lo}, {hi}]"
        places += 1
