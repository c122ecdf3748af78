#include "taylor/form.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <span>

#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

using Summand = TaylorForm::Summand;

// Without tables, a product of two homogeneous parts with more pairs of terms than this goes to the error, so that no
// operation costs the square of the number of symbols.
constexpr std::size_t max_pairs = 1 << 14;
// A shorter form is merged at once with what is added to it.
constexpr std::size_t long_form = 64;

bool has_lower_key(const Summand& s, const Summand& t) { return s.key < t.key; }

// a += b, and `error` grows by the exact rounding error (TwoSum). An overflow leaves it NaN or infinite.
void add_counted(double& a, double b, double& error) {
  const double sum = a + b;
  const double from_b = sum - a;
  const double residual = (a - (sum - from_b)) + (b - from_b);
  if (residual != 0) error = add_up(error, std::abs(residual));
  a = sum;
}

// Adds up neighbours of equal key with `add`, drops zeros, and returns how many are left.
template <class Add>
std::ptrdiff_t gather(std::span<Summand> terms, Add add) {
  std::ptrdiff_t count = 0;
  for (std::size_t i = 0; i < terms.size();) {
    Summand term = terms[i];
    for (++i; i < terms.size() && terms[i].key == term.key; ++i) add(term.coefficient, terms[i].coefficient);
    if (term.coefficient != 0) terms[count++] = term;
  }
  return count;
}

void drop_if_unbounded(TaylorForm& x) {
  if (!(x.error < infinity)) x = {.error = infinity};
}

// Both are sorted, and together shorter than long_form.
void merge_into(TaylorForm& x, const std::vector<Summand>& terms) {
  std::array<Summand, long_form> merged;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  const std::span all(merged.begin(), std::ranges::merge(x.terms, terms, merged.begin(), has_lower_key).out);
  const auto count = gather(all, [&](double& a, double b) { add_counted(a, b, x.error); });
  x.terms.assign(all.begin(), all.begin() + count);
  drop_if_unbounded(x);
}

}  // namespace

TaylorForm TaylorForm::within(Interval range) {
  if (!range.is_bounded()) return {.error = infinity};
  return range.lo() == range.hi() ? TaylorForm{range.lo()} : TaylorForm{range.mid(), range.radius()};
}

Monomials::Key new_error_symbol() {
  static std::atomic<Monomials::Key> next = Monomials::key_limit;
  return next.fetch_add(1, std::memory_order_relaxed);
}

void negate(TaylorForm& x) {
  x.centre = -x.centre;
  for (Summand& term : x.terms) term.coefficient = -term.coefficient;
}

void add_to(TaylorForm& x, TaylorForm y) {
  if (x.terms.size() < y.terms.size()) std::swap(x, y);
  x.error = add_up(x.error, y.error);
  add_counted(x.centre, y.centre, x.error);
  if (y.terms.empty()) return drop_if_unbounded(x);
  if (x.terms.size() + y.terms.size() < long_form && x.unsorted + y.unsorted == 0) return merge_into(x, y.terms);
  x.terms.insert(x.terms.end(), y.terms.begin(), y.terms.end());
  x.unsorted += y.terms.size();
  drop_if_unbounded(x);
  if (x.terms.size() < long_form || 4 * x.unsorted > x.terms.size()) settle(x);
}

void settle(TaylorForm& x) {
  if (x.unsorted == 0) return;
  spend(x.terms.size());
  const auto tail = x.terms.end() - static_cast<std::ptrdiff_t>(std::exchange(x.unsorted, 0));
  if (!std::is_sorted(tail, x.terms.end(), has_lower_key)) std::stable_sort(tail, x.terms.end(), has_lower_key);
  std::vector<Summand> merged(x.terms.size());
  std::merge(x.terms.begin(), tail, tail, x.terms.end(), merged.begin(), has_lower_key);
  merged.resize(gather(merged, [&](double& a, double b) { add_counted(a, b, x.error); }));
  x.terms = std::move(merged);
  drop_if_unbounded(x);
}

double total_error(const TaylorForm& x) {
  double error = x.error;
  for (const Summand& term : x.terms) {
    if (is_error_symbol(term.key)) error = add_up(error, std::abs(term.coefficient));
  }
  return error;
}

void name_error(TaylorForm& x) {
  settle(x);
  if (x.error > 0 && x.error < infinity) x.terms.push_back({new_error_symbol(), std::exchange(x.error, 0)});
}

void keep_largest_errors(TaylorForm& x, std::size_t count) {
  const auto first = std::ranges::lower_bound(x.terms, Monomials::key_limit, {}, &Summand::key);
  if (static_cast<std::size_t>(x.terms.end() - first) <= count) return;
  const auto end = first + static_cast<std::ptrdiff_t>(count);
  std::stable_sort(first, x.terms.end(), [](const Summand& s, const Summand& t) {
    return std::abs(s.coefficient) > std::abs(t.coefficient);
  });
  for (auto term = end; term != x.terms.end(); ++term) x.error = add_up(x.error, std::abs(term->coefficient));
  std::sort(first, end, has_lower_key);
  x.terms.erase(end, x.terms.end());
  drop_if_unbounded(x);
}

// The homogeneous parts of a form. Part 0 is the centre, and part `order + 1` holds the error symbols.
struct ProductSum::Graded {
  Graded(const TaylorForm& x, const Monomials& monomials) : form(x) {
    const int order = monomials.order();
    const Summand* term = x.terms.data();
    const Summand* const end = term + x.terms.size();
    total = norms[0] = std::abs(x.centre);
    for (int degree = 1; degree <= order + 1; ++degree) {
      const Monomials::Key limit = degree <= order ? monomials.first(degree + 1) : ~Monomials::Key{0};
      double norm = 0;
      for (begins[degree] = term; term != end && term->key < limit; ++term) norm += std::abs(term->coefficient);
      norms[degree] = norm;
      total += norm;
    }
    begins[order + 2] = end;
  }

  std::span<const Summand> part(int degree) const { return {begins[degree], begins[degree + 1]}; }

  const TaylorForm& form;
  std::array<const Summand*, max_taylor_order + 3> begins;
  std::array<double, max_taylor_order + 2> norms;
  double total;
};

ProductSum::ProductSum(std::shared_ptr<const Monomials> monomials)
    : monomials_(std::move(monomials)), dense_(monomials_->has_tables() ? monomials_->count() : 1) {}

void ProductSum::add(int factor, const TaylorForm& x, const TaylorForm& y) {
  if (x.is_exactly_zero() || y.is_exactly_zero()) return;
  const int order = monomials_->order();
  const Graded a(x, *monomials_);
  const Graded b(y, *monomials_);
  const double size = std::abs(factor);
  ++products_;
  longest_ = std::max(longest_, x.terms.size() + y.terms.size());

  dense_[0] += factor * x.centre * y.centre;
  const bool has_tables = monomials_->has_tables();
  if (has_tables) multiply_with_tables(factor, a, b);
  add_error_terms(factor * x.centre, b);
  add_error_terms(factor * y.centre, a);
  for (int i = 0; i <= order + 1; ++i) {
    for (int j = 0; j <= order + 1 && a.norms[i] != 0; ++j) {
      if (b.norms[j] == 0) continue;
      const bool is_kept = i + j > order ? i == 0 || j == 0 : has_tables || multiply_without_tables(factor, a, i, b, j);
      if (is_kept) {
        kept_[i + j] += size * a.norms[i] * b.norms[j];
      } else {
        truncate(factor, a, i, b, j);
      }
    }
  }
  // (p + r)·(q + s) - p·q = r·(q + s) + p·s.
  dropped_ += size * x.error * (b.total + y.error) + size * a.total * y.error;
}

void ProductSum::multiply_with_tables(int factor, const Graded& x, const Graded& y) {
  const int order = monomials_->order();
  double* const sums = dense_.data();
  const Summand* const first = y.begins[1];
  const double centre = factor * x.form.centre;
  for (const Summand* t = first; t != y.begins[order + 1]; ++t) sums[t->key] += centre * t->coefficient;
  for (int i = 1; i <= order; ++i) {
    const Summand* const last = y.begins[order - i + 1];
    for (const Summand& s : x.part(i)) {
      const double coefficient = factor * s.coefficient;
      const std::uint32_t* const keys = monomials_->products(s.key);
      sums[s.key] += coefficient * y.form.centre;
      for (const Summand* t = first; t != last; ++t) sums[keys[t->key]] += coefficient * t->coefficient;
    }
  }
}

bool ProductSum::multiply_without_tables(int factor, const Graded& x, int i, const Graded& y, int j) {
  if (i == 0 || j == 0) {
    if (i == j) return true;
    const double centre = factor * (i == 0 ? x : y).form.centre;
    for (const Summand& t : i == 0 ? y.part(j) : x.part(i)) sparse_.push_back({t.key, centre * t.coefficient});
    return true;
  }
  if (x.part(i).size() * y.part(j).size() > max_pairs) return false;
  std::vector<Monomials::Factors> others;
  for (const Summand& t : y.part(j)) others.push_back(monomials_->factors(t.key));
  for (const Summand& s : x.part(i)) {
    const Monomials::Factors own = monomials_->factors(s.key);
    for (std::size_t k = 0; k < others.size(); ++k)
      sparse_.push_back({monomials_->product(own, others[k]), factor * s.coefficient * y.part(j)[k].coefficient});
  }
  return true;
}

void ProductSum::add_error_terms(double factor, const Graded& x) {
  if (factor == 0) return;
  auto place = error_terms_.begin();
  for (const Summand& term : x.part(monomials_->order() + 1)) {
    while (place != error_terms_.end() && place->key < term.key) ++place;
    if (place == error_terms_.end() || place->key != term.key) place = error_terms_.insert(place, {term.key, 0});
    place->coefficient += factor * term.coefficient;
  }
}

// The product of two parts is at most that of their norms. A square lies in the upper half of that range, and so does
// each term in which a monomial meets itself.
void ProductSum::truncate(int factor, const Graded& x, int i, const Graded& y, int j) {
  const double whole = std::abs(factor) * x.norms[i] * y.norms[j];
  double diagonal = 0;
  double magnitude = 0;
  if (i == j && &x.form == &y.form) {
    diagonal = std::copysign(whole, factor);
    magnitude = whole;
  } else if (i == j) {
    const Summand* t = y.begins[j];
    for (const Summand& s : x.part(i)) {
      while (t != y.begins[j + 1] && t->key < s.key) ++t;
      if (t == y.begins[j + 1] || t->key != s.key) continue;
      const double product = factor * s.coefficient * t->coefficient;
      diagonal += product;
      magnitude += std::abs(product);
    }
  }
  shift_ += diagonal / 2;
  dropped_ += whole - magnitude / 2;
}

TaylorForm ProductSum::take(int divisor) {
  if (products_ == 0) return {};
  const int order = monomials_->order();
  TaylorForm result{(std::exchange(dense_[0], 0) + std::exchange(shift_, 0)) / divisor};
  std::stable_sort(sparse_.begin(), sparse_.end(), has_lower_key);
  sparse_.resize(gather(sparse_, [](double& a, double b) { a += b; }));
  const auto is_used = [](double sum) { return sum != 0; };
  result.terms.reserve(std::ranges::count_if(dense_, is_used) + sparse_.size() + error_terms_.size());
  for (std::size_t key = 1; key < dense_.size(); ++key) {
    if (is_used(dense_[key])) result.terms.push_back({key, std::exchange(dense_[key], 0) / divisor});
  }
  for (Summands* terms : {&sparse_, &error_terms_}) {
    for (const Summand& term : *terms) {
      if (is_used(term.coefficient)) result.terms.push_back({term.key, term.coefficient / divisor});
      if (!std::isfinite(term.coefficient)) dropped_ = infinity;
    }
    terms->clear();
  }

  // Lemma Truncation. A monomial of degree d is a product in at most 2^d ways, and an error symbol in two.
  const auto products = static_cast<double>(std::exchange(products_, 0));
  const auto longest = static_cast<double>(std::exchange(longest_, 0));
  double rounding = 0;
  for (int degree = 0; degree <= order + 1; ++degree) {
    const double ways = degree > order ? 2 : std::min(static_cast<double>(1U << degree), longest + 2);
    rounding += (products * ways + 4) * std::exchange(kept_[degree], 0);
  }
  const double steps = longest + (products + 1) * (order + 3) * (order + 3);
  result.error = (std::exchange(dropped_, 0) + 0x1.01p-53 * rounding) * (1 + 0x1p-50 * steps) / divisor + 0x1p-1022;
  if (!std::isfinite(result.centre)) result.error = infinity;
  drop_if_unbounded(result);
  spend_flops(static_cast<std::size_t>(products * (longest + 16)) * order + dense_.size());
  return result;
}

}  // namespace pincer::detail
