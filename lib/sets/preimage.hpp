// The inputs that may map into a window, as a list of boxes.
#pragma once

#include <span>
#include <vector>

#include "evaluate/propagate.hpp"
#include "pincer/sets.hpp"
#include "sets/bounded_model.hpp"
#include "sets/patch.hpp"

namespace pincer::detail::sets {

/// What is proved of a window.
struct Coverage {
  Membership membership = Membership::outside;
  Interval volume{};  ///< Of the image within it.
  Box inputs{};       ///< Box after box. They hold every point that maps into it.
};

/// Scratch for one thread.
class Preimage {
 public:
  /// The model has a core. `frame` is the largest window.
  Preimage(const BoundedModel& model, Box frame);

  /// Takes the boxes that hold all that maps into a window, and halves those whose forms are too coarse for it. True
  /// if they are still far too coarse, and another such step may cure that.
  bool load(std::span<const Interval> window, const Box& inputs);

  /// For a part of the window that was loaded.
  Coverage cover(std::span<const Interval> window);

 private:
  double coarseness(const Batch& batch, std::size_t index, std::span<const Interval> box,
                    std::span<const Interval> window) const;
  bool bisect(std::span<const Interval> box, double before, std::span<const Interval> window);
  bool propagate(std::span<Interval> box, std::span<const Interval> window);
  void enlarge(std::span<Interval> box, double factor) const;
  double reached_share(std::span<const Interval> window, const Box& inputs);
  double possible_volume(std::span<const Interval> window) const;

  struct Candidate {
    double depth;
    std::size_t patch, box;
  };

  const BoundedModel& model_;
  Box frame_;
  Batch batch_, trial_batch_;
  Propagator propagator_;
  Box boxes_, trials_, targets_;
  std::vector<Patch> patches_;
  std::vector<std::size_t> live_;  // The boxes that have an image.
  std::vector<Candidate> candidates_;
  Patch trial_;
};

}  // namespace pincer::detail::sets
