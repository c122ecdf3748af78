// Functions from traces and from other functions.
#include <fmt/format.h>

#include "expression/transform.hpp"

namespace pincer {

using namespace detail;

namespace {

std::vector<NodeId> nodes_in(Builder& builder, std::span<const Expression> expressions) {
  std::vector<NodeId> nodes;
  nodes.reserve(expressions.size());
  for (const Expression& x : expressions) nodes.push_back(FunctionAccess::node_in(builder, x));
  return nodes;
}

}  // namespace

void detail::require_arity(std::size_t arity, std::size_t count) {
  if (count != arity) throw Error(fmt::format("the function has {} variables, but {} were given", arity, count));
}

void detail::require_index(std::string_view what, std::size_t index, std::size_t count) {
  if (index >= count) throw Error(fmt::format("there is no {} {}: there are {}, counted from 0", what, index, count));
}

const Graph& detail::graph_of(const Function& f) {
  if (f.outputs() != 1) {
    throw Error(fmt::format("this needs a function of one output, but it has {}: take one with output()", f.outputs()));
  }
  return FunctionAccess::graph(f);
}

void Function::require_one_output() const { graph_of(*this); }

Function::Function(std::shared_ptr<const Graph> graph) : graph_(std::move(graph)) {}

Function FunctionAccess::function(Graph graph) {
  if (graph.outputs.empty()) throw Error("a function needs at least one output");
  return Function(std::make_shared<const Graph>(std::move(graph)));
}

std::size_t Function::arity() const noexcept { return graph_->arity; }
std::size_t Function::outputs() const noexcept { return graph_->outputs.size(); }

Function Function::stack(const std::vector<Function>& functions) {
  const std::size_t arity = functions.empty() ? 0 : functions.front().arity();
  Builder builder;
  std::vector<NodeId> outputs;
  for (const Function& function : functions) {
    require_arity(function.arity(), arity);
    for (const NodeId output : builder.insert(*function.graph_)) outputs.push_back(output);
  }
  return FunctionAccess::function(builder.finish(arity, outputs));
}

Function Function::output(std::size_t index) const {
  require_index("output", index, outputs());
  return FunctionAccess::function(subgraph(*graph_, arity(), {&graph_->outputs[index], 1}));
}

std::vector<Parameter> Function::parameters() const {
  std::vector<Parameter> named;
  for (const auto& parameter : graph_->parameters) {
    if (!parameter->name.empty()) named.push_back(*parameter);
  }
  return named;
}

Function Function::derivative(std::size_t variable) const {
  require_index("variable", variable, arity());
  return FunctionAccess::function(pointwise_jacobian(*graph_, variable, 1));
}

Function Function::jacobian() const { return FunctionAccess::function(pointwise_jacobian(*graph_, 0, arity())); }

Function Function::gradient() const {
  require_one_output();
  return jacobian();
}

std::vector<Expression> Function::make_variables(std::size_t arity) {
  constexpr std::size_t max_arity = 10'000'000;
  if (arity > max_arity) throw Error(fmt::format("{} variables are too many: the limit is {}", arity, max_arity));
  const auto builder = std::make_shared<Builder>();
  std::vector<Expression> variables;
  variables.reserve(arity);
  for (std::size_t i = 0; i < arity; ++i)
    variables.push_back(FunctionAccess::expression(builder, builder->variable(i)));
  return variables;
}

Function Function::record(const std::vector<Expression>& variables, const Expression& result) {
  return record_all(variables, {&result, 1});
}

Function Function::record_all(const std::vector<Expression>& variables, std::span<const Expression> results) {
  const auto builder = FunctionAccess::builder_for(std::span(variables).first(variables.empty() ? 0 : 1));
  std::vector<NodeId> outputs = nodes_in(*builder, results);
  for (NodeId& output : outputs) output = builder->under_assumptions(output);
  return FunctionAccess::function(builder->finish(variables.size(), outputs));
}

std::vector<Expression> Function::evaluate(const Expression* arguments, std::size_t count) const {
  require_arity(arity(), count);
  const std::shared_ptr<Builder> builder = FunctionAccess::builder_for({arguments, count});
  std::vector<Expression> results;
  for (const NodeId output : builder->insert(*graph_, nodes_in(*builder, {arguments, count}))) {
    results.push_back(FunctionAccess::expression(builder, output));
  }
  return results;
}

Expression Function::operator()(std::span<const Expression> arguments) const {
  require_one_output();
  return values(arguments).front();
}

}  // namespace pincer
