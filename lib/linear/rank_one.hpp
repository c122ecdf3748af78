// The method of Neumaier and Pownuk, for systems in which each symbol changes the matrix by a term of low rank, as a
// resistor does in a network or a bar in a truss.
#pragma once

#include "linear/enclose.hpp"

namespace pincer::detail::linear {

/// As enclose_solutions(), and never worse. Where symbols are shared it also finds those in which each unknown is
/// monotone, and moves them to their ends, for up to about two seconds.
std::optional<std::vector<Extremes>> enclose_with_rank_one(const System& system, Budget& budget);

/// Encloses (I - C·A)·e, where e = x - guess lies in the given box. Nothing where the method does not apply.
std::optional<Box> second_order_parts(const System& system, View c, std::span<const double> guess, const Box& e);

}  // namespace pincer::detail::linear
