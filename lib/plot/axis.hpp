// Scales, and where their ticks go.
#pragma once

#include <string>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail::svg {

struct Tick {
  double value;
  std::string text;
};

struct Axis {
  Interval view;  ///< Bounded, and not a point.
  std::string label{};
  std::vector<Tick> ticks{};

  /// From 0 at the lower end of the view to 1 at the upper.
  double place(double value) const;
  double value(double place) const;
};

/// A view of a range, with a margin on each side in widths of it. An end that is infinite is put beyond `landmarks`.
Interval view_of(Interval range, double margin, Interval landmarks = Interval::empty());

/// About `count` round ticks. Where they would share many digits, the label takes those.
Axis linear_axis(Interval view, std::string label, int count);

/// For the decimal logarithms of a quantity.
Axis logarithmic_axis(Interval logarithms, std::string label, int count);

/// The same on exactly this view, which is bounded and no point, with ticks within the decades if there are few.
Axis decade_axis(Interval view, std::string label);

}  // namespace pincer::detail::svg
