#include "formats/rounder.hpp"

#include <algorithm>

namespace pincer::detail {
namespace {

std::string_view name_of_operation(Op op) {
  switch (op) {
    case Op::constant: return "constant";
    case Op::neg:
    case Op::sub: return "-";
    case Op::add: return "+";
    case Op::sqr:
    case Op::mul: return "*";
    case Op::recip:
    case Op::div: return "/";
    case Op::pown: return "pow";
    case Op::select: return "if";
    default: break;
  }
  const auto found = std::ranges::find(named_functions(), op, &NamedFunction::op);
  if (found == named_functions().end()) throw Error("this function has no form in floating point");
  return found->name;
}

}  // namespace

Accuracy accuracy_of(std::string_view name) {
  // IEEE 754 asks for these to be correctly rounded, or they choose among their operands.
  static constexpr std::string_view nearest[] = {
      "+",         "-",      "−",     "*",        "/",        "sqr",  "sqrt",      "fma",      "fdim",
      "cast",      "digits", "abs",   "fabs",     "absolute", "sign", "sgn",       "copysign", "floor",
      "ceil",      "trunc",  "round", "np.round", "rint",     "mod",  "nearbyint", "fmod",     "min",
      "remainder", "max",    "fmin",  "fmax",     "clamp",    "clip", "minimum",   "maximum",  "constant"};
  if (name == "if" || name == "where") return Accuracy::exact;
  return std::ranges::count(nearest, name) > 0 ? Accuracy::nearest : Accuracy::library;
}

Rounder::Rounder(Terms& terms, const FloatFormat* first) : format(first), terms_(terms) {
  terms.rounder = this;
  formula_.format = format;
}

bool Rounder::is_in_format(NodeId id, Accuracy accuracy) const {
  if (const std::optional<Interval> value = terms_.builder_.constant_value(id))
    return value->is_point() && format->nearest(value->lo()) == value->lo();
  if (terms_.node(id).op == Op::neg) id = terms_.node(id).operands[0];
  const Node& node = terms_.node(id);
  return accuracy != Accuracy::library && node.op == Op::variable && node.index >= RoundedFormula::first_rounded &&
         format->holds(*formula_.values[node.index - RoundedFormula::first_rounded].format);
}

std::uint32_t Rounder::site(std::string_view operation, Offset at) {
  SourceSites& all = formula_.sites;
  const Source* source = at == whole_text ? nullptr : Source::being_read;
  const char* key = source != nullptr ? source->text.data() : nullptr;
  const auto [entry, is_new] = sites_.try_emplace({key, at, std::string(operation)}, all.sites.size());
  if (!is_new) return entry->second;
  all.sites.push_back({std::string(operation), std::nullopt, at});
  if (source != nullptr) {
    const auto [text, is_new_text] = texts_.try_emplace(key, all.texts.size());
    if (is_new_text) all.texts.push_back({std::string(source->text), std::string(source->origin), source->first_line});
    all.sites.back().text = text->second;
  }
  return entry->second;
}

NodeId Rounder::round(NodeId operand, Accuracy accuracy, std::string_view operation, Offset at) {
  if (accuracy == Accuracy::exact || format == nullptr) {
    if (!terms_.node(operand).inputs().empty()) formula_.sites_of_branches.try_emplace(operand, site(operation, at));
    return operand;
  }
  if (is_in_format(operand, accuracy)) return operand;
  const std::uint64_t key = std::uint64_t{operand} << 8 | (format - float_formats.data()) << 4 | std::uint8_t(accuracy);
  if (const auto known = rounded_.find(key); known != rounded_.end()) return known->second;
  const NodeId id = terms_.builder_.variable(RoundedFormula::first_rounded + formula_.values.size());
  formula_.values.push_back({operand, format, accuracy, site(operation, at)});
  return rounded_[key] = id;
}

NodeId Rounder::call(const Function& f, std::span<const NodeId> arguments) {
  const Graph& graph = graph_of(f);
  std::vector<NodeId> ids(graph.nodes.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const Node& node = graph.nodes[i];
    if (node.op == Op::variable) {
      ids[i] = arguments[node.index];
      continue;
    }
    Builder& builder = terms_.builder_;
    const auto [a, b, c] = node.operands;
    if (node.origin() == Op::constant) {
      const Constant& constant = graph.constants[node.index];
      ids[i] = constant.literal.empty() ? builder.enclosed(constant.value) : builder.literal(constant.literal);
    } else {
      ids[i] = builder.apply({node.origin(), node.exponent}, ids[a], ids[b], ids[c]);
    }
    // There is no text, so the number of the node tells operations apart.
    const std::string_view name = name_of_operation(node.origin());
    const std::string label = node.origin() == Op::constant ? to_string(graph.constants[node.index].value, 6) : "";
    ids[i] = round(ids[i], accuracy_of(name),
                   std::string(name) + " " + (label.empty() ? "#" + std::to_string(i) : label), whole_text);
  }
  return ids[graph.outputs.front()];
}

RoundedFormula Rounder::finish(NodeId output) {
  formula_.graph = terms_.builder_.everything(terms_.draft.variables.size(), {output});
  return std::move(formula_);
}

}  // namespace pincer::detail
