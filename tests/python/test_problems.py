"""How callables, strings and files become problems."""

from fractions import Fraction

import numpy
import pytest

import pincer
from pincer import Interval

BOX = {"x": (0, 1), "y": (10, 20)}


def is_about(enclosure, lo, hi):
    return Interval(lo, hi) in enclosure and (enclosure.lo, enclosure.hi) == pytest.approx((lo, hi), abs=1e-4)


@pytest.mark.parametrize("f", ["x - y", lambda x, y: x - y, lambda y, x: x - y, lambda y, /, *, x: x - y,
                               lambda y, k=1, x=None: k * x - y, lambda **v: v["x"] - v["y"], lambda *v: v[0] - v[1],
                               lambda y, *v: v[0] - y, numpy.subtract, lambda x, y: numpy.array([x - y])])
def test_arguments_are_matched_by_name(f):
    assert is_about(pincer.range(f, BOX).outer, -20, -9)


def test_a_callable_is_traced_once():
    calls = []
    result = pincer.range(lambda x: calls.append(x) or numpy.sin(7 * x) * x, {"x": (0, 10)})
    assert len(calls) == 1 and result.boxes > 1


def test_constants():
    assert holds_a_third(pincer.range(lambda: Fraction(1, 3)).outer) and holds_a_third(pincer.range("1/3", BOX).outer)


def holds_a_third(enclosure):
    return enclosure.lo < Fraction(1, 3) < enclosure.hi and enclosure.width < 1e-15


@pytest.mark.parametrize("range", [(3, 5), [3.0, "5"], "[3, 5]", "4 +- 25%", Interval(3, 5), numpy.array([3, 5]),
                                   (Interval(3), "2 + 3")], ids=str)
def test_ways_to_give_a_range(range):
    result = pincer.estimate("x", {"x": range})
    assert result.outer == result.inner == Interval(3, 5)


def test_a_parameter_is_shared_between_strings_and_callables():
    parameters = {"c": (1, 2)}
    assert is_about(pincer.linsolve(["x = c", lambda x, y, c: x + y == c], parameters=parameters).outer["y"], 0, 0)
    assert pincer.range(lambda x, c: x + c, {"x": (0, 3)}, parameters=parameters).inner in Interval(2, 4)


@pytest.mark.parametrize("constraints, lo, hi", [
    ("x <= 0.5", 0, 0.5), (lambda x: x < 0.5, 0, 0.5), (lambda x: 0.5 >= x, 0, 0.5), (lambda x: x > 0.5, 0.5, 1),
    (lambda x: numpy.float64(0.5) <= x, 0.5, 1), (lambda x: 2 * x == 1, 0.5, 0.5),
    (lambda x: (x >= 0.25, x <= "1/2"), 0.25, 0.5), (["x >= 0.25", lambda x: x <= 0.5], 0.25, 0.5)])
def test_constraints(constraints, lo, hi):
    assert is_about(pincer.range("x", {"x": (0, 1)}, constraints).outer, lo, hi)


@pytest.mark.parametrize("relation", [numpy.less, numpy.less_equal, numpy.greater, numpy.greater_equal, numpy.equal,
                                      numpy.not_equal])
@pytest.mark.parametrize("point", [-1, 0, 1])
def test_where(relation, point):
    result = pincer.estimate(lambda x: numpy.where(relation(x, 0), 5, 7), {"x": point}, "interval")
    assert result.outer == Interval(5 if relation(point, 0) else 7)


def test_the_order_of_formulas_is_kept():
    assert pincer.reaches([lambda y: y, "x"], [15, 0.5], BOX) == "inside"
    assert pincer.reaches(["x", lambda y: y], [15, 0.5], BOX) == "outside"


@pytest.mark.parametrize("arguments, options, message", [
    ((lambda z: z, BOX), {}, "'z' of the callable has no range.*x, y"),
    (("x + z", BOX), {}, "z"),
    (("x +* 2", BOX), {}, r"\^"),
    (("x", {"x": (2, 1)}), {}, "range of 'x'.*above"),
    (("x", {"x": (1, 2, 3)}), {}, "two ends"),
    (("x", BOX), {"parameters": {"x": (0, 1)}}, "'x' is declared twice"),
    ((lambda x: x > 0, BOX), {}, "not a comparison"),
    (("x", BOX, lambda x: x), {}, "must be a comparison"),
    (("x", BOX, "x - 1"), {}, "must be a comparison"),
    ((lambda x: [x, x], BOX), {}, "formula"),
    (("x", BOX), {"rel": -1}, "rel"),
    (("x", BOX), {"threads": -1}, "threads"),
    (("x", BOX), {"max_boxes": 1.5}, "max_boxes")])
def test_bad_input(arguments, options, message):
    with pytest.raises(pincer.Error, match=message):
        pincer.range(*arguments, **options)


@pytest.mark.parametrize("arguments, options, message", [
    (("x", [(0, 1)]), {}, "map names to ranges"), ((3, BOX), {}, "string or a callable"),
    ((lambda x: None, BOX), {}, "must return"), (("x", {"x": None}), {}, "range of 'x'"),
    (("x", BOX, lambda x: 0 <= x <= 1), {}, "list of constraints"), (("x", BOX), {"tol": 1}, "unknown option 'tol'"),
    ((lambda x: x + pincer.Affine(1), BOX), {}, "not Affine")])
def test_wrong_types(arguments, options, message):
    with pytest.raises(TypeError, match=message):
        pincer.range(*arguments, **options)


def test_an_exception_of_the_callable_comes_through():
    with pytest.raises(ZeroDivisionError):
        pincer.range(lambda x: x + 1 / 0, BOX)


def test_files(tmp_path):
    path = tmp_path / "disc.bch"
    path.write_text("Variables x in [-2, 2]; Minimize x; Constraints x^2 <= 1; end", encoding="utf-16")
    problem = pincer.ProblemFile.open(path).problem()
    assert problem.variables == {"x": Interval(-2, 2)} and -1 in pincer.minimize(problem).value
    with pytest.raises(pincer.Error, match="its own"):
        pincer.minimize(problem, BOX)
    with pytest.raises(FileNotFoundError):
        pincer.ProblemFile.open(tmp_path / "absent")

    file = pincer.ProblemFile('(FPCore (x) :name "a" :pre (<= 0 x 1) x) (FPCore (x) :name "b" :pre (<= 0 x 1) (- x))')
    assert file.names() == ["a", "b"] and is_about(pincer.range(file.problem("b")).outer, -1, 0)


def test_a_range_may_be_the_tolerance_of_a_drawing():
    assert is_about(pincer.range("d - s", {"d": "25 +0.1 -0.05", "s": "24.98 +0/-0.02"}).outer, -0.0299999, 0.1399999)
    with pytest.raises(pincer.Error, match="tolerance or arithmetic"):
        Interval("25+0.1-0.05")


def test_pave_needs_no_range_for_a_variable_that_the_constraints_bound():
    for disc in "x^2 + y^2 <= 1", lambda x, y: x**2 + y**2 <= 1:
        assert pincer.pi in pincer.pave(disc).volume
    assert 1 in pincer.pave(["x = [3, 5]", "x <= 4"]).volume


def test_a_warning_says_how_e_was_read():
    with pytest.warns(UserWarning, match="as an unknown"):
        assert 2 in pincer.linsolve(["e + x = 3", "e - x = 1"]).outer["e"]
    with pytest.warns(UserWarning, match="as Euler's number"):
        assert 1 in pincer.linsolve("x = log(e)").outer["x"]
    with pytest.warns(UserWarning, match="as Euler's number"):
        assert pincer.pi in pincer.pave("x^2 + y^2 <= log(e)").volume


@pytest.mark.parametrize("members, least", [
    (range(1, 31), Fraction(1, 4)), (range(30, 0, -1), Fraction(1, 4)), ("{1..30}", Fraction(1, 4)),
    (range(0, 31, 4), Fraction(9, 4)), ({1, "2.2", Fraction(47, 10), 7.5}, Fraction(9, 100)), ({3}, Fraction(1, 4))])
def test_a_range_may_have_only_some_members(members, least):
    value = pincer.minimize(lambda n: (n - 2.5)**2, {"n": members}).value
    assert value.lo <= least <= value.hi < least + Fraction(1, 1000)


def test_what_cannot_take_whole_numbers_says_so():
    for call in (lambda: Interval("{1..3}"), lambda: pincer.Context().variable(range(3)),
                 lambda: pincer.range("n", {"n": set()}), lambda: pincer.range("n", {"n": range(0, 10**30, 2)})):
        with pytest.raises(pincer.Error):
            call()


def test_files_mix_with_statements(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("name,min,max\na,1,2\nb,10,20\n")
    assert is_about(pincer.range(pincer.read_input(path, "a + b", "b in [3, 4]")).outer, 4, 6)
    [solution] = pincer.solve(pincer.read_input("x^3 = 8", unknowns=True))
    assert 2 in solution.box["x"]
