#include "reading.hpp"
#include "support/shared_data.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

std::vector<std::string> files_in(const std::filesystem::path& folder) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename() != "LICENSE") paths.push_back(entry.path().string());
  }
  CHECK(!paths.empty());
  return paths;
}

void check_has_values(const Problem& problem) {
  Box box;
  for (const Variable& variable : problem.variables) box.push_back(variable.bounds.outer());
  CHECK(problem.formulas.size() + problem.constraints.size() > 0);
  for (const Function& formula : problem.formulas) CHECK(!formula(box).is_empty());
  for (const Constraint& constraint : problem.constraints) CHECK(constraint.function(box).lo() <= 0);
}

}  // namespace

TEST_CASE("every Minibex benchmark loads" * doctest::test_suite("data")) {
  const auto folder = shared_data("minibex");
  if (!folder) return;
  for (const std::string& path : files_in(*folder)) {
    CAPTURE(path);
    check_has_values(ProblemFile::open(path).problem());
  }
}

TEST_CASE("every FPBench problem loads, unless it has a loop that is endless, too long or of no fixed count" *
          doctest::test_suite("data")) {
  const auto folder = shared_data("fpbench");
  if (!folder) return;
  for (const std::string& path : files_in(*folder)) {
    const ProblemFile file = ProblemFile::open(path);
    for (const std::string& name : file.names()) {
      CAPTURE(name);
      const std::string outcome = refusal([&] { check_has_values(file.problem(name)); });
      const bool is_too_long = name == "Rocket Trajectory";
      if (outcome != "accepted")
        check_says(outcome, "in '" + name + (is_too_long ? "': this expands" : "': this loop"));
    }
  }
}
