"""What the numbers in options mean, and how results are printed."""
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import pincer


@pytest.mark.parametrize("tolerance", ["0.1", "1/10", Decimal("0.1"), Fraction(1, 10)])
def test_an_exact_tolerance_on_equalities(tolerance):
    box = {"x": (0.1, 1)}  # This double is above a tenth.
    assert pincer.minimize("x", box, "x = 0", eq_tol=0.1).status == "converged"
    assert pincer.minimize("x", box, "x = 0", eq_tol=tolerance).status == "infeasible"


def test_a_negative_tolerance_is_refused():
    for name in "rel", "abs", "eq_tol":
        with pytest.raises(pincer.Error, match=name):
            pincer.range("x", {"x": (0, 1)}, **{name: Fraction(-1, 10**400)})


def test_abs_follows_a_small_scale_unless_it_is_given():
    problem = "1e-12*(x^2 - 3*x + 1)", {"x": (-4, 4)}
    value = pincer.minimize(*problem).value
    assert value.lo <= Fraction("-1.25e-12") <= value.hi and value.width < 2e-18
    assert [pincer.minimize(*problem, abs=given).boxes for given in (1e-9, "1e-9")] == [0, 0]


def test_an_inner_estimate_is_printed_inward():
    result = pincer.range("x", {"x": ("1/3", "2/3")})
    assert f"{result.outer:.3}" == "[0.333, 0.667]"
    assert f"{result.inner:.3}" == f"{pickle.loads(pickle.dumps(result)).inner:.3}" == "[0.334, 0.666]"
    assert f"{result.inner + 0:.3}" == "[0.333, 0.667]"


def test_verify_takes_the_options_of_a_search():
    [solution] = pincer.verify("2*x = 1", {"x": 0.4}, eq_tol=0.25, max_memory=2**25)
    assert solution.box["x"].lo <= 0.375 and solution.box["x"].hi >= 0.625
    with pytest.raises(pincer.Error, match="timeout"):
        pincer.verify("2*x = 1", {"x": 0.4}, timeout=-1)
