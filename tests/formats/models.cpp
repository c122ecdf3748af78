// Definitions, suffixes, complex quantities, derivatives, and files of statements.
#include <complex>

#include "pincer/bvp.hpp"
#include "reading.hpp"
#include "support/random.hpp"

namespace pincer::test {
namespace {

using Statements = std::vector<std::string>;

// The one formula must enclose this value narrowly at a point.
void check_model(const Statements& statements, const Box& point, double wanted) {
  CAPTURE(statements.front());
  const Problem problem = read_statements(statements);
  REQUIRE(problem.formulas.size() == 1);
  const Interval value = problem.formulas[0](point);
  CHECK_MESSAGE(abs(value - wanted).hi() <= 1e-11 * (1 + std::abs(wanted)), value, " is not ", wanted);
}

std::string refusal_of_model(const Statements& statements) {
  const std::string message = refusal([&] { read_statements(statements); });
  return message.substr(0, message.find('\n'));
}

std::string notes_of(const Statements& statements, Undeclared undeclared = Undeclared::refused) {
  std::string all;
  for (const std::string& note : read_with_notes(statements, {}, undeclared).notes) all += note;
  return all;
}

TEST_CASE("definitions come in any order, and are substituted") {
  check_model({"par(g, 3)", "let par(a, b) = a*b/(a + b)", "g = h + 1", "h = x^2", "x in [0, 9]"}, {2}, 15.0 / 8);
  check_model({"f(2) + x", "let f(x) = 10*x", "x in [0, 9]"}, {1}, 21);
  check_model({"y = 2*x", "x in [0, 9]"}, {3}, 6);
  check_model({"sum(k = 0:1, v[k])", "v[0] in [0, 9]", "v[1] in [0, 9]"}, {1, 2}, 3);
  CHECK(read_statements({"y", "y = 2*x", "x in [0, 1]", "y in [0, 1]"}).constraints.size() == 1);
  CHECK(read_statements({"y = 2*x"}, {}, Undeclared::unbounded).variables.size() == 2);
  check_says(refusal_of_model({"a", "let a = b", "let b = a"}), "in terms of itself");
  check_says(refusal_of_model({"f(1)", "let f(x) = f(x)"}), "itself");
  check_says(refusal_of_model({"a", "let a = 1", "let a = 2"}), "declared twice");
  check_says(refusal_of_model({"f(1, 2)", "let f(x) = x"}), "takes 1 argument");
  check_says(refusal_of_model({"g", "let g = 25 +0.1 -0.05"}), "tolerance");
}

TEST_CASE("a long chain of definitions does not nest") {
  Statements chain{"g5000", "g0 in [0, 1]"};
  for (int k = 5000; k > 0; --k) chain.push_back("g" + std::to_string(k) + " = g" + std::to_string(k - 1) + " + 1");
  check_model(chain, {1}, 5001);
}

TEST_CASE("a name needs no range in a constraint, but does in a formula") {
  const Problem problem = read_statements({"x + y", "x^2 + y^2 <= 1"});
  CHECK(problem.variables.size() == 2);
  CHECK(problem.variables[1].bounds.outer().is_entire());
  check_says(refusal_of_model({"x + y", "x^2 <= 1"}), "'y' is not a variable");
}

TEST_CASE("a suffix is exact, unless it is a name") {
  CHECK(read_constant("4.7k") == Interval(4700));
  CHECK(read_constant("2.5M + 1G + 1T") == Interval(1001002500000));
  for (const auto& [text, decimal] : {std::pair{"3f", "3e-15"},
                                      {"3p", "3e-12"},
                                      {"3n", "3e-9"},
                                      {"3u", "3e-6"},
                                      {"3µ", "3e-6"},
                                      {"3m", "3e-3"},
                                      {"3ppm", "3e-6"}})
    CHECK(read_constant(text) == read_constant(decimal));
  check_model({"sin(30deg) + cos(60°)"}, {}, 1);
  CHECK(read_bounds("2M +- 50ppm").outer() == Interval(1999900, 2000100));
  CHECK(read_bounds("0 +- 500000ppm").outer() == Interval(-0.5, 0.5));
  CHECK(read_bounds("-3..2").outer() == Interval(-3, 2));
  check_says(refusal_of_model({"2k", "k in [0, 1]"}), "'2*k', and for the number '2e3'");
}

TEST_CASE("complex formulas agree with std::complex") {
  using Complex = std::complex<double>;
  Random random(171);
  for (int trial = 0; trial < iterations(20); ++trial) {
    const double x = random.uniform(-2, 2), y = random.uniform(-2, 2);
    const Complex z(x, y), a = 1.0 + z * z, b = z - Complex(0, 3), h = a / (b * b * b);
    const auto check = [&](const char* formula, double wanted) {
      check_model({formula, "x in [-2, 2]", "y in [-2, 2]", "z = x + j*y", "h = (1 + z^2)/(z - 3i)^3"}, {x, y}, wanted);
    };
    check("re(h)", h.real());
    check("im(conj(h))", -h.imag());
    check("abs(h)", std::abs(h));
    check("db(h)", 20 * std::log10(std::abs(h)));
    check("arg(h)", std::arg(h));
    check("phase(h)", std::arg(a) - 3 * std::arg(b));
    check("im(exp(z)*sqrt(z) + log(z)/cosh(z))", (std::exp(z) * std::sqrt(z) + std::log(z) / std::cosh(z)).imag());
    check("re(z^0.3 + 2^z)", (std::pow(z, 0.3) + std::pow(2.0, z)).real());
    check("diff(re(z^3), x)", (3.0 * z * z).real());
  }
  check_model({"j^2", "j in [0, 9]"}, {3}, 9);
  check_says(refusal_of_model({"1 + 2j"}), "complex");
  CHECK(read_statements({"abs(1/(1/(j*x)))", "x in [0, 1]"}).formulas[0](Box{0}).is_empty());
}

TEST_CASE("a derivative is partial, and has a value only where its formula has") {
  check_model({"diff(x*sin(x), x)", "x in [0, 9]"}, {2}, std::sin(2) + 2 * std::cos(2));
  check_model({"diff(g, x, 2, y)", "g = x^3*y^2", "x in [0, 9]", "y in [0, 9]"}, {2, 3}, 72);
  CHECK(read_statements({"diff(log(x), x)", "x in [-2, 2]"}).formulas[0](Box{-1}).is_empty());
  check_says(refusal_of_model({"diff(y, x)", "y^2 = x", "x in [1, 2]"}), "holds other variables still");
}

TEST_CASE("pasted functions mean what they do where they come from") {
  for (const auto& [formula, wanted] :
       std::vector<std::pair<std::string, double>>{{"np.sqrt(4) + math.pi", 2 + std::acos(-1)},
                                                   {"clip(5, 0, 1) + clamp(-5, -2, 1)", -1},
                                                   {"mod(-1, 3)", 2},
                                                   {"round(2.5)", 3},
                                                   {"np.round(2.5)", 2},
                                                   {"sinc(0) + sinc(2)", 1 + std::sin(2) / 2},
                                                   {"np.sinc(1)", 0},
                                                   {"cot(1)*tan(1) + sec(1)*cos(1) + csc(1)*sin(1)", 3},
                                                   {"coth(1)*tanh(1) + sech(1)*cosh(1) + csch(1)*sinh(1)", 3},
                                                   {"if(1 < 2 && 3 < 2, 1, 0)", 0}})
    check_model({formula}, {}, wanted);
}

TEST_CASE("advice never changes the meaning") {
  for (const auto& [text, advice] : std::vector<std::pair<std::string, std::string>>{{"1d-3", "'1e-3'"},
                                                                                     {"4k7", "'4.7k'"},
                                                                                     {"10uF", "'10u'"},
                                                                                     {"1meg", "'1M'"},
                                                                                     {"x in [0 1]", "comma"},
                                                                                     {"1_000", "not grouped"},
                                                                                     {"5 mod 2", "mod(a, b)"},
                                                                                     {"1/2x", "brackets"},
                                                                                     {"e^2x", "brackets"},
                                                                                     {"sin 2*x", "around its argument"},
                                                                                     {"cosec(1)", "let f(x)"},
                                                                                     {"acot(1)", "let f(x)"}}) {
    const std::string message = refusal_of_model({text});
    check_says(message, advice);
    CHECK_MESSAGE(message.find("for a product, write") == std::string::npos, message);
    CHECK_MESSAGE(message.find("did you mean") == std::string::npos, message);
  }
}

TEST_CASE("a note tells of a reading that may surprise") {
  check_says(notes_of({"i^2*r", "r in [1, 2]"}), "imaginary unit");
  check_says(notes_of({"abs(1 + j*w) = 2"}, Undeclared::unbounded), "'j' was read as an unknown");
  check_says(notes_of({"1.0f*x", "x in [1, 2]"}), "femto");
  check_says(notes_of({"g", "g = a +- 1", "a = 3"}), "arithmetic");
  CHECK(notes_of({"abs(1 + j*w*c)", "w in [1, 2]", "c in 1.5f +- 1%"}).empty());
  CHECK(notes_of({"i*r = 2", "r = 1"}, Undeclared::unbounded).empty());
}

TEST_CASE("files of statements mix with typed ones, which replace their ranges") {
  const ProblemFile model("# A model\r\ng = 2*x;  # twice\r\n\r\nx in 25 +0.1 -0.05\r\nk = 3\r\n", "model.txt");
  const Reading plain = read_input({.statements = {"g*k"}, .files = {model}});
  CHECK(plain.problem.formulas[0](Box{1}) == Interval(6));
  CHECK(plain.nominal == std::vector{25.0});
  const Problem replaced = read_input({.statements = {"g*k", "x in [0, 1]", "k = 5"}, .files = {model}}).problem;
  CHECK(replaced.variables[0].bounds.outer() == Interval(0, 1));
  CHECK(replaced.constraints.empty());
  CHECK(replaced.formulas[0](Box{1}) == Interval(10));
  check_says(refusal([] { ProblemFile("x in [0, 1]\n\nx + (\n", "model.txt").problem(); }), "model.txt:3:");
}

TEST_CASE("typed bounds on what a file defines are constraints, but a range replaces a constant") {
  const auto with = [](const char* file, const Statements& typed) {
    return read_input({.statements = typed, .files = {ProblemFile(file)}});
  };
  for (const char* file : {"g = 2*x\nx in [0, 1]", "let g = 2*x\nx in [0, 1]"}) {
    const Problem problem = with(file, {"0.5 <= g <= 1"}).problem;
    REQUIRE(problem.variables.size() == 1);
    CHECK((is_feasible(problem, {0.5}) && !is_feasible(problem, {0.75})));
  }
  check_says(with("let g = 2*x\nx in [0, 1]", {"g", "g in [0, 1]"}).notes.at(0), "replaces its definition");
  for (const char* file : {"f = 900", "let f = 900"}) {
    const Reading reading = with(file, {"f", "f in [1, 2]"});
    CHECK((reading.problem.constraints.empty() && reading.notes.empty()));
  }
  CHECK(with("f = 1.5\nf in [0, 9]", {"f", "f in [1, 2]"}).problem.constraints.size() == 1);
  check_says(read_input({.statements = {"0 <= g <= 2", "g = 2*x", "x in [0, 1]"}, .states_ends = true}).notes.at(0),
             "is a claim");
}

TEST_CASE("a boundary value problem takes definitions and files") {
  const ProblemFile model("let sq(u) = u*u\ny'' = k*sq(t)  # the equation\ny(0) = 0\n");
  const BoundaryValueProblem problem = read_bvp_input({.statements = {"y(k) = sq(k)", "let k = 3"}, .files = {model}});
  CHECK(problem.f(Box{2, 0}) == Interval(12));
  CHECK(domain_of(problem) == Interval(0, 3));
  check_says(refusal([] { read_bvp({"y'' = k", "y(0) = 0", "y(1) = z < 1", "let k = 1"}); }), "not a value");
}

}  // namespace
}  // namespace pincer::test
