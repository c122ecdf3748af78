#include "bvp/approximation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bvp/tridiagonal.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr double narrowest_cell = 0x1p-50;

using Values = std::vector<double>;

double norm(const Values& x) {
  return std::abs(std::ranges::max(x, {}, [](double entry) { return std::abs(entry); }));
}

/// Damped Newton steps on the balance of flux at each node, with the load lumped there and scaled by `strength`.
class Newton {
 public:
  Newton(const Equation& equation, std::span<const Element> elements, const Box& parameters, Budget& budget)
      : approximator_(equation.slope), elements_(elements), point_(2), budget_(budget) {
    for (const Interval side : parameters) point_.push_back(side.mid());
  }

  /// Keeps the end values.
  bool solve(Values& y, double strength, int most_steps) {
    double misfit = linearise(y, strength);
    for (int count = 0; count < most_steps && std::isfinite(misfit) && !budget_.poll(); ++count) {
      const Values step = solve_tridiagonal(rows_, [](double pivot) { return pivot != 0 && std::isfinite(pivot); });
      if (step.empty()) return false;
      const bool is_last = norm(step) <= 1e-8 * norm(y);
      for (double damping = 1;; damping /= 4) {
        if (damping < 1e-6) return false;
        Values trial = y;
        for (std::size_t i = 1; i < y.size(); ++i) trial[i] += damping * step[i];
        if (elements_.front().is_at_origin) trial[0] = trial[1];
        const double next = linearise(trial, strength);
        if (next < misfit || (is_last && std::isfinite(next))) {
          y = std::move(trial);
          misfit = next;
          break;
        }
      }
      if (is_last) return true;
    }
    return false;
  }

  /// Follows the solution from strength 0, which `y` solves, to strength 1.
  bool continue_from_zero(Values& y) {
    double strength = 0, stride = 0.25;
    for (int count = 0; count < 100 && strength < 1 && stride > 1e-3 * strength; ++count) {
      const double next = std::min(1.0, strength + stride);
      if (Values trial = y; solve(trial, next, 12)) {
        y = std::move(trial);
        strength = next;
        stride *= 2;
      } else {
        stride /= 4;
      }
    }
    return strength == 1;
  }

 private:
  /// Fills the rows for the next step, and returns the size of the residual.
  double linearise(const Values& y, double strength) {
    rows_.assign(y.size(), {.diagonal = 1});
    double misfit = 0;
    for (std::size_t i = 1; i + 1 < y.size(); ++i) {
      const Element &before = elements_[i - 1], &after = elements_[i];
      point_[0] = after.cell.lo();
      point_[1] = y[i];
      approximator_.evaluate(point_);
      const double mass = before.moments[1].mass.lo() + after.moments[0].mass.lo();
      const double slope = std::isfinite(approximator_.value(1)) ? approximator_.value(1) : 0;
      const double left = before.conductance.lo(), right = after.conductance.lo();
      const double residual =
          right * (y[i + 1] - y[i]) - left * (y[i] - y[i - 1]) - strength * mass * approximator_.value(0);
      rows_[i] = {-left, left + right + strength * mass * slope, -right, residual};
      misfit += std::abs(residual);
    }
    return misfit;
  }

  Approximator approximator_;
  std::span<const Element> elements_;
  Values point_;
  Budget& budget_;
  std::vector<Row<double>> rows_;
};

}  // namespace

Approximation::Approximation(std::size_t cells) {
  for (std::size_t i = 0; i <= cells; ++i) mesh.push_back(static_cast<double>(i) / static_cast<double>(cells));
}

bool Approximation::refine(const std::vector<bool>& marks) {
  const auto refined = [&](const Values& old) {
    Values result;
    for (std::size_t i = 0; i < old.size(); ++i) {
      result.push_back(old[i]);
      if (i < cells() && marks[i] && mesh[i + 1] - mesh[i] > narrowest_cell)
        result.push_back(old[i] / 2 + old[i + 1] / 2);
    }
    return result;
  };
  values = refined(values);
  mesh = refined(mesh);
  return cells() > marks.size();
}

bool fit(Approximation& approximation, const Equation& equation, std::span<const Element> elements,
         const Box& parameters, Budget& budget) {
  constexpr int most_steps = 100;
  Values y = std::exchange(approximation.values, {});
  const auto ends = Enclosures(equation, parameters).ends();
  if (!ends) return false;
  const double first = (*ends)[0].mid(), last = (*ends)[1].mid();
  Newton newton(equation, elements, parameters, budget);
  const auto solve_from = [&](Values start, auto method) {
    start.front() = first;
    start.back() = last;
    if (!method(start)) return false;
    approximation.values = std::move(start);
    return true;
  };
  const auto directly = [&](Values& start) { return newton.solve(start, 1, most_steps); };
  if (!y.empty() && solve_from(std::move(y), directly)) return true;

  Values line;
  for (const double s : approximation.mesh) line.push_back(first * (1 - s) + last * s);
  return solve_from(line, directly) ||
         solve_from(line, [&](Values& start) { return newton.continue_from_zero(start); });
}

}  // namespace pincer::detail::bvp
