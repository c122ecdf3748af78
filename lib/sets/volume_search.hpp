// The search that pave() and image() share. It keeps the sum of what is known of the set's volume in each box, and runs
// in two stages. The first bisects the largest boxes and keeps a bounded number of them for the answer. The second
// bisects those whose volume is least known, and keeps only the sum.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "pincer/sets.hpp"
#include "search/budget.hpp"
#include "search/policy.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail::sets {

struct VolumeNode : SearchNode {
  Interval volume{};  ///< Of the set within the box.
  // For pave().
  std::optional<std::uint32_t> variable{};  ///< The one to bisect next; none at the root.
  bool has_no_volume = false, is_rough = false;
  // For image().
  int refinements = 0;  ///< Of the inputs, since the box was last bisected.
  Box inputs{};         ///< Box after box. They hold every point that maps into the box.

  static auto fields(auto& self) {
    return std::tie(self.box, self.priority, self.volume, self.variable, self.has_no_volume, self.is_rough,
                    self.refinements, self.inputs);
  }
  std::size_t heap_bytes() const { return (box.size() + inputs.size()) * sizeof(Interval); }
};

struct VolumeFindings {
  std::vector<Interval> added, removed;      ///< Terms of the sum.
  std::array<std::vector<Box>, 3> pieces{};  ///< By their Membership.

  static auto fields(auto& self) {
    return std::tie(self.added, self.removed, self.pieces[0], self.pieces[1], self.pieces[2]);
  }
};

/// Takes the boxes that a chunk of nodes is divided into, which must cover them.
struct VolumeResults {
  /// A box that is not to be divided further, with the set's volume in it.
  void close(const Box& box, Membership membership, Interval volume);
  /// One that may be. `size` is its largest relative width.
  void keep(VolumeNode node, double size);
  /// Whether more boxes may be closed than one for each node.
  bool has_room() const { return sides < tuning::paving_sides_limit / 2; }

  bool keeps_boxes;  ///< This is the first stage.
  std::vector<VolumeNode>& children;
  VolumeFindings& findings;
  std::size_t sides = 0;  ///< Of the boxes that are kept for the answer.
};

/// Scratch for one thread.
class VolumeProcessor {
 public:
  virtual ~VolumeProcessor() = default;
  virtual void divide(std::span<const VolumeNode> nodes, VolumeResults& results) = 0;
};
using VolumeProcessorFactory = std::function<std::unique_ptr<VolumeProcessor>(Meter&)>;

/// The set lies in the box of `root`.
Paving enclose_volume(VolumeNode root, const VolumeProcessorFactory& factory, bool has_parameters, Budget& budget);

/// The answer for a set in this box, if a limit comes before the search.
Paving unsearched_paving(const Box& box, const Budget& budget);

}  // namespace pincer::detail::sets
