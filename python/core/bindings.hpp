// pincer._core is private to the package: python/pincer/ checks arguments and makes the public types.
// An Interval crosses as a pair of floats.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <string>
#include <utility>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer::python {

namespace py = pybind11;

void bind_numbers(py::module_& core);
void bind_steps(py::module_& core);
void bind_problems(py::module_& core);
void bind_flow(py::module_& core);
void bind_plan(py::module_& core);
void bind_searches(py::module_& core);
void bind_roundoff(py::module_& core);
void bind_claims(py::module_& core);
void bind_strategies(py::module_& core);

using NamedBounds = std::vector<std::pair<std::string, Bounds>>;

/// As Variables or Parameters.
template <class Named>
std::vector<Named> declared(const NamedBounds& pairs) {
  std::vector<Named> result;
  for (const auto& [name, bounds] : pairs) result.push_back({name, bounds});
  return result;
}

/// The items of a buffer. Throws Error unless they are of this type and in a row.
template <class Item>
std::span<Item> items_of(const py::buffer_info& buffer) {
  if (buffer.ndim != 1 || buffer.format != py::format_descriptor<std::remove_const_t<Item>>::format() ||
      (buffer.size > 1 && buffer.strides[0] != sizeof(Item))) {
    throw Error("expected a flat, contiguous array of the native type");
  }
  return {static_cast<Item*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

}  // namespace pincer::python

namespace pybind11::detail {

template <>
struct type_caster<pincer::Interval> {
  PYBIND11_TYPE_CASTER(pincer::Interval, const_name("Ends"));

  bool load(handle source, bool) {
    make_caster<std::pair<double, double>> pair;
    if (!pair.load(source, false)) return false;
    const auto [lo, hi] = cast_op<std::pair<double, double>>(pair);
    const pincer::Interval empty = pincer::Interval::empty();
    value = lo == empty.lo() && hi == empty.hi() ? empty : pincer::Interval(lo, hi);
    return true;
  }
  static handle cast(pincer::Interval x, return_value_policy, handle) { return Py_BuildValue("dd", x.lo(), x.hi()); }
};

}  // namespace pybind11::detail
