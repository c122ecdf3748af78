// The contractor for linear and quadratic programs on unbounded boxes, where any rounding of a multiplier would leave
// the bound at minus infinity (Lemma Exact duality).
#include <algorithm>
#include <cmath>

#include "contract/contractor.hpp"
#include "contract/singular.hpp"
#include "expression/normal_form.hpp"
#include "interval/boxes.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_exact_variables = 64, most_exact_nodes = 10'000;

// Index 0 stands for the number 1, and j + 1 for variable j. Entry {i, k} with i <= k multiplies both.
using ExactQuadratic = std::map<std::pair<std::size_t, std::size_t>, Fraction>;

// The outputs of a model that are polynomials of degree two at the most, with rational coefficients.
struct ExactQuadratics {
  explicit ExactQuadratics(const Model& model) {
    if (!model.has_objective() || model.arity() > most_exact_variables || model.graph.nodes.size() > most_exact_nodes)
      return;
    Builder builder;
    NormalForms forms(builder);
    const auto convert = [&](const LaurentRatio& form) -> std::optional<ExactQuadratic> {
      ExactQuadratic result;
      for (const auto& [powers, factor] : form.numerator) {
        std::vector<std::size_t> indices;
        for (const auto& [atom, exponent] : powers) {
          const Node& node = builder.node(forms.node_of(atom));
          if (node.op != Op::variable || exponent < 0 || indices.size() + exponent > 2) return std::nullopt;
          indices.insert(indices.end(), exponent, node.index + 1);
        }
        indices.resize(2);
        result[std::minmax(indices[0], indices[1])] = factor;
      }
      return form.is_polynomial() ? std::optional(result) : std::nullopt;
    };
    for (const NodeId output : builder.insert(model.graph)) {
      if (outputs.empty() || outputs.front()) outputs.push_back(convert(forms.of(output)));
    }
  }

  std::vector<std::optional<ExactQuadratic>> outputs;
};

Fraction entry_of(const ExactQuadratic& x, std::size_t i, std::size_t k) {
  const auto found = x.find(std::minmax(i, k));
  return found == x.end() ? Fraction() : found->second;
}

// The minimum over all values of variable `index`, if the square of that has a positive coefficient:
// a·x² + b·x >= -b²/4a, where b is affine in the others.
void complete_square(ExactQuadratic& x, std::size_t index, std::size_t size) {
  const Fraction a = entry_of(x, index, index);
  if (a.sign() <= 0) return;
  std::vector<Fraction> b(size);
  for (std::size_t k = 0; k < size; ++k) {
    if (k != index) b[k] = entry_of(x, index, k);
    x.erase(std::minmax(index, k));
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = i; k < size && b[i].sign() != 0; ++k) {
      spend(64);
      if (b[k].sign() != 0) x[{i, k}] = x[{i, k}] - b[i] * b[k] / ((i == k ? 4 : 2) * a);
    }
  }
}

class ExactLagrangian final : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

 private:
  bool narrow(Lane& lane) override {
    if (is_bounded(lane.box) || goal().is_close(lane.lower)) return true;
    outputs_ = model_.analysis<ExactQuadratics>().outputs;
    if (outputs_.empty() || !outputs_[0]) return true;
    if (!lagrangian_ || !std::ranges::equal(guessed_, goal().multipliers)) {
      guessed_.assign(goal().multipliers.begin(), goal().multipliers.end());
      lagrangian_ = lagrangian();
    }
    const auto side = [&](std::size_t i) { return i == 0 ? Interval(1) : lane.box[i - 1]; };
    Interval sum;
    for (const auto& [place, factor] : *lagrangian_)
      sum += factor.enclosure() *
             (place.first == place.second ? sqr(side(place.first)) : side(place.first) * side(place.second));
    return lane.raise_lower(sum.lo());
  }

  Fraction entry(std::size_t output, std::size_t i, std::size_t k) const {
    const std::optional<ExactQuadratic>& x = outputs_[output];
    return x ? entry_of(*x, i, k) : Fraction();
  }

  // Corrects the multipliers, by Gauss-Jordan elimination, so that the slopes that are nearly zero are exactly so.
  void cancel_slopes(std::span<const std::size_t> active, std::vector<Fraction>& multipliers) const {
    const std::size_t m = active.size();
    std::vector<std::vector<Fraction>> rows;  // The coefficients of the corrections, and the slope.
    std::vector<std::size_t> pivots;
    for (std::size_t j = 1; j <= model_.arity(); ++j) {
      std::vector<Fraction> row(m + 1);
      row[m] = entry(0, 0, j);
      double size = row[m].enclosure().magnitude();
      bool is_curved = entry(0, j, j).sign() != 0;
      for (std::size_t k = 0; k < m; ++k) {
        row[k] = entry(active[k], 0, j);
        row[m] = row[m] + row[k] * multipliers[k];
        size += (row[k] * multipliers[k]).enclosure().magnitude();
        is_curved = is_curved || entry(active[k], j, j).sign() != 0;
      }
      if (is_curved || model_.bounds[j - 1].outer().is_bounded() || row[m].enclosure().magnitude() > 1e-5 * size)
        continue;
      const auto eliminate = [m](std::vector<Fraction>& from, const std::vector<Fraction>& by, std::size_t pivot) {
        const Fraction factor = from[pivot] / by[pivot];
        spend(64 * m);
        for (std::size_t k = 0; k <= m && factor.sign() != 0; ++k) from[k] = from[k] - factor * by[k];
      };
      for (std::size_t r = 0; r < rows.size(); ++r) eliminate(row, rows[r], pivots[r]);
      const auto pivot = static_cast<std::size_t>(std::ranges::find_if(row, &Fraction::sign) - row.begin());
      if (pivot >= m) continue;
      for (std::vector<Fraction>& other : rows) eliminate(other, row, pivot);
      rows.push_back(std::move(row));
      pivots.push_back(pivot);
    }
    for (std::size_t r = 0; r < rows.size(); ++r)
      multipliers[pivots[r]] = multipliers[pivots[r]] - rows[r][m] / rows[r][pivots[r]];
  }

  // Nowhere above the objective on the feasible points.
  ExactQuadratic lagrangian() const {
    std::vector<std::size_t> active;
    std::vector<Fraction> multipliers;
    double most = 0;
    for (const double multiplier : guessed_) most = std::max(most, std::abs(multiplier));
    for (std::size_t k = 0; k < guessed_.size() && active.size() < 2 * most_exact_variables; ++k) {
      if (!std::isfinite(guessed_[k]) || !(std::abs(guessed_[k]) > 1e-9 * most) || !outputs_[k + 1]) continue;
      active.push_back(k + 1);
      multipliers.emplace_back(guessed_[k]);
    }
    cancel_slopes(active, multipliers);
    ExactQuadratic sum = outputs_[0].value_or(ExactQuadratic());
    for (std::size_t k = 0; k < active.size(); ++k) {
      const double end = model_.condition_of(active[k]).end_for(multipliers[k].sign());
      if (!std::isfinite(end)) continue;
      for (const auto& [place, factor] : outputs_[active[k]].value_or(ExactQuadratic()))
        sum[place] = sum[place] + multipliers[k] * factor;
      sum[{0, 0}] = sum[{0, 0}] - multipliers[k] * Fraction(end);
    }
    for (std::size_t j = 0; j < model_.arity(); ++j) {
      if (!model_.bounds[j].outer().is_bounded()) complete_square(sum, j + 1, model_.arity() + 1);
    }
    return sum;
  }

  std::span<const std::optional<ExactQuadratic>> outputs_;
  std::vector<double> guessed_;
  std::optional<ExactQuadratic> lagrangian_;
};

}  // namespace

Contractor exact_lagrangian_contractor() {
  return contractor_of<ExactLagrangian>("exact Lagrangian", Keeps::better_points);
}

}  // namespace pincer::detail
