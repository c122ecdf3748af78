"""NumPy code, conditions and complex numbers, on every number type. NumPy on floats says what is meant."""

from fractions import Fraction

import numpy as np
import pytest

import pincer
from pincer import Context, Interval, Taylor

RANDOM = np.random.default_rng(1)
W, V = RANDOM.normal(size=(6, 3)), RANDOM.normal(size=(2, 6))
CENTRE = np.array([0.7, -0.4, 1.9])


def zeroed(x):
    y = x.copy()
    y[y < 0] = 0
    return y


def filled(x):
    y = np.zeros_like(x)
    y[1:] += x[:-1] ** 2
    return y


IDIOMS = {
    "layers": lambda x: V @ np.tanh(W @ x + 0.5), "row": lambda x: x @ W.T, "dot": lambda x: W.dot(x) + x.dot(x),
    "matrices": lambda x: np.outer(x, x) @ W.T + (W @ np.diag(x)).T, "integers": lambda x: np.arange(3) @ x,
    "maximum": lambda x: np.maximum(x, 0) + np.minimum(0.5, x) + np.fmax(x, x[0]), "mask": lambda x: (x > 0) * x,
    "where": lambda x: np.where(x > 0, np.sqrt(abs(x)), 0.1 * x), "assignment": zeroed, "zeros_like": filled,
    "logic": lambda x: np.where((x > 0) & (x < 1) | ~(x >= -0.4), x, 7),
    "any": lambda x: np.where((x > 1.9).any(), 1, x),
    "all": lambda x: np.where(np.all(x > -0.4), 1, x), "xor": lambda x: np.where(np.logical_xor(x > 0, x > 1), 1, x),
    "piecewise": lambda x: np.piecewise(x, [x < 1, x < 0], [np.sin, 2, lambda v: -v]),
    "unbounded": lambda x: np.maximum(-np.inf, x) + np.clip(x, 0, np.inf) + np.ones_like(x, dtype=float),
    "vectorize": lambda x: np.vectorize(lambda v: v * v, otypes=[object])(x),
    "select": lambda x: np.select([x < 0, x < 1], [-x, x**2], 5),
    "clip": lambda x: x.clip(0, 1) + np.clip(x, None, 0.7),
    "reductions": lambda x: [x.sum(), np.prod(x), x.mean(), x.max(), np.min(x), np.ptp(x), x[:0].sum()],
    "moments": lambda x: [np.var(x), np.std(x, ddof=1), np.average(x, weights=[1, 2, 3])],
    "axes": lambda x: np.outer(x, x).max(axis=0) + np.cumsum(x) + np.sum(W * x, axis=0, keepdims=True),
    "norms": lambda x: [np.linalg.norm(x, order) for order in (None, 1, 2, np.inf)],
    "stacks": lambda x: np.maximum(np.stack([x[0], x[1]]), 0).sum() + np.concatenate([x, [1.0]]),
    "cross": lambda x: np.cross(x, x[::-1]), "polyval": lambda x: np.polyval([1, 2, 3], x) + np.trace(np.outer(x, x)),
    "rounding": lambda x: [np.round(x, 1), np.trunc(x), np.rint(3 * x), x // 0.3, x % -0.3, np.fmod(x, 0.3)],
    "signs": lambda x: [np.copysign(x, -0.0), np.copysign(2, x), np.heaviside(x + 0.4, 0.5)],
    "others": lambda x: [np.sinc(x), np.logaddexp(x, 1), np.interp(x, [0, 1, 1.5], [3, 1, 2])],
    "solve": lambda x: np.linalg.solve(np.diag(x) * 4 + np.outer(x, x[::-1]) / 4, x + 1),
    "zero pivot": lambda x: np.linalg.solve(np.diag(x - CENTRE) + np.roll(np.eye(3), 1, 0), np.eye(3)),
    "inverse": lambda x: np.linalg.inv(np.diag(x) + 0.1) * np.linalg.det(np.diag(x) + 0.1),
    "complex": lambda x: abs(1 / (1 + 1j * x)) + np.angle(np.exp(1j * x) * (2 - 1j)) + ((x + 2j) ** 3).imag,
    "roots": lambda x: np.real(np.sqrt(x + 1j) + np.log(x - 1j) + np.conj(x * 1j + 1) ** 0.3 + 2 ** (1j * x)),
    "complex solve": lambda x: abs(np.linalg.solve(np.diag(1j * x) + 0.1, x)) + np.linalg.norm((W + 1j) @ x),
}


def enclosures(f, box):
    yield pincer.array(f(pincer.array([Interval(*side) for side in box]))).outer
    yield pincer.array(f(Context().variables(box))).outer
    yield pincer.array(f(Taylor.variables(box, 3))).outer
    yield pincer.Plan(f, pincer.indexed("x", 3)).estimate(box).outer


@pytest.mark.parametrize("name", IDIOMS)
@pytest.mark.parametrize("radius", [0, 1e-3])
def test_numpy_code_runs_as_it_is(name, radius):
    f = IDIOMS[name]
    box = np.stack([CENTRE - radius, CENTRE + radius], axis=-1)
    values = np.array([np.ravel(f(CENTRE + radius * RANDOM.uniform(-1, 1, 3))) for _ in range(20)], float)
    for ends in enclosures(f, box):
        lo, hi = ends.reshape(-1, 2).T
        assert np.all(lo - 1e-12 <= values) and np.all(values <= hi + 1e-12)
        assert np.all(hi - lo < 1e-9) if radius == 0 else np.isfinite(ends).all() or name == "zero pivot"


def test_our_functions_take_arrays_and_others_say_that_they_have_no_bounds():
    x = Context().variables([(1, 4), (9, 16)])
    assert pincer.max(pincer.sqrt(x), 2).outer.tolist() == [[2, 2], [3, 4]] and pincer.besselj(0, x).shape == (2,)
    with pytest.raises(TypeError, match="no bounds for numpy.linalg.eigvals"):
        np.linalg.eigvals(np.diag(x))


def test_plain_entries_are_not_rounded():
    x = pincer.array([0.1, Context().variable((0, 0))])
    for y in (x * 0.3)[0], x @ np.array([0.3, 1.0]), x @ pincer.array([0.3, 1]), np.dot(x, [0.3, 1.0]):
        lo, hi = pincer.array(y).outer
        assert lo < Fraction(0.1) * Fraction(0.3) < hi


def test_a_solve_keeps_correlation_and_can_be_searched():
    def residual(g):
        a = np.diag(g[:2]) + g[2] * np.array([[1, -1], [-1, 1]])
        return a @ np.linalg.solve(a, [1, 0]) - [1, 0]

    box = [(0.95, 1.05)] * 3
    assert abs(residual(Context().variables(box)).outer).max() < 0.02
    assert abs(residual(Taylor.variables(box, 4)).outer).max() < 1e-4
    result = pincer.range(lambda g: np.linalg.solve(np.diag(g[:2]) + g[2] * np.array([[1, -1], [-1, 1]]), [1, 0])[0],
                          [("0.5", 2)] * 3)
    assert result.status == "converged" and Fraction(1, 3) in result.min and Fraction(4, 3) in result.max
    assert np.linalg.solve([[Context().variable((0, 1))]], [1] * pincer.array([1]))[0].outer == Interval.entire()


def test_a_comparison_decides_only_where_it_is_certain():
    x = Context().variable((1, 2))
    assert x > 0 and not x < 1 and x + 1 > x and x != 3 and max(x, 0) is x and Interval(1, 2) <= 2
    assert (x > 1.5) | (x > 0) and not (x > 1.5) & (x < 0) and list(pincer.array([x, -x])[pincer.array([x, -x]) > 0])
    for undecided in x > 1.5, x == 1, pincer.sqrt(x - 1.5) >= 0, Interval(1, 2) < 2, Interval.empty() < 0:
        with pytest.raises(TypeError, match="neither true nor false"):
            bool(undecided)
    assert np.where(x - 1.5 < 0, 0, x - 1.5).outer in Interval(-1e-15, 0.5 + 1e-15)


def test_no_message_recommends_the_call_that_failed():
    x = np.array([Context().variable((-1, 1))])
    for call in lambda x: np.where(x > 0, x, 0), lambda x: np.maximum(x, 0):
        with pytest.raises(TypeError, match="pincer.array") as error:
            call(x)
        assert "numpy." not in str(error.value) and call(pincer.array(x)).outer[0, 1] >= 1


@pytest.mark.parametrize("constraint, lo, hi", [
    (lambda x: (x >= 1) & (x <= 2), 1, 2), (lambda x: ~((x < 1) | (x > 2)), 1, 2),
    (lambda x: (x <= -3) | (np.log(x + 3) <= 0), -4, -2)])
def test_conditions_combine_into_constraints(constraint, lo, hi):
    assert tuple(pincer.range("x", {"x": (-4, 4)}, constraint).outer) == pytest.approx((lo, hi), abs=1e-4)


def test_complex_numbers():
    x = Context().variable((-1, 1))
    z = -1 + 1j * x
    assert (z - z).imag.outer.magnitude < 1e-15 and np.angle(z).inner is None and not np.sqrt(z).imag.is_continuous
    assert f"{pincer.Complex(1, '1/3'):.2}" == "[1, 1] + [0.33, 0.34]j" and z != 0
    for mistake in lambda: z < 0, lambda: pincer.max(z, 0), lambda: pincer.besselj(0, z), lambda: pincer.Complex(z):
        with pytest.raises(TypeError, match="real"):
            mistake()
    with pytest.raises(pincer.Error, match="must be real"):
        pincer.range(lambda x: 1j * x, {"x": (0, 1)})


def test_forms_join_branches_and_take_known_bounds():
    x = Context().variable((0, 1))
    assert (pincer.hull(x, x + 1) - x).outer in Interval(-1e-9, 1 + 1e-9)
    assert pincer.intersect(x * (1 - x), Interval(0, 0.25)).outer in Interval(0, 0.25)


def test_vector_variables():
    target = np.array([1, -2, 3])
    for bounds in [(-5, 5), (None, 0), (0, None)], {"v": np.array([[-5, 5]] * 3)}:
        best = pincer.minimize(lambda v: ((v - target) ** 2).sum(), bounds, lambda v: v <= 2, start={"v": [0, 0, 0]})
        assert 1 in best.value and list(best.point) == ["v[0]", "v[1]", "v[2]"]
        assert best.point["v"].outer[:, 0] == pytest.approx([1, -2, 2], abs=1e-2)
    assert -2 in pincer.range("x[0]*x[1]", {"x": [(1, 2), (-1, 1)]}).min
    assert 8 in pincer.range(lambda a: np.linalg.det(a), {"a": [[(-2, 2)] * 2] * 2}).max
    assert 2 in pincer.range(lambda y, x: x - y, [(0, 1), Interval(1, 2)]).max
    [root] = pincer.solve(lambda x, c: x**3 == c, {"x": [(0, 5)] * 2}, parameters={"c": [(1, 1), (8, 8)]})
    assert 2 in root.box["x"][1]
    assert pincer.Function(lambda x: x @ x, pincer.indexed("x", 2))(np.array([3, 4])) == Interval(25)
