#include "evaluate/methods.hpp"

#include <algorithm>

#include "affine/apply.hpp"
#include "evaluate/expansion.hpp"
#include "evaluate/taylor_frame.hpp"
#include "evaluate/walk.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

// evaluate_natural() takes the ranges of parameters from the graph; here they come from the region.
struct IntervalArithmetic {
  const Region& region;

  static Decorated constant(Interval value) { return {value}; }
  Decorated side(std::size_t index) const { return {region.sides[index].outer()}; }
  static Decorated apply(Operation f, const Decorated& a, const Decorated& b) {
    const Regularity level = std::min({a.regularity, b.regularity, regularity(f, a.range, b.range)});
    return {level == Regularity::nowhere ? Interval::empty() : enclose(f, a.range, b.range), level};
  }
  static Decorated select(const Decorated& a, const Decorated& b, const Decorated& c) {
    return detail::select(a, b, c);
  }
};

struct AffineArithmetic {
  std::vector<Affine> sides;

  static Affine constant(Interval value) { return value; }
  Affine side(std::size_t index) { return std::move(sides[index]); }
  static Affine apply(Operation f, Affine&& a, Affine&& b) { return detail::apply(f, std::move(a), std::move(b)); }
  static Affine select(Affine a, Affine b, Affine c) { return if_negative(std::move(a), std::move(b), std::move(c)); }
};

Estimate estimate_by_expansion(Method method, const Graph& graph, const Region& region) {
  const Expander expander(region, method);
  return expander.estimate(walk(graph, expander));
}

}  // namespace

Decorated natural_extension(const Graph& graph, const Region& region) {
  const IntervalArithmetic arithmetic{region};
  return walk(graph, arithmetic);
}

std::vector<Affine> affine_forms(const Graph& graph, const Region& region, const AffineOptions& options) {
  Context context(options);
  AffineArithmetic arithmetic;
  arithmetic.sides.reserve(region.sides.size());
  for (const Bounds& side : region.sides) {
    const bool is_variable = arithmetic.sides.size() < region.variables;
    arithmetic.sides.push_back(is_variable ? context.variable(side) : context.parameter(side.outer()));
  }
  return walk_all(graph, arithmetic);
}

Box chain_gradient(const Graph& graph, const Region& region, std::size_t output) {
  const Expander expander(region, Method::mean_value_chain);
  return expander.gradient(walk_all(graph, expander)[output]);
}

Estimate estimate_by(Method method, const Graph& graph, const Region& region, const EstimateOptions& options,
                     Byproducts& found) {
  const auto natural = [&] {
    return found.natural ? *found.natural : found.natural.emplace(natural_extension(graph, region));
  };
  switch (method) {
    case Method::interval: return estimate_from(natural());
    case Method::mean_value:
    case Method::slope: return estimate_by_expansion(method, graph, region);
    case Method::mean_value_chain: {
      const Expander expander(region, method);
      const Expansion expansion = walk(graph, expander);
      found.gradient = expander.gradient(expansion);
      // At a singularity the plain method drops the gradient, while the chain may keep a huge one and be wider.
      const Estimate chain = expander.estimate(expansion);
      if (natural().regularity >= Regularity::lipschitz) return chain;
      return combined(chain, estimate_by_expansion(Method::mean_value, graph, region));
    }
    case Method::taylor: {
      TaylorFrame::Ends ends = TaylorFrame(region, options.taylor_order).ends(graph);
      found.points = std::move(ends.witnesses);
      return ends.estimate;
    }
    case Method::affine:
      // The interval beside a form can be some ulps wider than the natural extension, as its lines are computed apart.
      return combined(estimate_of(affine_forms(graph, region, options.affine).front()), estimate_from(natural()));
    case Method::best: return estimate_by_all(graph, region, options);
  }
  throw Error("there is no such method");
}

}  // namespace pincer::detail

std::vector<pincer::Affine> pincer::Function::evaluate(const Affine* arguments, std::size_t count) const {
  detail::require_arity(arity(), count);
  return detail::guarded([&] {
    detail::AffineArithmetic arithmetic{{arguments, arguments + count}};
    for (const auto& parameter : graph_->parameters) {
      arithmetic.sides.push_back(detail::parameter_beside({arguments, count}, parameter->bounds.outer()));
    }
    return walk_all(*graph_, arithmetic);
  });
}
