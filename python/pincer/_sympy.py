"""SymPy's expressions as formulas. SymPy is optional: it is used only if the caller has imported it."""

from __future__ import annotations

import functools
import sys
from fractions import Fraction
from typing import Any, Callable

from . import _core
from ._complex import angle, parts_of
from ._condition import both, compare, either, negation, select
from ._expression import Expression
from ._functions import OF_ORDER
from ._number import apply
from ._trace import NamedArguments, function_of
from ._ufuncs import UFUNCS


def is_symbolic(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def name_of(key: Any) -> Any:
    """The name of a symbol, and otherwise the key itself."""
    return str(key) if is_symbolic(key) and key.is_symbol else key


def as_formula(value: Any) -> Any:
    return Symbolic(value) if is_symbolic(value) else value


class Symbolic(NamedArguments):
    """An expression, a relation or a matrix of them, as a callable of its symbols in the order of their names."""

    def __init__(self, formula: Any) -> None:
        sympy = sys.modules["sympy"]
        self._formulas = list(formula) if isinstance(formula, (sympy.MatrixBase, sympy.Tuple)) else [formula]
        entries = formula.atoms(sympy.Indexed)
        self._symbols = sorted(entries | (formula.free_symbols - {x.base.label for x in entries}), key=str)
        if len(set(self.variables)) != len(self._symbols):
            raise _core.Error("two different symbols of SymPy have the same name")

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(map(str, self._symbols))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return ()

    def __call__(self, *arguments: Expression) -> list[Any]:
        values = dict(zip(self._symbols, arguments))

        def value(node: Any) -> Any:
            if node not in values:
                values[node] = _translated(node, value)
            return values[node]

        return [value(formula) for formula in self._formulas]


def constant_of(formula: Any) -> tuple[float, float]:
    """An enclosure of an expression without symbols."""
    if formula.free_symbols:
        raise _core.Error(f"{formula} is not a constant")
    ends = function_of(Symbolic(formula), [], []).on_interval([])[0]
    if ends[0] > ends[1]:
        raise _core.Error(f"{formula} has no value")
    return ends


def _exactly(number: Any) -> Expression:
    return Expression._of(Expression._convert(number))


def _folded(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *operands: functools.reduce(function, operands)


_CONSTANTS = {"Pi": "pi", "Exp1": "exp(1)", "GoldenRatio": "(1 + sqrt(5))/2", "EulerGamma": "-digamma(1)"}
_SAME = "exp log sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc sign floor gamma digamma"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: functools.partial(apply, name) for name in _SAME.split()},
    **{name: _folded(functools.partial(apply, operation))
       for name, operation in [("Add", "+"), ("Mul", "*"), ("Min", "min"), ("Max", "max")]},
    "And": _folded(both), "Or": _folded(either), "Not": negation,
    "ITE": lambda c, a, b: either(both(c, a), both(negation(c), b)),
    "Abs": abs, "re": lambda z: parts_of(z)[0], "im": lambda z: _exactly(parts_of(z)[1]), "arg": angle,
    "conjugate": UFUNCS["conjugate"], "ceiling": UFUNCS["ceil"], "Mod": UFUNCS["remainder"],
    "Heaviside": lambda x, at_zero=0.5: UFUNCS["heaviside"](x, at_zero), "frac": lambda x: x % 1,
    "cot": lambda x: apply("cos", x) / apply("sin", x), "sec": lambda x: 1 / apply("cos", x),
    "csc": lambda x: 1 / apply("sin", x), "coth": lambda x: 1 / apply("tanh", x),
    "sech": lambda x: 1 / apply("cosh", x), "csch": lambda x: 1 / apply("sinh", x),
    "sinc": lambda x: OF_ORDER["sph_bessel"](0, x), "factorial": lambda x: apply("gamma", x + 1),
    # SymPy's is complex below zero.
    "loggamma": lambda x: apply("lgamma", apply("max", x, 0)),
    "UnevaluatedExpr": lambda x: x,
}


def _translated(node: Any, value: Callable[[Any], Any]) -> Any:
    sympy = sys.modules["sympy"]
    name, operands = type(node).__name__, node.args
    if isinstance(node, sympy.core.function.AppliedUndef):
        raise _core.Error(f"SymPy's function {name} is undefined")
    if node.is_Rational or node.is_Float:
        exact = sympy.Rational(node)
        return _exactly(Fraction(exact.p, exact.q))
    if name in _CONSTANTS:
        return _exactly(_CONSTANTS[name])
    if node is sympy.I:
        return 1j * _exactly(1)
    if node is sympy.true or node is sympy.false:
        return compare("<=" if node else "<", _exactly(0), 0)
    if node.is_Relational:
        return compare(node.rel_op, *map(value, operands))
    if name == "Pow":
        return _power(value(node.base), node.exp, value)
    if name == "Piecewise":
        result = apply("sqrt", _exactly(-1))  # It has no value where no condition holds.
        for piece, condition in reversed(operands):
            result = value(piece) if condition is sympy.true else select(value(condition), value(piece), result)
        return result
    if name == "LambertW" and len(operands) == 1:
        return apply("lambertw", value(operands[0]))
    if (function := OF_ORDER.get("sph_bessel" if name == "jn" else name)) and operands[0].is_Integer:
        return function(int(operands[0]), value(operands[1]))
    if name == "log" and len(operands) == 2:
        return apply("log", value(operands[0])) / apply("log", value(operands[1]))
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](*map(value, operands))
    raise _core.Error(f"pincer has no bounds for SymPy's {name}, in {str(node)[:60]}")


def _power(base: Any, exponent: Any, value: Callable[[Any], Any]) -> Any:
    if not exponent.is_Rational:
        return apply("pow", base, value(exponent))
    if exponent.p < 0:
        return 1 / _power(base, -exponent, value)
    if exponent.p == 1 and exponent.q <= 2:
        return base if exponent.q == 1 else apply("sqrt", base)
    return apply("pow", base, Fraction(exponent.p, exponent.q))
