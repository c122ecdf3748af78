// The long accumulator (Lemma Bins, docs/proofs/linear.md). It computes with integers alone, so the floating-point
// environment does not matter.
#include "pincer/dot.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <string>

#include "interval/access.hpp"

namespace pincer {
namespace {

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;
constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
constexpr std::uint64_t infinity_bits = 0x7ff * hidden_bit;
constexpr unsigned plus_infinity = 1, minus_infinity = 2, not_a_number = 3;

// A deposit is below 2^113, so a bin takes this many between carries.
constexpr unsigned capacity = 1U << 13;
// The place in the accumulator of 2^-1074, the last bit of a subnormal.
constexpr int subnormal_place = 1074;

/// |x| = significand·2^(exponent - 1074)
struct Unpacked {
  std::int64_t significand;
  unsigned exponent;
};

Unpacked unpack(std::uint64_t magnitude) {
  const std::uint64_t exponent = std::max<std::uint64_t>(magnitude >> 52, 1) - 1;
  return {static_cast<std::int64_t>(magnitude - exponent * hidden_bit), static_cast<unsigned>(exponent)};
}

unsigned infinite_product(std::uint64_t x, std::uint64_t y, bool negative) {
  if (x > infinity_bits || y > infinity_bits || x == 0 || y == 0) return not_a_number;
  return negative ? minus_infinity : plus_infinity;
}

/// Writes sign·Σ bins[k]·256^k as digits, modulo 256^size; true if it is negative. The last 16 bins must be zero.
template <class Bin>
bool to_digits(std::span<const Bin> bins, int sign, std::uint8_t* digits) {
  Bin carry = 0;
  for (const Bin bin : bins) {
    carry += sign > 0 ? bin : -bin;
    *digits++ = static_cast<std::uint8_t>(carry);
    carry >>= 8;
  }
  return carry < 0;
}

}  // namespace

/// The sum rounded toward zero, and what was cut off. Adding one to `magnitude` gives the next double, or infinity.
struct Accumulator::Truncated {
  std::uint64_t magnitude = 0;
  bool negative = false;
  bool half = false;  // The first bit cut off.
  bool rest = false;  // Whether any later one is set.

  double rounded(bool away) const {
    return std::bit_cast<double>((negative ? sign_bit : 0) | (magnitude + (away ? 1 : 0)));
  }
  double nearest() const { return rounded(half && (rest || magnitude % 2 == 1)); }
  double down() const { return rounded(negative && (half || rest)); }
  double up() const { return rounded(!negative && (half || rest)); }
};

[[gnu::always_inline]] inline void Accumulator::deposit(double x, double y) noexcept {
  const auto x_bits = std::bit_cast<std::uint64_t>(x), y_bits = std::bit_cast<std::uint64_t>(y);
  const std::uint64_t x_size = x_bits & ~sign_bit, y_size = y_bits & ~sign_bit;
  const std::int64_t sign = static_cast<std::int64_t>(x_bits ^ y_bits) >> 63;  // 0 or -1
  // Only the largest exponent carries into the sign bit. A comparison of the two would be a branch hard to predict.
  if ((((x_size + hidden_bit) | (y_size + hidden_bit)) & sign_bit) != 0) [[unlikely]] {
    infinities_ |= infinite_product(x_size, y_size, sign != 0);
    return;
  }
  const Unpacked a = unpack(x_size), b = unpack(y_size);
  const unsigned place = a.exponent + b.exponent;
  bins_[place / 8] += Bin{a.significand << (place % 8)} * ((b.significand ^ sign) - sign);
}

void Accumulator::make_room() noexcept {
  if (deposits_ < capacity) return;
  // Moves all but the low 64 bits of each bin eight bins up. Those past 511 take only carries, and stay small.
  for (std::size_t k = 512; k-- > 0;) {
    bins_[k + 8] += bins_[k] >> 64;
    bins_[k] = static_cast<std::uint64_t>(bins_[k]);
  }
  deposits_ = 0;
}

void Accumulator::add(double x) noexcept { add_product(x, 1); }

void Accumulator::add_product(double x, double y) noexcept {
  make_room();
  deposit(x, y);
  ++deposits_;
}

void Accumulator::add(std::span<const double> terms) noexcept {
  for (const double term : terms) add(term);
}

void Accumulator::add_products(std::span<const double> x, std::span<const double> y) {
  if (x.size() != y.size()) {
    throw Error("a dot product needs equal lengths, not " + std::to_string(x.size()) + " and " +
                std::to_string(y.size()));
  }
  for (std::size_t i = 0; i < x.size();) {
    make_room();
    const std::size_t end = std::min(x.size(), i + (capacity - deposits_));
    deposits_ += end - i;
    for (; i < end; ++i) deposit(x[i], y[i]);
  }
}

Accumulator::Truncated Accumulator::truncate() const noexcept {
  if (infinities_ == not_a_number) return {infinity_bits | hidden_bit / 2};
  if (infinities_ != 0) return {infinity_bits, infinities_ == minus_infinity};

  int first = 0, last = static_cast<int>(bins_.size()) - 1;
  while (first <= last && bins_[first] == 0) ++first;
  if (first > last) return {};
  while (bins_[last] == 0) --last;
  const std::span<const Bin> used = std::span(bins_).subspan(first, last - first + 17);

  Truncated result;
  std::array<std::uint8_t, std::tuple_size_v<Bins>> digits{};
  result.negative = to_digits(used, 1, &digits[first]);
  if (result.negative) to_digits(used, -1, &digits[first]);
  int top = last + 16;
  while (top >= first && digits[top] == 0) --top;
  if (top < first) return {};

  // The double's last bit is at `place`; the window starts at the bit below it.
  const int length = 8 * top + static_cast<int>(std::bit_width(digits[top]));
  const int place = std::max(length - 53, subnormal_place);
  if (place - subnormal_place > 2045) return {infinity_bits - 1, result.negative, true, true};
  const int byte = (place - 1) / 8, shift = (place - 1) % 8;
  std::uint64_t window = 0;
  for (int k = 7; k >= 0; --k) window = window << 8 | digits[byte + k];
  result.rest = window % (1U << shift) != 0;
  for (int k = first; k < byte && !result.rest; ++k) result.rest = digits[k] != 0;
  window >>= shift;
  result.half = window % 2 == 1;
  result.magnitude = (place - subnormal_place) * hidden_bit + window / 2;
  return result;
}

double Accumulator::nearest() const noexcept { return truncate().nearest(); }
double Accumulator::down() const noexcept { return truncate().down(); }
double Accumulator::up() const noexcept { return truncate().up(); }

Interval Accumulator::enclosure() const noexcept {
  if (infinities_ != 0) return Interval::empty();
  const Truncated sum = truncate();
  return detail::unchecked(sum.down(), sum.up());
}

Accumulator exact_sum(std::span<const double> terms) noexcept {
  Accumulator sum;
  sum.add(terms);
  return sum;
}

Accumulator exact_dot(std::span<const double> x, std::span<const double> y) {
  Accumulator sum;
  sum.add_products(x, y);
  return sum;
}

}  // namespace pincer
