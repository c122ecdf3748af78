// The one-pass methods, on the first output of a graph.
#pragma once

#include "evaluate/region.hpp"
#include "pincer/estimate.hpp"
#include "pincer/taylor.hpp"

namespace pincer::detail {

Estimate estimate_by(Method method, const Graph& graph, const Region& region, const EstimateOptions& options);

Estimate estimate_by_all(const Graph& graph, const Region& region, const EstimateOptions& options);

Decorated natural_extension(const Graph& graph, const Region& region);
/// One for each output. Range symbol k stands for variable k.
std::vector<Affine> affine_forms(const Graph& graph, const Region& region, const AffineOptions& options);
/// Of the first output. Each side has a symbol of the polynomial.
Taylor taylor_form(const Graph& graph, const Region& region, int order);
/// By the chain method, for each side.
Box chain_gradient(const Graph& graph, const Region& region, std::size_t output = 0);

}  // namespace pincer::detail
