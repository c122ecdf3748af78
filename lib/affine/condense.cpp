// Condensation: error symbols that carry little correlation move into the private errors (Lemma Condensation).
#include <vector>

#include "affine/combination.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail {
namespace {

struct Weighted {
  std::uint64_t symbol;
  double weight;
};

/// The error symbols of the forms, each with Kashiwagi's score m1·m2/(m1 + m2) of its two largest magnitudes: how much
/// the joint range of two forms grows when the symbol moves into their private errors.
std::vector<Weighted> scored_symbols(std::span<SparseForm* const> forms) {
  std::vector<Weighted> terms;
  for (const SparseForm* form : forms) {
    for_each_term(form->error_terms, [&](std::uint64_t index, double value) {
      terms.push_back({index, std::abs(value)});
    });
  }
  std::sort(terms.begin(), terms.end(), [](const Weighted& a, const Weighted& b) {
    return a.symbol != b.symbol ? a.symbol < b.symbol : a.weight > b.weight;
  });
  std::size_t count = 0;
  for (std::size_t i = 0; i < terms.size();) {
    const auto [symbol, first] = terms[i];
    const double second = i + 1 < terms.size() && terms[i + 1].symbol == symbol ? terms[i + 1].weight : 0;
    while (i < terms.size() && terms[i].symbol == symbol) ++i;
    terms[count++] = {symbol, second / (1 + second / first)};
  }
  terms.resize(count);
  return terms;
}

/// `kept` is sorted.
void box_other_symbols(SparseForm& form, const std::vector<std::uint64_t>& kept) {
  TermList& terms = form.error_terms;
  const double slack = summation_error(2 * terms.size());
  double boxed = 0;
  std::size_t size = 0;
  for (const Block& block : terms) {
    Block rest{{}, block.key};
    for (std::size_t lane = 0; lane < Block::width; ++lane) {
      const std::uint64_t symbol = block.key * Block::width + lane;
      if (block[lane] != 0 && std::binary_search(kept.begin(), kept.end(), symbol)) {
        rest = rest + Block::of(symbol, block[lane]);
      } else {
        boxed += std::abs(block[lane]);
      }
    }
    if (lane_sum(rest.magnitude()) != 0) terms[size++] = rest;
  }
  terms.resize(size);
  if (size <= 1) terms.release();
  if (boxed == 0) return;
  form.error = (form.error + boxed) * (1 + slack);
  form.set_radius(magnitude(form.range_terms) + magnitude(terms));
}

/// Gives x a form that it shares with no copy.
void detach(Affine& x) {
  if (form_of(x)->owners == 1) return;
  SparseForm& old = *form_of(x);
  make_ready(take_form(x));
  SparseForm& z = scaled_terms(PortablePath{}, Plus{}, old);
  z.centre = old.centre;
  z.radius = old.radius;
  z.error = old.error;
  x = AffineAccess::make(x.outer(), &z, AffineAccess::regularity(x), AffineAccess::origin(x));
}

template <class Forms>
void condense_each(const Forms& all, std::size_t budget) {
  std::vector<SparseForm*> forms;
  for (Affine& x : all) {
    if (form_of(x) == nullptr) continue;
    if (!forms.empty() && forms.front()->arena != form_of(x)->arena) refuse_mixed_contexts();
    detach(x);
    forms.push_back(form_of(x));
  }
  keep_best_symbols(forms, budget - std::min(budget, forms.size()));
}

}  // namespace

void keep_best_symbols(std::span<SparseForm* const> forms, std::size_t count) {
  std::vector<Weighted> symbols = scored_symbols(forms);
  if (symbols.size() > count) {
    // A symbol that only one form has loses nothing by moving into its private error.
    std::erase_if(symbols, [](const Weighted& symbol) { return symbol.weight == 0; });
  }
  if (symbols.size() > count) {
    std::nth_element(symbols.begin(), symbols.begin() + count, symbols.end(), [](const Weighted& a, const Weighted& b) {
      return a.weight != b.weight ? a.weight > b.weight : a.symbol > b.symbol;
    });
    symbols.resize(count);
  }
  std::vector<std::uint64_t> kept(symbols.size());
  std::transform(symbols.begin(), symbols.end(), kept.begin(), [](const Weighted& entry) { return entry.symbol; });
  std::sort(kept.begin(), kept.end());
  for (SparseForm* form : forms) box_other_symbols(*form, kept);
}

}  // namespace detail

void condense(std::span<Affine> forms, std::size_t budget) {
  detail::guarded([&] { detail::condense_each(forms, budget); });
}

void condense(std::initializer_list<std::reference_wrapper<Affine>> forms, std::size_t budget) {
  detail::guarded([&] { detail::condense_each(forms, budget); });
}

}  // namespace pincer
