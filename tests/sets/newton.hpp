// Preimages by Newton's method, to check inner sets against points that MPFR confirms.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "evaluate/natural.hpp"
#include "evaluate/propagate.hpp"
#include "expression/transform.hpp"
#include "linear/dense.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {

class Newton {
 public:
  Newton(const std::vector<Function>& functions, Box box)
      : box_(std::move(box)), graph_(detail::merge(functions, box_.size())), approximator_(graph_) {
    // The domain may be a sliver of the box, which random starts would miss.
    detail::Propagator(graph_).contract(box_, Box(functions.size(), Interval::entire()));
  }

  /// Whether some start leads to a point of the box at which MPFR finds the values within 1e-9, relatively.
  bool finds(const std::vector<double>& values, Random& random) {
    for (int start = 0; start < 500; ++start) {
      std::vector<double> x;
      for (const Interval side : box_) x.push_back(random.uniform(side.lo(), side.hi()));
      for (int k = 0; k < 30; ++k) {
        if (is_at(x, values)) return confirms(x, values);
        if (!step(x, values)) break;
      }
    }
    return false;
  }

 private:
  bool is_at(const std::vector<double>& x, const std::vector<double>& values) {
    approximator_.evaluate(x);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(std::abs(approximator_.value(i) - values[i]) <= 1e-11 * (1 + std::abs(values[i])))) return false;
    }
    return true;
  }

  bool confirms(const std::vector<double>& x, const std::vector<double>& values) const {
    return std::ranges::equal(
        evaluate(graph_, std::vector<Real>(x.begin(), x.end())), values,
        [](const Real& y, double value) { return abs(y - value) <= 1e-9 * (1 + std::abs(value)); });
  }

  // The step of least weighted norm, in which a variable near an end of its range moves little.
  bool step(std::vector<double>& x, const std::vector<double>& values) {
    const std::size_t m = values.size(), n = x.size();
    std::vector<double> jacobian(m * n), gram(m * m), multipliers(m), weights(n);
    for (std::size_t i = 0; i < m; ++i) {
      std::vector<double> row(m);
      row[i] = 1;
      approximator_.gradient(row, std::span(jacobian).subspan(i * n, n));
      multipliers[i] = values[i] - approximator_.value(i);
    }
    for (std::size_t j = 0; j < n; ++j) {
      weights[j] = (x[j] - box_[j].lo()) * (box_[j].hi() - x[j]) + 1e-6 * box_[j].width() * box_[j].width();
      for (std::size_t k = 0; k < m * m; ++k) gram[k] += jacobian[k / m * n + j] * weights[j] * jacobian[k % m * n + j];
    }
    if (!lu_.factor(gram, m)) return false;
    lu_.solve(multipliers);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i < m; ++i) x[j] += weights[j] * jacobian[i * n + j] * multipliers[i];
      x[j] = std::clamp(x[j], box_[j].lo(), box_[j].hi());
    }
    return true;
  }

  Box box_;
  detail::Graph graph_;
  detail::Approximator approximator_;
  detail::DenseLu lu_;
};

}  // namespace pincer::test
