#include <doctest/doctest.h>

#include <set>

#include "checks.hpp"

namespace pincer::test {
namespace {

TEST_CASE("condensed forms, their copies and other forms all stay valid together") {
  Random random(1);
  for (int round = 0; round < iterations(60); ++round) {
    const double r = random.uniform(0, 0.1);
    const Box box{{0.2, 0.2 + r}, {-0.4, -0.4 + r}};
    const std::vector<double> point = random.inside(box);
    const auto grow = [](auto x, auto y) {
      std::vector all{x, y};
      for (std::size_t i = 2; i < 14; ++i) all.push_back(all[i - 1] * all[i - 2] + 0.5 * all[i / 2] - all[i - 1]);
      return all;
    };
    Context context;
    const std::vector<Affine> variables = context.variables(box);
    const std::vector<Affine> originals = grow(variables[0], variables[1]);
    const std::vector<Real> values = grow(Real(point[0]), Real(point[1]));
    std::vector<Affine> forms(originals.begin() + 11, originals.end());
    const std::size_t terms_before = count_terms(originals[11], Symbol::error);
    const std::size_t budget = 3 + random.below(6);
    condense(forms, budget);

    std::set<std::uint64_t> symbols;
    for (const Affine& form : forms) {
      CHECK(count_terms(form, Symbol::range) == 2);
      for (const Term& term : form.terms()) {
        if (term.symbol == Symbol::error) symbols.insert(term.index);
      }
    }
    CHECK(symbols.size() + forms.size() <= budget);
    CHECK(count_terms(originals[11], Symbol::error) == terms_before);
    for (std::size_t i = 0; i < forms.size(); ++i) {
      CHECK(forms[i].outer() == originals[11 + i].outer());
      for (std::size_t j = 9; j < 14; ++j) {
        REQUIRE(holds_at(forms[i] - originals[j], box, point, values[11 + i] - values[j]));
      }
    }
  }
}

TEST_CASE("condensation keeps the symbol that carries most correlation") {
  Context context;
  const Affine shared = context.parameter({-1, 1});
  const Affine lopsided = context.parameter({-1, 1});
  Affine x = shared + 100 * lopsided + context.parameter({-5, 5});
  Affine y = shared + 0.125 * lopsided;
  condense({x, y}, 3);
  CHECK(x.terms().size() == 1);
  CHECK((x - y).outer().hi() == doctest::Approx(105.125));
}

TEST_CASE("any budget, constants and a form given twice are fine") {
  Context context({.symbol_budget = 1});
  Affine constant = 2;
  Affine x = context.parameter({0, 1}) + context.parameter({0, 1});
  condense({constant, x, x}, 0);
  condense(std::span<Affine>(), 0);
  CHECK(x.terms().empty());
  CHECK(x.private_error() == doctest::Approx(1));
  CHECK((x * constant).outer() == Interval(0, 4));
}

}  // namespace
}  // namespace pincer::test
