// The five formulas by which one evaluation is timed, for any number type.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace workloads {

using Sides = std::vector<std::array<double, 2>>;

struct Cubics {
  static constexpr std::string_view name = "cubics";
  static Sides box() { return {{8.7, 8.8}, {-9.4, -9.3}, {-4.6, -4.5}, {3.5, 3.6}, {-2.9, -2.8}}; }
  template <class T>
  T operator()(const std::vector<T>& x) const {
    return (0.01 * x[0] * (x[0] + 13.0) * (x[0] - 15.0)) * (0.01 * (x[1] + 15.0) * (x[1] + 1.0) * (x[1] - 8.0)) *
           (0.01 * (x[2] + 9.0) * (x[2] - 2.0) * (x[2] - 9.0)) * (0.01 * (x[3] + 11.0) * (x[3] + 5.0) * (x[3] - 9.0)) *
           (0.01 * (x[4] + 9.0) * (x[4] - 9.0) * (x[4] - 10.0));
  }
};

struct Goldstein {
  static constexpr std::string_view name = "goldstein";
  static Sides box() { return {{0.49, 0.51}, {-0.51, -0.49}}; }
  template <class T>
  T operator()(const std::vector<T>& v) const {
    const T &x = v[0], &y = v[1];
    const T xx = sqr(x), yy = sqr(y), xy = x * y;
    return (1.0 + sqr(x + y + 1.0) * (19.0 - 14.0 * x + 3.0 * xx - 14.0 * y + 6.0 * xy + 3.0 * yy)) *
           (30.0 + sqr(2.0 * x - 3.0 * y) * (18.0 - 32.0 * x + 12.0 * xx + 48.0 * y - 36.0 * xy + 27.0 * yy));
  }
};

struct Elementary {
  static constexpr std::string_view name = "elementary";
  static Sides box() { return {{0.5, 0.6}, {1, 1.1}, {2, 2.1}}; }
  template <class T>
  T operator()(const std::vector<T>& v) const {
    const T &x = v[0], &y = v[1], &z = v[2];
    return exp(x * y) * sin(x + z) + log(1.0 + sqr(y)) * cos(z) - sqrt(x + y);
  }
};

struct Rosenbrock {
  static constexpr std::string_view name = "rosenbrock";
  static Sides box(std::size_t count = 1000) { return Sides(count, {0.49, 0.51}); }
  template <class T>
  T operator()(const std::vector<T>& x) const {
    T sum = 0.0;
    for (std::size_t i = 0; i + 1 < x.size(); ++i) sum += 100.0 * sqr(x[i + 1] - sqr(x[i])) + sqr(1.0 - x[i]);
    return sum;
  }
};

struct Henon {
  static constexpr std::string_view name = "henon";
  static Sides box() { return {{-1e-5, 1e-5}, {-1e-5, 1e-5}}; }
  template <class T>
  T operator()(const std::vector<T>& v) const {
    T x = v[0], y = v[1];
    for (int i = 0; i < 500; ++i) {
      T next = 1.0 - 1.05 * sqr(x) + y;
      y = 0.3 * x;
      x = std::move(next);
    }
    return x;
  }
};

template <class Body>
void for_each(Body body) {
  std::apply([&](auto... each) { (body(each), ...); }, std::tuple<Cubics, Goldstein, Elementary, Rosenbrock, Henon>());
}

}  // namespace workloads
