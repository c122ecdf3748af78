// Proves that a small tanh network gives the same class to every input in a box. Affine forms know that the two scores
// move together; intervals do not.
#include <cmath>
#include <iostream>
#include <pincer/eigen.hpp>

using namespace pincer;

// Fixed weights that look random.
Eigen::MatrixXd weights(int rows, int columns) {
  return Eigen::MatrixXd::NullaryExpr(rows, columns, [columns](Eigen::Index i, Eigen::Index j) {
    return std::sin(static_cast<double>((i + 2) * (i + 3 * j + 1))) / std::sqrt(columns);
  });
}

// By how much the first score leads the second.
template <class Number>
Number lead(const Eigen::VectorX<Number>& input) {
  const Eigen::VectorX<Number> first = (weights(16, 4) * input).array().tanh();
  const Eigen::VectorX<Number> second = (weights(16, 16) * first).array().tanh();
  const Eigen::VectorX<Number> scores = weights(2, 16) * second;
  return scores(0) - scores(1);
}

int main() {
  const Eigen::VectorX<Interval> box = Eigen::Vector4d(-1, 0.5, 1, 1).cast<Interval>().array() + Interval(-0.1, 0.1);
  Context context;
  Eigen::VectorX<Affine> forms(box.size());
  for (Eigen::Index k = 0; k < box.size(); ++k) forms(k) = context.variable(box(k));

  const Interval by_forms = lead(forms).outer(), by_intervals = lead(box);
  std::cout << "the lead stays in " << to_string(by_forms, 3) << "; intervals give " << to_string(by_intervals, 3)
            << '\n';
  return !by_forms.contains(0) && by_intervals.contains(0) ? 0 : 1;
}
