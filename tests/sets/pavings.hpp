// What the tests of pave() and image() share.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "pincer/read.hpp"
#include "pincer/sets.hpp"
#include "support/bracket.hpp"

namespace pincer::test {

inline Problem stated(const std::vector<std::string>& statements, const std::vector<Parameter>& parameters = {}) {
  return read_statements(statements, parameters, Undeclared::unbounded);
}

inline bool may_hold(const std::vector<Box>& boxes, const std::vector<Bracket>& point) {
  return std::ranges::any_of(boxes, [&](const Box& box) {
    return std::ranges::equal(box, point, [](Interval side, const Bracket& x) { return x.may_be_in(side); });
  });
}

inline Interval total_volume(const std::vector<Box>& boxes) {
  Interval total;
  for (const Box& box : boxes) {
    Interval volume = 1;
    for (const Interval side : box) volume *= Interval(side.hi()) - side.lo();
    total += volume;
  }
  return total;
}

/// A volume known in closed form.
struct Known {
  std::vector<std::string> statements;
  std::string volume;
  double rel = 0.02;
};

}  // namespace pincer::test
