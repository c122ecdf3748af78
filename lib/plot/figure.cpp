#include "plot/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "plot/text.hpp"

namespace pincer::detail::svg {
namespace {

constexpr double page_width = 760;
constexpr int most_title_lines = 8;
constexpr std::size_t max_path_bytes = 1'200'000;

std::string text_at(Point at, std::string_view attributes, std::string_view text, std::size_t most) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.x, at.y, attributes, escaped(text, most));
}

std::string path_of(std::string_view path, Style style) { return fmt::format("<path {} d=\"{}\"/>\n", style, path); }

std::string mark_path(Mark mark, Point at) {
  std::string_view outline = "m-8-6h16v12h-16z";
  if (mark == Mark::line) outline = "m-9 0h18";
  if (mark == Mark::dot) outline = "m-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0z";
  if (mark == Mark::diamond) outline = "m-8 0l8-8 8 8-8 8z";
  if (mark == Mark::triangle_up) outline = "m-8 5l8-14 8 14z";
  if (mark == Mark::triangle_down) outline = "m-8-5l8 14 8-14z";
  if (mark == Mark::arrow_left) outline = "m4 0l10-6v12z";
  if (mark == Mark::arrow_right) outline = "m-4 0l-10-6v12z";
  return fmt::format("M{:.1f} {:.1f}{}", at.x, at.y, outline);
}

}  // namespace

Figure::Figure(const Captions& captions, std::string_view default_title, std::string_view subtitle) {
  const std::string_view title = captions.title.empty() ? default_title : captions.title;
  const std::size_t size = title.size() <= 63 ? 16 : 13;
  heading_ = "<title>" + escaped(title, 1000) + "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
  const std::string attributes = fmt::format(R"(font-size="{}" font-weight="bold")", size);
  // A bold letter is up to two thirds of its size wide.
  const std::size_t columns = 1010 / size;
  std::string_view rest = title;
  for (int line = 1; line < most_title_lines && rest.size() > columns; ++line) {
    std::size_t end = rest.rfind(",  ", columns);
    end = end != std::string_view::npos && end > columns / 2 ? end + 1 : rest.rfind(' ', columns);
    if (end == std::string_view::npos || end < columns / 2) {
      for (end = columns; end > 1 && (rest[end] & 0xc0) == 0x80;) --end;
    }
    heading_ += text_at({whole.left, 30 + title_overflow_}, attributes, rest.substr(0, end), columns + 1);
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', end), rest.size()));
    title_overflow_ += 17;
  }
  heading_ += text_at({whole.left, 30 + title_overflow_}, attributes, rest, columns + 1) +
              text_at({whole.left, 52 + title_overflow_}, R"(fill="#57606a")", subtitle, 108);
}

void Figure::panel(Axis across, Axis up, Frame frame) {
  close_panel();
  across_ = std::move(across);
  up_ = std::move(up);
  frame_ = frame;
  const double bottom = frame.top + frame.height;
  std::string grid;
  for (const Tick& tick : across_.ticks) {
    const double x = pixel({tick.value, 0}).x;
    grid += fmt::format("M{:.1f} {}V{}", x, frame.top, bottom);
    if (!across_.label.empty() && !tick.text.empty())
      body_ += text_at({x, bottom + 18}, R"(text-anchor="middle" fill="#57606a")", tick.text, 16);
  }
  std::size_t longest = 3;
  for (const Tick& tick : up_.ticks) {
    longest = std::max(longest, tick.text.size());
    const double y = pixel({0, tick.value}).y;
    grid += fmt::format("M{} {:.1f}h{}", frame.left, y, frame.width);
    if (!tick.text.empty())
      body_ += text_at({frame.left - 8, y + 4}, R"(text-anchor="end" fill="#57606a")", tick.text, 20);
  }
  if (!grid.empty()) body_ += path_of(grid, R"(stroke="#eaecef")");
  body_ += text_at({frame.left + frame.width / 2, bottom + 38}, R"(text-anchor="middle")", across_.label, 80);
  body_ += text_at({-frame.top - frame.height / 2, std::max(frame.left - 24 - 7 * static_cast<double>(longest), 14.0)},
                   R"x(text-anchor="middle" transform="rotate(-90)")x", up_.label, frame.height < 250 ? 36 : 48);
}

void Figure::map(Interval across, Interval up, std::string across_label, std::string up_label) {
  const double stretch = up.radius() / whole.height / (across.radius() / whole.width);
  if (stretch > 1 && stretch < 4) across = view_of(across, (stretch - 1) / 2);
  if (stretch < 1 && stretch > 0.5) up = view_of(up, (1 / stretch - 1) / 2);
  panel(linear_axis(across, std::move(across_label), 8), linear_axis(up, std::move(up_label), 5));
}

Point Figure::pixel(Point point) const {
  constexpr double far = 100;
  return {frame_.left + frame_.width * std::clamp(across_.place(point.x), -far, far),
          frame_.top + frame_.height * (1 - std::clamp(up_.place(point.y), -far, far))};
}

void Figure::boxes(std::span<const Box> boxes, Style style, std::string_view label) {
  // In half pixels, so that boxes too small to tell apart are drawn once.
  const auto snap = [](double x, double from, double length) {
    return std::round(2 * std::clamp(x, from - 9, from + length + 9)) / 2;
  };
  std::unordered_set<std::string> drawn;
  std::string path;
  for (const Box& box : boxes) {
    const Point a = pixel({box[0].lo(), box[1].hi()}), b = pixel({box[0].hi(), box[1].lo()});
    const double left = snap(a.x, frame_.left, frame_.width), top = snap(a.y, frame_.top, frame_.height);
    const double width = std::max(snap(b.x, frame_.left, frame_.width) - left, 1.0);
    const double height = std::max(snap(b.y, frame_.top, frame_.height) - top, 1.0);
    const auto [outline, is_new] = drawn.insert(fmt::format("M{} {}h{}v{}h-{}z", left, top, width, height, width));
    if (is_new) path += *outline;
    if (path.size() > max_path_bytes) break;
  }
  draw(path, style, Mark::area, label);
}

std::string Figure::trace(std::span<const std::vector<Point>> lines, std::string_view ending) const {
  std::string path;
  for (const std::vector<Point>& line : lines) {
    if (line.size() < 2 || path.size() > max_path_bytes) continue;
    for (const Point& point : line) {
      const Point at = pixel(point);
      path += fmt::format("{}{:.1f} {:.1f}", &point == line.data() ? 'M' : ' ', at.x, at.y);
    }
    path += ending;
  }
  return path;
}

void Figure::polygons(std::span<const std::vector<Point>> polygons, Style style, std::string_view label) {
  draw(trace(polygons, "z"), style, Mark::area, label);
}

void Figure::lines(std::span<const std::vector<Point>> lines, Style style, std::string_view label) {
  draw(trace(lines, ""), style, Mark::line, label);
}

void Figure::marks(std::span<const Point> points, Mark mark, Style style, std::string_view label) {
  std::unordered_set<std::string> drawn;
  std::string path;
  for (const Point& point : points) {
    const auto [outline, is_new] = drawn.insert(mark_path(mark, pixel(point)));
    if (is_new && path.size() < max_path_bytes / 2) path += *outline;
  }
  draw(path, style, mark, label);
}

void Figure::note(double y, std::string_view text) {
  body_ += text_at({frame_.left + frame_.width + 8, pixel({0, y}).y + 4}, R"(fill="#57606a")", text, 12);
}

void Figure::draw(const std::string& path, Style style, Mark mark, std::string_view label) {
  if (path.empty()) return;
  drawing_ += path_of(path, style);
  if (label.empty()) return;
  const double width = 40 + 6.3 * static_cast<double>(label.size());
  if (legend_place_.x + width > page_width + 16) legend_place_ = {whole.left, legend_place_.y + 22};
  legend_ += path_of(mark_path(mark, {legend_place_.x + 8, legend_place_.y - 4.5}), style) +
             text_at({legend_place_.x + 23, legend_place_.y}, "", label, 80);
  legend_place_.x += width;
}

void Figure::close_panel() {
  if (frame_.width == 0) return;
  body_ += fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">)"
                       "\n{4}</svg>\n"
                       R"(<rect x="{0}" y="{1}" width="{2}" height="{3}" fill="none" stroke="#8c959f"/>)"
                       "\n",
                       frame_.left, frame_.top, frame_.width, frame_.height, drawing_);
  drawing_.clear();
}

std::string Figure::finish() {
  close_panel();
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                     R"(font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328" )"
                     R"(stroke-linejoin="round" stroke-linecap="round">)"
                     "\n{2}{3}</svg>\n",
                     page_width, legend_place_.y + 18 + title_overflow_, heading_,
                     title_overflow_ == 0 ? body_ + legend_
                                          : fmt::format("<g transform=\"translate(0 {})\">\n{}{}</g>\n",
                                                        title_overflow_, body_, legend_));
}

std::string axis_name(const Captions& captions, std::size_t axis, std::string_view name) {
  return axis < captions.axes.size() ? captions.axes[axis] : std::string(name);
}

}  // namespace pincer::detail::svg
