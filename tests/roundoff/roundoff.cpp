#include "pincer/roundoff.hpp"

#include <doctest/doctest.h>

#include <cfenv>
#include <set>

#include "pincer/cmath.hpp"
#include "rounding/float_format.hpp"

namespace pincer::test {
namespace {

Roundoff error_of(const std::vector<std::string>& statements, const FloatModel& model = {}) {
  return roundoff(FloatProgram(Input{statements}, model));
}

Roundoff error_of_core(const std::string& rest, const FloatModel& model = {}) {
  return roundoff(FloatProgram(Input{.files = {ProblemFile("(FPCore " + rest + ")")}}, model));
}

}  // namespace

TEST_CASE("operations that cannot round are proved exact") {
  for (const char* formula :
       {"x - y", "4*x", "x/8", "-abs(x)", "max(x, y)", "floor(100*0.25*4/100*x)", "if(x < y, x, 2*y)"}) {
    CAPTURE(formula);
    CHECK(error_of({formula, "x in [1, 2]", "y in [1, 2]"}).absolute.error == Interval(0));
  }
  CHECK(error_of_core("((! :precision binary32 x)) :pre (<= 0.1 x 100) (* x x)").absolute.error == Interval(0));
}

TEST_CASE("halving is not exact among the subnormals") {
  CHECK(error_of({"x/2", "x in [0, 1]"}, {Precision::binary32}).absolute.error.hi() == 0x1p-150);
  CHECK(error_of({"x/2", "x in [0, 1e-44]"}, {Precision::binary32}).absolute.error == Interval(0x1p-150));
}

TEST_CASE("a literal is rounded once, and constants are not folded") {
  const Interval error = error_of({"0.1 + 0.2"}).absolute.error;
  CHECK(error.intersects(Interval::parse("4.44089209850062616169452667236328125e-17")));
  CHECK(error.width() < 1e-30);
  CHECK(error_of({"(1e17 + 1) - 1e17"}).absolute.error == Interval(1));
  // Through a double, this would be a tie and go down.
  CHECK(error_of({"floor(1024*1.00048828125000000001)"}, {Precision::binary16}).absolute.error == Interval(1));
  CHECK(error_of_core("() :precision binary16 (digits 4097 -12 2)").absolute.error == Interval(0x1p-12));
}

TEST_CASE("precisions are honoured") {
  const std::string sum = "(x) :precision binary32 :pre (<= 1 x 2) ";
  CHECK(error_of_core(sum + "(+ x 1)").absolute.error == Interval(0x1p-23));
  CHECK(error_of_core(sum + "(+ x 1)", {Precision::bfloat16}).absolute.error == Interval(0x1p-7));
  CHECK(error_of_core(sum + "(! :precision binary64 (+ x 1))").absolute.error == Interval(0));
  CHECK(error_of_core(sum + "(! :precision real (/ x 3))").absolute.error == Interval(0));
  CHECK(error_of_core(sum + "(! :precision (float 5 16) (cast x))").absolute.error.hi() == 0x1p-11);
  CHECK(error_of_core(sum + "(+ x 1 -1)").absolute.error.lo() == 0x1p-23);
  for (const char* body : {"(! :precision binary80 (+ x 1))", "(! :round toZero (+ x 1))"})
    CHECK_THROWS_AS(error_of_core(sum + body), Error);
}

TEST_CASE("a loop adds up the errors of each place") {
  const Roundoff result = error_of_core("(x) :pre (<= 1 x 1.5) (for ([i 100]) ([s x (+ s 0.001)]) s)");
  REQUIRE(result.sources.size() == 2);
  CHECK(result.sources[0].place.text == "(+ s 0.001)");
  CHECK(result.sources[0].error == 100 * 0x1p-53);
  CHECK(result.absolute.error.lo() > 1e-15);
}

TEST_CASE("the bound of a stable filter does not grow with its length") {
  const Roundoff result = error_of_core(
      "(u) :precision binary16 :pre (<= 1 u 2) (for ([i 200]) ([y 0 (+ (- (* 1.5 y) (* 0.75 z)) u)] [z 0 y]) y)");
  const detail::FloatFormat& half = detail::float_formats.front();
  double worst = 0;
  for (int k = 0; k <= 1024; ++k) {
    const double u = 1 + k / 1024.0;
    double y = 0, z = 0;
    for (int i = 0; i < 200; ++i)
      z = std::exchange(y, half.nearest(half.nearest(half.nearest(1.5 * y) - half.nearest(0.75 * z)) + u));
    // Over the reals, y is within 1e-11 of 4u by now.
    worst = std::max(worst, std::abs(y - 4 * u));
  }
  CHECK(result.absolute.error.intersects(worst + Interval(-1e-11, 1e-11)));
  CHECK(result.absolute.error.hi() < 8 * worst);
}

TEST_CASE("a branch guards its operations, and a jump counts where the test can go both ways") {
  CHECK(error_of({"if(x*y - 1 > 0, sqrt(x*y - 1), 0)", "x in [0, 2]", "y in [0, 2]"}).absolute.error.hi() < 2e-8);
  CHECK(error_of({"if(x > 1 and x < 2, sqrt(x - 1)*sqrt(2 - x), 0)", "x in [0, 3]"}).absolute.error.hi() < 1e-15);
  CHECK(error_of({"if(x + 1 > y, x + 1 - y, 0)", "x in [0, 1]", "y in [1, 2]"}).absolute.error.hi() < 1e-15);
  CHECK(error_of({"if(x < 0.1, 0, 1)", "x in [0, 1]"}, {.real_inputs = true}).absolute.error.hi() == 1);
  CHECK(error_of({"if(x < 0.1, 0, 1)", "x in [0, 1]"}).absolute.error == Interval(0));
  CHECK(error_of({"if(x < 0.3, 0, 1)", "x in [0, 1]"}).absolute.error == Interval(1));
}

TEST_CASE("constraints and open ends exclude exceptions") {
  const Roundoff triangle =
      error_of({"sqrt((x + y)/2 - z/2)", "x in [1, 9]", "y in [1, 9]", "z in [1, 9]", "x + y >= z + 1e-6"});
  CHECK(triangle.status == Status::converged);
  CHECK(error_of({"log(x)", "0 < x <= 1"}).exception_free);
  CHECK(error_of_core("(x) :pre (< 0 x 1) (log x)").exception_free);
  CHECK(!error_of({"log(x)", "x in [0, 1]"}).exception_free);
  CHECK(error_of({"x*x", "x in [0, 1]", "x >= 2"}).status == Status::infeasible);
}

TEST_CASE("an exception is reported with its operation") {
  const Roundoff result = error_of({"1 + x*x", "x in [1, 300]"}, {Precision::binary16});
  CHECK(result.status == Status::unproved);
  REQUIRE(result.hazards.size() == 1);
  CHECK(result.hazards[0].exception == Exception::overflow);
  CHECK(result.hazards[0].place.operation == "*");
  CHECK(result.hazards[0].occurs);
  CHECK(result.hazards[0].where[0].lo() >= 256);
}

TEST_CASE("each operation is shown with its operands") {
  const Roundoff result = error_of({"exp(-x^2/3)*2.1e-1 - (x + 0.3)/(y*y + 1)", "x in [1, 2]", "y in [1, 2]"});
  std::set<std::string> texts;
  for (const ErrorSource& source : result.sources) texts.insert(source.place.text);
  CHECK(texts == std::set<std::string>{"x^2", "x^2/3", "exp(-x^2/3)", "2.1e-1", "exp(-x^2/3)*2.1e-1", "0.3", "x + 0.3",
                                       "y*y", "y*y + 1", "(x + 0.3)/(y*y + 1)",
                                       "exp(-x^2/3)*2.1e-1 - (x + 0.3)/(y*y + 1)"});
}

TEST_CASE("library functions have the accuracy that is assumed") {
  for (const char* formula : {"exp(x)", "gamma(x + 0)", "lgamma(4*x)"}) {
    CAPTURE(formula);
    const Interval exact = error_of({formula, "x in [1, 1.5]"}, {.function_ulps = 0.5}).absolute.error;
    CHECK(exact.lo() > 0.25 * exact.hi());
    CHECK(error_of({formula, "x in [1, 1.5]"}, {.function_ulps = 2}).absolute.error.hi() >= 4 * exact.hi());
  }
}

TEST_CASE("an error that swamps the argument of a sine costs no more than its range") {
  CHECK(Interval(1.5, 2.001).contains(error_of({"sin(1e30*x)", "x in [1, 2]"}).absolute.error));
}

TEST_CASE("relative and ulp errors") {
  const FloatProgram program(Input{{"x*y", "x in [1, 100]", "y in [1, 100]"}});
  const Roundoff result = roundoff(program, {.measure = ErrorMeasure::relative});
  CHECK(result.status == Status::converged);
  CHECK(Interval(0.9 * 0x1p-53, 1.02 * 0x1p-53).contains(result.relative.error));
  CHECK(Interval(0.49, 0.5).contains(error_of({"x*y", "x in [1, 1.2]", "y in [1.1, 1.5]"}).ulps.error));
}

TEST_CASE("a traced function has the error that the same code makes in floats") {
  const auto body = [](const auto& x) { return sqrt(x[0] * x[0] + 1) - x[0] / 3; };
  const Roundoff result = roundoff(FloatProgram(Function::trace(1, body), Box{{1, 50}}, {Precision::binary32}));
  REQUIRE(result.absolute.witness);
  const double x = result.absolute.witness.value_or(Box{0}).front().lo();
  const auto narrow = static_cast<float>(x);
  const float computed = std::sqrt(narrow * narrow + 1) - narrow / 3;
  const Interval error = abs(body(Box{x}) - static_cast<double>(computed));
  CHECK(error.hi() >= result.absolute.error.lo());
  CHECK(error.lo() <= result.absolute.error.lo() * 1.0001);
  CHECK(result.absolute.error.hi() <= 1.5 * error.lo());
}

TEST_CASE("the answer depends neither on threads nor on the rounding mode, and survives limits") {
  const FloatProgram program(Input{{"sin(x*y)/(x + y)", "x in [0.1, 3]", "y in [0.1, 3]"}});
  const Roundoff one = roundoff(program, {{.rel = 1e-3, .threads = 1}});
  std::fesetround(FE_UPWARD);
  const Roundoff three = roundoff(program, {{.rel = 1e-3, .threads = 3}});
  std::fesetround(FE_TONEAREST);
  CHECK(one.absolute.error == three.absolute.error);
  CHECK(one.boxes == three.boxes);
  for (const SearchOptions& options : {SearchOptions{.timeout = 0}, SearchOptions{.max_boxes = 3}}) {
    const Roundoff cut = roundoff(program, {options, ErrorMeasure::absolute, 0});
    CHECK(cut.status == Status::limit);
    CHECK(cut.absolute.error.intersects(one.absolute.error));
  }
}

}  // namespace pincer::test
