"""Taylor forms, the parts of affine forms, zonotopes, and single steps on a box."""

import math
from fractions import Fraction

import pytest

import pincer
from pincer import Interval


def test_taylor_forms():
    x, y = pincer.Taylor.variables([(-1, 1), (1, 3)], order=3)
    z = x * x * y - x + pincer.Taylor.parameter((0, "0.01"))
    assert z.polynomial == pytest.approx({(): 0.005, (0,): -1, (0, 0): 2, (0, 0, 1): 1}) and z.order == 3
    assert 0.005 <= z.remainder < 0.00501 and 4 in z.max and z.inner in z.outer and 2.005 in z.at([1, 3])
    assert z.witnesses()[1] == [Interval(-1), Interval(3)]
    assert pincer.Function("a*b", ["a", "b"])(x, y).polynomial == {(0,): 2, (0, 1): 1}
    [series] = pincer.taylor_coefficients(pincer.Function("exp(x)", ["x"]), [[0, 1]], 5)
    assert all(term.lo <= Fraction(1, math.factorial(k)) <= term.hi for k, term in enumerate(series))
    assert len(series) == 6
    with pytest.raises(TypeError, match="Affine"):
        x + pincer.Affine(1)


def test_terms_witnesses_and_joint_ranges():
    x, y = variables = pincer.Context().variables([(0, 2), (0, 4)])
    assert (x - y).terms == [("range", 0, 1), ("range", 1, -2)]
    assert (x - y).witnesses(variables) == ([0, 4], [2, 0])
    outer, inner = pincer.Zonotope([x + y, x - y]), pincer.Parallelotope.within([x + y, x - y])
    assert (3, -1) in inner and (6, 2) not in outer and inner.volume.lo <= 16 <= outer.volume.hi < 16.001
    assert outer.vertices().shape[1] == 2 and list(outer.centre) == [3, -1] and inner.generators.shape == (2, 2)
    assert pincer.Parallelotope.within([x, x]) is None


def test_steps_on_equations():
    system = pincer.Equations(lambda x, y: [x * x + y * y - 2, x - y])
    near = [(0.9, 1.1)] * 2
    assert system.excludes([(2, 3)] * 2) and not system.excludes(near) and system.is_injective(near)
    for step in system.krawczyk, system.krawczyk_moore, system.gauss_seidel, system.simplified_newton:
        assert step(near).proof == "unique" and 1 in step(near).box[0] and step(near).box[0].width < 0.1
        assert step([(1.1, 1.2)] * 2).box is None
    assert 1 in system.test([1.0001, 1])[1]


def test_gradients():
    assert pincer.gradient("x*y + floor(z)", {"x": (1, 2), "y": (3, 4), "z": (0, 2)}) == {
        "x": Interval(3, 4), "y": Interval(1, 2), "z": Interval.entire()}


def test_progress_is_reported_and_may_end_the_search():
    def report(progress):
        raise InterruptedError(progress)

    with pytest.raises(InterruptedError) as stop:
        pincer.pave("x^2 + y^2 + z^2 <= 1", rel=0, progress=report)
    assert stop.value.args[0].boxes > 0 and 4.18879 in stop.value.args[0].enclosure


def test_a_formula_may_use_the_definitions_among_its_constraints():
    assert 6 in pincer.range("g + e", {"x": (0, 2)}, ["let g = 2*x", "let e = 2"]).max


def test_a_search_resumes_from_its_checkpoint(tmp_path):
    problem = "sin(9*x)*cos(7*y) + sin(5*x*y)", {"x": (0, 9), "y": (0, 9)}
    whole = pincer.minimize(*problem)
    first = pincer.minimize(*problem, max_boxes=whole.boxes // 2, checkpoint=tmp_path / "saved")
    assert first.status == "limit" and (tmp_path / "saved").exists()
    rest = pincer.minimize(*problem, checkpoint=tmp_path / "saved")
    assert rest.status == "converged" and not pincer.intersect(rest.value, whole.value).is_empty
