#include "optimise/rival.hpp"

#include <algorithm>

#include "model/integrality.hpp"

namespace pincer::detail {
namespace {

// Forms go first up to this many variables, or up to fewer if some are discrete. The forms of the Jacobian and the
// dense programs of their contractors grow with the cube of that number, so beyond the last they get no turn.
constexpr std::size_t most_for_forms_first = 24, most_discrete_for_forms_first = 6, most_for_forms = 64;
constexpr int turns_alone = 6;
// A box with forms costs about so much of the work of a linear program for each variable and operation. A node of the
// lifted relaxation is taken to cost at least so many such boxes.
constexpr double work_of_form_entry = 1.5, least_cost_of_lifted_node = 4;
// The search whose own bound is lower gets a turn that is so many times shorter.
constexpr std::uint64_t handicap = 6;

bool can_lift(const Model& model) { return !model.conditions.empty() && model.graph.parameters.empty(); }

std::uint64_t nodes_for(Minimiser& search, std::uint64_t boxes) {
  const Model& model = search.model();
  const double of_box = work_of_form_entry * static_cast<double>(model.arity() * model.graph.nodes.size());
  const double of_node = search.effort().total / static_cast<double>(search.search().processed() + 1);
  const double cost = search.is_lifted() ? std::max(of_node / of_box, least_cost_of_lifted_node) : 1;
  return std::max<std::uint64_t>(static_cast<std::uint64_t>(static_cast<double>(boxes) / cost), 2);
}

void share(const Minimiser& from, Minimiser& to) {
  to.accept(from.witness());
  if (!from.infimum().is_empty()) to.raise(from.infimum().lo());
}

}  // namespace

bool prefers_lifted_relaxation(const Model& model) {
  const bool has_no_discrete = model.analysis<DiscreteVariables>().list.empty();
  return can_lift(model) && model.arity() > (has_no_discrete ? most_for_forms_first : most_discrete_for_forms_first);
}

Stop Rival::take_turns(std::unique_ptr<Minimiser>& leader, std::uint64_t boxes) {
  const Model& model = leader->model();
  const bool has_rival = can_lift(model) && model.arity() <= most_for_forms;
  const Stop stop = leader->search().advance(has_rival ? nodes_for(*leader, boxes) : boxes);
  const auto has_answer = [](const Minimiser& search) { return search.is_narrow() || search.infimum().is_empty(); };
  if (stop == Stop::limit || has_answer(*leader) || !has_rival) return stop;
  // A search with forms that has stalled has met rounding or a singularity, where the other does no better.
  if (leader->is_settled() ? !leader->is_lifted() : ++turns_ < turns_alone) return stop;
  const bool is_new = !other_;
  if (is_new) other_ = leader->sibling();
  if (is_new && !leader->is_lifted()) other_->use_lifted_relaxation();
  share(*leader, *other_);
  const Stop second =
      other_->is_settled() ? stop : other_->search().advance(nodes_for(*other_, is_new ? boxes / 2 : boxes / handicap));
  share(*other_, *leader);
  const bool is_ahead = !other_->is_settled() && (leader->is_settled() || other_->own_bound() > leader->own_bound());
  if (has_answer(*other_) || is_ahead) std::swap(leader, other_);
  return second;
}

}  // namespace pincer::detail
