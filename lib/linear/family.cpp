#include "linear/family.hpp"

#include <string>
#include <unordered_map>

#include "affine/apply.hpp"
#include "evaluate/precise.hpp"
#include "expression/transform.hpp"
#include "limits/budget.hpp"
#include "model/linear_structure.hpp"

namespace pincer::detail::linear {
namespace {

/// Writes constants into a system to twice the precision of a double, or an ill-conditioned system with decimal
/// coefficients would lose to their rounding what the exact residual gains.
class ConstantWriter {
 public:
  ConstantWriter(Builder& builder, System& system) : builder_(builder), system_(system) {}

  void write(Place place, NodeId id, Interval value) {
    system_.centre(place.row, place.column) = value.lo();
    if (value.is_point()) return;
    auto known = splits_.find(id);
    if (known == splits_.end()) known = splits_.emplace(id, split(id, value.mid())).first;
    const auto [head, tail] = known->second;
    system_.centre(place.row, place.column) = head;
    if (tail.mid() != 0) system_.tails.push_back({place, tail.mid()});
    if (tail.radius() > 0) system_.errors.push_back({place, tail.radius()});
  }

 private:
  struct Split {
    double head;
    Interval tail;
  };

  Interval excess(NodeId id, double head) {
    const NodeId difference = builder_.apply(Op::sub, id, builder_.number(head));
    return evaluate_precisely(builder_.finish(0, {&difference, 1}), 0, {}).range;
  }

  Split split(NodeId id, double guess) {
    const Interval tail = excess(id, guess);
    // Cancellation within the constant can leave the first guess far off.
    const double head = (guess + tail).mid();
    return {head, head == guess ? tail : excess(id, head)};
  }

  Builder& builder_;
  System& system_;
  std::unordered_map<NodeId, Split> splits_;
};

}  // namespace

Family::Family(const Graph& equations)
    : equations_(parameters_as_variables(equations)),
      in_matrix_(equations.parameters.size()),
      constants_(equations.arity) {
  const auto n = static_cast<std::uint32_t>(equations.arity);
  for (const auto& parameter : equations.parameters) parameters_.push_back(parameter->bounds);

  Builder builder;
  const std::vector<NodeId> formulas = builder.insert(equations_);
  const std::vector<bool> unknown = dependence(builder, 0, n);
  ConstantWriter writer(builder, constants_);
  std::vector<NodeId> varying, varying_in_matrix;
  for (std::uint32_t i = 0; i < n; ++i) {
    std::optional<LinearTerms> terms = linear_terms(builder, formulas[i], unknown);
    if (!terms) {
      throw Error("equation " + std::to_string(i + 1) +
                  " is not linear in the unknowns: use `solve` for nonlinear equations, or make a name that is not an "
                  "unknown a parameter");
    }
    terms->coefficients[n] = builder.apply(Op::neg, terms->rest);
    for (const auto& [j, id] : terms->coefficients) {
      if (const std::optional<Interval> value = builder.constant_value(id); value && value->is_bounded()) {
        writer.write({i, j}, id, *value);
        continue;
      }
      places_.push_back({i, j});
      varying.push_back(id);
      if (j < n) varying_in_matrix.push_back(id);
    }
  }
  entries_ = builder.finish(equations_.arity, varying);
  for (const NodeId id : builder.reachable(varying_in_matrix)) {
    if (builder.node(id).op == Op::variable) in_matrix_[builder.node(id).index - n] = true;
  }
}

std::optional<System> Family::at(std::span<const Bounds> ranges) const {
  Context context;
  std::vector<Affine> values;
  values.reserve(entries_.nodes.size());
  for (const Node& node : entries_.nodes) {
    spend(16 + ranges.size());
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::constant: values.emplace_back(entries_.constants[node.index].value); break;
      case Op::variable: values.push_back(context.variable(ranges[node.index - size()])); break;
      case Op::select: values.push_back(if_negative(values[a], values[b], values[c])); break;
      default: values.push_back(apply(node.operation(), values[a], values[node.inputs().back()]));
    }
  }
  std::vector<Affine> forms;
  for (const NodeId output : entries_.outputs) forms.push_back(values[output]);
  System system = constants_;
  if (!system.set(places_, forms)) return std::nullopt;
  return system;
}

}  // namespace pincer::detail::linear
