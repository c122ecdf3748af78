// The Taylor coefficients of a function along a curve, for users.
#include <algorithm>

#include "evaluate/taylor_frame.hpp"
#include "rounding/environment.hpp"
#include "taylor/graph_series.hpp"

namespace pincer {

using namespace detail;

namespace {

constexpr int max_coefficient_order = 100;

template <class Value>
using Curve = std::vector<std::vector<Value>>;

template <class Arithmetic, class Value>
Curve<Value> coefficients_along(const Graph& graph, const Curve<Value>& curve, int order, Arithmetic& arithmetic) {
  require_arity(graph.arity, curve.size());
  if (order < 0 || order > max_coefficient_order) {
    throw Error("the order must be from 0 to " + std::to_string(max_coefficient_order) + ", not " +
                std::to_string(order));
  }
  std::vector<int> degrees;
  degrees.reserve(curve.size());
  for (const auto& x : curve) degrees.push_back(static_cast<int>(std::clamp<std::size_t>(x.size(), 1, order + 1)) - 1);
  const SeriesProgram program(graph, degrees, order);
  GraphSeries table(program, arithmetic, order);
  Curve<Value> result(graph.outputs.size());
  for (int k = 0; k <= order; ++k) {
    table.compute(k, [&](std::size_t i) { return curve[i].empty() ? Value() : curve[i][k]; });
    for (std::size_t j = 0; j < result.size(); ++j) result[j].push_back(table.output(j, k));
  }
  return result;
}

}  // namespace

Curve<Interval> taylor_coefficients(const Function& f, const Curve<Interval>& curve, int order) {
  return guarded([&] {
    const Graph& graph = FunctionAccess::graph(f);
    IntervalSums arithmetic;
    Curve<Interval> result = coefficients_along(graph, curve, order, arithmetic);
    Box start;
    for (const auto& x : curve) start.push_back(x.empty() ? Interval() : x.front());
    std::vector<Decorated> nodes;
    evaluate_natural(graph, start, nodes);
    for (std::size_t j = 0; j < result.size(); ++j) {
      const Decorated& value = nodes[graph.outputs[j]];
      if (value.regularity < Regularity::smooth) std::ranges::fill(result[j], Interval::entire());
      result[j][0] = value.range;
    }
    return result;
  });
}

Curve<Taylor> taylor_coefficients(const Function& f, const Curve<Taylor>& curve, int order) {
  return guarded([&] {
    std::shared_ptr<TaylorFrame> frame;
    Regularity given = Regularity::smooth;
    Curve<TaylorValue> values(curve.size());
    std::vector<Taylor> start(curve.size());
    for (std::size_t i = 0; i < curve.size(); ++i) {
      if (!curve[i].empty()) start[i] = curve[i].front();
      for (Taylor x : curve[i]) {
        TaylorAccess::share_frame(frame, x);
        settle(values[i].emplace_back(TaylorAccess::release(x)).form);
        given = std::min(given, values[i].back().whole.regularity);
      }
    }
    const Curve<TaylorValue> series =
        coefficients_along(FunctionAccess::graph(f), values, order, TaylorAccess::or_empty(frame).arithmetic());
    Curve<Taylor> result;
    for (const Taylor& value : f.values(start)) {
      const bool is_smooth = TaylorAccess::state(value).value.whole.regularity == Regularity::smooth;
      const std::vector<TaylorValue>& own = series[result.size()];
      result.push_back({value});
      for (int k = 1; k <= order; ++k) {
        TaylorValue x = is_smooth ? own[k] : TaylorArithmetic::flat({Interval::entire(), Regularity::partial});
        x.whole.regularity = std::min(x.whole.regularity, std::max(given, Regularity::partial));
        result.back().push_back(TaylorAccess::make(frame, std::move(x)));
      }
    }
    return result;
  });
}

}  // namespace pincer
