import math
from fractions import Fraction

import numpy
import pytest

import pincer


def random_boxes(count):
    return numpy.sort(numpy.random.default_rng(1).integers(-64, 64, (count, 2, 2)) / 8)


def test_every_box_gets_its_own_bounds():
    boxes = random_boxes(1000)
    result = pincer.Plan(lambda x, y: x * y).estimate(boxes)
    corners = (boxes[:, 0, :, None] * boxes[:, 1, None, :]).reshape(-1, 4)  # Exact.
    for enclosure, truth in (result.min, corners.min(axis=1)), (result.max, corners.max(axis=1)):
        assert (enclosure[:, 0] <= truth).all() and (truth <= enclosure[:, 1]).all()
    assert result.outer == pytest.approx(numpy.stack([corners.min(axis=1), corners.max(axis=1)], axis=1))
    proved = ~numpy.isnan(result.inner[:, 0])
    assert proved.mean() > 0.5 and result.continuous.all()
    assert (result.inner[proved] == numpy.stack([result.min[:, 1], result.max[:, 0]], axis=1)[proved]).all()


def test_any_layout_gives_the_same():
    plan = pincer.Plan("x - 2*y", ["x", "y"])
    boxes = random_boxes(12) * 8
    expected = plan.estimate(boxes).outer
    unaligned = numpy.frombuffer(bytes(8) + boxes.tobytes(), offset=8).reshape(boxes.shape)
    for same in (boxes.tolist(), boxes.astype(int), boxes.astype("f4"), boxes.astype(">f8"), unaligned,
                 boxes.astype(numpy.longdouble), numpy.asfortranarray(boxes), boxes.repeat(2, axis=0)[::2]):
        assert (plan.estimate(same).outer == expected).all()
    assert (plan.estimate(boxes.reshape(3, 4, 2, 2)).outer == expected.reshape(3, 4, 2)).all()
    assert plan.estimate(boxes[0]).outer.shape == (2,) and plan.estimate(boxes[:0]).outer.shape == (0, 2)


def test_domains_and_parameters():
    plan = pincer.Plan(lambda c, x: pincer.sqrt(x) + c, parameters={"c": (0, 1)})
    result = plan.estimate([[(-2, -1)], [(-1, 4)], [(1, math.inf)]])
    assert plan.variables == ("x",) and result.continuous.tolist()[:2] == [False, False]
    assert result.outer == pytest.approx(numpy.array([[math.inf, -math.inf], [0, 3], [1, math.inf]]))
    assert numpy.isnan(result.inner[0]).all()


@pytest.mark.parametrize("boxes, message", [
    ([[(0, 1)]] * 300 + [[(2, 1)]], "box 300"), ([[(math.nan, 1)]], "box 0"), ([[(math.inf, math.inf)]], "box 0"),
    (numpy.zeros((3, 2)), "shape"), ([[(0.5, 2**60 + 1)]], "not a double"), ([[(0, Fraction(1, 3))]], "not a double"),
    ([[(0, "0.1")]], "not a double"), (numpy.array([[[0, 2**60 + 1]]]), "not a double")])
def test_bad_boxes(boxes, message):
    with pytest.raises(pincer.Error, match=message):
        pincer.Plan("x", ["x"]).estimate(boxes)


@pytest.mark.parametrize("formula", [
    "x^y", "x/y", "atan2(x, y)", "hypot(x, y)", "min(x, y)", "x^7 + y^-3 + x^0.3", "if(x < 0, y, x)",
    *(f"{f}(x) + {f}(x*y)" for f in "sqr sqrt cbrt exp expm1 exp2 log log1p log2 log10 sin cos tan asin acos atan sinh "
      "cosh tanh asinh acosh atanh abs sign floor ceil erf erfc".split())])
def test_no_ends_crash_a_plan(formula):
    plan = pincer.Plan(formula, ["x", "y"])
    ends = [-math.inf, -1e300, -1, 0, 0.3, 5, math.inf]
    for bad in [(math.inf, math.inf), (-math.inf, -math.inf), (math.nan, math.nan),
                *((math.nan, end) for end in ends), *((end, math.nan) for end in ends)]:
        for boxes in [[bad, (0.5, 2)]], [[(-1, 2), bad]], [[bad, bad]]:
            with pytest.raises(pincer.Error, match="box 0"):
                plan.estimate(numpy.array(boxes))
