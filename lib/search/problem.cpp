#include "pincer/problem.hpp"

namespace pincer {

std::vector<Variable> variables_of(const Box& box) {
  std::vector<Variable> variables;
  variables.reserve(box.size());
  for (const Interval side : box) variables.push_back({"x" + std::to_string(variables.size() + 1), side});
  return variables;
}

}  // namespace pincer
