from fractions import Fraction
from xml.etree import ElementTree

import pincer
import pytest


@pytest.mark.parametrize("claim", ["exp(x) >= 1 + x", lambda x: pincer.exp(x) >= 1 + x])
def test_a_claim_that_touches_is_proved(claim):
    verdict = pincer.prove(claim, {"x": (-10, 10)})
    assert verdict and verdict.status == "proved" and verdict.counterexample is None
    assert pincer.prove(claim)
    assert ElementTree.fromstring(verdict.plot()).tag.endswith("svg")


def test_a_counterexample_meets_what_is_given():
    assert pincer.prove("x + y <= 1.4143", given="x^2 + y^2 <= 1")
    verdict = pincer.prove(["x <= 1", "x + y <= 1.4142"], {"x": (-2, 2), "y": (-2, 2)}, lambda x, y: x**2 + y**2 <= 1)
    assert not verdict and (verdict.status, verdict.claim, verdict.has_value) == ("refuted", 1, True)
    x, y = (Fraction(verdict.counterexample[name].lo) for name in "xy")
    assert x**2 + y**2 <= 1 and x + y > Fraction("1.4142")


def test_parameters_take_part_in_a_counterexample():
    point = pincer.prove("c*x <= 1.5", {"x": (0, 1)}, parameters={"c": (1, 2)}).counterexample
    assert point["c"].lo * point["x"].lo > 1.5


@pytest.mark.parametrize("claim", ["x^2", lambda x: x**2, []])
def test_a_formula_is_no_claim(claim):
    with pytest.raises(pincer.Error, match="claim"):
        pincer.prove(claim, {"x": (0, 1)})


def test_obstacles():
    assert not pincer.range("x", {"x": (0, 1)}).obstacles
    assert [one.cause for one in pincer.range("1/x", {"x": (0, 1)}).obstacles] == ["unbounded"]
    obstacle, = pincer.minimize("log(x)", {"x": (0, 1)}).obstacles
    assert obstacle.cause == "singularity" and 0 in obstacle.where["x"]
    assert [one.cause for one in pincer.solve("x^4 - 4*x^2 + 4 = 0").obstacles] == ["multiple-root"] * 2


def test_more_linear_equations_than_unknowns():
    assert not pincer.linsolve(["x + y = 3", "x - y = 1", "2*x = 4"]).may_be_empty
    assert pincer.linsolve(["x + y = 3", "x - y = 1", "2*x = [3, 5]"]).may_be_empty
    assert pincer.linsolve(["x + y = 3", "x - y = 1", "2*x = 5"]).status == "infeasible"
