// The one-pass methods, on the first output of a graph.
#pragma once

#include <optional>

#include "evaluate/region.hpp"
#include "pincer/estimate.hpp"

namespace pincer::detail {

/// What methods find on their way, for the methods that follow on the same region.
struct Byproducts {
  std::optional<Decorated> natural;
  Box gradient;    ///< From the chain method, for each side.
  Corners points;  ///< Where the polynomial of the Taylor form is extreme.
};

Estimate estimate_by(Method method, const Graph& graph, const Region& region, const EstimateOptions& options,
                     Byproducts& found);
inline Estimate estimate_by(Method method, const Graph& graph, const Region& region, const EstimateOptions& options) {
  Byproducts found;
  return estimate_by(method, graph, region, options, found);
}

Estimate estimate_by_all(const Graph& graph, const Region& region, const EstimateOptions& options);

Decorated natural_extension(const Graph& graph, const Region& region);
/// One for each output. Range symbol k stands for variable k.
std::vector<Affine> affine_forms(const Graph& graph, const Region& region, const AffineOptions& options);
/// By the chain method, for each side.
Box chain_gradient(const Graph& graph, const Region& region, std::size_t output = 0);

}  // namespace pincer::detail
