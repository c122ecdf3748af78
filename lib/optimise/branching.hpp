// Which side of a box to bisect in a minimisation. These are heuristics: any choice is sound.
#pragma once

#include <optional>
#include <vector>

#include "contract/workspace.hpp"
#include "evaluate/natural.hpp"

namespace pincer::detail {

/// Scratch for one thread. The lanes must have forms.
class Brancher {
 public:
  explicit Brancher(const Workspace& workspace);

  /// Estimates how much each variable adds to the errors of the forms.
  void weigh(const Lane& lane);

  // These speak of the lane that was weighed last.
  /// The variable of most weight in what is left of its frame; nothing if no side can be bisected.
  std::optional<std::size_t> choose(const Lane& lane) const;
  double weight(std::size_t variable) const { return weights_[variable]; }
  /// The share of the weight that is left.
  double share_left(const Lane& lane) const;
  /// Whether some function may have a pole, a step or an edge of its domain in the frame.
  bool is_singular() const { return is_singular_; }

 private:
  void weigh_by_slopes(const Lane& lane, const Jacobian& jacobian);
  void weigh_by_envelope(const Lane& lane, double gap);

  const Workspace& workspace_;
  const Model& model_;
  bool has_waves_, is_singular_ = false;
  std::vector<Decorated> ranges_;
  std::vector<double> adjoints_, smears_, weights_, totals_, shares_;
};

}  // namespace pincer::detail
