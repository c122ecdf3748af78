#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "pincer/read.hpp"
#include "pincer/solve.hpp"
#include "support/real.hpp"

namespace pincer::test {

inline Problem stated(const std::vector<std::string>& statements, const std::vector<std::string>& parameters = {}) {
  std::vector<Parameter> read(parameters.size());
  std::transform(parameters.begin(), parameters.end(), read.begin(), read_parameter);
  return read_statements(statements, read, Undeclared::unbounded);
}

/// The first letter of each proof: "uue" is two unique boxes and one with `exists`; "?" is undecided.
inline std::string proofs(const Solutions& answer) {
  std::string letters;
  for (const Solution& solution : answer.solutions)
    letters += solution.proof == Proof::undecided ? '?' : to_string(solution.proof)[0];
  return letters;
}

inline bool holds(const Box& box, const std::vector<Real>& point) {
  return std::equal(box.begin(), box.end(), point.begin(), point.end(),
                    [](Interval side, const Real& x) { return holds(side, x); });
}

inline long boxes_holding(const Solutions& answer, const std::vector<Real>& point) {
  return std::count_if(answer.solutions.begin(), answer.solutions.end(),
                       [&](const Solution& s) { return holds(s.box, point); });
}

}  // namespace pincer::test
