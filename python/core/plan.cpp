// Plan on arrays. Estimates are not copied: NumPy sees their fields through a record type.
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
  const std::size_t outputs = plan.outputs(), total = estimates.size() / outputs;
  for (std::size_t first = 0; first < total && !signals.have_raised(); first += boxes_at_once) {
    const std::size_t count = std::min(boxes_at_once, total - first);
    const std::span results = estimates.subspan(first * outputs, count * outputs);
    const std::span boxes = sides.subspan(first * arity, count * arity);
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
  if (sides.size() * plan.outputs() != plan.arity() * estimates.size())
    throw Error("the sizes of the arrays do not fit");
  Signals signals;
  without_gil([&] { estimate_all(plan, sides, estimates, signals); });
  signals.rethrow();
}

// Calls write(forms, box, row) for each box, where `table` has one row of `width` numbers for each.
template <class Write>
void fill_table(const Plan& plan, const py::buffer& boxes, const py::buffer& table, std::size_t width, Write write) {
  const py::buffer_info views[] = {boxes.request(), table.request(true)};
  const std::span sides = grouped<const Interval>(items_of<const double>(views[0]));
  const std::span numbers = items_of<double>(views[1]);
  const std::size_t arity = plan.arity(), total = numbers.size() / width;
  if (sides.size() != arity * total) throw Error("the sizes of the arrays do not fit");
  Signals signals;
  without_gil([&] {
    Forms forms;
    for (std::size_t first = 0; first < total; first += forms.size()) {
      // A copy, which no other thread can change once it is checked.
      const std::span part = sides.subspan(first * arity, std::min(boxes_at_once, total - first) * arity);
      const Box block(part.begin(), part.end());
      require_intervals(block, arity, first);
      plan.evaluate(block, forms);
      for (std::size_t i = 0; i < forms.size(); ++i) {
        if (signals.have_raised()) return;
        write(forms, i, &numbers[(first + i) * width]);
      }
    }
  });
  signals.rethrow();
}

// For each output the fields of Forms in _plan.py, in their order. The table starts as zeros.
void evaluate_arrays(const Plan& plan, const py::buffer& boxes, const py::buffer& table) {
  const std::size_t width = plan.outputs() * (6 + 3 * plan.arity() + plan.error_symbols());
  fill_table(plan, boxes, table, width, [&](const Forms& forms, std::size_t box, double* next) {
    for (std::size_t output = 0; output < plan.outputs(); ++output) {
      const Form form = forms.form(box, output);
      const auto level = static_cast<double>(form.regularity);
      for (const double x : {form.range.lo(), form.range.hi(), level, form.centre, form.error, form.private_error})
        *next++ = x;
      for (std::size_t k = 0; k < form.variables.size(); ++k) next[form.variables[k]] = form.coefficients[k];
      next += plan.arity();
      for (std::size_t k = 0; k < form.error_symbols.size(); ++k)
        next[form.error_symbols[k]] = form.error_coefficients[k];
      next += plan.error_symbols();
      const Corners witnesses = forms.witnesses(box, output);
      for (const Interval side : witnesses.min) *next++ = side.lo();
      for (const Interval side : witnesses.max) *next++ = side.lo();
    }
  });
}

void choose_sides(const Plan& plan, const py::buffer& boxes, const py::buffer& table, std::size_t output) {
  fill_table(plan, boxes, table, 1, [output](const Forms& forms, std::size_t box, double* side) {
    const std::optional<std::size_t> best = forms.side_to_cut(box, output);
    *side = best ? static_cast<double>(*best) : -1;
  });
}

}  // namespace

void bind_plan(py::module_& core) {
  const Layout at = layout_of_estimate();
  core.attr("estimate_offsets") = py::make_tuple(at.outer, at.inner, at.min, at.max, at.continuous);
  core.attr("estimate_size") = sizeof(Estimate);
  py::class_<Plan>(core, "Plan", py::module_local())
      .def(py::init<const Function&>())
      .def("estimate", estimate_arrays)
      .def("error_symbols", &Plan::error_symbols)
      .def("evaluate", evaluate_arrays)
      .def("sides_to_cut", choose_sides);
}

}  // namespace pincer::python
