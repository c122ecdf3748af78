"""Intervals and affine forms, and how Python's and NumPy's numbers become them."""

import copy
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import pincer
from pincer import Affine, Context, Interval

UNARY = {name: getattr(math, name) for name in
         "sqrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceil "
         "erf erfc gamma lgamma".split()}
UNARY |= {"sqr": lambda x: x * x, "cbrt": numpy.cbrt, "exp2": numpy.exp2, "abs": abs, "sign": numpy.sign}
BINARY = {"pow": math.pow, "atan2": math.atan2, "hypot": math.hypot, "min": min, "max": max}


def on_each_type(f, *point):
    """The enclosures of f at a point: as an Interval, as an Affine, and traced."""
    context = Context()
    return [f(*map(Interval, point)), f(*map(context.variable, point)).outer,
            pincer.estimate(lambda *x: f(*x), dict(zip("xy", point)), "interval").outer]


def is_near(enclosure, value):
    return enclosure.lo == pytest.approx(value, rel=1e-13) == enclosure.hi


def holds(enclosure, exact):
    return enclosure.lo <= exact <= enclosure.hi


@pytest.mark.parametrize("name", UNARY)
def test_each_function_is_the_one_that_it_is_named_for(name):
    x = 1.3 if name == "acosh" else -0.3 if name in ("abs", "sign", "floor") else 0.3
    assert all(is_near(y, UNARY[name](x)) for y in on_each_type(getattr(pincer, name), x))
    assert is_near(getattr(pincer, name)(x), UNARY[name](x))


@pytest.mark.parametrize("name, order, value", [
    ("besselj", 1, 0.5767248077568734), ("bessely", 0, 0.5103756726497451), ("besseli", -1, 1.590636854637329),
    ("besselk", 2, 0.2537597545660559), ("polygamma", 1, math.pi**2 / 6 - 1), ("sph_bessel", 0, math.sin(2) / 2)])
def test_each_function_of_an_order(name, order, value):
    assert all(is_near(y, value) for y in on_each_type(lambda x: getattr(pincer, name)(order, x), 2))
    with pytest.raises(pincer.Error, match="whole number"):
        getattr(pincer, name)(0.5, 2)


@pytest.mark.parametrize("name", BINARY)
def test_each_function_of_two(name):
    assert all(is_near(z, BINARY[name](0.3, 1.7)) for z in on_each_type(getattr(pincer, name), 0.3, 1.7))


@pytest.mark.parametrize("name", "sqrt cbrt exp expm1 exp2 log log1p log2 log10 sin cos tan sinh cosh tanh arcsin "
                         "arccos arctan arcsinh arccosh arctanh sign floor ceil square absolute fabs negative positive "
                         "reciprocal deg2rad rad2deg add subtract multiply divide power float_power arctan2 hypot "
                         "minimum maximum".split())
def test_ufuncs(name):
    ufunc = getattr(numpy, name)
    point = [1.3 if name == "arccosh" else 0.3, 1.7][:ufunc.nin]
    assert all(is_near(y, ufunc(*point)) for y in on_each_type(ufunc, *point))


def test_arrays_of_our_numbers():
    x = Interval(1, 2)
    assert list(numpy.array([1, 2]) * x) == [x, Interval(2, 4)]
    assert numpy.float64(2) * x == numpy.int8(2) * x == Interval(2, 4)
    assert numpy.sqrt(numpy.array([Interval(4, 9)]))[0] == Interval(2, 3)
    a = Context().variable((0, 1))
    assert (numpy.array([[1.0, -1.0]]) @ numpy.array([a, a]))[0].outer.magnitude < 1e-15
    with pytest.raises(TypeError, match="no bounds for numpy.isnan"):
        numpy.isnan(x)


def test_rationals_get_their_tightest_enclosure():
    generator = random.Random(1)
    for _ in range(500):
        bits = generator.choice([8, 60, 200, 1100])
        exact = Fraction(generator.getrandbits(bits) - 2 ** (bits - 1), generator.getrandbits(200) + 1)
        exact *= Fraction(2) ** generator.choice([0, -900, -1100])
        x = Interval(exact)
        assert x.lo == exact == x.hi or (x.lo < exact < x.hi == math.nextafter(x.lo, math.inf))
    assert Interval(10**5000) == Interval(numpy.finfo(float).max, math.inf)
    assert Interval(Decimal("1e-9999")) == Interval(0, 5e-324)


INEXACT = [("0.1", Fraction(1, 10)), ("1/3", Fraction(1, 3)), (Decimal("-0.1"), Fraction(-1, 10)),
           (Fraction(-1, 3), Fraction(-1, 3)), (2**53 + 1, 2**53 + 1), (numpy.int64(2**62 + 1), 2**62 + 1),
           (Fraction(3**700 + 1, 3**700), Fraction(3**700 + 1, 3**700))]


@pytest.mark.parametrize("number, exact", INEXACT, ids=lambda x: type(x).__name__)
def test_no_number_passes_through_a_float(number, exact):
    for f in (lambda x: x * number, lambda x: number * x, lambda x: (x - 1) + number, lambda x: number - (x - 1),
              lambda x: number / x, lambda x: pincer.max(number, -x * 100), lambda x: pincer.pow(number, 1) * x):
        assert all(holds(y, exact) and is_near(y, float(exact)) for y in on_each_type(f, 1))
    assert holds(Interval(number, number), exact)
    # As an end of a range, it is rounded outward for outer bounds and inward for inner ones.
    for x in (Context().variable((-100, number)), pincer.estimate("x", {"x": (-100, number)}),
              pincer.range(lambda x: x, {"x": (-100, number)}, rel=0, abs=0, threads=1)):
        assert x.inner.hi < exact < x.outer.hi


def test_a_fraction_as_the_base_of_a_power():
    base = 1 + Fraction(1, 2**60)  # The nearest float is 1.
    assert all(holds(y, math.e) for y in on_each_type(lambda x: base**x, 2**60))


def test_long_doubles_are_exact():
    third = numpy.longdouble(1) / 3
    assert holds(Interval(1) * third, Fraction(*third.as_integer_ratio()))


@pytest.mark.parametrize("three", [3, 3.0, "3", Fraction(3), Decimal(3), numpy.int32(3), Interval(3)], ids=repr)
def test_an_integer_power_takes_any_base(three):
    assert all(is_near(y, -8) for y in on_each_type(lambda x: x**three, -2))


def test_an_exponent_that_may_be_an_integer_is_refused():
    for exponent in (2**60 + 1, "sqrt(3)^2"):
        for x in (Interval(-1), Affine(-1)):
            with pytest.raises(pincer.Error, match="exponent"):
                x**exponent


@pytest.mark.parametrize("ends", [(2, 1), (math.nan, 1), (math.inf, math.inf), (math.inf,), (Decimal("NaN"),), ("x",),
                                  ("0.10000000000000000001", Fraction(1, 10)), ("pi", 3), (Interval.empty(), 1)])
def test_bad_intervals(ends):
    with pytest.raises(pincer.Error):
        Interval(*ends)


def test_intervals_as_values():
    x = Interval(-1, 3)
    assert (x.mid, x.radius, x.width, x.magnitude, x.mignitude) == (1, 2, 4, 3, 0)
    assert x.is_bounded and not x.is_point and not x.is_empty and pincer.sqrt(-1).is_empty
    assert 3 in x and "pi" not in x and Interval(0, 1) in x and math.inf not in Interval.entire()
    assert pincer.hull(x, 5) == Interval(-1, 5) != x and pincer.intersect(x, 5) == Interval.empty()
    assert {Interval(2)} == {2} and Interval(0.1) != Fraction(1, 10) and Interval(0, 1) != 0
    assert Interval("4 +- 25%") == Interval("[3, 5]") == Interval(3, 5)
    assert Interval("-inf", Decimal("Infinity")) == Interval.entire()
    assert pincer.if_negative(x, 1, 2) == Interval(1, 2) and pincer.if_negative(abs(x), 1, 2) == Interval(2)
    assert repr(x) == "Interval(-1.0, 3.0)" and f"{pincer.pi:.3}" == "[3.14, 3.15]"
    for y in (x, pincer.pi, Interval.empty(), Interval.entire()):
        assert {y} == {pickle.loads(pickle.dumps(y)), copy.deepcopy(y)}


def test_affine_forms():
    context = Context()
    x, c = context.variable((3, 5)), context.parameter(("-0.5", "0.5"))
    y = 2 * x - x + c
    assert Interval(2.5, 5.5) in y.outer and y.outer.width < 3.001
    assert y.inner in Interval(3.5, 4.5) and y.inner.width > 0.999
    assert Interval(2.5, 3.5) in y.min and Interval(4.5, 5.5) in y.max and 1 <= y.error_bound < 1.001
    assert (y.centre, y.coefficient(x), y.contribution(x)) == pytest.approx((4, 1, 2 / 3))
    assert y.is_continuous and not pincer.floor(x).is_continuous and y.private_error < 1e-14
    assert repr(x) == "<Affine 4 + 1*a0 in [3, 5]>"
    [condensed] = pincer.condense([y + context.parameter((0, 1))], 1)
    assert Interval(2.5, 6.5) in condensed.outer and "*e" not in str(condensed)
    with pytest.raises(pincer.Error, match="context"):
        x + Context().variable((0, 1))


def test_options_of_a_context():
    def exponential(**options):
        return pincer.exp(Context(**options).variable((0, 2)))

    assert exponential().error_bound != exponential(linearisation="min-range").error_bound
    with pytest.raises(pincer.Error, match="'crude', 'standard', 'optimal'"):
        Context(product="best")


@pytest.mark.parametrize("mistake, advice", [
    (math.sin, "pincer.sin"), (float, "numpy.sin"), (lambda x: x if x > 0 else -x, "pincer.if_negative"),
    (lambda x: x if x else 1, "pincer.if_negative"), (lambda x: max(x, 0), "pincer.max"), (lambda x: x ^ 2, r"\*\*"),
    (lambda x: x + [1], "unsupported operand")])
def test_mistakes_say_what_to_use(mistake, advice):
    for call in (lambda: mistake(Interval(-1, 2)), lambda: mistake(Context().variable((-1, 2))),
                 lambda: pincer.range(lambda x: mistake(x), {"x": (-1, 2)})):
        with pytest.raises(TypeError, match=advice):
            call()
