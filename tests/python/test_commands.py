"""What the command line does."""

import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy
import pytest

import pincer
from pincer import Interval

SQUARE = {"x": (-2, 2), "y": (-2, 2)}


def cubic(x):
    return (8 * x - x**2 - 16) * (x - 3)


def test_range():
    result = pincer.range(cubic, {"x": (3, 5)}, rel=1e-9)
    assert result.status == "converged" and result.continuous and -2 in result.min and 0 in result.max
    assert result.inner in Interval(-2, 0) in result.outer and result.outer.width - result.inner.width < 1e-8
    assert result.min_witness == {"x": Interval(5)}
    assert pickle.loads(pickle.dumps(result)) == result
    assert pincer.range("sqrt(x)", {"x": (-2, -1)}).status == "empty"


def test_a_limit_leaves_valid_bounds():
    result = pincer.range("sin(x*y) + cos(7*x + y^2)", {"x": (0, 9), "y": (0, 9)}, max_boxes=1, rel=0, abs=0)
    assert result.status == "limit" and math.sin(6) + math.cos(23) in result.outer


def test_estimate_and_compare():
    comparison = pincer.compare(cubic, {"x": (3, 5)}, taylor_order=3)
    assert len(comparison.methods) == 7 and comparison.width_ratios["interval"] > 2 and -2 in comparison.range.min
    for method, estimate in comparison.methods.items():
        assert pincer.estimate(cubic, {"x": (3, 5)}, method, taylor_order=3) == estimate
        assert Interval(-2, 0) in estimate.outer
    assert pincer.compare("3*x + y", SQUARE).contributions == pytest.approx({"x": 0.75, "y": 0.25})


def test_optima():
    low = pincer.minimize(lambda x, y: x + y, SQUARE, lambda x, y: x**2 + y**2 <= 2)
    high = pincer.maximize("x + y", SQUARE, "x^2 + y^2 <= 2", start={"y": 1})
    assert low.status == high.status == "converged" and -2 in low.value and 2 in high.value
    assert high.point["x"].mid == pytest.approx(1, abs=0.01)
    assert pincer.minimize("x", SQUARE, "x >= 3").status == "infeasible"
    with pytest.raises(pincer.Error, match="start names 'z'"):
        pincer.minimize("x", SQUARE, start={"z": 0})


@pytest.mark.parametrize("equations", [["x^2 + y^2 = 2", "x = y"], lambda x, y: [x**2 + y**2 - 2, x == y],
                                       [lambda y, x: x - y, "x^2 + y^2 - 2"]])
def test_solve_and_verify(equations):
    result = pincer.solve(equations)
    assert result.status == "complete" and [solution.proof for solution in result] == ["unique", "unique"]
    assert -1 in result.solutions[0].box["x"] and 1 in result.solutions[1].box["y"]
    assert len(pincer.solve(equations, {"y": (0, 5)}).solutions) == 1
    [solution] = pincer.verify(equations, {"x": 0.9, "y": "1.1"}, radius="uniform")
    assert 1 in solution.box["x"] and solution.box["x"].width < 1e-14
    with pytest.raises(pincer.Error, match="no value for 'y'"):
        pincer.verify(equations, {"x": 1})


def test_stationary_points():
    result = pincer.stationary_points(lambda x, y: x**3 - 3 * x + y**2, SQUARE)
    assert [solution.nature for solution in result] == ["saddle", "minimum"]


def test_linear_equations():
    result = pincer.linsolve(["x + y = p", lambda x, y: x == y], parameters={"p": (2, 4)})
    assert result.status == "proved" and result.inner["x"] in Interval(1, 2) in result.outer["x"]


def test_matrices():
    a = numpy.array([[2.0, 1.0], [0.0, 1.0]])
    for matrix in (a, a.tolist(), a.astype(int), numpy.asfortranarray(a)):
        x, y = pincer.linsolve(matrix, numpy.array([4.0, 2.0])).outer
        assert 1 in x and 2 in y and x.width < 1e-15
    assert pincer.linsolve([[1, 1], [1, 1]], [1, 2]).status == "unproved"
    with pytest.raises(pincer.Error, match="square"):
        pincer.linsolve([[1, 2, 3, 4]], [1, 2])

    p = pincer.Context().variable((1, 2))
    assert pincer.linsolve([[p]], [p]).outer[0].width < 1e-3 < pincer.linsolve([[p.outer]], [p.outer]).inner[0].width


def test_matrices_of_numbers_that_are_not_doubles():
    [x] = pincer.linsolve([[1.0]], [2**60 + 1]).outer
    assert x.lo < 2**60 + 1 < x.hi
    assert pincer.linsolve([[1]], [Fraction(1, 3)]).inner == [None]
    [inner] = pincer.linsolve([[Fraction(1, 3)]], [Interval(1, 2)]).inner
    assert inner in Interval(3, 6) and inner.width > 2.999


@pytest.mark.parametrize("arguments", [(["y'' = 6*t", "y(0) = 0", "y(2) = 8"],), (lambda t: 6 * t, (0, 0), (2, 8)),
                                       ("6*t", (-1, "-1"), ("4/2", Fraction(8))), (lambda t: 9 * t, None, (2, 8))])
def test_bvp(arguments):
    result = pincer.bvp(*arguments, rel=1e-3, abs=1e-3)
    assert result.status == "proved" and result.domain.hi == 2
    assert 1 in result.tube(1) and result.tube(1).width < 0.01 and result.tube(3).is_empty


def test_bvp_needs_its_ends():
    with pytest.raises(pincer.Error, match="`left` and `right`"):
        pincer.bvp(lambda y: y)


def area(boxes):
    return numpy.diff(boxes).prod(axis=1).sum()


def test_sets():
    disc = pincer.pave(lambda x, y: x**2 + y**2 <= 1, SQUARE)
    assert disc.status == "converged" and pincer.pi in disc.volume and disc.inside.shape[1:] == (2, 2)
    assert 2 < area(disc.inside) < math.pi < area(disc.inside) + area(disc.boundary)
    assert 32 in pincer.image(lambda x, y: (x + y, x - y), SQUARE, rel=0.1).volume


@pytest.mark.parametrize("search", [
    lambda: pincer.range(cubic, {"x": (3, 5)}), lambda: pincer.minimize("x*y", SQUARE), lambda: pincer.solve("x^2 = 2"),
    lambda: pincer.compare(cubic, {"x": (3, 5)}), lambda: pincer.pave("x <= y", SQUARE, rel=0.5),
    lambda: pincer.bvp("y", (0, 0), (1, 1), rel=1e-2, abs=1e-2)])
def test_pictures_and_reprs(search):
    result = search()
    assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert "<b> & c" in "".join(ElementTree.fromstring(result.plot("<b> & c")).itertext())
    assert repr(result).startswith(type(result).__name__ + "(") and "0x" not in repr(result)


def test_what_has_no_picture_is_shown_as_text():
    result = pincer.solve(["x = 1", "y = 2", "z = 3"])
    assert result._repr_svg_() is None
    with pytest.raises(pincer.Error):
        result.plot()


def test_a_long_result_is_shown_in_part():
    lines = repr(pincer.solve("sin(x)", {"x": (1, 100)})).splitlines()
    assert "        ... 11 more," in lines and max(map(len, lines)) <= 120


def test_ranges_sweeps_and_sensitivity():
    box = {"w": (1, 100), "c": "0.1 +- 10%", "r": "1 +- 1%"}

    def response(w, r, c):
        h = 1 / (1 + 1j * w * r * c)
        return [abs(h), numpy.angle(h)]

    gain, phase = pincer.ranges(response, box)
    assert gain.status == phase.status == "converged" and gain.outer.hi < 1 and phase.outer.hi < 0
    curve = pincer.sweep(response, box, along="w", points=3, log=True)
    assert list(curve.at) == pytest.approx([1, 10, 100]) and "</svg>" in curve.plot()
    assert list(curve.envelopes[1].outer[1]) == pytest.approx(-numpy.arctan([1.111, 0.891]), abs=1e-5)
    parts = pincer.sensitivity("2*a + b", {"a": (0, 1), "b": (0, 1)}, limits=(0.7, 2.3))
    assert list(parts.parts) == ["a", "b"] and 3 in parts.width and 1 in parts.parts["a"].width_if_exact
    assert 50 <= parts.percent_allowed <= 53 and 2 in parts.parts["a"].slope and "</svg>" in parts.plot()


def test_a_model_with_a_parts_list(tmp_path):
    (tmp_path / "parts.csv").write_text("Name;Value;Tolerance\na;25;+0,1 -0,05\nr;4k7;5%\n")
    model = pincer.ProblemFile("let twice(u) = 2*u  # a function\ny = twice(a)*t\nt in [1, 100]\n")
    problem = pincer.read_input(tmp_path / "parts.csv", model)
    for curve in (pincer.sweep(problem, along="t", points=3, log=True, log_y=True),
                  pincer.sweep("2*a*t", {"a": "25 +0.1 -0.05", "t": (1, 100)}, along="t", points=3, log=True)):
        assert list(curve.envelopes[0].nominal) == [50, 500, 5000] and "</svg>" in curve.plot()
        assert list(curve.envelopes[0].outer[0]) == pytest.approx([49.9, 50.2])
    assert list(pincer.sensitivity(pincer.read_input(tmp_path / "parts.csv", "a + r")).parts) == ["r", "a"]
    assert 1 in pincer.range("abs(z/conj(z))", {"x": (1, 1)}, ["let z = x + 2j"]).outer
    assert pincer.bvp(["y'' = k", "y(0) = 0", "y(1) = k", "let k = 2"]).status == "proved"


def test_names_beside_an_ampl_file(tmp_path):
    header = "g3 1 1 0\n 1 0 1 0 0\n 0 1\n 0 0\n 0 1 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n"
    (tmp_path / "model.nl").write_text(header + "O0 0\no57\nv0\nn1\nb\n3\n")
    (tmp_path / "model.row").write_text("cost\n")
    with pytest.raises(pincer.Error, match="'round' is not supported, in 'cost'"):
        pincer.read_input(tmp_path / "model.nl")


def test_obstacles_say_why_and_where():
    for search in pincer.range, pincer.minimize:
        result = search("x + c", {"x": (0, 1)}, parameters={"c": (0, 1)})
        assert result.status == "stalled" and result.as_dict()["obstacles"][0]["cause"] == "parameters"
    [obstacle] = pincer.solve("sin(x)^2 + cos(x)^2 = 2*sin(x)*cos(x)", {"x": (0, 1)}).obstacles
    assert obstacle.cause == "multiple-root" and "pi/4" in obstacle.where["x"]
    assert pincer.range("x", {"x": (0, 1)}).obstacles == ()
