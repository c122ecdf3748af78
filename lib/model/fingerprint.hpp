// Numbers that tell one question from another, for checkpoints.
#pragma once

#include <cstdint>
#include <string_view>

#include "model/model.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

struct Fingerprint {
  explicit Fingerprint(const Model& model);
  std::uint64_t value;
};

/// Opens the checkpoint that the options name, if any, for a command on a problem.
void open_checkpoint(Budget& budget, const Problem& problem, std::string_view command);

}  // namespace pincer::detail
