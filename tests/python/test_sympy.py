"""SymPy's expressions, symbols and numbers."""

from fractions import Fraction

import pytest
import sympy as sp

import pincer

x, y = sp.symbols("x y")


@pytest.mark.parametrize("formula", [
    x / 3 + sp.Rational(1, 10), sp.sqrt(x) / y**2 + x**y + x ** sp.Rational(-2, 3), sp.pi * sp.E + sp.Float(0.1) * x,
    sp.Max(x, y, 1) - sp.Min(x, y), sp.Piecewise((x, (x > 1) & (y > 0)), (y, sp.Eq(x, 0) | (x < y)), (2, True)),
    sp.Abs(1 / (1 + sp.I * x)) + sp.arg(y + sp.I) + sp.im(sp.exp(sp.I * x)), sp.atan2(y, x) + sp.cot(x) * sp.sech(y),
    sp.gamma(x) + sp.loggamma(y) + sp.LambertW(x) + sp.besselj(2, y) + sp.polygamma(1, x) + sp.sinc(y) + sp.erf(x),
    sp.Mod(-y, x) + sp.floor(y) + sp.ceiling(x) + sp.Heaviside(x - y) + sp.sign(x) + sp.log(x, 3)], ids=str)
def test_an_expression_means_what_it_does_in_sympy(formula):
    point = {x: sp.Rational(7, 10), y: sp.sqrt(5)}
    exact = Fraction(str(sp.re(formula.subs(point).evalf(50))))
    lo, hi = pincer.estimate(formula, point).outer
    assert lo <= exact <= hi < lo + 1e-12


def test_relations_matrices_and_indexed_symbols():
    assert -2 in pincer.minimize(x + y, {x: (-sp.oo, 2), y: (-2, sp.pi)}, (x**2 + y**2 <= 2) & (x < 5)).value
    assert [s.box["x"].mid for s in pincer.solve([sp.Eq(x**2, 4), x - y])] == [-2, 2]
    assert pincer.Function(sp.Matrix([x * y, x - y]), [y, x])(2, 3) == (6, 1)
    v = sp.IndexedBase("v")
    assert 6 in pincer.range(v[0] * v[1], {"v": [(1, 2), (1, 3)]}).max


def test_a_piecewise_function_has_no_value_outside_its_pieces():
    assert pincer.range(sp.Piecewise((x, x > 2)), {x: (0, 1)}).status == "empty"


@pytest.mark.parametrize("formula", [sp.zeta(x), sp.Function("sin")(x), sp.besselj(y, x), x + sp.Symbol("x", real=True),
                                     sp.Integral(x, (x, 0, y)), x + sp.oo], ids=str)
def test_what_has_no_bounds_is_refused(formula):
    with pytest.raises(pincer.Error, match="SymPy"):
        pincer.range(formula, {x: (2, 3), y: (0, 1)})
