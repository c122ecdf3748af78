// Sets that subdivision closes in on: where constraints hold, and the joint range of several formulas.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer {

/// What is proved of a point and a set. For an image, `inside` means reached and `outside` not reached.
enum class Membership { inside, outside, unknown };

std::string_view to_string(Membership membership);

/// Boxes that meet only in their faces, with  inside ⊆ set ⊆ inside ∪ boundary.  With parameters, all of this holds
/// for each of their values.
///
/// A smaller `rel` gives finer boxes, up to some tens of thousands. The volume also counts the parts of boundary boxes
/// that affine forms decide, so it is narrower than the boxes alone would make it.
struct Paving {
  Status status = Status::limit;  ///< converged, if the volume meets the tolerances; stalled or limit.
  Interval volume = Interval::entire();
  std::vector<Box> inside{}, boundary{};
  std::vector<Box> outside{};  ///< No point of these is in the set.
  std::uint64_t boxes = 0;     ///< How many were examined.
  double seconds = 0;

  /// A box around the set; nothing if that is proved empty.
  std::optional<Box> hull() const;
  /// What the boxes say of a point. Throws Error if it has another dimension than they have.
  Membership locate(std::span<const double> point) const;
};

/// The relative tolerance on a volume that applies where none is given.
inline constexpr double default_volume_rel = 0.01;

/// SearchOptions with that default. Options in braces, as in pave(problem, {.threads = 1}), are of this type: the
/// overloads for SearchOptions are templates only so that they rank lower.
struct VolumeOptions {
  double rel = default_volume_rel;
  double abs = SearchOptions{}.abs;
  double timeout = SearchOptions{}.timeout;
  std::uint64_t max_boxes = SearchOptions{}.max_boxes;
  unsigned threads = SearchOptions{}.threads;
  double eq_tol = SearchOptions{}.eq_tol;
  std::size_t max_memory = SearchOptions{}.max_memory;
  decltype(SearchOptions::cancelled) cancelled{};
  decltype(SearchOptions::progress) progress{};
  Peers* peers = nullptr;
  decltype(SearchOptions::exact_eq_tol) exact_eq_tol{};
  decltype(SearchOptions::statistics) statistics = nullptr;
  std::string checkpoint{};
  double checkpoint_interval = SearchOptions{}.checkpoint_interval;
};

/// The points within the variables' bounds that meet the constraints. Throws Error if the problem has a formula, has
/// no variable, or has one that neither its range nor a constraint is seen to bound.
Paving pave(const Problem& problem, const VolumeOptions& options = {});
template <class = void>
Paving pave(const Problem& problem, const SearchOptions& options);

/// The values that the formulas take together, over the points that meet the constraints. The boxes have a side for
/// each formula. Throws Error unless there are from 1 to 6 formulas, and they and the variables are seen to be bounded.
Paving image(const Problem& problem, const VolumeOptions& options = {});
template <class = void>
Paving image(const Problem& problem, const SearchOptions& options);
Paving image(std::span<const Function> functions, const Box& box, const VolumeOptions& options = {});
template <class = void>
Paving image(std::span<const Function> functions, const Box& box, const SearchOptions& options) {
  return image({variables_of(box), {functions.begin(), functions.end()}}, options);
}

/// Whether the formulas reach all of `values`, mostly a point, or none of it. This is a search of its own, and decides
/// points far nearer to the edge of the image than Paving::locate() does. Throws Error as image() does.
Membership reaches(const Problem& problem, const Box& values, const SearchOptions& options = {});

}  // namespace pincer
