#include "plot/curves.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "evaluate/natural.hpp"

namespace pincer::detail::svg {
namespace {

// Fewer for a formula so long that sampling it would take longer than a search.
int samples_for(const Function& f, double wanted, double dimension) {
  const double affordable = std::pow(4e6 / static_cast<double>(graph_of(f).nodes.size()), 1 / dimension);
  return static_cast<int>(std::clamp(affordable, 8.0, wanted));
}

bool is_continuous_on(const Graph& graph, const Box& box) {
  std::vector<Decorated> values;
  evaluate_natural(graph, box, values);
  return values[graph.outputs[0]].regularity >= Regularity::continuous;
}

// Marching squares.
class Relief {
 public:
  Relief(const Function& f, const Box& box, int cells)
      : graph_(graph_of(f)), approximator_(graph_), cells_(samples_for(f, cells, 2)) {
    const Axis across{box[0]}, up{box[1]};
    for (int row = 0; row <= cells_; ++row) {
      for (int column = 0; column <= cells_; ++column) {
        const Point point{across.value(1.0 * column / cells_), up.value(1.0 * row / cells_)};
        samples_.push_back({point, height_at(point)});
      }
    }
  }

  std::vector<double> quantiles(std::size_t parts) const {
    std::vector<double> heights, levels;
    for (const Sample& sample : samples_) {
      if (std::isfinite(sample.height)) heights.push_back(sample.height);
    }
    std::ranges::sort(heights);
    for (std::size_t k = 0; k < parts && !heights.empty(); ++k)
      levels.push_back(heights[heights.size() * (2 * k + 1) / (2 * parts)]);
    return levels;
  }

  void trace(double level, Lines& lines) {
    for (int row = 0; row < cells_; ++row) {
      for (int column = 0; column < cells_; ++column) {
        const int first = row * (cells_ + 1) + column;
        const std::array corners{first, first + 1, first + cells_ + 2, first + cells_ + 1, first};
        std::vector<Point> crossings;
        for (std::size_t k = 0; k < 4; ++k) cross(samples_[corners[k]], samples_[corners[k + 1]], level, crossings);
        for (std::size_t k = 1; k < crossings.size(); k += 2) lines.push_back({crossings[k - 1], crossings[k]});
      }
    }
  }

 private:
  struct Sample {
    Point point;
    double height;
  };

  double height_at(Point point) {
    approximator_.evaluate(std::array{point.x, point.y});
    return approximator_.value(0);
  }

  void cross(const Sample& a, const Sample& b, double level, std::vector<Point>& crossings) {
    if (!std::isfinite(a.height - b.height) || (a.height < level) == (b.height < level)) return;
    const double t = (a.height - level) / (a.height - b.height);
    const Point point{(1 - t) * a.point.x + t * b.point.x, (1 - t) * a.point.y + t * b.point.y};
    // The sign changes at a pole too, but there the value between is far from the level.
    if (std::abs(height_at(point) - level) <= std::abs(a.height - b.height) / 4 ||
        is_continuous_on(graph_, {hull(a.point.x, b.point.x), hull(a.point.y, b.point.y)}))
      crossings.push_back(point);
  }

  const Graph& graph_;
  Approximator approximator_;
  int cells_;
  std::vector<Sample> samples_;
};

}  // namespace

Lines graph_lines(const Function& f, std::span<const Constraint> constraints, Interval domain) {
  const int count = samples_for(f, 400, 1);
  Approximator approximator(graph_of(f));
  return lines_within_limits([&](Lines& lines) {
    lines.emplace_back();
    for (int k = 0; k <= count && !domain.is_empty(); ++k) {
      const double x = Axis{domain}.value(1.0 * k / count);
      approximator.evaluate(std::array{x});
      const auto fails = [x](const Constraint& c) {
        return c.relation != Relation::equal && c.function(Box{x}).lo() > 0;
      };
      const bool shows = std::isfinite(approximator.value(0)) && std::ranges::none_of(constraints, fails);
      if (!lines.back().empty() && !(shows && is_continuous_on(graph_of(f), {hull(lines.back().back().x, x)})))
        lines.emplace_back();
      if (shows) lines.back().push_back({x, approximator.value(0)});
    }
  });
}

Interval usual_heights(const Lines& lines) {
  std::vector<double> heights;
  for (const std::vector<Point>& line : lines) {
    for (const Point& point : line) heights.push_back(point.y);
  }
  if (heights.empty()) return Interval::empty();
  std::ranges::sort(heights);
  return {heights[heights.size() / 20], heights[heights.size() - 1 - heights.size() / 20]};
}

Lines zero_curves(const Function& f, const Box& box) {
  return lines_within_limits([&](Lines& lines) { Relief(f, box, 199).trace(0, lines); });
}

Lines level_curves(const Function& f, const Box& box) {
  return lines_within_limits([&](Lines& lines) {
    Relief relief(f, box, 99);
    for (const double level : relief.quantiles(9)) relief.trace(level, lines);
  });
}

}  // namespace pincer::detail::svg
