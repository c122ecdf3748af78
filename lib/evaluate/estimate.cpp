#include "pincer/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/methods.hpp"
#include "evaluate/series.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

bool has_empty_side(const Function& f, const Box& box) {
  require_arity(f.arity(), box.size());
  return std::any_of(box.begin(), box.end(), [](Interval side) { return side.is_empty(); });
}

Region region_for(const Function& f, const Box& box) { return region_of(graph_of(f), {box.begin(), box.end()}); }

Region region_for(const Function& f, std::span<const Variable> variables) {
  std::vector<Bounds> sides;
  for (const Variable& variable : variables) sides.push_back(variable.bounds);
  return region_of(graph_of(f), std::move(sides));
}

Estimate estimate_on(const Region& region, const Function& f, Method method, const EstimateOptions& options) {
  // The remainder takes one more derivative.
  if (options.taylor_order < 1 || options.taylor_order >= max_series_order) {
    throw Error("the Taylor order must be from 1 to " + std::to_string(max_series_order - 1) + ", not " +
                std::to_string(options.taylor_order));
  }
  return estimate_by(method, graph_of(f), region, options);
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
    return estimate_on(region_for(f, box), f, method, options);
  });
}

Estimate estimate(const Function& f, std::span<const Variable> variables, Method method,
                  const EstimateOptions& options) {
  return guarded([&] { return estimate_on(region_for(f, variables), f, method, options); });
}

Box gradient(const Function& f, const Box& box) {
  return guarded([&] {
    if (has_empty_side(f, box)) return Box(box.size(), Interval::empty());
    Box partials = chain_gradient(graph_of(f), region_for(f, box));
    partials.resize(box.size());
    return partials;
  });
}

std::vector<double> contributions(const Function& f, std::span<const Variable> variables,
                                  const AffineOptions& options) {
  return guarded([&] {
    const Affine form = affine_forms(graph_of(f), region_for(f, variables), options).front();
    const std::vector<Term> terms = form.terms();
    double radius = form.private_error();
    for (const Term& term : terms) radius += std::abs(term.coefficient);
    std::vector<double> shares(variables.size());
    for (const Term& term : terms) {
      if (term.symbol == Symbol::range) shares[term.index] = std::abs(term.coefficient) / radius;
    }
    return shares;
  });
}

}  // namespace pincer
