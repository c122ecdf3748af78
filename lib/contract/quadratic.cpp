// A bound whose error falls with the cube of the width, from the affine forms of the gradients (Lemma Quadratic). It
// ends the clustering of boxes about a minimiser on curved constraints, or about a curve of minimisers.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/symbols.hpp"
#include "contract/contractor.hpp"
#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

// Within these sizes no product of a few numbers overflows, and what underflows is far below the rounding allowance.
bool is_moderate(double x) { return x > 0x1p-200 && x < 0x1p200; }

double radius_of(Interval side) { return (side.hi() - side.lo()) / 2; }

class QuadraticBound final : public FormContractor {
 public:
  using FormContractor::FormContractor;

  void contract(Lanes lanes) override {
    lanes_ = lanes;
    middles_.clear();
    FormContractor::contract(lanes);
  }

 private:
  bool narrow(Lane& lane) override;
  void read_centres(const Lane& lane);
  double minimise(const Lane& lane, std::span<const double> multipliers, std::span<Interval> symbols);
  bool expand(const Lane& lane, std::span<const double> multipliers);
  void augment(const Lane& lane);
  bool convexify(const Lane& lane, std::span<const Interval> symbols, double room);
  bool factor();
  void shift_diagonal(std::span<const Interval> symbols);
  void descend(std::span<const Interval> symbols);
  Form supporting_plane();
  bool narrow_to_ellipsoid(double room, std::span<Interval> symbols);
  void solve_transposed(std::span<double> x) const;

  // The model is constant + linear·α + α'·hessian·α/2, less rounding errors in terms whose magnitudes add up to size.
  std::size_t n_ = 0, terms_ = 0;
  double constant_ = 0, size_ = 0;
  std::vector<double> linear_, hessian_, weights_;
  /// R, upper triangular, with R'R about the Hessian plus the shifts.
  std::vector<double> factor_, shifts_;
  std::vector<double> point_, image_, plane_, normal_;
  std::vector<std::uint32_t> variables_;

  Lanes lanes_;
  std::optional<Batch> batch_;
  Box middles_;  // Of the frames of all lanes; empty until they are needed.
  Box centres_;  // Each output at the middle of the frame of this lane.
  Box symbols_;
};

bool QuadraticBound::narrow(Lane& lane) {
  const auto is_fit = [](Interval side) { return side.lo() == side.hi() || is_moderate(radius_of(side)); };
  if (workspace_.jacobian() == nullptr || model_.arity() > tuning::dense_step_variables ||
      lane.forms[0].regularity < Regularity::lipschitz || !std::ranges::all_of(lane.frame, is_fit) ||
      goal().is_close(lane.lower))
    return true;
  read_centres(lane);
  symbols_on(lane.frame, lane.box, symbols_);
  const auto survives = [&](std::span<const double> multipliers) {
    const double bound = minimise(lane, multipliers, symbols_);
    if (bound > lane.lower && bound < infinity && !lane.is_constrained) point_at(lane.frame, point_, lane.guess);
    return lane.raise_lower(bound);
  };
  // The multipliers of this box suit it if it is small; those of the incumbent suit a convex problem everywhere.
  return survives(lane.multipliers) &&
         (!lane.is_constrained || goal().multipliers.empty() || survives(goal().multipliers)) &&
         narrow_to_symbols(lane.frame, symbols_, lane.box);
}

void QuadraticBound::read_centres(const Lane& lane) {
  if (middles_.empty()) {
    for (const Lane* each : lanes_) {
      for (const Interval side : each->frame) middles_.push_back(side.is_bounded() ? part_of(side, Interval()) : side);
    }
    if (!batch_) batch_.emplace(model_.analysis<CompiledModel>().program);
    batch_->evaluate(middles_, lanes_.size());
  }
  const std::size_t index = std::ranges::find(lanes_, &lane) - lanes_.begin();
  centres_.clear();
  for (std::size_t output = 0; output < model_.outputs(); ++output)
    centres_.push_back(batch_->form(index, output).range);
}

// F(α) = F(0) + Σ radius_j·α_j·∫ ∂_j F(tα) dt, and under the integral stands an affine form in tα.
bool QuadraticBound::expand(const Lane& lane, std::span<const double> multipliers) {
  n_ = lane.frame.size();
  terms_ = (n_ + 4) * (n_ + 4 * centres_.size());
  weights_.assign(centres_.size(), 0);
  weights_[0] = 1;
  constant_ = centres_[0].lo();
  size_ = std::abs(constant_);
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    const double y = multipliers[k];
    const double end = model_.conditions[k].end_for(y);
    if (!is_moderate(std::abs(y)) || std::isinf(end) || !lane.is_active[k + 1] ||
        lane.forms[k + 1].regularity < Regularity::lipschitz) {
      continue;
    }
    const double term = y * ((y > 0 ? centres_[k + 1].lo() : centres_[k + 1].hi()) - end);
    weights_[k + 1] = y;
    constant_ += term;
    size_ += std::abs(term);
  }
  linear_.assign(n_, 0);
  hessian_.assign(n_ * n_, 0);
  for (std::size_t j = 0; j < n_; ++j) {
    for (const auto [function, column, output, node] : workspace_.jacobian()->column(j)) {
      const double weight = weights_[function] * radius_of(lane.frame[j]);
      const Form& slope = lane.forms[output];
      if (weight == 0) continue;
      if (slope.regularity < Regularity::defined) return false;
      constant_ -= std::abs(weight) * slope.error;
      linear_[j] += weight * slope.centre;
      size_ += std::abs(weight) * (std::abs(slope.centre) + norm_of(slope) + slope.error);
      for (std::size_t k = 0; k < slope.variables.size(); ++k) {
        const double half = weight * slope.coefficients[k] / 2;
        hessian_[j * n_ + slope.variables[k]] += half;
        hessian_[slope.variables[k] * n_ + j] += half;
      }
    }
  }
  return is_moderate(size_);
}

// Lemma Augmented: the Lagrangian need only be convex along the constraints. Adds ρ·(l²/2 - e²), where l is the linear
// part of a constraint less its end, e its error, and ρ = |y|/(its greatest slack).
void QuadraticBound::augment(const Lane& lane) {
  for (std::size_t function = 1; function < weights_.size(); ++function) {
    const double y = weights_[function];
    const Form& form = lane.forms[function];
    const double offset = form.centre - model_.conditions[function - 1].end_for(y);
    const double reach = std::abs(offset) + norm_of(form) + form.error;
    if (y == 0 || !is_moderate(reach)) continue;
    const double rho = std::abs(y) / (reach + rounding_allowance(n_, reach)) * (1 - 0x1p-50);
    constant_ += rho * (offset * offset / 2 - form.error * form.error);
    size_ += 2 * rho * reach * reach;
    for (std::size_t k = 0; k < form.variables.size(); ++k) {
      linear_[form.variables[k]] += rho * offset * form.coefficients[k];
      for (std::size_t l = 0; l < form.variables.size(); ++l)
        hessian_[form.variables[k] * n_ + form.variables[l]] += rho * (form.coefficients[k] * form.coefficients[l]);
    }
  }
}

// Cholesky's method on the Hessian plus the shifts. False if that is not positive definite.
bool QuadraticBound::factor() {
  factor_ = hessian_;
  for (std::size_t i = 0; i < n_; ++i) {
    double* const row = &factor_[i * n_];
    const double pivot = row[i] + shifts_[i];
    if (!(pivot > 0)) return false;
    const double root = std::sqrt(pivot);
    std::fill(row, row + i, 0);
    row[i] = root;
    for (std::size_t j = i + 1; j < n_; ++j) row[j] /= root;
    for (std::size_t k = i + 1; k < n_; ++k) {
      for (std::size_t j = k; j < n_; ++j) factor_[k * n_ + j] -= row[k] * row[j];
    }
  }
  return true;
}

// Finds shifts of the diagonal that make the model convex. False if they would lower it by much more than `room`.
bool QuadraticBound::convexify(const Lane& lane, std::span<const Interval> symbols, double room) {
  const auto shift_by = [&](double loss) {
    shifts_.resize(n_);
    for (std::size_t j = 0; j < n_; ++j) {
      // Where the model is monotone, its least value is at an end, where a shift costs nothing.
      double steepness = std::abs(linear_[j]);
      for (std::size_t l = 0; l < n_; ++l) steepness -= std::abs(hessian_[j * n_ + l]);
      const double radius = std::max(radius_of(symbols[j]), 1.0 / 64);
      shifts_[j] = (std::max(steepness, 0.0) + loss / radius) / radius;
    }
    return factor();
  };
  double curvature = 0;
  for (const double entry : hessian_) curvature = std::max(curvature, std::abs(entry));
  const double least = 0x1p-48 * curvature + 0x1p-70 * size_;
  if (shift_by(least)) return true;
  if (std::any_of(weights_.begin() + 1, weights_.end(), [](double y) { return y != 0; })) {
    augment(lane);
    if (!is_moderate(size_)) return false;
    if (shift_by(least)) return true;
  }
  double enough = std::min(room, curvature * static_cast<double>(n_));
  if (!shift_by(enough)) return false;
  for (int tries = 0; tries < 6 && shift_by(enough / 4); ++tries) enough /= 4;
  return shift_by(enough);
}

// Adds shift·(α - lo)(α - hi)/2, which is nowhere positive. Then takes R'R for the Hessian, and pays the difference.
void QuadraticBound::shift_diagonal(std::span<const Interval> symbols) {
  for (std::size_t j = 0; j < n_; ++j) {
    hessian_[j * n_ + j] += shifts_[j];
    linear_[j] -= shifts_[j] * (symbols[j].lo() + symbols[j].hi()) / 2;
    constant_ += shifts_[j] * symbols[j].lo() * symbols[j].hi() / 2;
    size_ += 2 * shifts_[j];
  }
  for (std::size_t j = 0; j < n_; ++j) {
    for (std::size_t l = 0; l < n_; ++l) {
      double difference = hessian_[j * n_ + l];
      for (std::size_t i = 0; i <= std::min(j, l); ++i) {
        const double product = factor_[i * n_ + j] * factor_[i * n_ + l];
        difference -= product;
        size_ += std::abs(product);
      }
      constant_ -= std::abs(difference) / 2;
    }
  }
}

// Replaces x by the w for which R'w = x.
void QuadraticBound::solve_transposed(std::span<double> x) const {
  for (std::size_t i = 0; i < n_; ++i) {
    x[i] /= factor_[i * n_ + i];
    for (std::size_t j = i + 1; j < n_; ++j) x[j] -= factor_[i * n_ + j] * x[i];
  }
}

// From the free minimiser of the convex model, by one coordinate after another, toward that within the symbols.
void QuadraticBound::descend(std::span<const Interval> symbols) {
  point_ = linear_;
  solve_transposed(point_);
  for (std::size_t i = n_; i-- > 0;) {
    for (std::size_t j = i + 1; j < n_; ++j) point_[i] += factor_[i * n_ + j] * point_[j];
    point_[i] = std::clamp(-point_[i] / factor_[i * n_ + i], symbols[i].lo(), symbols[i].hi());
  }
  for (int sweeps = 0; sweeps < 16; ++sweeps) {
    double moved = 0;
    for (std::size_t j = 0; j < n_; ++j) {
      const double slope = std::inner_product(point_.begin(), point_.end(), &hessian_[j * n_], linear_[j]);
      const double next = std::clamp(point_[j] - slope / hessian_[j * n_ + j], symbols[j].lo(), symbols[j].hi());
      moved += std::abs(next - point_[j]);
      point_[j] = next;
    }
    if (!(moved > 1e-6)) break;
  }
}

// For any z, |Rα|²/2 = z·Rα - |z|²/2 + |Rα - z|²/2. With z = R·point, the model is the plane plus the last term.
Form QuadraticBound::supporting_plane() {
  image_.assign(n_, 0);
  plane_ = linear_;
  double constant = constant_;
  for (std::size_t i = 0; i < n_; ++i) {
    for (std::size_t j = i; j < n_; ++j) image_[i] += factor_[i * n_ + j] * point_[j];
    constant -= image_[i] * image_[i] / 2;
    size_ += image_[i] * image_[i];
    for (std::size_t j = i; j < n_; ++j) {
      plane_[j] += image_[i] * factor_[i * n_ + j];
      size_ += std::abs(image_[i] * factor_[i * n_ + j]);
    }
  }
  variables_.resize(n_);
  std::iota(variables_.begin(), variables_.end(), 0);
  return {Interval::entire(), Regularity::defined, constant, rounding_allowance(terms_, size_), variables_, plane_};
}

// |Rα - z|² <= 2·room gives |w·(Rα - z)| <= |w|·sqrt(2·room) for any w, and R'w = e_j isolates one symbol.
bool QuadraticBound::narrow_to_ellipsoid(double room, std::span<Interval> symbols) {
  for (std::size_t j = 0; j < n_; ++j) {
    if (2 * room >= 4 * hessian_[j * n_ + j]) continue;
    normal_.assign(n_, 0);
    normal_[j] = 1;
    solve_transposed(normal_);
    plane_.assign(n_, 0);
    double centre = 0;
    double square = 0x1p-500;
    double size = 0;
    for (std::size_t i = j; i < n_; ++i) {
      centre -= normal_[i] * image_[i];
      square += normal_[i] * normal_[i];
      size += std::abs(normal_[i] * image_[i]);
      for (std::size_t l = i; l < n_; ++l) {
        plane_[l] += normal_[i] * factor_[i * n_ + l];
        size += std::abs(normal_[i] * factor_[i * n_ + l]);
      }
    }
    const double reach = std::sqrt(square) * std::sqrt(2 * room);
    if (!(reach < 2 && size < 0x1p200)) continue;
    const double error = reach + rounding_allowance(n_ + 4, size + reach);
    if (!narrow_symbols({Interval::entire(), Regularity::defined, centre, error, variables_, plane_}, Interval(),
                        symbols))
      return false;
  }
  return true;
}

// A lower bound of the objective at the feasible points within the symbols, from the Lagrangian with any multipliers;
// infinite if no point is left. It narrows the symbols to where the objective may be at most the cutoff.
double QuadraticBound::minimise(const Lane& lane, std::span<const double> multipliers, std::span<Interval> symbols) {
  const double cutoff = goal().cutoff;
  if (!expand(lane, multipliers)) return -infinity;
  // The model is at most its constant at the middle, so it can gain only so much on the affine form.
  const double room = constant_ - lane.forms[0].range.lo();
  if (!(room > 0) || !convexify(lane, symbols, room)) return -infinity;
  shift_diagonal(symbols);
  descend(symbols);
  const Form plane = supporting_plane();
  if (!is_moderate(size_)) return -infinity;
  const double bound = range_over(plane, symbols).lo();
  if (!narrow_symbols(plane, unchecked(-infinity, cutoff), symbols)) return infinity;
  return narrow_to_ellipsoid(sub_up(cutoff, bound), symbols) ? bound : infinity;
}

}  // namespace

Contractor Contractor::quadratic() { return contractor_of<QuadraticBound>("quadratic", Keeps::better_points); }

}  // namespace pincer
