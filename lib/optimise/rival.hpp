// Under constraints there are two ways to bound a node. Affine forms, with their tests on derivatives, win on small
// problems that are strongly nonlinear; the lifted relaxation wins on large, sparse and mixed-integer ones. A search
// starts with the likelier. If it drags on, a second search with the other takes turns with it, and they share their
// incumbents and lower bounds.
#pragma once

#include <memory>

#include "optimise/minimiser.hpp"

namespace pincer::detail {

bool prefers_lifted_relaxation(const Model& model);

class Rival {
 public:
  /// Advances both by about the work of so many boxes with forms. Afterwards `leader` is the search that has settled
  /// the question, or that still may.
  Stop take_turns(std::unique_ptr<Minimiser>& leader, std::uint64_t boxes);

 private:
  std::unique_ptr<Minimiser> other_;
  int turns_ = 0;
};

}  // namespace pincer::detail
