import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy
import pytest

import pincer


def ratio(x, y):
    return x / (x + y) - 0.1 * y


def test_the_error_of_a_callable_occurs_in_python():
    result = pincer.roundoff(ratio, {"x": (1, 4), "y": (1, 4)})
    x, y = (result.witness[name].lo for name in "xy")
    exact = Fraction(x) / (Fraction(x) + Fraction(y)) - Fraction(0.1) * Fraction(y)
    assert result.status == "converged" and result.exception_free
    assert result.absolute.hi / 2 <= result.absolute.lo <= abs(Fraction(ratio(x, y)) - exact) <= result.absolute.hi


def test_every_binary16_input_of_numpy_is_within_the_bound():
    result = pincer.roundoff("(x*x - 0.3)/(x + 2)", {"x": (-1, 1)}, precision="binary16")
    x = numpy.arange(1 << 16, dtype=numpy.uint16).view(numpy.float16)
    x = x[numpy.isfinite(x)]
    x = x[abs(x) <= 1]
    wide = x.astype(float)
    worst = abs((x * x - numpy.float16(0.3)) / (x + numpy.float16(2)) - (wide * wide - 0.3) / (wide + 2)).max()
    assert result.absolute.lo <= worst * (1 + 1e-9) and worst <= result.absolute.hi <= 2 * worst


def test_text_is_evaluated_as_written():
    assert 1e-17 < pincer.roundoff("0.1 + 0.2").absolute.lo
    fused = pincer.roundoff("let p = fma(x, x, -1); 2*p", {"x": (1, 1.01)}, lambda x: x <= 1.005)
    assert fused.absolute.hi < 1e-17 < pincer.roundoff("x*x - 1", {"x": (1, 1.01)}).absolute.lo
    assert fused.sources[0].place.operation == "fma" and fused.witness["x"].lo <= 1.005
    defined = pincer.roundoff("g - 1", {"x": (1, 3)}, ["g = x*x", "g <= 1.9"])
    assert defined.absolute.hi == 2**-53


def test_a_file_keeps_its_precision_and_places():
    file = pincer.ProblemFile("(FPCore (x) :precision binary32 :pre (<= 1 x 2)\n (+ x 1))", "f.fpcore")
    for problem in file.problem(), pincer.read_input(file, "x in [1, 1.5]"):
        result = pincer.roundoff(problem)
        assert result.absolute == pincer.Interval(2**-23)
        assert vars(result.sources[0].place) == dict(operation="+", file="f.fpcore", line=2, column=2, text="(+ x 1)")


def test_real_inputs_have_exact_witnesses():
    result = pincer.roundoff("x", {"x": (1, 2)}, inputs="real")
    assert 0.99 * 2**-53 < result.absolute.lo and result.absolute.hi == 2**-53
    assert float.fromhex(result.exact_witnesses["absolute"]["x"]) in result.witness["x"]


def test_a_hazard_is_reported():
    result = pincer.roundoff("1/x", {"x": (0, 1)})
    assert result.status == "unproved" and not result.exception_free
    assert any(hazard.exception == "division-by-zero" and hazard.occurs for hazard in result.hazards)
    assert pickle.loads(pickle.dumps(result)).as_dict() == result.as_dict()


def test_a_plot_needs_its_variable():
    result = pincer.roundoff("x*x", {"x": (1, 4)}, over="x")
    assert ElementTree.fromstring(result.plot("a < b")).tag.endswith("svg")
    assert max(error.hi for _, error in result.profile) == result.absolute.hi
    with pytest.raises(pincer.Error, match="over="):
        pincer.roundoff("x*x", {"x": (1, 4)}).plot()


@pytest.mark.parametrize("keywords", [{"precision": "half"}, {"inputs": "float"}, {"function_ulps": 0.1},
                                      {"measure": "bits"}, {"over": "y"}])
def test_bad_options_are_refused(keywords):
    with pytest.raises(pincer.Error):
        pincer.roundoff("x*x", {"x": (1, 4)}, **keywords)
