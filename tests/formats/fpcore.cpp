#include <cmath>

#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Interval core_at(const std::string& body, Interval x = 3, Interval y = -2) {
  return from_file("(FPCore (x (! :precision binary32 y)) " + body + ")").formulas.at(0)(Box{x, y});
}

Problem given(const std::string& precondition) { return from_file("(FPCore (x y) :pre " + precondition + " x)"); }

}  // namespace

TEST_CASE("FPCore has its meaning over the reals") {
  CHECK(core_at("(- (* x 3/4) (- y) -1.5e1)") == 15.25);
  CHECK(core_at("(let ([x y] [y x]) (- x y))") == -5);
  CHECK(core_at("(let* ([x y] [y x]) (- x y))") == 0);
  CHECK(core_at("(+ (let ([x 10]) x) x)") == 13);
  CHECK(core_at("(cast (! :precision binary32 (fma x y (digits 3 -1 2))))") == -4.5);
  CHECK(core_at("(+ (pow y 3) (fabs y) (fmax x y) (fdim y x) (copysign x y))") == -6);
  CHECK(core_at("(+ (round -2.5) (* 10 (trunc -2.5)) (* 100 (fmod -7 x)))") == -123);
  CHECK(core_at("0.1") == Interval::parse("0.1"));
  const std::pair<const char*, double> constants[] = {
      {"E", 2.718281828459045},      {"LOG2E", 1.442695040888963},      {"LOG10E", 0.434294481903252},
      {"LN2", 0.693147180559945},    {"LN10", 2.302585092994046},       {"PI", 3.141592653589793},
      {"PI_2", 1.570796326794897},   {"PI_4", 0.785398163397448},       {"M_1_PI", 0.318309886183791},
      {"M_2_PI", 0.636619772367581}, {"M_2_SQRTPI", 1.128379167095513}, {"SQRT2", 1.414213562373095},
      {"SQRT1_2", 0.707106781186548}};
  for (const auto& [name, value] : constants) CHECK((core_at(name) - value).magnitude() < 1e-14);
}

TEST_CASE("FPCore conditions") {
  CHECK(core_at("(if (< y 0 x) 1 0)") == 1);
  CHECK(core_at("(if (!= x y 3) 1 0)") == 0);
  CHECK(core_at("(let ([c (>= x 3)]) (if (and c (not FALSE)) 1 0))") == 1);
  CHECK(core_at("(if (if (< x 0) TRUE (<= y -2)) 1 0)") == 1);
  CHECK(core_at("(if (or (< y 0) (> (sqrt y) 1)) 1 (log y))") == 1);
}

TEST_CASE("the precondition gives the box, and the rest of it constraints") {
  const Problem box = given("(let ([k 2]) (and (<= -9 x 5) (>= 9 x (- k)) (< 1 y INFINITY) (<= 1 y) TRUE))");
  CHECK(box.constraints.empty());
  CHECK(box.variables[0].bounds.inner() == Interval(-2, 5));
  CHECK(box.variables[1].bounds.lower() == Interval(1, 1 + 0x1p-52));
  CHECK(given("(== x 2)").variables[0].bounds.outer() == 2);

  const Problem mixed = given("(and (<= 0 x y 4) (!= x 1) (or (< y 2) (== y 3)))");
  CHECK(mixed.variables[0].bounds.outer().lo() == 0);
  CHECK(mixed.variables[1].bounds.outer().hi() == 4);
  CHECK(is_feasible(mixed, {0, 1}));
  CHECK(is_feasible(mixed, {2, 3}));
  for (const Box& point : {Box{1, 3}, Box{0, 2}, Box{4, 3}}) CHECK(!is_feasible(mixed, point));
  CHECK(!is_feasible(given("(let ([x 5]) (<= x 1))"), {0, 0}));
}

TEST_CASE("problems are picked by name, and a bad one does not stop the others") {
  const ProblemFile file(R"(; A comment.
    (FPCore (n) :name "loop" (while (< i n) ([i 0 (+ i 1)]) i))
    (FPCore () :name "a \"b\"" :cite (one two) 1)
    (FPCore () 2) (FPCore third () 3) (FPCore () :name "loop" 4))");
  CHECK(file.names() == std::vector<std::string>{"loop", "a \"b\"", "#3", "third", "loop #5"});
  for (int k = 1; k <= 4; ++k) CHECK(file.problem(file.names()[k]).formulas.at(0)(Box{}) == k);
  check_says(refusal([&] { file.problem("loop"); }), ":2:30: in 'loop': this loop has no fixed count");
  check_says(refusal([&] { file.problem("thrid"); }), "did you mean 'third'");
  const std::string list = refusal([&] { file.problem(); });
  check_says(list, "--name");
  CHECK(list.ends_with("'third'\n  #5 'loop #5'"));
}

TEST_CASE("a bad FPCore is refused with its cause") {
  const std::pair<const char*, const char*> cases[] = {{"(x) (sine x))", "'sin'?"},
                                                       {"(x) (sin x x))", "takes 1 operand"},
                                                       {"(x) (isnan x))", "'isnan' is not supported"},
                                                       {"(x) (while TRUE ([y x y]) y))", "never ends"},
                                                       {"(x) (while (< i 3) ([i 0]) i))", "[name first next]"},
                                                       {"(x) (while (< i 3) i))", "expected a loop"},
                                                       {"(x) (for ([i x]) ([y 0 y]) y))", "no fixed count"},
                                                       {"(x) (for ([i 2.5]) ([y 0 y]) y))", "no fixed count"},
                                                       {"(x) (for ([i 2]) ([i 0 i]) i))", "declared twice"},
                                                       {"(x) (for ([i 2]) ([y 0 i]) i))", "'i'"},
                                                       {"(x) (for ([i 1e4] [j 1e4]) ([y 0 y]) y))", "1000000 rounds"},
                                                       {"(x) (tensor ([i 2]) x))", "tensor"},
                                                       {"(x) z)", "'z'"},
                                                       {"(x) (< x 1))", "condition"},
                                                       {"(x) (if x 1 2))", "expected a condition"},
                                                       {"(x x) x)", "declared twice"},
                                                       {"((v 3)) 1)", "tensor"},
                                                       {"(x) :name \"n\")", "body is missing"},
                                                       {"(x) x x x)", ":property"},
                                                       {"(x) (+ x 1)", "not closed"},
                                                       {"(x) (+ x 1])", "expected ')'"},
                                                       {"(x) x))", "closes nothing"},
                                                       {"(x) NAN)", "not a real"},
                                                       {"(x) :pre (<= 1 x 0) x)", "'x' is empty"},
                                                       {"(x) (let (x) x))", "[name value]"},
                                                       {"(x) :name \"n x)", "string is not closed"}};
  for (const auto& [rest, words] : cases) check_file_refused(std::string("(FPCore ") + rest, words);
  check_file_refused("; nothing\n", "no problem");
}

TEST_CASE("a loop with a fixed count is unrolled") {
  const auto at_three = [](const std::string& body) {
    return from_file("(FPCore (x) " + body + ")").formulas.at(0)(Box{3});
  };
  CHECK(at_three("(while (< i 4) ([i 0 (+ i 1)] [y x (+ y i)]) y)") == 9);
  CHECK(at_three("(while* (< i 4) ([i 0 (+ i 1)] [y x (+ y i)]) y)") == 13);
  CHECK(at_three("(while (< i 0) ([i 0 (+ i 1)] [x (* 2 x) 0] [y x 0]) (+ x y))") == 9);
  CHECK(at_three("(while* FALSE ([x (* 2 x) 0] [y x 0]) (+ x y))") == 12);
  CHECK(at_three("(+ (while (< i 2) ([i 0 (+ i 1)] [x x (* x x)]) x) x)") == 84);
  CHECK(at_three("(while (< t 1) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n)") == 10);
  CHECK(at_three("(while (<= t 1) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n)") == 11);
  CHECK(at_three("(for ([i 2] [j 3]) ([y 0 (+ (* 10 y) (+ (* x i) j))]) y)") == 12345);
  CHECK(at_three("(for* ([i 3]) ([a 1 (+ a b)] [b a (+ a b)]) b)") == 21);
  CHECK(at_three("(for ([i 3]) ([s 0 (for ([j i]) ([t s (+ t x)]) t)]) s)") == 9);
  CHECK(at_three("(tgamma (+ x 1))").contains(6));
  CHECK(at_three("(lgamma x)").intersects(log(Interval(2))));
}

TEST_CASE("a core may call another, which comes before an operation of the same name") {
  const auto at_three = [](const std::string& cores, const std::string& body) {
    return from_file("(FPCore main (x) " + body + ") " + cores, "main").formulas.at(0)(Box{3});
  };
  CHECK(at_three("(FPCore sqr (x) (* 2 x))", "(sqr (sqr x))") == 12);
  CHECK(at_three("(FPCore sign (a b) (- a b)) (FPCore exp (x) (sign 1 x))", "(+ (exp 8) x)") == -4);
  CHECK(at_three("(FPCore small (x) (< x 5))", "(if (small x) 1 0)") == 1);
  CHECK(at_three("(FPCore hypot (x y) (hypot x y))", "(hypot x 0)") == 3);
  CHECK(at_three("(FPCore Sqr (x) 0)", "(sqr x)") == 9);
  const std::pair<const char*, const char*> cases[] = {
      {"(FPCore sqr (y) x)", "'x' is neither"},
      {"(FPCore sqr (y z) y)", "takes 2 operands"},
      {"(FPCore sqr (y) (if (< y 0) 1 (sqr (- y 1))))", "calls itself"},
      {"(FPCore sqr (y) (main y))", "calls itself"},
      {"(FPCore sqr (y) 1) (FPCore sqr (y) 2)", "several cores"},
      {"(FPCore sqr)", "list of arguments"}};
  for (const auto& refused : cases) check_says(refusal([&] { at_three(refused.first, "(sqr x)"); }), refused.second);
}

TEST_CASE("pow, nearbyint and remainder have the values that they have in C") {
  const auto is_near = [](Interval x, double y) { return !x.is_empty() && (x - y).magnitude() < 1e-13; };
  for (int i = -9; i <= 9; ++i) {
    const double x = i / 2.0;
    CHECK(core_at("(nearbyint (/ x 2))", x) == std::nearbyint(x / 2));
    for (const double y : {-3.0, -2.0, -0.5, 0.0, 1.0, 1.5, 2.0, 3.0}) {
      const Interval power = core_at("(pow x y)", x, y), remainder = core_at("(remainder x y)", x, y);
      CHECK((std::isfinite(std::pow(x, y)) ? is_near(power, std::pow(x, y)) : power.is_empty()));
      CHECK((y != 0 ? is_near(remainder, std::remainder(x, y)) : remainder.is_empty()));
    }
  }
}

TEST_CASE("a comparison with INFINITY keeps the domain of its other operand") {
  for (const char* precondition : {"(< (sqrt x) INFINITY)", "(> INFINITY (sqrt x) (- INFINITY))",
                                   "(!= (sqrt x) INFINITY)", "(not (>= (sqrt x) INFINITY))"}) {
    CHECK(is_feasible(given(precondition), {0, 0}));
    CHECK(!is_feasible(given(precondition), {-1, 0}));
  }
  CHECK(!is_feasible(given("(< INFINITY x)"), {0, 0}));
  CHECK(given("(let ([INFINITY 5]) (<= x INFINITY))").variables[0].bounds.outer().hi() == 5);
}

TEST_CASE("an argument of integer precision is a whole variable") {
  for (const char* start : {"((! :precision integer n))", "(n) :precision integer"}) {
    const Bounds bounds = from_file(std::string("(FPCore ") + start + " :pre (< 0 n 4.5) n)").variables.at(0).bounds;
    CHECK(bounds.is_discrete());
    CHECK(bounds.outer() == Interval(1, 4));
  }
  check_says(refusal([] { from_file("(FPCore f ((! :precision integer n)) n) (FPCore (x) (f x))", "#2"); }),
             ":precision integer");
}

TEST_CASE("integer precision is refused wherever it would change the question, and e is not E") {
  for (const char* rest : {"(x) (! :precision integer (/ x 2)))", "(x) (! :precision integer (cast x)))",
                           "(x) :pre (! :precision integer (< (/ x 2) 1)) x)", "() :precision integer 1.5)"}) {
    check_file_refused(std::string("(FPCore ") + rest, ":precision integer");
  }
  CHECK(core_at("(* 1/2 (! :precision integer (+ (floor x) 1)))") == 2);
  check_file_refused("(FPCore (x) (* e x))", "written E");
  CHECK(core_at("(let ([e 1]) (floor (+ e E)))") == 3);
}
