#include "solutions.hpp"

#include "text.hpp"

namespace pincer::cli {

void write_solutions(Invocation& call, const Problem& problem, const Solutions& result, bool with_nature) {
  Json list = Json::array();
  std::vector<std::vector<std::string>> rows;
  for (const Solution& solution : result.solutions) {
    Json entry =
        Json::object({{"box", Json::box(problem.variables, solution.box)}, {"proof", to_string(solution.proof)}});
    std::vector<std::string>& row = rows.emplace_back(1, std::string(to_string(solution.proof)));
    if (with_nature) {
      entry.add("nature", to_string(solution.nature));
      row.emplace_back(to_string(solution.nature));
    }
    row.push_back(box_text(problem.variables, solution.box));
    list.push(entry);
  }
  call.json.add("status", result.status).add("solutions", list);
  call.text += table(rows);
}

}  // namespace pincer::cli
