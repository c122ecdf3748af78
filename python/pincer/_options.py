"""The options of a search."""

import math
from typing import Mapping

from . import _core
from ._affine import whole_number


def search_options(options: Mapping[str, float]) -> _core.SearchOptions:
    native = _core.SearchOptions()
    for name, value in options.items():
        if name in ("rel", "abs", "eq_tol", "timeout"):
            setattr(native, name, float(value))
        elif name == "threads":
            native.threads = whole_number(name, value, 0, 1024)
        elif name != "max_boxes":
            raise TypeError(f"unknown option '{name}': those of a search are rel, abs, eq_tol, timeout, max_boxes and "
                            "threads")
        elif value != math.inf:
            native.max_boxes = whole_number(name, value, 0, native.max_boxes)
    return native
