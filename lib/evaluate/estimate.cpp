#include "pincer/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "evaluate/methods.hpp"
#include "rounding/environment.hpp"
#include "taylor/monomials.hpp"

namespace pincer {

using namespace detail;

namespace {

bool has_empty_side(const Function& f, const Box& box) {
  require_arity(f.arity(), box.size());
  return std::any_of(box.begin(), box.end(), [](Interval side) { return side.is_empty(); });
}

// A function and its region, with many variables renumbered in the order of their first use. A long sum then grows at
// the end of its sparse vector, in whichever order it was written.
class Ordered {
 public:
  Ordered(const Function& f, std::vector<Bounds> variables)
      : given_(graph_of(f)), region_(region_of(given_, std::move(variables))) {
    if (given_.arity > few_variables) renumber();
  }

  const Graph& graph() const { return renumbered_ ? *renumbered_ : given_; }
  const Region& region() const { return region_; }

  /// From one item for each side to one for each of the caller's variables.
  template <class Item>
  std::vector<Item> restored(std::vector<Item> items) const {
    items.resize(given_.arity);
    std::vector<Item> result = items;
    for (std::size_t i = 0; i < places_.size(); ++i) result[i] = items[places_[i]];
    return result;
  }

 private:
  static constexpr std::size_t few_variables = 256;

  void renumber() {
    const auto unplaced = static_cast<std::uint32_t>(given_.arity);
    places_.assign(given_.arity, unplaced);
    std::uint32_t next = 0;
    for (const Node& node : given_.nodes) {
      for (const NodeId id : node.inputs()) {
        const Node& input = given_.nodes[id];
        if (input.op == Op::variable && places_[input.index] == unplaced) places_[input.index] = next++;
      }
    }
    const std::vector<Bounds> sides = region_.sides;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (places_[i] == unplaced) places_[i] = next++;
      region_.sides[places_[i]] = sides[i];
    }
    for (Node& node : renumbered_.emplace(given_).nodes) {
      if (node.op == Op::variable) node.index = places_[node.index];
    }
  }

  const Graph& given_;
  Region region_;
  std::optional<Graph> renumbered_;
  std::vector<std::uint32_t> places_;
};

std::vector<Bounds> bounds_of(const Box& box) { return {box.begin(), box.end()}; }

std::vector<Bounds> bounds_of(std::span<const Variable> variables) {
  std::vector<Bounds> sides;
  for (const Variable& variable : variables) sides.push_back(variable.bounds);
  return sides;
}

Estimate estimate_on(const Ordered& f, Method method, const EstimateOptions& options) {
  require_taylor_order(options.taylor_order);
  return estimate_by(method, f.graph(), f.region(), options);
}

}  // namespace

std::string_view to_string(Method method) {
  constexpr std::array<std::string_view, all_methods.size()> names{
      "interval", "mean-value", "mean-value-chain", "slope", "taylor", "affine", "best"};
  return names.at(static_cast<std::size_t>(method));
}

Estimate estimate(const Function& f, const Box& box, Method method, const EstimateOptions& options) {
  return guarded([&] {
    if (has_empty_side(f, box)) return estimate_from({Interval::empty(), Regularity::nowhere});
    return estimate_on({f, bounds_of(box)}, method, options);
  });
}

Estimate estimate(const Function& f, std::span<const Variable> variables, Method method,
                  const EstimateOptions& options) {
  return guarded([&] { return estimate_on({f, bounds_of(variables)}, method, options); });
}

Box gradient(const Function& f, const Box& box) {
  return guarded([&] {
    if (has_empty_side(f, box)) return Box(box.size(), Interval::empty());
    const Ordered ordered(f, bounds_of(box));
    return ordered.restored(chain_gradient(ordered.graph(), ordered.region()));
  });
}

std::vector<double> contributions(const Function& f, std::span<const Variable> variables,
                                  const AffineOptions& options) {
  return guarded([&] {
    const Ordered ordered(f, bounds_of(variables));
    const Affine form = affine_forms(ordered.graph(), ordered.region(), options).front();
    const std::vector<Term> terms = form.terms();
    double radius = form.private_error();
    for (const Term& term : terms) radius += std::abs(term.coefficient);
    if (!form.outer().is_bounded() || form.outer().is_empty() || !std::isfinite(radius)) {
      return std::vector<double>(variables.size(), std::numeric_limits<double>::quiet_NaN());
    }
    std::vector<double> shares(variables.size());
    for (const Term& term : terms) {
      if (term.symbol == Symbol::range) shares[term.index] = std::abs(term.coefficient) / radius;
    }
    return ordered.restored(std::move(shares));
  });
}

}  // namespace pincer
