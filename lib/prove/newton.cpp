#include "prove/newton.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "limits/budget.hpp"
#include "prove/gauss.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

std::vector<double> candidate_radii(std::span<const Interval> step, RadiusRule rule) {
  std::vector<double> radii;
  for (const Interval component : step) radii.push_back(component.magnitude());
  const double mean = std::accumulate(radii.begin(), radii.end(), 0.0) / static_cast<double>(radii.size());
  const double most = *std::max_element(radii.begin(), radii.end());
  for (double& r : radii) r = rule == RadiusRule::kashiwagi ? r + mean : 2 * (rule == RadiusRule::uniform ? most : r);
  return radii;
}

bool has_progressed(std::span<const Interval> before, std::span<const Interval> after) {
  // Around a coordinate that is zero the ends would go on through all the exponents.
  double scale = 0;
  for (const Interval side : after) scale = std::max(scale, side.mignitude());
  return !std::equal(before.begin(), before.end(), after.begin(), [scale](Interval was, Interval is) {
    return is.width() >= 0.99 * was.width() || (holds_zero(is) && is.width() < 0x1p-100 * scale);
  });
}

}  // namespace

Newton::Newton(const System& system, Square square) : system_(&system), iteration_(system) {
  select(std::move(square));
}

void Newton::select(Square square) {
  square_ = std::move(square);
  std::vector<bool> is_unknown(system_->dimension());
  for (const std::size_t j : square_.columns) is_unknown[j] = true;
  held_.clear();
  for (std::size_t j = 0; j < is_unknown.size(); ++j) {
    if (!is_unknown[j]) held_.push_back(j);
  }
}

bool Newton::precondition(std::span<const double> point) {
  const std::size_t n = square_.size();
  require_memory(3 * n * n * sizeof(double));
  inverse_.resize(n * n);
  iteration_.evaluate(point);
  const DenseLu* lu = iteration_.factor(square_);
  if (lu != nullptr && lu->invert(inverse_)) {
    // The inverse of a banded matrix decays to numbers that are slow to multiply, and R may be any matrix.
    for (std::size_t k = 0; k < n * n; ++k) {
      if (std::abs(inverse_[k]) < 0x1p-200 * std::abs(inverse_[k / n * (n + 1)])) inverse_[k] = 0;
    }
    return true;
  }
  for (std::size_t k = 0; k < n * n; ++k) inverse_[k] = k % (n + 1) == 0 ? 1 : 0;
  return false;
}

bool Newton::linearise(std::span<const Interval> box) {
  if (!is_bounded(box)) return false;
  evaluate_natural(system_->jacobian().graph(), box, values_);
  return precondition_slopes(box);
}

// Intervals overestimate a derivative whose terms cancel, as those of an expanded polynomial do, by the width of the
// box times the size of the terms. Affine forms do so only by the square of the width. False if they cost too much.
bool Newton::narrow_by_forms(std::span<const Interval> box) {
  const Graph& graph = system_->jacobian().graph();
  if (graph.nodes.size() * graph.arity > tuning::jacobian_forms_size_limit) return false;
  if (!forms_) forms_.emplace(compile(graph));
  forms_->evaluate(box, 1);
  for (std::size_t k = system_->equations(); k < graph.outputs.size(); ++k) {
    Interval& range = values_[graph.outputs[k]].range;
    range = meet(range, forms_->form(0, k).range);
  }
  return true;
}

// From the ranges of the nodes of the Jacobian.
bool Newton::precondition_slopes(std::span<const Interval> box) {
  const std::size_t n = square_.size();
  const std::size_t columns = system_->dimension();
  const Graph& graph = system_->jacobian().graph();
  require_memory(n * columns * sizeof(Interval));
  slopes_.assign(n * columns, Interval());
  for (std::size_t k = 0; k < n; ++k) {
    if (values_[graph.outputs[square_.rows[k]]].regularity < Regularity::lipschitz &&
        !system_->is_lipschitz_across_seams(square_.rows[k], box))
      return false;
    for (const Jacobian::Entry& entry : system_->jacobian().row(square_.rows[k])) {
      const Interval derivative = values_[entry.node].range;
      spend(n);
      if (!derivative.is_bounded()) return false;
      for (std::size_t i = 0; i < n; ++i) {
        if (inverse_[i * n + k] != 0) slopes_[i * columns + entry.column] += derivative * inverse_[i * n + k];
      }
    }
  }
  return true;
}

// Sets the centre c, and the offsets b = R·f(c) + A_held·(held - c_held). By Lemma Slope, R·f(x) ∈ b + A·(x - c) in
// the columns of the square.
bool Newton::expand(std::span<const Interval> box, Residuals residuals) {
  const std::size_t n = square_.size();
  const Graph& graph = system_->values();
  centre_ = point_box(midpoint(box));
  evaluate_natural(graph, centre_, values_);
  offsets_.assign(n, Interval());
  for (std::size_t k = 0; k < n; ++k) {
    Interval residual = values_[graph.outputs[square_.rows[k]]].range;
    if (residuals == Residuals::precise && !residual.is_point())
      residual = evaluate_precisely(graph, square_.rows[k], centre_).range;
    if (!residual.is_bounded()) return false;
    spend(n);
    for (std::size_t i = 0; i < n; ++i) offsets_[i] += residual * inverse_[i * n + k];
  }
  for (const std::size_t j : held_) {
    if (box[j].is_point()) continue;
    spend(n);
    for (std::size_t i = 0; i < n; ++i) offsets_[i] += slope(i, j) * (box[j] - centre_[j]);
  }
  return true;
}

// After expand(). Whether the image lies in the interior of the box.
bool Newton::map_by_krawczyk(std::span<const Interval> box) {
  const std::size_t n = square_.size();
  image_ = offsets_;
  for (std::size_t k = 0; k < n; ++k) {
    const std::size_t j = square_.columns[k];
    const Interval deviation = box[j] - centre_[j];
    spend(n);
    for (std::size_t i = 0; i < n; ++i) image_[i] += (i == k ? slope(i, j) - 1.0 : slope(i, j)) * deviation;
  }
  bool is_interior = true;
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t j = square_.columns[i];
    image_[i] = centre_[j] - image_[i];
    is_interior = is_interior && box[j].contains_in_interior(image_[i]);
  }
  return is_interior;
}

Newton::Verdict Newton::cut_by_image(std::span<Interval> box) const {
  bool is_interior = true;
  for (std::size_t i = 0; i < square_.size(); ++i) {
    Interval& side = box[square_.columns[i]];
    is_interior = is_interior && side.contains_in_interior(image_[i]);
    side = meet(side, image_[i]);
    if (side.is_empty()) return Verdict::none;
  }
  return is_interior ? Verdict::unique : Verdict::unknown;
}

Newton::Verdict Newton::krawczyk(std::span<Interval> box, Residuals residuals) {
  if (!expand(box, residuals)) return Verdict::unknown;
  map_by_krawczyk(box);
  return cut_by_image(box);
}

Newton::Verdict Newton::gauss_seidel(std::span<Interval> box) {
  if (!expand(box, Residuals::quick)) return Verdict::unknown;
  bool is_interior = true;
  for (std::size_t i = 0; i < square_.size(); ++i) {
    const std::size_t j = square_.columns[i];
    // A_ii·(x_i - c_i) = -b_i - Σ A_ik·(x_k - c_k)
    Interval rest = -offsets_[i];
    spend(square_.size());
    for (const std::size_t k : square_.columns) {
      if (k != j && !is_zero(slope(i, k))) rest -= slope(i, k) * (box[k] - centre_[k]);
    }
    Interval pivot = slope(i, j);
    Interval deviation = box[j] - centre_[j];
    if (holds_zero(pivot)) {
      is_interior = false;
      narrow_operands({Op::mul}, rest, pivot, deviation);
    } else {
      deviation = rest / pivot;
    }
    const Interval image = centre_[j] + deviation;
    is_interior = is_interior && box[j].contains_in_interior(image);
    box[j] = meet(box[j], image);
    if (box[j].is_empty()) return Verdict::none;
  }
  return is_interior ? Verdict::unique : Verdict::unknown;
}

Newton::Verdict Newton::eliminate(std::span<Interval> box) {
  if (!expand(box, Residuals::quick) || !solve_linearisation()) return Verdict::unknown;
  for (std::size_t i = 0; i < square_.size(); ++i) image_[i] = centre_[square_.columns[i]] - image_[i];
  return cut_by_image(box);
}

// Encloses the solutions of A·y = b in the image. True proves every matrix in A regular.
bool Newton::solve_linearisation() {
  matrix_.clear();
  for (std::size_t i = 0; i < square_.size(); ++i) {
    for (const std::size_t j : square_.columns) matrix_.push_back(slope(i, j));
  }
  image_ = offsets_;
  return detail::eliminate(matrix_, image_);
}

// Whether |I - A|·u < u for some u > 0, which makes every matrix in A regular (Lemma Regular).
bool Newton::is_contracting() const {
  const std::size_t n = square_.size();
  std::vector<double> distances, weights(n, 1), next(n);
  for (std::size_t i = 0; i < n; ++i) {
    spend(n);
    for (std::size_t k = 0; k < n; ++k)
      distances.push_back((slope(i, square_.columns[k]) - (i == k ? 1.0 : 0.0)).magnitude());
  }
  for (int round = 0; round < 8; ++round) {
    for (std::size_t i = 0; i < n; ++i) {
      next[i] = 0;
      spend(n);
      for (std::size_t k = 0; k < n; ++k) next[i] = add_up(next[i], mul_up(distances[i * n + k], weights[k]));
    }
    if (std::equal(next.begin(), next.end(), weights.begin(), std::less())) return true;
    for (std::size_t i = 0; i < n; ++i) weights[i] = 1 + next[i];
  }
  return false;
}

std::optional<Dominance> Newton::dominance_at(std::span<const Interval> box) const {
  if (square_.size() <= many_equations || !is_bounded(box)) return std::nullopt;
  std::vector<double> weights(system_->dimension());
  for (const std::size_t j : square_.columns) weights[j] = 1;
  std::optional<Square> matched = match_variables(*system_, square_.rows, midpoint(box), weights);
  if (!matched) return std::nullopt;
  return Dominance(*system_, std::move(*matched));
}

bool Newton::is_dominant(std::span<const Interval> box) {
  std::optional<Dominance> dominance = dominance_at(box);
  return dominance && dominance->is_injective(box);
}

bool Newton::is_injective(std::span<const Interval> box) {
  if (is_dominant(box)) return true;
  if (!is_bounded(box) || !precondition(midpoint(box)) || !linearise(box)) return false;
  offsets_.assign(square_.size(), Interval());
  const auto is_regular = [this] { return is_contracting() || solve_linearisation(); };
  return is_regular() || (narrow_by_forms(box) && precondition_slopes(box) && is_regular());
}

std::optional<Box> Newton::enclose(const Box& seed, RadiusRule rule, int attempts, Residuals residuals) {
  if (!is_bounded(seed)) return std::nullopt;
  if (std::optional<Dominance> dominance = dominance_at(seed)) {
    if (std::optional<Box> box = dominance->enclose(seed)) return box;
  }
  const std::vector<double> point = midpoint(seed);
  if (!precondition(point)) return std::nullopt;
  // The held sides move the solution, which their slopes tell.
  const bool has_wide_side =
      std::any_of(held_.begin(), held_.end(), [&](std::size_t j) { return !seed[j].is_point(); });
  if ((has_wide_side && !linearise(seed)) || !expand(seed, residuals)) return std::nullopt;
  std::vector<double> radii = candidate_radii(offsets_, rule);
  Box box = seed;
  for (; attempts > 0; --attempts) {
    for (std::size_t i = 0; i < radii.size(); ++i) {
      const double x = point[square_.columns[i]];
      box[square_.columns[i]] = widened(unchecked(x, x), radii[i] + 0x1p-51 * std::abs(x) + 0x1p-1000);
    }
    if (!linearise(box) || !expand(box, residuals)) break;
    if (map_by_krawczyk(box)) {
      cut_by_image(box);
      return box;
    }
    for (std::size_t i = 0; i < radii.size(); ++i)
      radii[i] = 1.25 * (image_[i] - point[square_.columns[i]]).magnitude();
  }
  return std::nullopt;
}

Newton::Verdict Newton::shrink(std::span<Interval> box, Residuals residuals) {
  // The box holds at most one solution, so if that lies in a smaller one, there is no other.
  if (std::optional<Dominance> dominance = dominance_at(box); dominance && dominance->is_injective(box)) {
    const Box whole(box.begin(), box.end());
    const std::optional<Box> small = dominance->enclose(whole);
    if (!small || !is_subset(*small, whole)) return Verdict::unknown;
    std::ranges::copy(*small, box.begin());
    return Verdict::unique;
  }
  return iterate(box, [&] {
    precondition(midpoint(box));
    return linearise(box) ? krawczyk(box, residuals) : Verdict::unknown;
  });
}

Newton::Verdict iterate(std::span<const Interval> box, const std::function<Newton::Verdict()>& step) {
  Newton::Verdict best = Newton::Verdict::unknown;
  for (int count = 0; count < 200; ++count) {
    const Box before(box.begin(), box.end());
    const Newton::Verdict verdict = step();
    if (verdict != Newton::Verdict::unknown) best = verdict;
    if (best == Newton::Verdict::none || !has_progressed(before, box)) break;
  }
  return best;
}

}  // namespace pincer::detail
