// Plan on arrays. Nothing is copied: NumPy sees the fields of the estimates through a record type.
#include "pincer/plan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>

#include "interpreter.hpp"

namespace pincer::python {
namespace {

// So few that the boxes and their estimates stay in the cache for the passes that follow the plan's.
constexpr std::size_t boxes_at_once = 1024;

static_assert(std::is_trivially_copyable_v<Estimate>);

// Where the fields lie. An absent `inner` has its place too, which is set to NaN.
struct Layout {
  std::size_t outer, inner, min, max, continuous;
};

Layout layout_of_estimate() {
  const Estimate sample{.inner = Interval()};
  const auto offset = [&sample](const void* field) -> std::size_t {
    return static_cast<const char*>(field) - reinterpret_cast<const char*>(&sample);
  };
  return {offset(&sample.outer), offset(&*sample.inner), offset(&sample.min), offset(&sample.max),
          offset(&sample.continuous)};
}

// Whether lo < hi on all sides, as nearly always. A branch for each side would cost a tenth of a plan's time.
bool are_all_wide(std::span<const Interval> sides) {
  using Pair = double __attribute__((vector_size(16)));
  auto are_wide = Pair{0, 0} < Pair{1, 1};
  const std::size_t pairs = sides.size() / 2;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < pairs; ++k) {
    const auto a = std::bit_cast<Pair>(sides[2 * k]), b = std::bit_cast<Pair>(sides[2 * k + 1]);
    are_wide &= Pair{a[0], b[0]} < Pair{a[1], b[1]};
  }
  return are_wide[0] != 0 && are_wide[1] != 0 && (sides.empty() || sides.back().lo() < sides.back().hi());
}

void require_intervals(std::span<const Interval> sides, std::size_t arity, std::size_t first_box) {
  if (are_all_wide(sides)) return;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    try {
      if (!(sides[k].lo() < sides[k].hi())) static_cast<void>(Interval(sides[k].lo(), sides[k].hi()));
    } catch (const Error& error) {
      throw Error("box " + std::to_string(first_box + k / arity) + ": " + error.what());
    }
  }
}

void estimate_all(const Plan& plan, std::span<const Interval> sides, std::span<Estimate> estimates, Signals& signals) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  static constexpr std::array absent{nan, nan};
  const std::size_t arity = plan.arity(), inner = layout_of_estimate().inner;
  for (std::size_t first = 0; first < estimates.size() && !signals.have_raised(); first += boxes_at_once) {
    const std::span results = estimates.subspan(first, std::min(boxes_at_once, estimates.size() - first));
    const std::span boxes = sides.subspan(first * arity, results.size() * arity);
    // The boxes are checked afterwards, when they are in the cache. The plan must survive any bits in them anyway, as
    // another thread may write to the array.
    try {
      plan.estimate(boxes, results);
    } catch (const Error&) {
      require_intervals(boxes, arity, first);
      throw;
    }
    require_intervals(boxes, arity, first);
#pragma GCC unroll 8
    for (Estimate& result : results) {
      if (!result.inner) std::memcpy(reinterpret_cast<char*>(&result) + inner, &absent, sizeof absent);
    }
  }
}

template <class Item, class Part>
std::span<Item> grouped(std::span<Part> parts) {
  if (parts.empty()) return {};
  if (reinterpret_cast<std::uintptr_t>(parts.data()) % alignof(Item) != 0) throw Error("an array is not aligned");
  return {reinterpret_cast<Item*>(parts.data()), parts.size_bytes() / sizeof(Item)};
}

void estimate_arrays(const Plan& plan, const py::buffer& boxes, const py::buffer& records) {
  const py::buffer_info views[] = {boxes.request(), records.request(true)};
  const std::span sides = grouped<const Interval>(items_of<const double>(views[0]));
  const std::span estimates = grouped<Estimate>(items_of<std::uint8_t>(views[1]));
  if (sides.size() != plan.arity() * estimates.size()) throw Error("the sizes of the arrays do not fit");
  Signals signals;
  without_gil([&] { estimate_all(plan, sides, estimates, signals); });
  signals.rethrow();
}

}  // namespace

void bind_plan(py::module_& core) {
  const Layout at = layout_of_estimate();
  core.attr("estimate_offsets") = py::make_tuple(at.outer, at.inner, at.min, at.max, at.continuous);
  core.attr("estimate_size") = sizeof(Estimate);
  py::class_<Plan>(core, "Plan", py::module_local()).def(py::init<const Function&>()).def("estimate", estimate_arrays);
}

}  // namespace pincer::python
