#include <cfenv>

#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

Interval at(std::string_view formula, Interval x = 3, Interval y = -2) {
  return Function::parse(formula, {"x", "y"})(Box{x, y});
}

void check_value(const std::string& formula, double value) { CHECK_MESSAGE(at(formula) == value, formula); }

}  // namespace

TEST_CASE("operators bind as in mathematics") {
  const std::pair<const char*, double> cases[] = {{"-x^2", -9},
                                                  {"2^3^2", 512},
                                                  {"2**3**2", 512},
                                                  {"8/-2*2", -8},
                                                  {"2^-1*4", 2},
                                                  {"x - y - 1", 4},
                                                  {"12/x/2", 2},
                                                  {"--x", 3},
                                                  {"x+-y", 5},
                                                  {"x +- y^2", -1},
                                                  {"-2^-2", -0.25},
                                                  {"y^3", -8},
                                                  {"y^(0.1*20)", 4},
                                                  {"1 + 2*x^2", 19},
                                                  {"+-+x", -3},
                                                  {"0x1.8p1 + 0x10", 19},
                                                  {"5. + .5 + 1.E1", 15.5}};
  for (const auto& [formula, value] : cases) check_value(formula, value);
  CHECK(at("(-2)^x").is_empty());
}

TEST_CASE("formulas are read as they are pasted") {
  CHECK(at("(8·x − x² − 16)×(x\u00a0–\u20091) ÷ 2") == -1);
  CHECK(at("y⁻² + x¹⁰") == 59049.25);
  CHECK(at("2.5×10² + √(x + 1) + 25e−2") == 252.25);
  CHECK(at("ABS(y) + Max(1, x, 2) + min(0,5)") == 5);
  CHECK(at("π") == Interval::pi());
  CHECK(at("ln(x) + arctan(y)") == log(Interval(3)) + atan(Interval(-2)));
  CHECK(at("e^x") == exp(Interval(3)));
  CHECK(at("sum(i = 1:4, i*x)") == 30);
  CHECK(Function::parse("θ₁*e + y''", {"θ₁", "e", "y''"})(Box{2, 3, 1}) == 7);
}

TEST_CASE("a decimal means exactly that decimal, in any rounding mode") {
  const Interval tenth(0x1.9999999999999p-4, 0x1.999999999999ap-4);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TONEAREST}) {
    std::fesetround(mode);
    CHECK(at("0.1") == tenth);
    CHECK(read_constant("1/10") == tenth);
    CHECK(std::fegetround() == mode);
  }
  CHECK(at("9007199254740993") == Interval(0x1p53, 0x1p53 + 2));
}

TEST_CASE("if takes the branch that its condition says, also at the boundary") {
  struct Case {
    const char* condition;
    double below, on, above;
  };
  for (const Case& c : {Case{"x < 1", 1, 0, 0},
                        {"x <= 1", 1, 1, 0},
                        {"x > 1", 0, 0, 1},
                        {"x ≥ 1", 0, 1, 1},
                        {"x == 1", 0, 1, 0},
                        {"x != 1", 1, 0, 1},
                        {"0 < x <= 1", 0, 1, 0},
                        {"x in [1, inf]", 0, 1, 1},
                        {"x < 1 or x >= 2", 1, 0, 1},
                        {"x >= 1 and not(x = 2)", 0, 1, 0},
                        {"x < 1 or sqrt(x - 1) > 0", 1, 0, 1},
                        {"x < 1 or x > 1 and x > 5", 1, 0, 0}}) {
    const std::string formula = std::string("if(") + c.condition + ", 1, 0)";
    CAPTURE(formula);
    CHECK(at(formula, 0) == c.below);
    CHECK(at(formula, 1) == c.on);
    CHECK(at(formula, 2) == c.above);
  }
  CHECK(at("if(y < 0, -y, sqrt(y))") == 2);
}

TEST_CASE("a bad formula is refused with its cause") {
  const std::pair<const char*, const char*> cases[] = {{"2x", "'2*x'"},
                                                       {"2(x + 1)", "'2*('"},
                                                       {"x(y + 1)", "'x*(...)'"},
                                                       {"x²y", "product"},
                                                       {"sin²(x)", "'sin(x)^2'"},
                                                       {"Sqrt[x]", "'Sqrt(x)'"},
                                                       {"sin x", "'sin(x)'"},
                                                       {"sine(x)", "'sin'?"},
                                                       {"sqtr(x)", "'sqrt'?"},
                                                       {"atan2(x)", "takes 2 arguments"},
                                                       {"max(x)", "takes 2"},
                                                       {"0,5*x", "comma"},
                                                       {"sin(0,5)", "comma"},
                                                       {"max(x, 0,5)", "comma"},
                                                       {"(x + 1", "')'"},
                                                       {"x + 1)", "closes no"},
                                                       {"x +", "text ends"},
                                                       {"", "text ends"},
                                                       {"|x|", "abs(x)"},
                                                       {"x ⊕ y", "U+2295"},
                                                       {"1.2.3", "decimal point"},
                                                       {"x + z", "'z'"},
                                                       {"nan", "not a real"},
                                                       {"x + inf", "end of a range"},
                                                       {"x < 1", "condition"},
                                                       {"if(x, 1, 2)", "comparison"},
                                                       {"[2, 1]*x", "empty"},
                                                       {"[x, 5]", "constant"},
                                                       {"√x^2", "ambiguous"},
                                                       {"x ± 1", "range"}};
  for (const auto& entry : cases) check_says(refusal([&] { at(entry.first); }), entry.second);
}

TEST_CASE("the caret stands under the place, counted in characters") {
  CHECK(refusal([] { at("π − x + * 2"); }) ==
        "column 9: expected a number, a name or '(', but found '*'\n  π − x + * 2\n          ^");
  const std::string long_line = refusal([] { at(repeated("x + ", 1000) + "\033" + repeated(" + x", 1000)); });
  check_says(long_line, "column 4001");
  CHECK(long_line.size() < 300);
  CHECK(long_line.find('\033') == std::string::npos);
}
