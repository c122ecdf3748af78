// A matrix of doubles times a vector of numbers.
#include <algorithm>
#include <cmath>
#include <string>

#include "affine/combination.hpp"
#include "linear/matrix.hpp"
#include "pincer/matrix.hpp"
#include "rounding/directed.hpp"

namespace pincer {

using namespace detail;
using namespace detail::linear;

namespace {

// Below this many entries the tables cost more than they save.
constexpr std::size_t least_for_table = 16;

View as_matrix(std::span<const double> a, std::size_t columns) {
  if (columns == 0 || a.size() % columns != 0) {
    throw Error("a matrix of " + std::to_string(a.size()) + " entries cannot multiply a vector of length " +
                std::to_string(columns));
  }
  return {a.data(), a.size() / columns, columns, columns};
}

template <class Number>
std::vector<Number> multiply_by_entry(View a, std::span<const Number> x) {
  std::vector<Number> result;
  result.reserve(a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) {
    Number sum = x[0] * a(i, 0);
    for (std::size_t j = 1; j < a.columns; ++j) sum += x[j] * a(i, j);
    result.push_back(std::move(sum));
  }
  return result;
}

/// The blocks of one kind of symbol that some forms have, and where their columns start in a table.
class SymbolColumns {
 public:
  SymbolColumns(std::span<const Affine> forms, TermList SparseForm::*kind, std::size_t first)
      : kind_(kind), first_(first) {
    std::vector<std::uint64_t> merged;
    for (const Affine& x : forms) {
      if (form_of(x) == nullptr) continue;
      merged.clear();
      auto known = keys_.begin();
      for (const detail::Block& block : form_of(x)->*kind) {
        while (known != keys_.end() && *known < block.key) merged.push_back(*known++);
        if (known == keys_.end() || *known != block.key) merged.push_back(block.key);
      }
      merged.insert(merged.end(), known, keys_.end());
      keys_.swap(merged);
    }
  }

  std::size_t end() const { return first_ + detail::Block::width * keys_.size(); }

  void spread(const SparseForm& x, double* row) const {
    std::size_t k = 0;
    for (const detail::Block& block : x.*kind_) {
      while (keys_[k] != block.key) ++k;
      double* const to = row + first_ + detail::Block::width * k;
      for (std::size_t lane = 0; lane < detail::Block::width; ++lane) to[lane] = block[lane];
    }
  }

  /// Returns the magnitude of the terms.
  Pair gather(const double* row, SparseForm& z) const {
    TermList& terms = z.*kind_;
    terms.resize(keys_.size());
    std::size_t count = 0;
    Pair sum{};
    const double* from = row + first_;
    for (const std::uint64_t key : keys_) {
      const detail::Block block{{from[0], from[1], from[2], from[3]}, key};
      from += detail::Block::width;
      terms[count] = block;
      sum += block.magnitude();
      count += lane_sum(block.magnitude()) != 0 ? 1 : 0;
    }
    terms.resize(count);
    return sum;
  }

 private:
  TermList SparseForm::*kind_;
  std::size_t first_;
  std::vector<std::uint64_t> keys_;
};

/// Lemma Matrix Times Forms. Nothing if a range is not bounded, there is no form, or a result overflows.
std::optional<std::vector<Affine>> multiply_as_table(View a, std::span<const Affine> x) {
  Arena* arena = nullptr;
  Regularity level = Regularity::smooth;
  for (const Affine& entry : x) {
    if (!entry.outer().is_bounded()) return std::nullopt;
    level = std::min(level, AffineAccess::regularity(entry));
    SparseForm* const form = form_of(entry);
    if (form == nullptr) continue;
    if (arena != nullptr && form->arena != arena) refuse_mixed_contexts();
    arena = form->arena;
    if (form->error > 0x1p-40 * form->radius) arena->name_error(*form);
  }
  if (arena == nullptr) return std::nullopt;

  // The first two columns are the centres of the forms and of their ranges.
  const SymbolColumns ranges(x, &SparseForm::range_terms, 2), errors(x, &SparseForm::error_terms, ranges.end());
  const ProductError rounding(x.size());
  Matrix table(x.size(), errors.end());
  Vector slack(x.size()), reach(x.size());
  std::uint64_t signature = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const Ball ball(x[j].outer());
    table(j, 0) = table(j, 1) = ball.centre;
    slack[j] = reach[j] = padded(ball.radius + (rounding.relative * std::abs(ball.centre) + underflow));
    if (const SparseForm* form = form_of(x[j])) {
      table(j, 0) = form->centre;
      ranges.spread(*form, &table(j, 0));
      errors.spread(*form, &table(j, 0));
      slack[j] = padded(form->error + (rounding.relative * (std::abs(form->centre) + form->radius) + underflow));
      signature |= form->signature;
    }
  }
  const Matrix image = product(a, table.view());
  const Vector error = product_up(a, slack), radius = product_up(a, reach);
  // More than the absolute errors of all columns together, and not subnormal, which would be slow.
  const double lost = underflow * static_cast<double>(table.columns());

  std::vector<Affine> result;
  result.reserve(a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) {
    Affine y = AffineAccess::make({}, arena->take(), level);
    SparseForm& z = *form_of(y);
    z.centre = image(i, 0);
    z.signature = signature;
    const double* const row = image.row(i).data();
    z.set_radius(ranges.gather(row, z) + errors.gather(row, z));
    z.error = padded(error[i] + lost);
    const double middle = image(i, 1), spread = padded(radius[i] + lost);
    if (!fits(z) || !(std::abs(z.centre) + std::abs(middle) + spread <= 0x1p1020)) return std::nullopt;
    result.push_back(finish(y, unchecked(sub_down(middle, spread), add_up(middle, spread)), level));
  }
  return result;
}

}  // namespace

std::vector<Affine> multiply(std::span<const double> a, std::span<const Affine> x) {
  const View matrix = as_matrix(a, x.size());
  return guarded([&] {
    std::optional<std::vector<Affine>> result;
    if (a.size() >= least_for_table) result = multiply_as_table(matrix, x);
    return result ? std::move(*result) : multiply_by_entry(matrix, x);
  });
}

std::vector<Interval> multiply(std::span<const double> a, std::span<const Interval> x) {
  return multiply_by_entry(as_matrix(a, x.size()), x);
}

std::vector<Taylor> multiply(std::span<const double> a, std::span<const Taylor> x) {
  return multiply_by_entry(as_matrix(a, x.size()), x);
}

std::vector<Expression> multiply(std::span<const double> a, std::span<const Expression> x) {
  return multiply_by_entry(as_matrix(a, x.size()), x);
}

}  // namespace pincer
