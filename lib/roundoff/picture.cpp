// The bound and the errors that occur, over one variable.
#include <cmath>

#include "interval/access.hpp"
#include "pincer/roundoff.hpp"
#include "plot/figure.hpp"
#include "roundoff/code.hpp"

namespace pincer {
namespace {

// Errors that differ by more than this factor get a logarithmic axis.
constexpr double widest_linear_ratio = 100;

std::string profile_picture(const std::vector<ErrorSlice>& profile, const std::string& name, const Captions& captions) {
  using namespace detail;
  Interval across = Interval::empty(), bounds = Interval::empty(), all = Interval::empty();
  for (const auto& [side, error] : profile) {
    across = join(across, side);
    if (error.is_empty()) continue;
    if (error.hi() > 0 && error.hi() < infinity) bounds = join(bounds, error.hi());
    if (error.lo() > 0) all = join(all, error.lo());
  }
  all = join(all, bounds);
  const bool is_logarithmic = !bounds.is_empty() && bounds.hi() > widest_linear_ratio * bounds.lo();
  const auto height = [&](double error) { return is_logarithmic ? std::log10(error) : error; };
  const Interval up = is_logarithmic ? svg::view_of({height(all.lo()), height(all.hi())}, 0.05)
                                     : Interval(0, all.is_empty() ? 1 : std::min(1.08 * all.hi(), largest));

  svg::Figure figure(captions, "Rounding error", "The worst absolute error in each slice of the range");
  const std::string label = svg::axis_name(captions, 1, "absolute error");
  figure.panel(svg::linear_axis(svg::view_of(across, 0.02), svg::axis_name(captions, 0, name), 8),
               is_logarithmic ? svg::logarithmic_axis(up, label, 6) : svg::linear_axis(up, label, 6));
  const Interval view = figure.up().view;
  std::vector<Box> bars, unbounded;
  std::vector<svg::Point> seen;
  for (const auto& [side, error] : profile) {
    if (error.is_empty()) continue;
    const double top = std::clamp(height(error.hi()), view.lo(), view.hi());
    (error.is_bounded() ? bars : unbounded).push_back({side, {view.lo(), top}});
    if (error.lo() > 0) seen.push_back({side.mid(), height(error.lo())});
  }
  figure.boxes(unbounded, svg::style::outside, "no finite bound");
  figure.boxes(bars, svg::style::outer, "proved bound");
  figure.marks(seen, svg::Mark::dot, svg::style::inner_bar, "error that occurs");
  return figure.finish();
}

}  // namespace

std::string plot(const FloatProgram& program, const Roundoff& result, std::size_t variable, const Captions& captions) {
  detail::require_index("variable", variable, program.variables().size());
  if (result.profile.empty()) throw Error("there is nothing to plot: ask for a profile in the options");
  return detail::guarded([&] { return profile_picture(result.profile, program.variables()[variable].name, captions); });
}

}  // namespace pincer
