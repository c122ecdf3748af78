// The limits that docs/input.md states. Below them, reading takes time and memory in proportion to the expanded text.
#pragma once

#include <algorithm>
#include <cstddef>

namespace pincer::detail::limits {

constexpr std::size_t text_bytes = std::size_t{64} << 20;
constexpr int nesting = 2000;
constexpr std::size_t variables = 1'000'000;  ///< Also the entries of one vector or matrix.
/// Operations that loops, sums, matrices and user functions may add to those written out. A fuzzer needs quick runs.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
constexpr std::size_t expansion = 20'000;
#else
constexpr std::size_t expansion = 20'000'000;
#endif
constexpr std::size_t loop_rounds = std::min<std::size_t>(expansion, 1'000'000);  ///< Of all loops of an FPCore.
constexpr int title_rows = 100;  ///< Of a parts list, up to its header.
constexpr long derivative_order = 20;
constexpr std::size_t number_length = 10'000;
constexpr long number_exponent = 100'000;

}  // namespace pincer::detail::limits
