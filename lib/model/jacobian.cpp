#include "model/jacobian.hpp"

#include "expression/transform.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {

Jacobian::Jacobian(const Graph& functions, std::size_t first_column, bool has_curvatures)
    : rows_(functions.outputs.size()), columns_(functions.arity), curvatures_(functions.arity) {
  const auto builder = std::make_shared<Builder>();
  std::vector<NodeId> outputs = builder->insert(functions);
  const auto append = [&outputs](NodeId node) {
    outputs.push_back(node);
    return static_cast<std::uint32_t>(outputs.size() - 1);
  };
  for (std::uint32_t i = 0; i < rows_.size(); ++i) {
    for (const Partial& first : differentiate(builder, outputs[i])) {
      if (first.variable < first_column) continue;
      rows_[i].push_back({i, first.variable, append(first.node), 0});
      if (!has_curvatures || i > 0) continue;
      NodeId curvature = builder->number(0);
      for (const Partial& second : differentiate(builder, first.node)) {
        if (second.variable == first.variable) curvature = second.node;
      }
      curvatures_[first.variable] = append(curvature);
    }
  }
  graph_ = builder->finish(functions.arity, outputs);
  for (std::vector<Entry>& row : rows_) {
    for (Entry& entry : row) {
      entry.node = graph_.outputs[entry.output];
      columns_[entry.column].push_back(entry);
    }
  }
}

Jacobian::Jacobian(const Model& model)
    : Jacobian(model.graph, 0,
               model.has_objective() && model.conditions.empty() &&
                   model.graph.nodes.size() * model.arity() <= tuning::curvature_size_limit) {}

}  // namespace pincer::detail
