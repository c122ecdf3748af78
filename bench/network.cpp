// A 10-100-100-5 tanh network on affine forms, beside the same zonotope pass in doubles with no rounding errors
// counted.
#include <benchmark/benchmark.h>

#include <array>
#include <cmath>

#include "pincer/eigen.hpp"

namespace {

using pincer::Affine;

constexpr double input_radius = 0.05;

struct Network {
  std::array<Eigen::MatrixXd, 3> weights{Eigen::MatrixXd::Random(100, 10) * 0.5,
                                         Eigen::MatrixXd::Random(100, 100) * 0.15,
                                         Eigen::MatrixXd::Random(5, 100) * 0.15};
  Eigen::VectorXd input = Eigen::VectorXd::Random(10);
};

const Network& network() {
  static const Network one;
  return one;
}

void forms(benchmark::State& state) {
  const auto& [weights, input] = network();
  pincer::Context context;
  for (auto _ : state) {
    Eigen::VectorX<Affine> x(input.size());
    for (Eigen::Index k = 0; k < x.size(); ++k)
      x(k) = context.variable({input(k) - input_radius, input(k) + input_radius});
    for (int layer = 0; layer < 2; ++layer) {
      x = weights[layer] * x;
      for (Affine& entry : x) entry = tanh(std::move(entry));
    }
    x = weights[2] * x;
    state.counters["radius"] = x(0).outer().radius();
  }
}
BENCHMARK(forms);

// Each tanh becomes the line of its least slope, with a new generator for the error.
void unrounded(benchmark::State& state) {
  const auto& [weights, input] = network();
  for (auto _ : state) {
    Eigen::VectorXd centre = input;
    Eigen::MatrixXd generators = Eigen::MatrixXd::Identity(input.size(), input.size()) * input_radius;
    for (int layer = 0; layer < 2; ++layer) {
      centre = weights[layer] * centre;
      const Eigen::MatrixXd image = weights[layer] * generators;
      const Eigen::ArrayXd radius = image.cwiseAbs().rowwise().sum();
      const Eigen::ArrayXd low = (centre.array() - radius).tanh(), high = (centre.array() + radius).tanh();
      const Eigen::ArrayXd slope = 1 - low.square().max(high.square());
      centre = (low + high) / 2;
      generators.setZero(image.rows(), image.cols() + image.rows());
      generators.leftCols(image.cols()) = slope.matrix().asDiagonal() * image;
      generators.rightCols(image.rows()).diagonal() = (high - low) / 2 - slope * radius;
    }
    const Eigen::VectorXd radius = (weights[2] * generators).cwiseAbs().rowwise().sum();
    centre = weights[2] * centre;
    state.counters["radius"] = radius(0);
  }
}
BENCHMARK(unrounded);

}  // namespace

BENCHMARK_MAIN();
