#include "prove/edges.hpp"

#include <algorithm>

#include "evaluate/precise.hpp"
#include "expression/normal_form.hpp"
#include "functions/shape.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/margins.hpp"
#include "prove/feasibility.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_edge_variables = 32;

// An operand, and the end of the domain of its operation, which belongs to the domain.
struct DomainEdge {
  NodeId operand;
  double at;
  bool is_upper;
};

// The first that the box may reach beyond.
std::optional<DomainEdge> edge_in(const Graph& graph, std::span<const Interval> box) {
  std::vector<Decorated> values;
  evaluate_natural(graph, box, values);
  for (const Node& node : graph.nodes) {
    if (node.inputs().size() != 1 && node.op != Op::pow) continue;
    const Shape shape = node.op == Op::pow ? shape_of(Op::sqrt) : shape_of(node.op);
    const auto [range, regularity] = values[node.operands[0]];
    if (!shape.is_closed || regularity < Regularity::continuous) continue;
    if (range.lo() < shape.lo && shape.lo <= range.hi()) return DomainEdge{node.operands[0], shape.lo, false};
    if (range.lo() <= shape.hi && shape.hi < range.hi()) return DomainEdge{node.operands[0], shape.hi, true};
  }
  return std::nullopt;
}

// The objective on the box with a node replaced, if it is so regular and the constraints then hold.
template <class Replace>
std::optional<Interval> value_with(const Model& model, const Box& box, Regularity needed, Replace replace) {
  Builder builder;
  const std::vector<NodeId> nodes = insert_nodes(builder, model.graph);
  std::vector<NodeId> outputs = model.graph.outputs;
  for (NodeId& output : outputs) output = nodes[output];
  const Graph graph = builder.finish(model.arity(), substitute(builder, outputs, replace(builder, nodes)));
  for (std::size_t i = 1; i < model.outputs(); ++i) {
    if (!model.condition_of(i).holds_on(evaluate_precisely(graph, i, box))) return std::nullopt;
  }
  const Decorated value = evaluate_precisely(graph, 0, box);
  return value.regularity >= needed ? std::optional(value.range) : std::nullopt;
}

std::optional<Interval> value_on_edge(const Model& model, const Box& box, DomainEdge edge) {
  return value_with(model, box, Regularity::defined, [&](Builder& builder, std::span<const NodeId> nodes) {
    return std::unordered_map<NodeId, NodeId>{{nodes[edge.operand], builder.number(edge.at)}};
  });
}

// Narrows one side of a point to where the operand passes the edge.
bool brackets(const Graph& graph, DomainEdge edge, std::size_t j, Interval side, Box& point) {
  std::vector<Decorated> values;
  const auto sign_on = [&](Interval x) {
    point[j] = x;
    evaluate_natural(graph, point, values);
    const auto [range, regularity] = values[edge.operand];
    return regularity < Regularity::continuous ? 0 : range.lo() > edge.at ? 1 : range.hi() < edge.at ? -1 : 0;
  };
  if (!side.is_bounded()) return false;
  const int left = sign_on(side.lo());
  if (left == 0 || sign_on(side.hi()) != -left) return false;
  for (int step = 0; step < 64; ++step) {
    const double lo = side.lo() + side.width() / 3, hi = side.hi() - side.width() / 3;
    if (!(side.lo() < lo && lo <= hi && hi < side.hi())) break;
    const Interval before = side;
    side = unchecked(sign_on(lo) == left ? lo : side.lo(), sign_on(hi) == -left ? hi : side.hi());
    if (side == before) break;
  }
  sign_on(side);
  return values[edge.operand].regularity >= Regularity::continuous;
}

// The point that lies within the ends of the ranges by far less than an ulp, where the box reaches them.
std::optional<EdgePoint> witness_at_ends(const Model& model, std::span<const Interval> box, Box point) {
  std::vector<std::tuple<std::size_t, double, double>> moves;
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Bounds& bounds = model.bounds[j];
    const auto [lower, upper] = Margins::of(bounds);
    if (bounds.is_discrete() || bounds.inner().is_empty()) continue;
    const bool is_low = lower > 0 && box[j].intersects(bounds.lower());
    if (!is_low && !(upper > 0 && box[j].intersects(bounds.upper()))) continue;
    const Interval end = is_low ? bounds.lower() : bounds.upper();
    const double step = mul_up(is_low ? lower : upper, 1 + Margins::accuracy);
    if (step > sub_down(end.hi(), end.lo())) continue;
    moves.emplace_back(j, is_low ? end.lo() : end.hi(), is_low ? step : -step);
    point[j] = end;
  }
  if (moves.empty()) return std::nullopt;
  const auto value = value_with(model, point, Regularity::defined, [&](Builder& builder, auto) {
    std::unordered_map<NodeId, NodeId> exact;
    for (const auto& [j, end, step] : moves)
      exact.emplace(builder.variable(j), builder.apply(Op::add, builder.number(end), builder.number(step)));
    return exact;
  });
  return value ? std::optional(EdgePoint{point, *value}) : std::nullopt;
}

}  // namespace

std::optional<EdgePoint> witness_on_edge(const Model& model, std::span<const Interval> box) {
  if (!is_bounded(box) || box.size() > most_edge_variables) return std::nullopt;
  Box around(box.size()), centre(box.size());
  for (std::size_t j = 0; j < box.size(); ++j) {
    around[j] = model.bounds[j].is_discrete() ? box[j] : widened(box[j], box[j].width() + 0x1p-46 * box[j].magnitude());
    centre[j] = witness_side(box[j].mid(), model.bounds[j]);
  }
  const std::optional<DomainEdge> edge = edge_in(model.graph, around);
  if (!edge) return std::nullopt;
  for (std::size_t j = 0; j < box.size(); ++j) {
    Box point = centre;
    if (model.bounds[j].is_discrete() ||
        !brackets(model.graph, *edge, j, meet(around[j], model.bounds[j].inner()), point))
      continue;
    if (const std::optional<Interval> value = value_on_edge(model, point, *edge)) return EdgePoint{point, *value};
  }
  return witness_at_ends(model, around, centre);
}

std::optional<EdgePoint> approach_to_edge(const Model& model, const Box& witness) {
  std::vector<Decorated> values;
  for (const double step : {0.0, 0x1p-50, -0x1p-50, 0x1p-46, -0x1p-46}) {
    for (const bool is_upper : {false, true}) {
      Box point = witness, path = witness;
      for (std::size_t j = 0; j < point.size(); ++j) {
        if (witness[j].is_point() || model.bounds[j].is_discrete()) continue;
        point[j] = witness_side((is_upper ? witness[j].hi() : witness[j].lo()) * (1 + step), model.bounds[j]);
      }
      hull_with(path, point);
      const std::optional<DomainEdge> edge = edge_in(model.graph, path);
      if (!edge) continue;
      evaluate_natural(model.graph, point, values);
      const Interval operand = values[edge->operand].range;
      if (edge->is_upper ? !(operand.hi() < edge->at) : !(operand.lo() > edge->at)) continue;
      const auto clamp = [&](Builder& builder, std::span<const NodeId> nodes) {
        const NodeId own = nodes[edge->operand];
        return std::unordered_map<NodeId, NodeId>{
            {own, builder.apply(edge->is_upper ? Op::min : Op::max, own, builder.number(edge->at))}};
      };
      const std::optional<Interval> value = value_on_edge(model, path, *edge);
      if (value && value_with(model, path, Regularity::continuous, clamp)) return EdgePoint{point, *value};
    }
  }
  return std::nullopt;
}

}  // namespace pincer::detail
