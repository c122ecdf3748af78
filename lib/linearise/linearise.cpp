#include "linearise/cold.hpp"

namespace pincer::detail {

Line linearise(Operation f, Slope slope, Interval a, Interval b) { return cold_line(f, slope, a, b); }

void linearise(Operation f, Slope slope, std::size_t count, const OperandRows& operands, const LineRows& lines) {
  for (std::size_t lane = 0; lane < (count + 7) / 8 * 8; ++lane) cold_lane(f, slope, lane, operands, lines);
}

}  // namespace pincer::detail
