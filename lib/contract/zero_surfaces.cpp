#include "contract/zero_surfaces.hpp"

#include <algorithm>
#include <deque>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/directions.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_denominator_variables = 6, most_denominator_nodes = 200, most_zero_surfaces = 8;
constexpr int root_guess_steps = 96, root_guess_denominator_limit = 10'000;

class SurfaceGuesser {
 public:
  SurfaceGuesser(Builder& builder, NodeId numerator, NodeId denominator, const Box& box)
      : builder_(builder),
        box_(box),
        numerator_(graph_of(numerator)),
        denominator_(graph_of(denominator)),
        generic_(generic_point(box)) {}

  std::vector<ZeroSurface> surfaces;

  void consider(std::size_t j, std::optional<NodeId> foot) {
    if (!foot || surfaces.size() == most_zero_surfaces) return;
    const Graph graph = graph_of(*foot);
    const Interval reach = box_[j].is_bounded() ? widened(box_[j], box_[j].width() / 16) : box_[j];
    if (!value_of(graph, box_).intersects(reach)) return;
    Box point = generic_;
    point[j] = value_of(graph, point);
    if (!point[j].is_bounded() || !seems_common_zero(point)) return;
    const auto holds_point = [&](const ZeroSurface& known) {
      return value_of(graph_of(known.foot), point).intersects(point[known.variable]);
    };
    if (std::ranges::none_of(surfaces, holds_point)) surfaces.push_back({j, *foot});
  }

  // Simple fractions, by bisection.
  void consider_constants(std::size_t j) {
    Box point = generic_;
    std::deque<Interval> sides{box_[j]};
    for (int step = 0; step < root_guess_steps && !sides.empty(); ++step, sides.pop_front()) {
      const Interval side = point[j] = sides.front();
      if (!seems_common_zero(point)) continue;
      if (const std::optional<Fraction> root = Fraction::simplest_in(side, root_guess_denominator_limit)) {
        point[j] = root->enclosure();
        if (seems_common_zero(point)) consider(j, root->node_in(builder_));
      }
      if (!can_bisect(side)) continue;
      const double at = root_split_point(side);
      sides.insert(sides.end(), {unchecked(side.lo(), at), unchecked(at, side.hi())});
    }
  }

 private:
  Graph graph_of(NodeId id) const { return builder_.finish(box_.size(), {&id, 1}); }

  Interval value_of(const Graph& graph, const Box& point) {
    evaluate_natural(graph, point, values_);
    return values_[graph.outputs[0]].range;
  }

  bool seems_common_zero(const Box& point) {
    return value_of(numerator_, point).contains(0.0) && value_of(denominator_, point).contains(0.0);
  }

  Builder& builder_;
  const Box& box_;
  Graph numerator_, denominator_;
  Box generic_;
  std::vector<Decorated> values_;
};

}  // namespace

std::vector<ZeroSurface> guess_common_zeros(Builder& builder, NormalForms& forms, NodeId numerator, NodeId denominator,
                                            const Box& box) {
  const std::vector<NodeId> nodes = builder.reachable({&denominator, 1});
  std::vector<std::size_t> variables;
  for (const NodeId id : nodes) {
    if (builder.node(id).op == Op::variable) variables.push_back(builder.node(id).index);
  }
  if (variables.size() > most_denominator_variables || nodes.size() > most_denominator_nodes) return {};
  SurfaceGuesser guesser(builder, numerator, denominator, box);
  const auto solve = [&](NodeId id) {
    for (const std::size_t j : variables) guesser.consider(j, forms.solve(id, j));
  };
  for (const NodeId id : nodes) {
    const Node node = builder.node(id);
    if (node.op == Op::variable || node.op == Op::add || node.op == Op::sub) solve(id);
    if (node.op == Op::log || node.op == Op::log2 || node.op == Op::log10 || node.op == Op::pow)
      solve(builder.apply(Op::sub, node.operands[0], builder.number(1)));
    if (node.op != Op::sin && node.op != Op::cos && node.op != Op::tan) continue;
    for (const double turns : {0.5, -0.5, 1.0, -1.0, 1.5, 2.0})
      solve(builder.apply(Op::sub, node.operands[0],
                          builder.apply(Op::mul, builder.number(turns), builder.literal("pi"))));
  }
  for (const std::size_t j : variables) {
    for (const std::size_t k : variables) {
      if (k < j) guesser.consider(j, builder.variable(k));
    }
    guesser.consider_constants(j);
  }
  return std::move(guesser.surfaces);
}

}  // namespace pincer::detail
