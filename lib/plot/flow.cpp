// The pictures of flow().
#include "pincer/flow.hpp"

#include <numeric>

#include "expression/graph.hpp"
#include "plot/figure.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

constexpr std::size_t most_flow_panels = 8;
constexpr std::size_t most_flow_samples = 2000;

// Evenly many of the samples that were reached, or else the stations.
std::vector<const FlowBounds*> drawn_times(const Flow& flow) {
  const std::vector<FlowBounds>& all = flow.samples.empty() ? flow.at : flow.samples;
  std::vector<const FlowBounds*> drawn;
  for (std::size_t k = 0; k < all.size(); k += 1 + all.size() / most_flow_samples) {
    if (all[k].t.hi() <= flow.reached) drawn.push_back(&all[k]);
  }
  return drawn;
}

std::string flow_subtitle(const Flow& flow, std::size_t times) {
  return std::string(to_string(flow.status)) + ": bounds at " + std::to_string(times) + " times" +
         (flow.stop == FlowStop::none ? "" : ", as far as the solutions are enclosed");
}

// A polygon for each run of times that have an interval.
template <class Of>
std::vector<std::vector<Point>> bands_over_time(const std::vector<const FlowBounds*>& times, Of interval_of) {
  std::vector<std::vector<Point>> bands;
  std::vector<Point> lower, upper;
  for (std::size_t k = 0; k <= times.size(); ++k) {
    const std::optional<Interval> y = k < times.size() ? interval_of(*times[k]) : std::nullopt;
    if (y && y->is_bounded()) {
      lower.push_back({times[k]->t.mid(), y->lo()});
      upper.push_back({times[k]->t.mid(), y->hi()});
    } else if (!lower.empty()) {
      lower.insert(lower.end(), upper.rbegin(), upper.rend());
      bands.push_back(std::exchange(lower, {}));
      upper.clear();
    }
  }
  return bands;
}

Interval drawn_range(const std::vector<const FlowBounds*>& times, std::size_t state) {
  Interval range = Interval::empty();
  for (const FlowBounds* bounds : times) range = hull(range, bounds->outer[state]);
  return range;
}

void require_state(const FlowProblem& problem, const Flow& flow, std::size_t state) {
  require_index("state", state, std::min(problem.variables.size(), flow.tube.outer.size()));
}

std::string flow_picture(const FlowProblem& problem, const Flow& flow, const Captions& captions,
                         std::vector<std::size_t> states) {
  if (states.empty()) {
    states.resize(std::min(problem.field.outputs(), most_flow_panels));
    std::iota(states.begin(), states.end(), 0);
  }
  if (states.size() > most_flow_panels) throw Error("a plot shows at most 8 states");
  const std::vector<const FlowBounds*> times = drawn_times(flow);
  Figure figure(captions, "Flow", flow_subtitle(flow, times.size()));
  const Frame& whole = Figure::whole;
  const std::size_t columns = states.size() > 4 ? 2 : 1, rows = (states.size() + columns - 1) / columns;
  constexpr double gap_across = 84, gap_up = 14;
  const double width = (whole.width + gap_across) / static_cast<double>(columns);
  const double height = (whole.height + gap_up) / static_cast<double>(rows);
  const Axis time = linear_axis(view_of(flow.tube.t, 0.02), axis_name(captions, 0, "t"), columns == 1 ? 8 : 4);
  for (std::size_t k = 0; k < states.size(); ++k) {
    const std::size_t state = states[k], row = k % rows, column = k / rows;
    require_state(problem, flow, state);
    Axis across = time;
    if (row + 1 < rows && k + 1 < states.size()) {
      across.label.clear();
      for (Tick& tick : across.ticks) tick.text.clear();
    }
    figure.panel(std::move(across),
                 linear_axis(view_of(drawn_range(times, state), 0.08),
                             axis_name(captions, 1 + k, problem.variables[state].name), rows > 2 ? 3 : 5),
                 {whole.left + static_cast<double>(column) * width, whole.top + static_cast<double>(row) * height,
                  width - gap_across, height - gap_up});
    figure.polygons(bands_over_time(times, [&](const FlowBounds& b) { return std::optional(b.outer[state]); }),
                    style::tube, k == 0 ? "outer" : "");
    figure.polygons(bands_over_time(times, [&](const FlowBounds& b) { return b.inner[state]; }), style::inner,
                    k == 0 ? "inner" : "");
  }
  return figure.finish();
}

std::string phase_picture(const FlowProblem& problem, const Flow& flow, const Captions& captions, std::size_t across,
                          std::size_t up) {
  for (const std::size_t state : {across, up}) require_state(problem, flow, state);
  const std::vector<const FlowBounds*> times = drawn_times(flow);
  std::vector<Box> outer, inner;
  for (const FlowBounds* bounds : times) {
    outer.push_back({bounds->outer[across], bounds->outer[up]});
    const std::optional<Interval>&x = bounds->inner[across], &y = bounds->inner[up];
    if (x && y) inner.push_back({*x, *y});
  }
  Figure figure(captions, "Phase plane", flow_subtitle(flow, times.size()));
  figure.map(view_of(drawn_range(times, across), 0.05), view_of(drawn_range(times, up), 0.05),
             axis_name(captions, 0, problem.variables[across].name),
             axis_name(captions, 1, problem.variables[up].name));
  figure.boxes(outer, style::outer, "outer");
  figure.boxes(inner, style::inner, "inner, of each state alone");
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

std::string plot(const FlowProblem& problem, const Flow& flow, const Captions& captions,
                 std::vector<std::size_t> states) {
  return detail::guarded([&] { return detail::svg::flow_picture(problem, flow, captions, std::move(states)); });
}

std::string plot_phase_plane(const FlowProblem& problem, const Flow& flow, const Captions& captions, std::size_t across,
                             std::size_t up) {
  return detail::guarded([&] { return detail::svg::phase_picture(problem, flow, captions, across, up); });
}

}  // namespace pincer
