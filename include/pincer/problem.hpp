#pragma once

#include <string>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer {

struct Variable {
  std::string name;
  Bounds bounds{};
};

enum class Relation { less_equal, less, equal };

/// function <= 0, function < 0 or function = 0. It fails where the function has no value.
struct Constraint {
  Function function;
  Relation relation = Relation::less_equal;
};

/// Formulas and constraints over the same variables: what a command line or a problem file states.
struct Problem {
  std::vector<Variable> variables{};
  std::vector<Function> formulas{};
  std::vector<Constraint> constraints{};
};

/// Variables named x1, x2, ... that range over a box.
std::vector<Variable> variables_of(const Box& box);

}  // namespace pincer
