import math
import random
from fractions import Fraction

import numpy
import pytest

import pincer


def outputs(x, y):
    shared = x * y * y
    return [shared + x, shared - y]


def test_text_callables_and_lists_give_the_same_function():
    traced = pincer.Function(outputs)
    assert traced.variables == ("x", "y") and traced.outputs == 2
    for f in (traced, pincer.Function(str(traced), ["x", "y"]), pincer.Function([traced.output(0), traced.output(1)]),
              pincer.Function(["x*y^2 + x", lambda y, x: x * y * y - y], ["x", "y"])):
        assert f(2, 3) == f(2, y=3) == (pincer.Interval(20), pincer.Interval(15))
        assert f.approximate(2, 3) == (20, 15)
    assert traced.output(1)("0.1", 0) == pincer.Interval(0)


def test_affine_outputs_share_errors():
    context = pincer.Context()
    x, y = context.variable((0, 1)), context.variable((1, 2))
    a, b = pincer.Function(outputs)(x, y)
    assert (a - b - x - y).outer in pincer.Interval(-1e-13, 1e-13)


def test_a_function_is_matched_by_name_in_a_search():
    f = pincer.Function("x' - 2*y + c", ["x'", "y"], parameters={"c": 1})
    assert -5 in pincer.minimize(f, {"y": (2, 3), "x'": (0, 1)}).value
    with pytest.raises(pincer.Error, match="has no range"):
        pincer.range(f, {"y": (0, 1)})
    with pytest.raises(pincer.Error, match="'c' is a parameter"):
        pincer.range(pincer.Function("c*x", ["x"], parameters={"c": (1, 2)}), {"x": (0, 1), "c": (0, 1)})


def test_derivatives():
    f = pincer.Function(outputs)
    assert f.jacobian().approximate(2, 3) == (10, 12, 9, 11)
    assert f.derivative("y").approximate(2, 3) == (12, 11) and f.output(0).gradient().approximate(2, 3) == (10, 12)
    assert math.isnan(pincer.Function("log(x)", ["x"]).derivative("x").approximate(-1))


def test_mistakes():
    f = pincer.Function(outputs)
    for mistake in (f.gradient, lambda: f.output(-1), lambda: f.derivative("z"), lambda: pincer.Function([], []),
                    lambda: pincer.Function(lambda x: x < 0), lambda: pincer.range(f, {"x": 0, "y": 0})):
        with pytest.raises(pincer.Error):
            mistake()
    for mistake in (lambda: f(1), lambda: f(1, 2, 3), lambda: f(1, x=2), lambda: pincer.Function("x")):
        with pytest.raises(TypeError):
            mistake()


def test_forms_hold_in_exact_arithmetic():
    draw = random.Random(1)
    boxes = numpy.sort(numpy.random.default_rng(1).random((1100, 2, 2)) * 4 - 2)
    forms = pincer.Plan(outputs).evaluate(boxes)
    assert forms.coefficients.shape == (1100, 2, 2) and (forms.regularity == pincer.Regularity.smooth).all()
    assert (forms.range == forms.estimates.outer).all()
    for i in range(0, 1100, 7):
        alpha = [Fraction(draw.randint(-4, 4), 4) for _ in range(2)]
        point = [(Fraction(lo) * (1 - a) + Fraction(hi) * (1 + a)) / 2 for (lo, hi), a in zip(boxes[i], alpha)]
        rest = []
        for k, value in enumerate(outputs(*point)):
            linear = sum(Fraction(c) * a for c, a in zip(forms.coefficients[i, k], alpha))
            rest.append(value - Fraction(forms.centre[i, k]) - linear)
            assert abs(rest[k]) <= Fraction(forms.error[i, k])
            assert outputs(*map(Fraction, forms.min_witness[i, k]))[k] <= Fraction(forms.estimates.min[i, k, 1])
            assert outputs(*map(Fraction, forms.max_witness[i, k]))[k] >= Fraction(forms.estimates.max[i, k, 0])
        assert (forms.error_coefficients[i, 0] == forms.error_coefficients[i, 1]).all()
        assert abs(rest[0] - rest[1]) <= sum(map(Fraction, forms.private_error[i])) < 1e-12


def test_shapes_of_forms_and_sides_to_cut():
    plan = pincer.Plan("10*x + y^2", ["x", "y"])
    assert plan.evaluate([(0, 2), (-1, 1)]).coefficients.tolist() == [10, 0]
    assert plan.sides_to_cut([[(0, 2), (-1, 1)], [(0, 2), (1, 1)], [(0, 0), (1, 1)]]).tolist() == [1, 0, -1]
    assert pincer.Plan("2; 3", []).evaluate(numpy.zeros((3, 0, 2))).centre.tolist() == [[2, 3]] * 3
    with pytest.raises(pincer.Error, match="box 1"):
        plan.evaluate([[(0, 1), (0, 1)], [(0, 1), (math.nan, 1)]])
