#include "plot/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rounding/directed.hpp"

namespace pincer::detail::svg {
namespace {

std::string tick_text(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", std::abs(value), digits);
  return value < 0 ? "−" + text : text;
}

}  // namespace

double Axis::place(double value) const { return (value / 2 - view.lo() / 2) / (view.hi() / 2 - view.lo() / 2); }

double Axis::value(double place) const {
  return std::clamp((1 - place) * view.lo() + place * view.hi(), view.lo(), view.hi());
}

Interval view_of(Interval range, double margin, Interval landmarks) {
  if (range.is_empty()) range = 0;
  if (!range.is_bounded()) {
    Interval seen = landmarks.is_bounded() ? landmarks : Interval::empty();
    for (const double end : {range.lo(), range.hi()}) seen = std::isinf(end) ? seen : hull(seen, end);
    if (seen.is_empty()) seen = 0;
    const double reach = std::min(seen.is_point() ? std::max(seen.magnitude(), 3.0) : seen.width(), largest);
    range = intersect(range, seen + Interval(-reach, reach));
  }
  const Interval finite(-largest, largest);
  range = intersect(range, finite);
  const double least = std::max(0x1p-46 * range.magnitude(), 1e-290);
  double reach = std::min(2 * margin * range.radius(), largest);
  if (range.radius() < least) reach = range.magnitude() < 1e-280 ? 1 : range.magnitude() / 8;
  return intersect(range + Interval(-reach, reach), finite);
}

Axis linear_axis(Interval view, std::string label, int count) {
  const double rough = view.radius() / count * 2;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough < 1.5 * power ? 1 : rough < 3.5 * power ? 2 : rough < 7.5 * power ? 5 : 10);
  const double first = std::ceil(view.lo() / step);
  const double origin = std::abs(first) > 1e5 ? first : 0;
  if (origin != 0) label += (origin > 0 ? " − " : " + ") + tick_text(std::abs(origin) * step, 15);
  Axis axis{view, std::move(label)};
  for (int k = 0; k <= 2 * count && (first + k) * step <= view.hi(); ++k)
    axis.ticks.push_back({(first + k) * step, tick_text((first + k - origin) * step, 7)});
  return axis;
}

Axis logarithmic_axis(Interval logarithms, std::string label, int count) {
  if (!logarithms.is_bounded()) logarithms = 0;
  const int lo = static_cast<int>(std::floor(logarithms.lo()));
  const int hi = std::max(static_cast<int>(std::ceil(logarithms.hi())), lo + 1);
  Axis axis{Interval(lo, hi), std::move(label)};
  for (int power = lo; power <= hi; power += (hi - lo + count - 1) / count) {
    axis.ticks.push_back({static_cast<double>(power),
                          power >= -2 && power <= 4 ? tick_text(std::pow(10, power), 7) : fmt::format("1e{}", power)});
  }
  return axis;
}

Axis decade_axis(Interval view, std::string label) {
  Axis axis{view, std::move(label)};
  const double decades = view.width();
  if (decades < 0.7) {
    axis = linear_axis(
        view_of(hull(std::pow(10, std::min(view.lo(), 308.0)), std::pow(10, std::min(view.hi(), 308.0))), 0),
        axis.label, 6);
    axis.view = view;
    std::erase_if(axis.ticks, [](const Tick& tick) { return tick.value <= 0; });
    for (Tick& tick : axis.ticks) tick.value = std::log10(tick.value);
    return axis;
  }
  const int step = static_cast<int>(decades / 10) + 1;
  for (int power = static_cast<int>(std::floor(view.lo())); power <= view.hi() + 1e-9; ++power) {
    for (int digit = 1; digit <= (decades < 6.5 ? 9 : 1) && power % step == 0; ++digit) {
      const double at = power + std::log10(digit);
      if (at < view.lo() - 1e-9 || at > view.hi() + 1e-9) continue;
      std::string& text = axis.ticks.emplace_back(Tick{at, ""}).text;
      if (digit == 1 || (decades < 2.5 && (digit == 2 || digit == 5)))
        text =
            power >= -3 && power <= 4 ? tick_text(digit * std::pow(10, power), 7) : fmt::format("{}e{}", digit, power);
    }
  }
  return axis;
}

}  // namespace pincer::detail::svg
