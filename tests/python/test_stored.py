"""Pickles, formats and dictionaries."""

import json
import pickle
from fractions import Fraction

import numpy
import pytest

import pincer
from pincer import Interval


def restored(value):
    return pickle.loads(pickle.dumps(value))


def test_functions_plans_and_problems():
    f = pincer.Function(lambda *v, x0: [v[0] * "0.1" + x0, pincer.besselj(1, v[1]) * Interval(1, 2)], ["a b", "sin"],
                        parameters={"x0": ("1/3", 1)})
    assert restored(f)(1, 2) == f(1, 2) and restored(f).variables == f.variables
    plan = pincer.Plan(f)
    assert (restored(plan).estimate([[0, 1], [1, 2]]).outer == plan.estimate([[0, 1], [1, 2]]).outer).all()
    file = pincer.ProblemFile("Variables x in [0.1, 2]; Minimize x; end")
    typed = pincer.read_input("x in [0.1, 2]", "x*c", parameters={"c": 1})
    for problem in file.problem(), pincer.read_input(file), typed:
        lo, hi = pincer.minimize(restored(problem)).value
        assert lo < Fraction(1, 10) < hi < 0.1001


def test_forms_that_are_pickled_together_stay_correlated():
    context = pincer.Context()
    x, c = context.variable((1, 2)), context.parameter((0, 1))
    old = [x, pincer.exp(x) + c, c, pincer.floor(2 * x), pincer.sqrt(x - 1.5), pincer.Affine("0.1"), 1 / (x - 1)]
    new_context, new = restored((context, old))
    assert [(y.outer, y.is_continuous, y.inner is None) for y in old] == [
        (y.outer, y.is_continuous, y.inner is None) for y in new]
    assert tuple((new[1] - new[2]).outer) == pytest.approx(tuple((old[1] - old[2]).outer))
    assert new[1].coefficient(new[0]) == old[1].coefficient(x)
    assert Interval(-1, 1) in (new[0] - new_context.variable((1, 2))).outer
    for stranger in x, restored(x):
        with pytest.raises(pincer.Error, match="context"):
            new[0] + stranger
    vector = restored(pincer.array([x, x + 1j]))
    assert isinstance(vector, pincer.Array) and (vector[1].real - vector[0]).outer.magnitude < 1e-14


def test_a_pickle_of_the_first_release_loads_and_one_of_a_later_version_does_not():
    old = pickle.loads(b"ccopy_reg\n_reconstructor\n(cpincer\nOptimum\nc__builtin__\nobject\nNtR(dVstatus\n"
                       b"Vconverged\nsVvalue\ncpincer\nInterval\n(F1.0\nF2.0\ntRsVpoint\n"
                       b"NsVboxes\nI3\nsVseconds\nF0.5\nsb.")
    assert old == pincer.Optimum("converged", Interval(1, 2), None, 3, 0.5) == restored(old)
    for value, version in (old, b"_version\np"), (pincer.Function("x", ["x"]), b"load\np"):
        text = pickle.dumps(value, 0)
        start = text.index(version)
        with pytest.raises(pincer.Error, match="version 9"):
            pickle.loads(text[:start] + text[start:].replace(b"I1\n", b"I9\n", 1))


def test_formats_round_outward_or_inward():
    x = Interval("1/3", "2000/3")
    lo, hi = x
    assert (lo, hi) == (x.lo, x.hi)
    assert f"{x:.2f} {x:.1e} {-x:>14.0f}" == "[0.33, 666.67] [3.3e-1, 6.7e+2]      [-667, 0]"
    assert f"{pincer.range('x', {'x': ('0.301', '0.309')}).inner:.1f}" == "[0.302, 0.308]"
    assert f"{Interval.entire():.1f} {Interval.empty():f}" == "[-inf, inf] [empty]"
    assert f"{pincer.Affine(x):.2}" == "[0.33, 6.7e+02]"
    with pytest.raises(pincer.Error, match="format"):
        format(x, "d")


def test_results_as_json():
    results = [pincer.range("1/x", {"x": (0, 1)}, max_boxes=100, statistics=True), pincer.solve("x^2 = 4"),
               pincer.pave("x^2 <= 1"), pincer.compare("x", {"x": (0, 1)}), pincer.branch_and_bound("x", {"x": (0, 1)}),
               pincer.Plan("1/x", ["x"]).estimate(numpy.array([[[-1.0, 1.0]]]))]
    first, second, *_ = json.loads(json.dumps([result.as_dict() for result in results], allow_nan=False))
    assert first["outer"] == [1, "inf"] and second["solutions"][1]["box"] == {"x": [2, 2]}
