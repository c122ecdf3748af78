// Taylor forms: a polynomial in symbols that range over [-1, 1], plus affine error symbols, plus a private error. These
// are their sums and products (docs/proofs/taylor.md).
#pragma once

#include <vector>

#include "pincer/interval.hpp"
#include "taylor/monomials.hpp"

namespace pincer::detail {

struct TaylorForm {
  struct Summand {
    Monomials::Key key;  ///< Of a monomial other than 1; from Monomials::key_limit on, of an error symbol.
    double coefficient;
  };

  double centre = 0;
  double error = 0;  ///< If it is infinite there is nothing else.
  /// By ascending key, but for the last `unsorted`, which only add_to() leaves and only it and settle() accept.
  std::vector<Summand> terms{};
  std::size_t unsorted = 0;

  /// Some value of an interval that is not empty.
  static TaylorForm within(Interval range);
  bool is_exactly_zero() const { return centre == 0 && error == 0 && terms.empty(); }
};

constexpr bool is_error_symbol(Monomials::Key key) { return key >= Monomials::key_limit; }
/// The key of an error symbol that is greater than any before it, on any thread.
Monomials::Key new_error_symbol();

void negate(TaylorForm& x);
/// x += y, with no error where the sums are exact. A long sum costs only the size of y.
void add_to(TaylorForm& x, TaylorForm y);
void settle(TaylorForm& x);

/// The private error and the magnitudes of the error terms together.
double total_error(const TaylorForm& x);
/// Gives the private error a symbol, so that the copies of the form share it.
void name_error(TaylorForm& x);
/// Moves all but the `count` largest error terms into the private error.
void keep_largest_errors(TaylorForm& x, std::size_t count);

/// Adds up products of forms, truncated at the order, and rounds once for all of them (Lemma Truncation).
class ProductSum {
 public:
  explicit ProductSum(std::shared_ptr<const Monomials> monomials);

  /// Adds factor·x·y. Pass the same object twice for a square.
  void add(int factor, const TaylorForm& x, const TaylorForm& y);
  void add(int factor, const TaylorForm& x) { add(factor, one_, x); }
  /// The sum over a positive divisor. What is added next starts a new sum.
  TaylorForm take(int divisor = 1);

 private:
  struct Graded;
  using Summands = std::vector<TaylorForm::Summand>;

  void multiply_with_tables(int factor, const Graded& x, const Graded& y);
  bool multiply_without_tables(int factor, const Graded& x, int i, const Graded& y, int j);
  void add_error_terms(double factor, const Graded& x);
  void truncate(int factor, const Graded& x, int i, const Graded& y, int j);

  std::shared_ptr<const Monomials> monomials_;
  TaylorForm one_{.centre = 1};
  std::vector<double> dense_;  // By key with tables; otherwise just the centre.
  Summands sparse_, error_terms_;
  // For each degree, and then for the error symbols, the sum of the magnitudes of the products that were kept.
  std::array<double, max_taylor_order + 2> kept_{};
  double shift_ = 0, dropped_ = 0;  // What was not kept lies in shift ± dropped.
  std::size_t products_ = 0, longest_ = 0;
};

}  // namespace pincer::detail
