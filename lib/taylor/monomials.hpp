// The monomials in some symbols up to an order, numbered by degree and then in colexicographic order. Key 0 is the
// monomial 1, and key 1 + i is symbol i.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace pincer::detail {

constexpr int max_taylor_order = 20;

/// Throws Error unless the order is from 1 to max_taylor_order.
void require_taylor_order(int order);

class Monomials {
 public:
  using Key = std::uint64_t;
  /// No monomial has this key or a greater one.
  static constexpr Key key_limit = Key{1} << 62U;

  /// The symbols of a monomial in ascending order, each as often as its exponent says.
  struct Factors {
    std::array<std::uint32_t, max_taylor_order> symbols;
    int degree = 0;
  };

  /// The order is lowered if there would be more than `key_limit` monomials. Those with tables are made only once.
  static std::shared_ptr<const Monomials> of(std::size_t symbols, int order);
  Monomials(std::size_t symbols, int order);

  std::size_t symbols() const { return symbols_; }
  int order() const { return order_; }
  /// The least key of a degree, which may be order() + 1.
  Key first(int degree) const { return first_[degree]; }
  Key count() const { return first_[order_ + 1]; }

  Factors factors(Key key) const;
  /// The sum of the degrees must not exceed the order.
  Key product(const Factors& x, const Factors& y) const;
  /// Whether it is a square, and so not negative.
  bool is_even(Key key) const { return has_tables() ? is_even_[key] != 0 : has_even_exponents(key); }
  /// The key of the square of a symbol, if the order is at least 2.
  Key square(std::size_t symbol) const { return first_[2] + symbol * (symbol + 3) / 2; }

  /// Tables are kept where the monomials are few. The functions below need them.
  bool has_tables() const { return !rows_.empty(); }
  /// Entry j is the key of the product with monomial j, as far as the order allows.
  const std::uint32_t* products(Key key) const { return &products_[rows_[key]]; }
  /// For each monomial, the exponent of the symbol in it.
  const std::uint8_t* exponents(std::size_t symbol) const { return &exponents_[symbol * count()]; }
  /// For each monomial that the symbol divides, the key of the quotient.
  const std::uint32_t* quotients(std::size_t symbol) const { return &quotients_[symbol * count()]; }

 private:
  bool has_even_exponents(Key key) const;
  void make_tables();

  std::size_t symbols_;
  int order_ = 0;
  std::array<Key, max_taylor_order + 2> first_{0, 1};
  std::vector<std::uint32_t> rows_, products_, quotients_;
  std::vector<std::uint8_t> exponents_, is_even_;
};

}  // namespace pincer::detail
