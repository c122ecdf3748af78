// The pictures of sweep() and sensitivity().
#include <fmt/format.h>

#include <cmath>

#include "interval/access.hpp"
#include "plot/figure.hpp"
#include "plot/text.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::svg {
namespace {

constexpr std::size_t most_envelopes = 6, most_bars = 30;

// What is not above zero lies far below a logarithmic view.
double height_of(const Sweep& sweep, double y) {
  return !sweep.options.logarithmic_values ? y : y > 0 ? std::log10(y) : -1000;
}

Axis value_axis(const Sweep& sweep, const Sweep::Envelope& envelope, std::string label) {
  const bool is_logarithmic = sweep.options.logarithmic_values;
  const auto shown = [&](Interval y) {
    if (!y.is_bounded() || (is_logarithmic && y.hi() <= 0)) return Interval::empty();
    return hull(height_of(sweep, is_logarithmic && y.lo() <= 0 ? y.hi() : y.lo()), height_of(sweep, y.hi()));
  };
  Interval heights = Interval::empty();
  for (const Range& one : envelope.ranges) heights = join(heights, shown(one.outer));
  // A peak between two points is shown, but not a pole.
  const Interval near = view_of(heights, 2);
  for (const Sweep::Segment& segment : envelope.band)
    heights = near.contains(shown(segment.outer)) ? join(heights, shown(segment.outer)) : heights;
  const Interval view = view_of(heights, 0.06);
  return is_logarithmic ? decade_axis(view, std::move(label)) : linear_axis(view, std::move(label), 5);
}

void draw_envelope(Figure& figure, const Sweep& sweep, const Sweep::Envelope& envelope, bool has_legend) {
  const auto across = [&](double x) { return sweep.options.logarithmic ? std::log10(x) : x; };
  const auto up = [&](double y) { return height_of(sweep, y); };
  std::vector<Box> band;
  band.reserve(envelope.band.size());
  for (const auto& [at, outer] : envelope.band) {
    if (!outer.is_empty())
      band.push_back({hull(across(at.lo()), across(at.hi())), unchecked(up(outer.lo()), up(outer.hi()))});
  }
  std::vector<std::vector<Point>> outer, inner, nominal(1);
  for (std::size_t k = 0; k < sweep.at.size(); ++k) {
    const double x = across(sweep.at[k]);
    const Range& range = envelope.ranges[k];
    if (!range.outer.is_empty()) outer.push_back({{x, up(range.outer.lo())}, {x, up(range.outer.hi())}});
    if (range.inner) inner.push_back({{x, up(range.inner->lo())}, {x, up(range.inner->hi())}});
    if (std::isnan(envelope.nominal[k])) nominal.emplace_back();
    if (!std::isnan(envelope.nominal[k])) nominal.back().push_back({x, up(envelope.nominal[k])});
  }
  const auto label = [has_legend](std::string_view text) { return has_legend ? text : ""; };
  figure.boxes(band, R"(fill="#f5c766" stroke="#f5c766")", label("outer: holds every value"));
  if (band.empty()) figure.lines(outer, style::orange_line, label("outer, at each point"));
  figure.lines(inner, R"(fill="none" stroke="#0072b2" stroke-width="2" stroke-linecap="butt")",
               label("inner, at each point"));
  figure.lines(nominal, R"(fill="none" stroke="#1f2328" stroke-width="1")", label("nominal"));
}

std::string sweep_picture(const Problem& problem, const Sweep& sweep, const Captions& captions) {
  const std::size_t count = sweep.envelopes.size();
  if (count == 0 || count > most_envelopes) throw Error("a plot of a sweep takes from 1 to 6 formulas");
  const Variable& variable = problem.variables.at(sweep.options.variable);
  const Interval range = variable.bounds.outer();
  const std::string name = axis_name(captions, 0, variable.name);
  const Axis across = sweep.options.logarithmic
                          ? decade_axis(view_of(hull(std::log10(range.lo()), std::log10(range.hi())), 0), name)
                          : linear_axis(view_of(range, 0.01), name, 8);
  Figure figure(captions, "Worst-case envelope",
                fmt::format("{} points  ·  {}", sweep.at.size(), to_string(sweep.status)));
  const Frame& whole = Figure::whole;
  const double gap = 20, height = count == 1 ? whole.height : 220;
  figure.lengthen(static_cast<double>(count) * (height + gap) - gap - whole.height);
  for (std::size_t k = 0; k < count; ++k) {
    figure.panel({across.view, k + 1 == count ? across.label : "", across.ticks},
                 value_axis(sweep, sweep.envelopes[k], axis_name(captions, k + 1, "value")),
                 {whole.left, whole.top + static_cast<double>(k) * (height + gap), whole.width, height});
    draw_envelope(figure, sweep, sweep.envelopes[k], k == 0);
  }
  return figure.finish();
}

std::string tornado_picture(const Sensitivity& result, const Captions& captions) {
  const std::size_t count = std::min(result.parts.size(), most_bars);
  Figure figure(captions, "Sensitivity",
                "range within " + enclosure_text(result.range.outer, result.range.outer) +
                    (count < result.parts.size() ? "  ·  the 30 parts that cost most" : ""));
  Axis parts{Interval(0.4 - static_cast<double>(std::max<std::size_t>(count, 1)), 0.6)};
  std::array<std::vector<Box>, 3> bars;  // Of those that raise the formula, that lower it, and the others.
  std::vector<Box> upper_ends;
  double most = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const Influence& part = result.parts[k];
    const double y = -static_cast<double>(k);
    parts.ticks.push_back({y, part.name});
    const Interval cost = meet(result.width - part.width_if_exact, unchecked(0, infinity));
    if (!cost.is_bounded()) continue;
    most = std::max(most, cost.hi());
    upper_ends.push_back({unchecked(-cost.hi(), cost.hi()) * 0.5, {y - 0.3, y + 0.3}});
    const bool never_lowers = part.slope.lo() >= 0, never_raises = part.slope.hi() <= 0;
    const std::size_t kind = never_lowers == never_raises ? 2 : never_lowers ? 0 : 1;
    bars[kind].push_back({unchecked(-cost.lo(), cost.lo()) * 0.5, {y - 0.3, y + 0.3}});
  }
  const Frame& whole = Figure::whole;
  const double height = std::max(whole.height, 20.0 * static_cast<double>(count));
  figure.lengthen(height - whole.height);
  figure.panel(linear_axis(view_of(unchecked(-most, most) * 0.5, 0.04),
                           axis_name(captions, 0, "each bar is as long as the width that its part costs"), 7),
               parts, {134, whole.top, 550, height});
  figure.boxes(upper_ends, style::outside);
  figure.boxes(bars[0], style::inner_bar, "raises the value");
  figure.boxes(bars[1], style::outer_bar, "lowers it");
  figure.boxes(bars[2], R"(fill="#8c959f")", "either");
  for (std::size_t k = 0; k < count && result.width.is_bounded() && result.width.lo() > 0; ++k) {
    const Interval share = 100 * (1 - result.parts[k].width_if_exact / result.width);
    if (share.is_bounded()) figure.note(parts.ticks[k].value, fmt::format("{:.0f}%", std::max(share.mid(), 0.0)));
  }
  return figure.finish();
}

}  // namespace
}  // namespace detail::svg

std::string plot(const Problem& problem, const Sweep& sweep, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::sweep_picture(problem, sweep, captions); });
}

std::string plot(const Sensitivity& sensitivity, const Captions& captions) {
  return detail::guarded([&] { return detail::svg::tornado_picture(sensitivity, captions); });
}

}  // namespace pincer
