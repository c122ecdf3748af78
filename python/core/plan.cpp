// Plan on arrays. Boxes and estimates pass through buffers that stay in the cache, so each array is gone over once, and
// what the plan reads has been checked even if another thread writes to the array meanwhile.
#include "pincer/plan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "interpreter.hpp"

namespace pincer::python {
namespace {

using Ends = std::array<double, 2>;
constexpr std::size_t boxes_at_once = 256;
constexpr std::size_t numbers_per_estimate = 6;

[[gnu::noinline]] Interval checked_side(Ends ends, std::size_t box) {
  try {
    return {ends[0], ends[1]};
  } catch (const Error& error) {
    throw Error("box " + std::to_string(box) + ": " + error.what());
  }
}

// Each row of `numbers` gets the ends of min, max and inner, which are NaN where it is absent.
void estimate_all(const Plan& plan, const double* ends, double* numbers, std::span<bool> continuous, Signals& signals) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  static constexpr Ends absent{nan, nan};
  const std::size_t arity = plan.arity(), most = std::min(boxes_at_once, continuous.size());
  std::vector<Interval> sides(most * arity);
  std::vector<Estimate> estimates(most);
  for (std::size_t first = 0; first < continuous.size() && !signals.have_raised(); first += most) {
    const std::span results(estimates.data(), std::min(most, continuous.size() - first));
    const std::span boxes(sides.data(), results.size() * arity);
    std::memcpy(static_cast<void*>(boxes.data()), ends + 2 * arity * first, boxes.size_bytes());
    for (Interval& side : boxes) {
      const auto given = std::bit_cast<Ends>(side);
      if (!(given[0] < given[1])) side = checked_side(given, first + (&side - boxes.data()) / arity);
    }
    plan.estimate(boxes, results);
    bool* flag = &continuous[first];
    for (const Estimate& result : results) {
      std::memcpy(numbers, &result.min, sizeof(Ends));
      std::memcpy(numbers + 2, &result.max, sizeof(Ends));
      std::memcpy(numbers + 4, result.inner ? static_cast<const void*>(&*result.inner) : &absent, sizeof(Ends));
      numbers += numbers_per_estimate;
      *flag++ = result.continuous;
    }
  }
}

void estimate_arrays(const Plan& plan, const py::buffer& boxes, const py::buffer& results, const py::buffer& flags) {
  const py::buffer_info views[] = {boxes.request(), results.request(true), flags.request(true)};
  const std::span ends = items_of<const double>(views[0]);
  const std::span numbers = items_of<double>(views[1]);
  const std::span continuous = items_of<bool>(views[2]);
  if (ends.size() != 2 * plan.arity() * continuous.size() || numbers.size() != numbers_per_estimate * continuous.size())
    throw Error("the sizes of the arrays do not fit");
  Signals signals;
  without_gil([&] { estimate_all(plan, ends.data(), numbers.data(), continuous, signals); });
  signals.rethrow();
}

}  // namespace

void bind_plan(py::module_& core) {
  py::class_<Plan>(core, "Plan", py::module_local()).def(py::init<const Function&>()).def("estimate", estimate_arrays);
}

}  // namespace pincer::python
