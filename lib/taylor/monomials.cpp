#include "taylor/monomials.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <string>

#include "pincer/error.hpp"

namespace pincer::detail {
namespace {

// The most entries in the table of products, and in that of exponents.
constexpr Monomials::Key max_table_size = 400'000;

// The number of monomials of a degree in so many symbols, but at most key_limit.
Monomials::Key multisets(std::uint64_t symbols, int degree) {
  if (degree == 1) return symbols;
  if (degree == 2) return symbols * (symbols + 1) / 2;
  __uint128_t count = 1;
  for (int k = 1; k <= degree && count < Monomials::key_limit; ++k) count = count * (symbols + k - 1) / k;
  return static_cast<Monomials::Key>(std::min<__uint128_t>(count, Monomials::key_limit));
}

}  // namespace

void require_taylor_order(int order) {
  if (order >= 1 && order <= max_taylor_order) return;
  throw Error("the Taylor order must be from 1 to " + std::to_string(max_taylor_order) + ", not " +
              std::to_string(order));
}

std::shared_ptr<const Monomials> Monomials::of(std::size_t symbols, int order) {
  static std::mutex mutex;
  static std::map<std::pair<std::size_t, int>, std::shared_ptr<const Monomials>> made;
  const std::scoped_lock lock(mutex);
  if (const auto known = made.find({symbols, order}); known != made.end()) return known->second;
  auto monomials = std::make_shared<const Monomials>(symbols, order);
  if (monomials->has_tables()) made[{symbols, order}] = monomials;
  return monomials;
}

Monomials::Monomials(std::size_t symbols, int order) : symbols_(symbols) {
  for (; order_ < order; ++order_) {
    const Key end = first_[order_ + 1] + multisets(symbols, order_ + 1);
    if (end >= key_limit) break;
    first_[order_ + 2] = end;
  }
  // A pair of monomials whose product is kept is a monomial of the full degree in two sets of symbols and one more.
  if (multisets(2 * symbols + 1, order_) <= max_table_size && count() * symbols <= max_table_size) make_tables();
}

// Within its degree, the rank of the factors s_1 <= s_2 <= ... is the sum of multisets(s_k, k).
Monomials::Factors Monomials::factors(Key key) const {
  Factors result;
  while (key >= first_[result.degree + 1]) ++result.degree;
  Key rank = key - first_[result.degree];
  std::size_t end = symbols_;
  for (int k = result.degree; k >= 1; --k) {
    std::size_t symbol = k == 1 ? rank : 0;
    if (k == 2) {  // The root of s·(s + 1)/2 = rank, from above.
      symbol = static_cast<std::size_t>(std::sqrt(2 * static_cast<double>(rank)));
      while (multisets(symbol, 2) > rank) --symbol;
    }
    while (k > 2 && symbol + 1 < end) {
      const std::size_t middle = (symbol + end) / 2;
      (multisets(middle, k) <= rank ? symbol : end) = middle;
    }
    result.symbols[k - 1] = symbol;
    rank -= multisets(symbol, k);
    end = symbol + 1;
  }
  return result;
}

Monomials::Key Monomials::product(const Factors& x, const Factors& y) const {
  std::array<std::uint32_t, max_taylor_order> all{};
  std::merge(x.symbols.begin(), x.symbols.begin() + x.degree, y.symbols.begin(), y.symbols.begin() + y.degree,
             all.begin());
  Key key = first_[x.degree + y.degree];
  for (int k = 1; k <= x.degree + y.degree; ++k) key += multisets(all[k - 1], k);
  return key;
}

bool Monomials::has_even_exponents(Key key) const {
  const Factors x = factors(key);
  for (int k = 0; k < x.degree; k += 2) {
    if (k + 1 == x.degree || x.symbols[k] != x.symbols[k + 1]) return false;
  }
  return true;
}

void Monomials::make_tables() {
  std::vector<Factors> all;
  for (Key key = 0; key < count(); ++key) all.push_back(factors(key));
  exponents_.resize(count() * symbols_);
  quotients_.resize(count() * symbols_);
  for (Key key = 0; key < count(); ++key) {
    const Factors& x = all[key];
    rows_.push_back(products_.size());
    for (Key other = 0; other < first_[order_ - x.degree + 1]; ++other) products_.push_back(product(x, all[other]));
    is_even_.push_back(has_even_exponents(key) ? 1 : 0);
    for (int k = 0; k < x.degree; ++k) ++exponents_[x.symbols[k] * count() + key];
    for (std::size_t symbol = 0; symbol < symbols_ && x.degree < order_; ++symbol)
      quotients_[symbol * count() + products(key)[1 + symbol]] = key;
  }
}

}  // namespace pincer::detail
