// An SVG document of a heading, panels with axes, and a legend. It has no style sheet and no identifier, so that
// several can stand in one page.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/plot.hpp"
#include "plot/axis.hpp"

namespace pincer::detail::svg {

struct Point {
  double x, y;
};

/// Presentation attributes.
using Style = std::string_view;

// Okabe and Ito's colours, which the colour-blind can tell apart: blue for what is proved in, orange for what may be.
namespace style {
constexpr Style inner = R"(fill="#56b4e9" stroke="#0072b2" stroke-width=".6")";
constexpr Style inner_band = R"(fill="#dbeefa" stroke="#0072b2")";
constexpr Style inner_bar = R"(fill="#0072b2")";
constexpr Style outer = R"(fill="#f5c766" stroke="#d98500" stroke-width=".7")";
constexpr Style outer_band = R"(fill="#fdefd0" stroke="#e69f00" stroke-width="4")";
constexpr Style tube = R"(fill="#fdefd0" stroke="#d98500" stroke-width="1.5")";
constexpr Style outer_bar = R"(fill="#e69f00")";
constexpr Style outside = R"(fill="#f3f4f6" stroke="#cdd2d8" stroke-width=".5")";
constexpr Style enclosure = R"(fill="#fff" fill-opacity=".75" stroke="#57606a" stroke-width=".9")";
constexpr Style examined = R"(fill="#56b4e9" fill-opacity=".12" stroke="#0072b2" stroke-width=".6")";
constexpr Style curve = R"(fill="none" stroke="#1f2328" stroke-width="1.8")";
constexpr Style contour = R"(fill="none" stroke="#b4bac1" stroke-width=".9")";
constexpr Style blue_line = R"(fill="none" stroke="#0072b2" stroke-width="1.8")";
constexpr Style orange_line = R"(fill="none" stroke="#e69f00" stroke-width="1.8")";
constexpr Style witness = R"(fill="#d55e00" stroke="#fff" stroke-width="1.5")";
constexpr Style root = R"(fill="#1f2328" stroke="#fff" stroke-width="1.5")";
constexpr Style ring = R"(fill="#fff" stroke="#1f2328" stroke-width="2")";
}  // namespace style

enum class Mark { area, line, dot, diamond, triangle_up, triangle_down, arrow_left, arrow_right };

/// Pixels.
struct Frame {
  double left, top, width, height;
};

/// Draws in the units of its axes, in the order of the calls. What lies outside the views is cut off.
class Figure {
 public:
  static constexpr Frame whole{84, 72, 650, 350};

  Figure(const Captions& captions, std::string_view default_title, std::string_view subtitle);

  /// Makes room for panels that reach so many pixels below `whole`. Call it before anything is drawn.
  void lengthen(double pixels) { legend_place_.y += pixels; }
  /// What follows goes into a new panel. A grid is drawn beneath it.
  void panel(Axis across, Axis up, Frame frame = whole);
  /// A panel for two like quantities, at equal scales unless their views differ greatly.
  void map(Interval across, Interval up, std::string across_label, std::string up_label);
  const Axis& across() const { return across_; }
  const Axis& up() const { return up_; }

  // With a label, each of these gets an entry in the legend, unless it is given nothing to draw.
  /// Boxes of two sides. Each is at least a pixel wide and high.
  void boxes(std::span<const Box> boxes, Style style, std::string_view label = {});
  void polygons(std::span<const std::vector<Point>> polygons, Style style, std::string_view label = {});
  void lines(std::span<const std::vector<Point>> lines, Style style, std::string_view label = {});
  void marks(std::span<const Point> points, Mark mark, Style style, std::string_view label = {});

  /// Text to the right of the panel, at a height.
  void note(double y, std::string_view text);

  std::string finish();

 private:
  Point pixel(Point point) const;
  std::string trace(std::span<const std::vector<Point>> lines, std::string_view ending) const;
  void draw(const std::string& path, Style style, Mark mark, std::string_view label);
  void close_panel();

  std::string heading_, body_, drawing_, legend_;
  Axis across_, up_;
  Frame frame_{};
  double title_overflow_ = 0;  // Pixels by which further lines of the title push all else down.
  Point legend_place_{whole.left, 488};
};

/// The caption of an axis, or else `name`.
std::string axis_name(const Captions& captions, std::size_t axis, std::string_view name);

}  // namespace pincer::detail::svg
