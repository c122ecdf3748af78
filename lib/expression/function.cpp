// Functions from traces, and of other expressions.
#include <fmt/format.h>

#include "expression/builder.hpp"

namespace pincer {

using namespace detail;

void detail::require_arity(std::size_t arity, std::size_t count) {
  if (count != arity) throw Error(fmt::format("the function has {} variables, but {} were given", arity, count));
}

Function::Function(std::shared_ptr<const Graph> graph) : graph_(std::move(graph)) {}

Function FunctionAccess::function(Graph graph) { return Function(std::make_shared<const Graph>(std::move(graph))); }

std::size_t Function::arity() const noexcept { return graph_->arity; }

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
  const auto builder = FunctionAccess::builder_for(std::span(variables).first(variables.empty() ? 0 : 1));
  const NodeId output = FunctionAccess::node_in(*builder, result);
  return FunctionAccess::function(builder->finish(variables.size(), {&output, 1}));
}

Expression Function::operator()(std::span<const Expression> arguments) const {
  require_arity(arity(), arguments.size());
  std::shared_ptr<Builder> builder = FunctionAccess::builder_for(arguments);
  std::vector<NodeId> nodes;
  nodes.reserve(arguments.size());
  for (const Expression& argument : arguments) nodes.push_back(FunctionAccess::node_in(*builder, argument));
  const NodeId output = builder->insert(*graph_, nodes).front();
  return FunctionAccess::expression(std::move(builder), output);
}

}  // namespace pincer
