#include "prove/miranda.hpp"

#include <algorithm>

#include "algebra/dense.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr Interval unit = unchecked(-1, 1);

}  // namespace

// C approximately inverts the square's block of the forms of the first box, or else is the identity.
bool Miranda::precondition(const Square& square) {
  const std::size_t n = square.size();
  std::vector<double> block;
  for (const std::size_t i : square.rows) {
    const Form form = batch_.form(0, i);
    if (form.regularity < Regularity::continuous) return false;
    spend(n);
    for (const std::size_t j : square.columns) block.push_back(coefficient_of(form, j));
  }
  DenseLu lu;
  inverse_.resize(n * n);
  if (!lu.factor(block, n) || !lu.invert(inverse_)) {
    for (std::size_t k = 0; k < n * n; ++k) inverse_[k] = k % (n + 1) == 0 ? 1 : 0;
  }
  return true;
}

// Encloses G_i = (C·f)_i on the part of a box of the batch where the symbol of column i lies in `alpha`.
Interval Miranda::combination(std::size_t box, const Square& square, std::size_t i, Interval alpha) {
  Interval by_ranges;
  sum_.reset(system_->dimension());
  for (std::size_t k = 0; k < square.size(); ++k) {
    const Interval weight = inverse_[i * square.size() + k];
    if (weight.magnitude() == 0) continue;
    const Form form = batch_.form(box, square.rows[k]);
    by_ranges += weight * form.range;
    sum_.add(weight, form);
  }
  spend(system_->dimension());
  symbols_.assign(system_->dimension(), unit);
  return meet(range_over(sum_.result(), symbols_, square.columns[i], alpha), by_ranges);
}

// With forms of the faces themselves, which are not charged the error of crossing the box.
bool Miranda::changes_sign_on_faces(const Box& box, const Square& square, std::size_t i) {
  const std::size_t j = square.columns[i];
  Box faces = box;
  faces.insert(faces.end(), box.begin(), box.end());
  faces[j] = box[j].lo();
  faces[box.size() + j] = box[j].hi();
  batch_.evaluate(faces, 2);
  const Interval low = combination(0, square, i, unit);
  const Interval high = combination(1, square, i, unit);
  return (low.hi() < 0 && high.lo() > 0) || (low.lo() > 0 && high.hi() < 0);
}

bool Miranda::proves(const Box& box, const Square& square) {
  if (!is_bounded(box)) return false;
  batch_.evaluate(box, 1);
  if (!precondition(square)) return false;
  // The joint inner estimate first. Signs are strict, so that they prove C regular too (Lemma Miranda).
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < square.size(); ++i) {
    if (!(combination(0, square, i, -1).hi() < 0 && combination(0, square, i, 1).lo() > 0)) open.push_back(i);
  }
  return std::all_of(open.begin(), open.end(), [&](std::size_t i) { return changes_sign_on_faces(box, square, i); });
}

std::optional<Box> Miranda::enclose(const Box& seed, const Square& square, double reach,
                                    std::span<const Interval> bounds) {
  double width = 0;
  double size = 0;
  for (const std::size_t j : square.columns) {
    width = std::max(width, seed[j].width());
    size = std::max(size, seed[j].magnitude());
  }
  if (!is_bounded(seed)) return std::nullopt;
  Box box = seed;
  double radius = std::max({width / 8, 0x1p-50 * size, 0x1p-40 * reach});
  for (int attempt = 0; attempt < 20 && radius <= reach; ++attempt, radius *= 4) {
    for (const std::size_t j : square.columns) box[j] = widened(seed[j], radius);
    if (intersect_with(box, bounds) && proves(box, square)) return box;
  }
  return std::nullopt;
}

}  // namespace pincer::detail
