#include "captions.hpp"
#include "command.hpp"
#include "paving.hpp"

namespace pincer::cli {
namespace {

Status run_pave(Invocation& call) {
  const Problem problem = call.problem(Undeclared::unbounded);
  const Paving paving = pave(problem, call.search());
  if (call.has("--plot")) {
    Captions captions = captions_of(call);
    for (const Variable& variable : problem.variables) captions.axes.push_back(variable.name);
    call.plot = plot(paving, captions);
  }
  write_paving(call, problem.variables, paving);
  return paving.status;
}

const Registration pave_command({
    .name = "pave",
    .summary = "Enclose the set where constraints hold, and its volume",
    .description = "Gives boxes proved inside the set, boxes proved outside, and the boundary between them. The\n"
                   "tolerances apply to the volume. A variable needs no range if the constraints bound it.",
    .examples = {R"x(pincer pave "x^2 + y^2 <= 1" "x in [-2, 2]" "y in [-2, 2]")x",
                 R"x(pincer pave "x^2 + y^2 + z^2 <= 1" "z >= x*y" --rel 1e-3)x"},
    .default_rel = default_volume_rel,
    .plots = true,
    .checkpoints = true,
    .run = run_pave,
});

}  // namespace
}  // namespace pincer::cli
