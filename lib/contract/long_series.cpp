#include "contract/long_series.hpp"

#include <algorithm>

#include "contract/contractor.hpp"
#include "contract/singular.hpp"
#include "evaluate/long_interval.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/multiprecision.hpp"

namespace pincer::detail {
namespace {

constexpr int long_series_order = 14;
constexpr mpfr_prec_t long_series_bits = 192;
constexpr std::size_t most_long_series_nodes = 1000;

// The arithmetic of GraphSeries. Where the graph is not smooth, a coefficient may be anything, even NaN.
class LongSums {
 public:
  struct Value : LongInterval {
    Value(Interval x = {}) : LongInterval(x, long_series_bits) {}
    Value(LongInterval x) : LongInterval(std::move(x)) {}
  };

  static Value constant(Interval value) { return value; }
  static Value apply(Operation f, const Value& a, const Value& b) {
    spend(long_series_bits);
    return detail::enclose(f, a, operand_count(f.op) == 2 ? b : a).range;
  }
  void add(int factor, const Value& x) {
    spend(16);
    mpfi_mul_si(term_.get(), x.get(), factor);
    mpfi_add(sum_.get(), sum_.get(), term_.get());
  }
  void add(int factor, const Value& x, const Value& y) {
    mpfi_mul(term_.get(), x.get(), y.get());
    add(factor, term_);
  }
  Value take(int divisor) {
    mpfi_div_si(sum_.get(), sum_.get(), divisor);
    return std::exchange(sum_, {});
  }
  static Value divisor(const Value& x) { return x; }
  static Value divide(Value x, const Value& divisor) {
    mpfi_div(x.get(), x.get(), divisor.get());
    return x;
  }
  static Interval range(const Value& x) { return mpfi_bounded_p(x.get()) != 0 ? x.rounded() : Interval::entire(); }

 private:
  Value sum_, term_;
};

std::vector<int> first_variable_moves(std::size_t arity) {
  std::vector<int> degrees(arity);
  degrees.at(0) = 1;
  return degrees;
}

class LongSeriesContractor final : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

 private:
  bool narrow(Lane& lane) override {
    if (goal().is_close(lane.lower) || !cancels_heavily(model_, lane, goal())) return true;
    if (!series_) series_.emplace(model_.graph);
    lane.hides_in_rounding = true;
    return lane.raise_lower(series_->enclose(lane.box).lo());
  }

  std::optional<LongSeries> series_;
};

}  // namespace

LongSeries::LongSeries(const Graph& graph) : program_(graph, first_variable_moves(graph.arity), long_series_order) {}

// Each node that is smooth on the box is cut with its own series, whose remainder is Lagrange's.
Interval LongSeries::enclose(const Box& box) const {
  const Graph& graph = program_.graph();
  const double centre = box[0].mid();
  const MpfrScope scope;
  LongSums long_sums;
  IntervalSums sums;
  GraphSeries at_centre(program_, long_sums, long_series_order - 1);
  GraphSeries on_box(program_, sums, long_series_order);
  for (NodeId id = 0; id < program_.end(long_series_order - 1); ++id) {
    const Node& node = graph.nodes[id];
    if (node.op != Op::constant) continue;
    at_centre.at(id, 0) = node.folded == Op::constant
                              ? LongInterval::of(graph.constants[node.index], long_series_bits)
                              : LongSums::apply({node.folded, node.exponent}, at_centre.at(node.operands[0], 0),
                                                at_centre.at(node.operands[1], 0));
  }
  for (int k = 0; k <= long_series_order; ++k) {
    on_box.compute(k, [&](std::size_t j) { return k == 0 ? box[j] : 1; });
    if (k < long_series_order)
      at_centre.compute(k, [&](std::size_t j) { return LongSums::Value(k > 0 ? 1 : j == 0 ? centre : box[j]); });
  }

  Box powers(long_series_order + 1);
  for (int k = 0; k <= long_series_order; ++k) powers[k] = pow(box[0] - centre, k);
  std::vector<Decorated> values;
  evaluate_natural(graph, box, values);
  for (NodeId id = 0; id < program_.end(0); ++id) {
    const Node& node = graph.nodes[id];
    Decorated& value = values[id];
    if (node.inputs().empty()) continue;
    const auto [a, b, c] = node.operands;
    value.range =
        meet(value.range, node.op == Op::select
                              ? if_negative(values[a].range, values[b].range, values[c].range)
                              : detail::enclose(node.operation(), values[a].range, values[node.inputs().back()].range));
    if (value.regularity < Regularity::smooth) continue;
    Interval sum = on_box.at(id, long_series_order) * powers.back();
    for (int k = long_series_order; k-- > 0;) sum += LongSums::range(at_centre.at(id, k)) * powers[k];
    if (!sum.is_empty()) value.range = meet(value.range, sum);
  }
  return values[graph.outputs[0]].range;
}

bool cancels_heavily(const Model& model, const Lane& lane, const Goal& goal) {
  if (model.arity() != 1 || !model.has_objective() || !lane.box[0].is_bounded() || lane.box[0].is_point() ||
      model.graph.nodes.size() > most_long_series_nodes || !std::isfinite(goal.incumbent))
    return false;
  std::vector<Decorated> values;
  evaluate_natural(model.graph, Box{lane.box[0].mid()}, values);
  const Interval value = values[model.graph.outputs[0]].range;
  const double noise = value.width();
  if (!value.is_bounded()) return false;
  return goal.tolerance.near(goal.incumbent) < 0x1p16 * noise && std::abs(goal.incumbent) < 0x1p32 * noise &&
         value.mignitude() < 0x1p32 * noise;
}

Contractor long_series_contractor() { return contractor_of<LongSeriesContractor>("long series", Keeps::better_points); }

}  // namespace pincer::detail
