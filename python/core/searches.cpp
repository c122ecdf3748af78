// Each of these returns the fields of its result as a tuple, in the order of the class in python/pincer/_results.py.
#include "searches.hpp"

#include <memory>

#include "pincer/linsolve.hpp"
#include "pincer/option_list.hpp"
#include "pincer/plot.hpp"

namespace pincer::python {
namespace {

struct Statistics {
  std::vector<TechniqueStatistics> techniques;
};

// Only pictures in one or two variables show boxes.
SearchRecord record_for(const Problem& problem) {
  return problem.variables.size() <= 2 ? SearchRecord{} : SearchRecord{.max_boxes = 0};
}

py::tuple fields_of(const Estimate& x) { return py::make_tuple(x.outer, x.inner, x.min, x.max, x.continuous); }

py::tuple fields_of(const Range& x) {
  return py::make_tuple(fields_of(static_cast<const Estimate&>(x)), to_string(x.status), x.min_witness, x.max_witness,
                        x.boxes, x.seconds, fields_of_obstacles(x.obstacles));
}

py::tuple fields_of(const LinearSolution& x) {
  return py::make_tuple(to_string(x.status), x.outer, x.inner, x.may_be_empty);
}

py::bytes packed(const std::vector<Box>& boxes) {
  std::string bytes;
  for (const Box& box : boxes) bytes.append(reinterpret_cast<const char*>(box.data()), box.size() * sizeof(Interval));
  return bytes;
}

py::tuple run_estimate(const Problem& problem, std::size_t method, const AffineOptions& affine, int taylor_order) {
  Estimate result;
  without_gil([&] {
    result = estimate(problem.formulas.at(0), problem.variables, all_methods.at(method), {affine, taylor_order});
  });
  return fields_of(result);
}

py::tuple run_compare(const Problem& problem, const AffineOptions& affine, int taylor_order, Options options) {
  const Comparison x = interruptible(options, [&](Options o) { return compare(problem, {affine, taylor_order}, o); });
  py::list rows;
  for (const Comparison::Row& row : x.rows)
    rows.append(py::make_tuple(to_string(row.method), fields_of(row.estimate), row.width_ratio, row.seconds));
  return py::make_tuple(rows, fields_of(x.range), x.contributions, picture_of(x));
}

py::tuple run_range(const Problem& problem, Options options) {
  SearchRecord record = record_for(problem);
  const Range x = interruptible(options, [&](Options o) { return range(problem, o, &record); });
  return py::make_tuple(fields_of(x), picture_of(problem, x, std::move(record)));
}

py::list fields_of(const std::vector<Range>& all) {
  py::list rows;
  for (const Range& x : all) rows.append(fields_of(x));
  return rows;
}

py::list run_ranges(const Problem& problem, Options options) {
  return fields_of(interruptible(options, [&](Options o) { return ranges(problem, o); }));
}

py::tuple run_sweep(const Problem& problem, std::size_t variable, std::size_t points, bool is_logarithmic,
                    bool with_band, bool logarithmic_values, const std::vector<double>& nominal, Options options) {
  const SweepOptions along{variable, points, is_logarithmic, with_band, logarithmic_values, nominal};
  const Sweep x = interruptible(options, [&](Options o) { return sweep(problem, along, o); });
  py::list envelopes;
  for (const Sweep::Envelope& one : x.envelopes) envelopes.append(py::make_tuple(fields_of(one.ranges), one.nominal));
  return py::make_tuple(to_string(x.status), x.at, envelopes, x.seconds, picture_of(problem, x));
}

py::tuple run_sensitivity(const Problem& problem, const std::optional<Bounds>& limits, Options options) {
  const Sensitivity x = interruptible(options, [&](Options o) { return sensitivity(problem, o, limits); });
  py::list parts;
  for (const Influence& part : x.parts) {
    parts.append(py::make_tuple(part.name, part.range, part.slope, part.width_if_exact, part.at_min, part.at_max,
                                part.percent_allowed));
  }
  return py::make_tuple(to_string(x.status), fields_of(x.range), x.width, parts, x.percent_allowed, picture_of(x));
}

py::tuple run_optimum(const Problem& problem, bool is_maximum, const std::vector<double>& start, Options options) {
  SearchRecord record = record_for(problem);
  const Optimum x = interruptible(options, [&](Options o) {
    return is_maximum ? maximize(problem, o, start, &record) : minimize(problem, o, start, &record);
  });
  return py::make_tuple(to_string(x.status), x.value, x.point, x.boxes, x.seconds, fields_of_obstacles(x.obstacles),
                        picture_of(problem, x, std::move(record)));
}

py::tuple run_solve(const Problem& problem, bool is_gradient, Options options) {
  const auto search = [&](Options o) { return is_gradient ? stationary_points(problem, o) : solve(problem, o); };
  return fields_of_solutions(problem, interruptible(options, search));
}

py::tuple run_verify(const Problem& problem, const std::vector<double>& near, int rule, Options options) {
  const auto search = [&](Options o) { return verify(problem, near, o, static_cast<RadiusRule>(rule)); };
  return fields_of_solutions(problem, interruptible(options, search));
}

py::tuple run_linsolve(const Problem& problem, Options options) {
  return fields_of(interruptible(options, [&](Options o) { return linsolve(problem, o); }));
}

template <class Entry>
py::tuple run_linsolve_on(const std::vector<Entry>& a, const std::vector<Entry>& b, Options options) {
  const auto search = [&](Options o) { return linsolve(std::span(a), std::span(b), o); };
  return fields_of(interruptible(options, search, !std::is_same_v<Entry, Affine>));
}

py::tuple run_linsolve_on_arrays(const py::buffer& a, const py::buffer& b, Options options) {
  const auto copy = [](const py::buffer_info& view) {
    const std::span items = items_of<const double>(view);
    return std::vector(items.begin(), items.end());
  };
  return run_linsolve_on(copy(a.request()), copy(b.request()), options);
}

py::tuple run_bvp(const BoundaryValueProblem& problem, Options options) {
  const BvpSolution x = interruptible(options, [&](Options o) { return bvp(problem, o); });
  return py::make_tuple(to_string(x.status), x.unique, x.narrow, domain_of(problem), x.tube, picture_of(problem, x));
}

py::tuple run_paving(const Problem& problem, bool is_image, Options options) {
  const Paving x = interruptible(options, [&](Options o) { return is_image ? image(problem, o) : pave(problem, o); });
  return py::make_tuple(to_string(x.status), x.volume, packed(x.inside), packed(x.boundary), packed(x.outside), x.boxes,
                        x.seconds, picture_of(x));
}

std::string_view run_reaches(const Problem& problem, const Box& values, Options options) {
  return to_string(interruptible(options, [&](Options o) { return reaches(problem, values, o); }));
}

py::object statistics_of(Options options) {
  if (options.statistics == nullptr) return py::none();
  py::list rows;
  for (const TechniqueStatistics& x : *options.statistics)
    rows.append(py::make_tuple(x.name, x.calls, x.discarded, x.gain, x.seconds));
  return rows;
}

}  // namespace

py::list fields_of_obstacles(const std::vector<Obstacle>& obstacles) {
  py::list rows;
  for (const Obstacle& x : obstacles) rows.append(py::make_tuple(to_string(x.cause), x.where));
  return rows;
}

py::tuple fields_of_solutions(const Problem& problem, const Solutions& x) {
  py::list solutions;
  for (const Solution& one : x.solutions)
    solutions.append(py::make_tuple(one.box, to_string(one.proof), to_string(one.nature)));
  return py::make_tuple(to_string(x.status), solutions, x.boxes, fields_of_obstacles(x.obstacles),
                        picture_of(problem, x));
}

void bind_searches(py::module_& core) {
  py::class_<Statistics>(core, "Statistics", py::module_local()).def(py::init<>());
  py::class_<SearchOptions> native(core, "SearchOptions", py::module_local());
  native.def(py::init<>())
      .def(
          "count_in", [](SearchOptions& options, Statistics& x) { options.statistics = &x.techniques; },
          py::keep_alive<1, 2>())
      .def("statistics", statistics_of)
      .def("report_to",
           [](SearchOptions& options, const py::function& report) {
             options.progress = [callback = Callback(report)](const Progress& x) {
               callback.call<bool>(x.boxes, x.open, x.seconds, x.enclosure, x.quantity);
             };
           })
      .def_readwrite("exact_eq_tol", &SearchOptions::exact_eq_tol);
  py::dict kinds;
#define PINCER_BIND(member, kind, value, help)           \
  native.def_readwrite(#member, &SearchOptions::member); \
  kinds[#member] = #kind;
  PINCER_SEARCH_OPTIONS(PINCER_BIND)
#undef PINCER_BIND
  core.attr("option_kinds") = kinds;
  core.attr("default_volume_rel") = default_volume_rel;
  core.attr("default_sensitivity_rel") = default_sensitivity_rel;
  py::class_<Picture>(core, "Picture", py::module_local())
      .def("draw", [](const Picture& picture, const std::string& title, const std::vector<std::string>& axes) {
        return picture.draw({title, axes});
      });
  py::class_<Tube>(core, "Tube", py::module_local()).def("at", &Tube::operator());

  core.def("estimate", run_estimate);
  core.def("compare", run_compare);
  core.def("range", run_range);
  core.def("ranges", run_ranges);
  core.def("sweep", run_sweep);
  core.def("sensitivity", run_sensitivity);
  core.def("optimum", run_optimum);
  core.def("solve", run_solve);
  core.def("verify", run_verify);
  core.def("linsolve", run_linsolve);
  core.def("linsolve_arrays", run_linsolve_on_arrays);
  core.def("linsolve_intervals", run_linsolve_on<Interval>);
  core.def("linsolve_forms", run_linsolve_on<Affine>);
  core.def("bvp", run_bvp);
  core.def("paving", run_paving);
  core.def("reaches", run_reaches);
}

}  // namespace pincer::python
