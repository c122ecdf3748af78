"""Proved inner and outer bounds, with every rounding error counted.

>>> import pincer
>>> r = pincer.range(lambda x: (8*x - x**2 - 16)*(x - 3), {"x": (3, 5)})
>>> r.outer.lo <= -2 and -2 in r.min
True

A formula is a string, or a callable that is traced once with its arguments matched by name. A constraint is a string
such as "x + y <= 1", or a callable that returns such comparisons. `variables` and `parameters` map names to ranges: a
pair of ends, an Interval, or a string such as "4 +- 25%"; a set or range(1, 31) stands for its members alone. A
variable takes every value in its range; a parameter has one unknown value.
A float means that double; an int, Fraction, Decimal or string means exactly that number.

The options of a search:
    rel=1e-6, abs=1e-9  an enclosure is narrow enough at a width of max(abs, rel times its smallest magnitude);
                        unless it is given, abs is smaller on a problem of a small scale
    timeout=60          seconds, after which the status is "limit" and the bounds reached are returned
    max_boxes           the same limit on the boxes examined
    max_memory=2**29    the same limit on the bytes of the open boxes, and of each other large structure
    threads=0           0 means every core; the answer does not depend on it
    eq_tol=0            equality constraints need hold only within this
    statistics=False    if true, `result.statistics` has the calls, time and gain of each technique
    progress            a callable that is given a Progress about ten times a second
    checkpoint          a file in which the search is saved as it goes, and from which it resumes
"""

import typing as _typing

from . import _array_functions, _core, _functions, box_ops  # noqa: F401
from ._affine import Affine, Context, Term, condense
from ._analysis import Envelope, Influence, Sensitivity, Sweep, ranges, sensitivity, sweep
from ._array import Array, array, where
from ._claims import Verdict, prove
from ._complex import Complex
from ._condition import Condition
from ._contractor import Contractor, Subproblem, bound_linear_program
from ._core import Error
from ._equations import bvp, solve, stationary_points, verify
from ._expression import Expression
from ._flow import Flow, FlowBounds, FlowWitness, flow
from ._function import Function
from ._functions import atan2, hypot, if_negative, max, min, pow
from ._interval import Interval, hull, intersect, pi
from ._linear import linsolve
from ._plan import Estimates, Forms, Plan, Regularity
from ._problem import Problem, ProblemFile, read_input
from ._ranges import compare, estimate, maximize, minimize, range
from ._results import (BvpSolution, Comparison, Estimate, LinearSolution, Obstacle, Optimum, Paving, Progress, Range,
                       Solution, Solutions, TechniqueStatistics)
from ._roundoff import ErrorSource, Hazard, OperationPlace, Roundoff, roundoff
from ._sets import image, pave, reaches
from ._steps import Contraction, Equations, gradient
from ._strategy import BranchAndBoundResult, branch_and_bound, branch_and_prune
from ._taylor import Taylor, taylor_coefficients
from ._vectors import indexed
from ._zonotope import Parallelotope, Zonotope

__version__ = _core.version

# The functions of one argument come from the library's list. Type checkers and editors need their names written out.
globals().update(_functions.UNARY, **_functions.OF_ORDER)
if _typing.TYPE_CHECKING:
    abs = acos = acosh = asin = asinh = atan = atanh = cbrt = ceil = cos = cosh = erf = erfc = _functions.UNARY[""]
    exp = exp2 = expm1 = floor = log = log10 = log1p = log2 = sign = sin = sinh = sqr = sqrt = tan = tanh = abs
    digamma = gamma = lambertw = lgamma = abs
    besseli = besselj = besselk = bessely = polygamma = sph_bessel = _functions.OF_ORDER[""]

__all__ = [
    "Affine", "Context", "Error", "Expression", "Function", "Interval", "Plan", "Problem", "ProblemFile", "Regularity",
    "BvpSolution", "Comparison", "Estimate", "Estimates", "Forms", "LinearSolution", "Optimum", "Paving", "Range",
    "Obstacle", "Solution", "Solutions",
    "bvp", "compare", "estimate", "image", "linsolve", "maximize", "minimize", "pave", "range", "reaches", "solve",
    "stationary_points", "verify",
    "BranchAndBoundResult", "Contractor", "Progress", "Subproblem", "TechniqueStatistics",
    "bound_linear_program", "box_ops", "branch_and_bound", "branch_and_prune",
    "Flow", "FlowBounds", "FlowWitness", "flow",
    "Array", "Complex", "Condition", "Contraction", "Equations", "Parallelotope", "Taylor", "Term", "Zonotope",
    "Envelope", "Influence", "Sensitivity", "Sweep", "ranges", "sensitivity", "sweep",
    "Verdict", "prove",
    "array", "gradient", "indexed", "taylor_coefficients", "where",
    "ErrorSource", "Hazard", "OperationPlace", "Roundoff", "roundoff",
    "condense", "hull", "if_negative", "intersect", "pi", "read_input",
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "ceil", "cos", "cosh", "erf", "erfc",
    "exp", "exp2", "expm1", "floor", "hypot", "log", "log1p", "log2", "log10", "max", "min", "pow", "sign", "sin",
    "sinh", "sqr", "sqrt", "tan", "tanh",
    "besseli", "besselj", "besselk", "bessely", "digamma", "gamma", "lambertw", "lgamma", "polygamma", "sph_bessel",
]

# Help, tracebacks and pickles then name pincer.Interval, not the private module that it is written in.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
