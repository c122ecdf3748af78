// Preimages by Newton's method, to check inner sets against points that MPFR confirms.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "algebra/dense.hpp"
#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {

class Newton {
 public:
  Newton(const std::vector<Function>& functions, Box box)
      : box_(std::move(box)), graph_(detail::merge(functions, box_.size())), approximator_(graph_) {}

  /// Whether some start leads to a point of the box at which MPFR finds the values within 1e-9, relatively.
  bool finds(const std::vector<double>& values, Random& random) {
    for (int start = 0; start < 500; ++start) {
      std::vector<double> x;
      for (const Interval side : box_) x.push_back(random.uniform(side.lo(), side.hi()));
      for (int k = 0; k < 60; ++k) {
        if (distance(x, values) <= 1e-10) return confirms(x, values);
        if (!step(x, values)) break;
      }
    }
    return false;
  }

 private:
  std::vector<double> values_at(const std::vector<double>& x) {
    approximator_.evaluate(x);
    std::vector<double> values(graph_.outputs.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = approximator_.value(i);
    return values;
  }

  double distance(const std::vector<double>& x, const std::vector<double>& values) {
    const std::vector<double> found = values_at(x);
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) sum = std::hypot(sum, found[i] - values[i]);
    return sum;
  }

  bool confirms(const std::vector<double>& x, const std::vector<double>& values) const {
    return std::ranges::equal(
        evaluate(graph_, std::vector<Real>(x.begin(), x.end())), values,
        [](const Real& y, double value) { return abs(y - value) <= 1e-9 * (1 + std::abs(value)); });
  }

  // The step of least weighted norm, in which a variable near an end of its range moves little, halved until it gains.
  bool step(std::vector<double>& x, const std::vector<double>& values) {
    constexpr double difference = 1e-11;
    const std::size_t m = values.size(), n = x.size();
    const std::vector<double> here = values_at(x);
    std::vector<double> jacobian(m * n), gram(m * m), multipliers(m), weights(n);
    for (std::size_t j = 0; j < n; ++j) {
      std::vector<double> beside = x;
      beside[j] += difference;
      const std::vector<double> there = values_at(beside);
      for (std::size_t i = 0; i < m; ++i) jacobian[i * n + j] = (there[i] - here[i]) / difference;
      weights[j] = (x[j] - box_[j].lo()) * (box_[j].hi() - x[j]) + 1e-6 * box_[j].width() * box_[j].width();
      for (std::size_t k = 0; k < m * m; ++k) gram[k] += jacobian[k / m * n + j] * weights[j] * jacobian[k % m * n + j];
    }
    if (!lu_.factor(gram, m)) return false;
    for (std::size_t i = 0; i < m; ++i) multipliers[i] = values[i] - here[i];
    lu_.solve(multipliers);
    const double before = distance(x, values);
    for (int halvings = 0; halvings < 20; ++halvings) {
      std::vector<double> next = x;
      for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t i = 0; i < m; ++i)
          next[j] += std::ldexp(weights[j] * jacobian[i * n + j] * multipliers[i], -halvings);
        next[j] = std::clamp(next[j], box_[j].lo(), box_[j].hi());
      }
      if (!(distance(next, values) < before)) continue;
      x = next;
      return true;
    }
    return false;
  }

  Box box_;
  detail::Graph graph_;
  detail::Approximator approximator_;
  detail::DenseLu lu_;
};

}  // namespace pincer::test
