#include "solutions.hpp"

#include <algorithm>
#include <functional>

#include "obstacles.hpp"
#include "text.hpp"

namespace pincer::cli {
namespace {

// Proves that a box around one solution holds no other. It is asked only of boxes that hold `own`.
using Isolation = std::function<bool(const Solution& own, const Box& box)>;

// After a search, no solution lies outside the boxes found. So a box that meets none of the others is isolated.
Isolation apart_from_others(const std::vector<Solution>& solutions) {
  // The solutions ascend by the lower end of the first side. This is the greatest upper end up to each.
  std::vector<double> reach;
  reach.reserve(solutions.size());
  for (const Solution& solution : solutions)
    reach.push_back(reach.empty() ? solution.box[0].hi() : std::max(reach.back(), solution.box[0].hi()));
  return [&solutions, reach = std::move(reach)](const Solution& own, const Box& box) {
    auto other = solutions.begin() + (std::ranges::lower_bound(reach, box[0].lo()) - reach.begin());
    for (; other != solutions.end() && other->box[0].lo() <= box[0].hi(); ++other) {
      if (&*other != &own && std::ranges::equal(other->box, box, &Interval::intersects)) return false;
    }
    return true;
  };
}

// Without a search, the equations must be injective on the box. That takes a time cubic in their number.
Isolation injective_on(const Problem& problem) {
  constexpr std::size_t most_equations = 200;
  return [&problem](const Solution& /*own*/, const Box& box) {
    std::vector<Function> equations = problem.formulas;
    for (const auto& [function, relation] : problem.constraints) {
      if (relation == Relation::equal) equations.push_back(function);
    }
    return equations.size() <= most_equations && Equations(equations).is_injective(box);
  };
}

}  // namespace

void write_solutions(Invocation& call, const Problem& problem, const Solutions& result, bool with_nature) {
  const Isolation isolates =
      result.status == Status::proved ? injective_on(problem) : apart_from_others(result.solutions);
  Json list = Json::array();
  std::vector<std::vector<std::string>> rows;
  auto obstacle = result.obstacles.begin();
  for (const Solution& solution : result.solutions) {
    if (call.has("--json")) {
      Json entry =
          Json::object({{"box", Json::box(problem.variables, solution.box)}, {"proof", to_string(solution.proof)}});
      list.push(with_nature ? entry.add("nature", to_string(solution.nature)) : entry);
      continue;
    }
    std::vector<std::string>& row = rows.emplace_back(1, std::string(to_string(solution.proof)));
    if (with_nature) row.emplace_back(to_string(solution.nature));
    const bool admits_others = solution.proof != Proof::unique && solution.nature == Nature::unknown;
    row.push_back(admits_others ? box_text(problem.variables, solution.box)
                                : box_text(problem.variables, solution.box,
                                           [&](const Box& box) { return isolates(solution, box); }));
    if (solution.proof == Proof::undecided && obstacle != result.obstacles.end())
      row.back().append("  (").append(cause_text(obstacle++->cause)).append(")");
  }
  call.json.add("status", result.status).add("solutions", list);
  call.text += table(rows);
}

}  // namespace pincer::cli
