#pragma once

#include <functional>

#include "formats/ampl_scanner.hpp"
#include "formats/terms.hpp"

namespace pincer::detail {

/// Reads one expression in prefix form, of any depth. A logical one is 1 where it is true and 0 where it is false.
/// variable() reads the number that follows a `v`.
NodeId read_ampl_expression(AmplScanner& scanner, Terms& terms, const std::function<NodeId()>& variable);

}  // namespace pincer::detail
