// Random formulas, written in each language with as few brackets as it allows, keep their value.
#include <random>

#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

enum Binding { sum, product, signed_term, power, atom };

struct Written {
  Interval value;
  Binding binding;
  std::string formula, minibex, fpcore;

  Written at_least(Binding needed) const {
    return binding >= needed ? *this : Written{value, atom, "(" + formula + ")", "(" + minibex + ")", fpcore};
  }
};

Written binary(Interval value, Binding binding, const Written& a, const std::string& op, const Written& b) {
  const Written left = a.at_least(binding), right = b.at_least(binding == sum ? product : signed_term);
  const std::string minibex_right = b.at_least(op == "/" ? power : binding == sum ? product : signed_term).minibex;
  return {value, binding, left.formula + op + right.formula, left.minibex + op + minibex_right,
          "(" + op + " " + a.fpcore + " " + b.fpcore + ")"};
}

Written random_formula(std::mt19937& random, int depth) {
  if (depth == 0) {
    const std::string leaves[] = {"x", "0.3", "7", "1.5e-1"};
    const std::string& leaf = leaves[random() % 4];
    return {leaf == "x" ? Interval(1.25) : Interval::parse(leaf), atom, leaf, leaf, leaf};
  }
  const Written a = random_formula(random, depth - 1), b = random_formula(random, static_cast<int>(random() % depth));
  const Written negated = a.at_least(signed_term), base = a.at_least(atom);
  switch (random() % 7) {
    case 0: return binary(a.value + b.value, sum, a, "+", b);
    case 1: return binary(a.value - b.value, sum, a, "-", b);
    case 2: return binary(a.value * b.value, product, a, "*", b);
    case 3: return b.value.contains(0.0) ? a : binary(a.value / b.value, product, a, "/", b);
    case 4: return {-a.value, signed_term, "-" + negated.formula, "-" + negated.minibex, "(- " + a.fpcore + ")"};
    case 5: return {sqr(a.value), power, base.formula + "²", base.minibex + "^2", "(pow " + a.fpcore + " 2)"};
    default:
      return {atan(a.value), atom, "atan(" + a.formula + ")", "atan(" + a.minibex + ")", "(atan " + a.fpcore + ")"};
  }
}

}  // namespace

TEST_CASE("the three languages agree with the tree that a formula was written from") {
  std::mt19937 random(5);
  for (int trial = 0; trial < 1000; ++trial) {
    const Written written = random_formula(random, 6);
    CAPTURE(written.formula);
    for (const Function& f :
         {Function::parse(written.formula, {"x"}), from_file("variables x; minimize " + written.minibex).formulas.at(0),
          from_file("(FPCore (x) " + written.fpcore + ")").formulas.at(0)}) {
      const Interval value = f(Box{1.25});
      CHECK(value.intersects(written.value));
      CHECK(value.width() <= 4 * written.value.width() + 1e-14 * written.value.magnitude());
    }
  }
}
