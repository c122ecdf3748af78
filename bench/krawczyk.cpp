// Kashiwagi's experiment: how often one Krawczyk test succeeds from a random start near a root, for each rule for the
// radius of the candidate box, by the start's distance from the root in the maximum norm.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "pincer/solve.hpp"

using namespace pincer;

namespace {

constexpr int starts = 10'000;
constexpr double spread = 0.2;
constexpr int bands = 4;

struct Case {
  std::string name;
  std::vector<std::string> variables, formulas;
  std::vector<double> root;
};

const std::vector<Case>& cases() {
  static const std::vector<Case> all{
      {"Himmelblau",
       {"x", "y"},
       {"4*x^3 + 4*x*y + 2*y^2 - 42*x - 14", "4*y^3 + 4*x*y + 2*x^2 - 26*y - 22"},
       {-0.127961, -1.95371}},
      {"Kincox",
       {"c1", "c2", "s1", "s2"},
       {"6*(c1*c2 - s1*s2) + 10*c1 - 1", "6*(c1*s2 + c2*s1) + 10*s1 - 4", "c1^2 + s1^2 - 1", "c2^2 + s2^2 - 1"},
       {0.420113, -0.991667, 0.907472, 0.12883}},
      {"Bellido",
       {"z1", "z2", "z3", "z4", "z5", "z6", "z7", "z8", "z9"},
       {"(z1-6)^2 + z2^2 + z3^2 - 104", "z4^2 + (z5-6)^2 + z6^2 - 104", "z7^2 + (z8-12)^2 + (z9-6)^2 - 80",
        "z1*(z4-6) + z5*(z2-6) + z3*z6 - 52", "z1*(z7-6) + z8*(z2-12) + z9*(z3-6) + 64",
        "z4*z7 + z8*(z5-12) + z9*(z6-6) - 6*z5 + 32", "2*z2 + 2*z3 - 2*z6 - z4 - z5 - z7 - z9 + 18",
        "z1 + z2 + 2*z3 + 2*z4 + 2*z6 - 2*z7 + z8 - z9 - 38", "z1 + z3 + z5 - z6 + 2*z7 - 2*z8 - 2*z4 + 8"},
       {9.39167, 9.24763, 2.64156, 7.96267, 5.195, 6.32043, 5.01331, 6.50454, 10.9666}},
      {"circle and line", {"x", "y"}, {"x^2 + y^2 - 1", "x - y"}, {0.707107, 0.707107}},
      {"x scaled by 2", {"x", "y"}, {"(2*x)^2 + y^2 - 1", "2*x - y"}, {0.353553, 0.707107}},
  };
  return all;
}

void report(const Case& problem, const char* label, RadiusRule rule) {
  std::vector<Function> functions;
  functions.reserve(problem.formulas.size());
  for (const std::string& formula : problem.formulas) functions.push_back(Function::parse(formula, problem.variables));
  const Equations equations(functions);
  std::mt19937_64 random(1);
  std::array<int, bands + 1> tried{}, proved{};
  for (int start = 0; start < starts; ++start) {
    std::vector<double> point = problem.root;
    double distance = 0;
    for (double& x : point) {
      const double offset = static_cast<double>(random() >> 11) * 0x1p-52 - 1;
      distance = std::max(distance, std::abs(offset));
      x += spread * offset;
    }
    const bool success = equations.test(point, rule).has_value();
    for (const int band : {std::min(static_cast<int>(distance * bands), bands - 1), bands}) {
      ++tried[band];
      proved[band] += success ? 1 : 0;
    }
  }
  fmt::print("| {} | {} |", problem.name, label);
  for (int band = 0; band <= bands; ++band) {
    fmt::print(" {} |", tried[band] == 0 ? "no start" : fmt::format("{:.1f}%", 100.0 * proved[band] / tried[band]));
  }
  fmt::print("\n");
}

}  // namespace

int main() {
  fmt::print("| System | Radius |");
  for (int band = 1; band <= bands; ++band) fmt::print(" to {:.2f} |", spread * band / bands);
  fmt::print(" all |\n|---|---|--:|--:|--:|--:|--:|\n");
  for (const Case& problem : cases()) {
    report(problem, "r + mean r", RadiusRule::kashiwagi);
    report(problem, "2 max r", RadiusRule::uniform);
    report(problem, "2 r", RadiusRule::proportional);
  }
}
