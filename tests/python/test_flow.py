import math
import pickle
from xml.etree import ElementTree

import numpy
import pytest

import pincer


def test_a_right_hand_side_of_solve_ivp():
    def pendulum(t, y, gravity):
        angle, speed = y
        return numpy.array([speed, -gravity*numpy.sin(angle)])

    result = pincer.flow(pendulum, (0, 3), [(0.9, 1.1), 0], t_eval=[1], args=(2,))
    typed = pincer.flow(["x'' = -2*sin(x)", "x in [0.9, 1.1]", "x' = 0"], 3)
    assert (result.status, result.stop, result.narrow, len(result.at)) == ("proved", None, True, 2)
    assert result.at[-1].outer["y[0]"].lo == pytest.approx(typed.at[-1].outer["x"].lo, abs=1e-3)


def test_matrices_names_uncertain_arguments_and_a_later_start():
    result = pincer.flow(lambda t, y, a, k: k*(a @ y), (1, 2), {"u": 1, "v": 0},
                         args=(numpy.array([[0, 1], [-1, 0]]), pincer.Interval(1, 2)))
    last = result.at[-1]
    assert last.outer["u"].lo <= math.cos(2) <= last.inner["u"].lo < math.cos(2) + 0.01
    assert last.lowest["u"].start["args[1]"] == pincer.Interval(2)


def test_parameters_disturbances_and_claims():
    def lag(t, y, c, w):
        return [w - c*y[0]]

    given = dict(parameters={"c": (1, 2)}, disturbances={"w": (-1, "0.1")})
    assert pincer.flow(lag, 5, [0], claims=lambda t, y: y[0] > -1.2, **given).status == "proved"
    for refuted in (pincer.flow(lag, 5, [0], claims=lambda t, y: y[0] > -0.9, **given),
                    pincer.flow(["y' = w - c*y", "y = 0"], 5, claims="y > -0.9", **given)):
        start, t = refuted.counterexample.start, refuted.counterexample.t
        assert (start["w"]/start["c"]*(1 - pincer.exp(-start["c"]*t))).hi <= -0.9


def test_a_map_and_a_blow_up():
    assert pincer.flow(lambda t, y: [2*y[0] + t], 3, [1], is_map=True).at[-1].outer["y[0]"] == pincer.Interval(12)
    result = pincer.flow(lambda t, y: y**2, 2, [1])
    assert (result.status, result.stop) == ("unproved", "growth") and 0.999 < result.reached < 1


def test_pictures_and_pickles():
    result = pincer.flow(["x'' = -x", "x in [1, 2]", "x' = 0"], pincer.pi)
    for svg in result.plot("<title>", states=["x'"]), result.plot_phase_plane("x", "x'", "<title>"):
        assert "<title>" in "".join(ElementTree.fromstring(svg).itertext())
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("arguments, cause", [
    ((lambda t, y: [1, 2], 1, [0]), "one for each state"), ((lambda t, y: y, 1), "starts y0"),
    ((lambda t, y: y, (1, 0), [0]), "forward only"), ((lambda t, y: y, ("0.1", 1), [0]), "must be a float")])
def test_bad_input(arguments, cause):
    with pytest.raises(pincer.Error, match=cause):
        pincer.flow(*arguments)
