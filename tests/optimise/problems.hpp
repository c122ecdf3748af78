// Short ways to state a problem and to check an answer against the oracle.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "pincer/minimize.hpp"
#include "pincer/range.hpp"
#include "pincer/read.hpp"
#include "support/real.hpp"

namespace pincer::test {

inline Problem stated(const std::vector<std::string>& statements, const std::vector<std::string>& parameters = {}) {
  std::vector<Parameter> read;
  read.reserve(parameters.size());
  for (const std::string& parameter : parameters) read.push_back(read_parameter(parameter));
  return read_statements(statements, read);
}

/// The value of a formula without variables.
inline Real exactly(const std::string& formula) { return evaluate(Function::parse(formula, {}), {}); }

/// term(1) + ... + term(count), where `#` in the term stands for the number and `@` for the next.
inline std::string sum_of(const std::string& term, int count, const std::string& separator = " + ") {
  std::string sum;
  for (int i = 1; i <= count; ++i) {
    for (const char c : term)
      sum += c == '#' ? std::to_string(i) : c == '@' ? std::to_string(i + 1) : std::string(1, c);
    if (i < count) sum += separator;
  }
  return sum;
}

/// The statements, and x1 to x`count` over one range.
inline Problem over(int count, const std::string& range, std::vector<std::string> statements) {
  for (int i = 1; i <= count; ++i) statements.push_back("x" + std::to_string(i) + " in " + range);
  return stated(statements);
}

/// That the search converges to this least value, in at most so many boxes.
inline Optimum check_minimum(const Problem& problem, const std::string& value, std::uint64_t boxes,
                             SearchOptions options = {}) {
  options.max_boxes = boxes;
  options.threads = 1;
  Optimum result = minimize(problem, options);
  INFO(value, " against ", result.value, " after ", result.boxes);
  CHECK(result.status == Status::converged);
  CHECK(holds(result.value, exactly(value)));
  CHECK(result.point.has_value());
  return result;
}

}  // namespace pincer::test
