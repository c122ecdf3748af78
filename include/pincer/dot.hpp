#pragma once

#include <array>
#include <span>

#include "pincer/interval.hpp"

namespace pincer {

/// Kulisch's long accumulator: a sum of doubles and of their products, held exactly over the whole exponent range and
/// rounded once, when it is read. Infinities and NaN combine as in IEEE 754. A sum that is exactly zero reads as +0.
class Accumulator {
 public:
  void add(double x) noexcept;
  void add(std::span<const double> terms) noexcept;
  void add_product(double x, double y) noexcept;
  /// Throws Error if the lengths differ.
  void add_products(std::span<const double> x, std::span<const double> y);

  double nearest() const noexcept;  ///< Ties go to even.
  double down() const noexcept;
  double up() const noexcept;
  /// [down(), up()]. Empty if a term was infinite or NaN, as the sum is then no real number.
  Interval enclosure() const noexcept;

 private:
  __extension__ using Bin = __int128;
  using Bins = std::array<Bin, 536>;
  struct Truncated;

  void deposit(double x, double y) noexcept;
  void make_room() noexcept;
  Truncated truncate() const noexcept;

  Bins bins_{};  // The sum is Σ bins_[k]·2^(8k - 2148).
  unsigned deposits_ = 0;
  unsigned infinities_ = 0;  // Bit 0 for +inf, bit 1 for -inf, both for NaN.
};

Accumulator exact_sum(std::span<const double> terms) noexcept;
/// Throws Error if the lengths differ.
Accumulator exact_dot(std::span<const double> x, std::span<const double> y);

}  // namespace pincer
