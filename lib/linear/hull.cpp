// First the parameters are split until every piece is proved regular. Then each end of each unknown is a small
// best-first search: a parameter in which the unknown is monotone moves to an end, and otherwise one is bisected.
#include "linear/hull.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "linear/rank_one.hpp"
#include "model/jacobian.hpp"
#include "rounding/directed.hpp"
#include "tolerance/scale.hpp"

namespace pincer::detail::linear {
namespace {

/// A box of parameters on which the family is regular, and an enclosure of the solutions there.
struct Piece {
  Box parameters, x;
};

/// The index of the greatest score among the sides that can be bisected, leaving out negative scores.
template <class Score>
std::optional<std::size_t> best_side(const Box& box, Score score) {
  std::optional<std::size_t> best;
  for (std::size_t k = 0; k < box.size(); ++k) {
    if (box[k].is_bounded() && can_bisect(box[k]) && score(k) >= 0 && (!best || score(k) > score(*best))) best = k;
  }
  return best;
}

// The most that one step of a search takes, with its witness.
constexpr std::uint64_t passes_per_step = 5;

/// The passes of enclose_solutions() that a search may spend, from a rough cost in nanoseconds.
std::uint64_t passes_allowed(const Family& family, const SearchOptions& options) {
  const auto n = static_cast<double>(family.size());
  const auto nodes = static_cast<double>(family.equations().nodes.size());
  const double cost = 3000 * (n + 1) + 6 * n * n * n + (100 + 5 * n) * nodes;
  const auto usual = static_cast<std::uint64_t>(1e9 / cost);
  // One step for every end gives an inner estimate, which is worth some more time.
  const std::uint64_t one_each = 2 * family.size() * passes_per_step + 1;
  return std::min(options.max_boxes, usual < one_each && one_each <= 3 * usual ? one_each : usual);
}

class HullSearch {
 public:
  HullSearch(const Family& family, Budget& budget)
      : family_(family), budget_(budget), allowed_(passes_allowed(family, budget.options())) {
    for (const Bounds& bounds : family.parameters()) whole_.push_back(bounds.outer());
  }

  std::optional<std::vector<Extremes>> run() {
    const std::optional<System> system = family_.at(family_.parameters());
    std::optional<std::vector<Extremes>> result = system ? enclose_with_rank_one(*system, budget_) : std::nullopt;
    if (whole_.empty() || !std::ranges::all_of(whole_, &Interval::is_bounded)) return result;
    if (result) {
      pieces_.push_back({whole_, outers(*result)});
    } else if (cover()) {
      result = hull_of_pieces();
    } else {
      return std::nullopt;
    }
    const std::size_t ends = 2 * family_.size();
    for (std::size_t k = 0; k < ends && passes_ < allowed_; ++k) {
      const std::uint64_t share = (allowed_ - passes_) / (ends - k);
      if (share < passes_per_step) continue;
      if (!within_budget([&] { sharpen({k / 2, k % 2 == 0 ? 1.0 : -1.0}, passes_ + share, (*result)[k / 2]); })) break;
    }
    return result;
  }

 private:
  /// The search for the least value of sign·x_index.
  struct Goal {
    std::size_t index;
    double sign;
    Interval value(const Box& x) const { return sign * x[index]; }
  };

  static Box outers(const std::vector<Extremes>& extremes) {
    Box box;
    for (const Extremes& entry : extremes) box.push_back(entry.outer);
    return box;
  }

  std::optional<Box> solve(const std::optional<System>& system) {
    ++passes_;
    const auto extremes = system ? enclose_solutions(*system, budget_) : std::nullopt;
    return extremes ? std::optional(outers(*extremes)) : std::nullopt;
  }

  double fraction(const Box& box, std::size_t k) const { return box[k].radius() / whole_[k].radius(); }

  bool cover() {
    constexpr double least_fraction = 0x1p-30;
    const auto is_regular = [this](const Box& box) {
      std::optional<Box> x = box == whole_ ? std::nullopt : solve(family_.at(box));
      if (x) pieces_.push_back({box, std::move(*x)});
      return x.has_value();
    };
    return holds_by_bisection(whole_, is_regular, [this](const Box& box) -> std::optional<std::size_t> {
      if (passes_ >= allowed_ || budget_.poll()) return std::nullopt;
      // The right side is at fault only if it is not proved bounded.
      const bool is_bounded = family_.at(box).has_value();
      return best_side(box, [&](std::size_t k) {
        return is_bounded && !family_.is_in_matrix(k) ? -1 : fraction(box, k) - least_fraction;
      });
    });
  }

  std::vector<Extremes> hull_of_pieces() const {
    std::vector<Extremes> result(family_.size(), {Interval::empty(), infinity, -infinity});
    for (const Piece& piece : pieces_) {
      for (std::size_t i = 0; i < result.size(); ++i) result[i].outer = join(result[i].outer, piece.x[i]);
    }
    return result;
  }

  /// Encloses the slopes of the goal over a piece; they are entire where nothing is known.
  /// Lemma Sensitivity: dx_i/dp = -Σ y_j·∂f_j/∂p, where Aᵀy is the i-th unit vector.
  Box slopes(Goal goal, const Piece& piece) {
    const std::size_t n = family_.size();
    if (!jacobian_) jacobian_.emplace(family_.equations(), n);
    const std::optional<System> system = family_.at(piece.parameters);
    const std::optional<Box> y = solve(system ? std::optional(system->adjoint(goal.index)) : std::nullopt);
    Box unknown(whole_.size(), Interval::entire()), result(whole_.size()), box = piece.x;
    if (!y) return unknown;
    box.insert(box.end(), piece.parameters.begin(), piece.parameters.end());
    evaluate_natural(jacobian_->graph(), box, values_);
    for (std::size_t i = 0; i < n; ++i) {
      if (values_[jacobian_->graph().outputs[i]].regularity < Regularity::lipschitz) return unknown;
      for (const Jacobian::Entry& entry : jacobian_->row(i))
        result[entry.column - n] -= goal.sign * (*y)[i] * values_[entry.node].range;
    }
    return is_empty(result) ? unknown : result;
  }

  /// The solutions on part of a piece.
  Piece part_of(const Piece& piece, Box parameters) {
    Box x = solve(family_.at(parameters)).value_or(piece.x);
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = meet(x[i], piece.x[i]);
    return {std::move(parameters), std::move(x)};
  }

  /// Parts of a box among which the least value is taken; none if it cannot be divided.
  std::vector<Box> branch(const Box& box, const Box& slope) const {
    Box face = box;
    for (std::size_t k = 0; k < box.size(); ++k) {
      if (slope[k].lo() >= 0 || slope[k].hi() <= 0) face[k] = slope[k].lo() >= 0 ? box[k].lo() : box[k].hi();
    }
    if (face != box) return {face};
    const auto side = best_side(box, [&](std::size_t k) {
      return slope[k].is_bounded() ? slope[k].magnitude() * box[k].radius() : fraction(box, k);
    });
    if (!side) return {};
    const std::array<Box, 2> halves = bisect(box, *side);
    return {halves.begin(), halves.end()};
  }

  /// A box near a point of whole_ that is sure to hold admissible parameters, as the true ends may not be doubles.
  Box admissible(Box point) const {
    for (std::size_t k = 0; k < point.size(); ++k) {
      const Bounds& bounds = family_.parameters()[k];
      if (!bounds.inner().contains(point[k]))
        point[k] = point[k].lo() <= bounds.lower().hi() ? bounds.lower() : bounds.upper();
    }
    return point;
  }

  void sharpen(Goal goal, std::uint64_t last_pass, Extremes& extremes) {
    const auto is_later = [goal](const Piece& a, const Piece& b) {
      return goal.value(a.x).lo() > goal.value(b.x).lo();
    };
    std::vector<Piece> open = pieces_;
    std::ranges::make_heap(open, is_later);
    Box witness;
    double incumbent = goal.sign > 0 ? extremes.min_above : -extremes.max_below;
    const SearchOptions tolerance{.rel = budget_.options().rel,
                                  .abs = abs_at_scale(budget_.options(), extremes.outer.magnitude())};
    while (passes_ + passes_per_step <= last_pass && !budget_.poll()) {
      const double least = goal.value(open.front().x).lo();
      if (incumbent <= least || is_narrow(unchecked(least, incumbent), tolerance)) break;
      const Piece piece = open.front();
      const Box slope = slopes(goal, piece);

      Box corner = piece.parameters;
      for (std::size_t k = 0; k < corner.size(); ++k) corner[k] = slope[k].mid() > 0 ? corner[k].lo() : corner[k].hi();
      if (const double value = goal.value(part_of(piece, corner).x).hi(); value < incumbent) {
        incumbent = value;
        witness = std::move(corner);
      }

      std::vector<Box> parts = branch(piece.parameters, slope);
      if (parts.empty()) break;
      std::ranges::pop_heap(open, is_later);
      open.pop_back();
      for (Box& part : parts) {
        open.push_back(part_of(piece, std::move(part)));
        std::ranges::push_heap(open, is_later);
      }
    }
    extremes.outer = meet(extremes.outer, goal.sign * unchecked(goal.value(open.front().x).lo(), infinity));
    if (const std::optional<Box> x = witness.empty() ? std::nullopt : solve(family_.at(admissible(witness)))) {
      extremes.min_above = std::min(extremes.min_above, (*x)[goal.index].hi());
      extremes.max_below = std::max(extremes.max_below, (*x)[goal.index].lo());
    }
  }

  const Family& family_;
  Budget& budget_;
  std::uint64_t allowed_, passes_ = 0;
  Box whole_;
  std::vector<Piece> pieces_;         // They cover whole_.
  std::optional<Jacobian> jacobian_;  // By the parameters.
  std::vector<Decorated> values_;
};

}  // namespace

std::optional<std::vector<Extremes>> enclose_hull(const Family& family, Budget& budget) {
  return HullSearch(family, budget).run();
}

}  // namespace pincer::detail::linear
