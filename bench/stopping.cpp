// What the inner estimate is worth as a stopping criterion. The library's driver runs a bare branch and bound, which
// only bisects, bounds by one of three methods, and stops in one of two ways:
//
//   width  when the lowest box is narrower than the tolerance times the whole box, which proves nothing about the gap;
//   inner  when the gap between the least outer bound and the least inner bound meets the tolerance.
//
// The last row of each problem is pincer::minimize, with all its devices.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "pincer/estimate.hpp"
#include "pincer/minimize.hpp"
#include "pincer/plan.hpp"
#include "pincer/read.hpp"
#include "search/budget.hpp"

using namespace pincer;
using namespace pincer::detail;

namespace {

const SearchOptions options{.rel = 1e-6, .abs = 1e-6, .max_boxes = 1'000'000, .threads = 1};

struct Setting {
  Function f;
  Box whole;
  Method method;
  bool stops_by_inner;
};

class Bisector final : public Worker {
 public:
  explicit Bisector(const Setting& setting) : setting_(setting), plan_(setting.f) {}

  void examine(std::span<Cell> cells, Harvest& harvest) override {
    estimate_all(cells);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      Box& box = cells[i].box;
      const double bound = std::max(cells[i].priority, estimates_[i].min.lo());
      harvest.findings.push_back({{}, estimates_[i].min.hi(), inner_bound});
      std::size_t widest = 0;
      for (std::size_t j = 1; j < box.size(); ++j) widest = share(box, j) > share(box, widest) ? j : widest;
      if (!setting_.stops_by_inner && share(box, widest) <= options.rel) {
        harvest.findings.push_back({{}, bound, narrow_box});
        continue;
      }
      const Interval side = box[widest];
      for (const Interval half : {Interval(side.lo(), side.mid()), Interval(side.mid(), side.hi())}) {
        box[widest] = half;
        harvest.open.push_back({box, bound});
      }
    }
  }

  enum Finding { inner_bound, narrow_box };

 private:
  double share(const Box& box, std::size_t j) const { return box[j].width() / setting_.whole[j].width(); }

  // Affine forms have an inner estimate of their own. The other methods take the value at the midpoint for one.
  void estimate_all(std::span<const Cell> cells) {
    estimates_.resize(cells.size());
    boxes_.clear();
    if (setting_.method == Method::affine) {
      for (const Cell& cell : cells) boxes_.insert(boxes_.end(), cell.box.begin(), cell.box.end());
      return plan_.estimate(boxes_, estimates_);
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      boxes_.clear();
      for (const Interval side : cells[i].box) boxes_.emplace_back(side.mid());
      const Interval outer = setting_.method == Method::interval
                                 ? setting_.f(cells[i].box)
                                 : estimate(setting_.f, cells[i].box, setting_.method).outer;
      estimates_[i].min = Interval(outer.lo(), setting_.f(boxes_).hi());
    }
  }

  const Setting& setting_;
  Plan plan_;
  std::vector<Interval> boxes_;
  std::vector<Estimate> estimates_;
};

class Bisection final : public Policy {
 public:
  explicit Bisection(const Setting& setting) : setting_(setting) {}

  std::unique_ptr<Worker> make_worker() const override { return std::make_unique<Bisector>(setting_); }
  void absorb(Cell finding) override {
    double& least = finding.kind == Bisector::inner_bound ? upper_ : narrow_bound_;
    least = std::min(least, finding.priority);
  }
  double cutoff() const override { return upper_; }
  bool is_finished(double least_priority) const override {
    return setting_.stops_by_inner ? is_narrow(enclosure(least_priority), options) : narrow_bound_ <= least_priority;
  }
  Interval enclosure(double least_priority) const {
    return {std::min({least_priority, narrow_bound_, upper_}), upper_};
  }

 private:
  const Setting& setting_;
  double upper_ = HUGE_VAL, narrow_bound_ = HUGE_VAL;
};

struct Result {
  std::uint64_t boxes;
  Interval enclosure;
  bool is_cut_short;
};

// Runs it for at least a twentieth of a second of processor time.
template <class Search>
void print_row(const char* problem, const std::string& method, const char* stop, Search search) {
  const std::clock_t start = std::clock();
  Result result = search();
  int runs = 1;
  for (; std::clock() - start < CLOCKS_PER_SEC / 20; ++runs) result = search();
  const double milliseconds = 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / runs;
  std::printf("| %s | %s | %s | %s%llu | %.3g | %.1e |\n", problem, method.c_str(), stop,
              result.is_cut_short ? "over " : "", static_cast<unsigned long long>(result.boxes), milliseconds,
              result.enclosure.width());
}

void compare(const char* name, const std::vector<std::string>& statements) {
  const Problem problem = read_statements(statements);
  Box whole;
  for (const Variable& variable : problem.variables) whole.push_back(variable.bounds.outer());
  for (const Method method : {Method::interval, Method::mean_value, Method::affine}) {
    for (const bool stops_by_inner : {false, true}) {
      const Setting setting{problem.formulas[0], whole, method, stops_by_inner};
      print_row(name, std::string(to_string(method)), stops_by_inner ? "inner" : "width", [&] {
        Budget budget(options);
        Bisection policy(setting);
        const Outcome outcome = drive(policy, {{whole, -HUGE_VAL}}, budget);
        return Result{budget.boxes(), policy.enclosure(outcome.least_priority), outcome.stop == Stop::limit};
      });
    }
  }
  print_row(name, "`minimize`", "inner", [&] {
    const Optimum optimum = minimize(problem, options);
    return Result{optimum.boxes, optimum.value, optimum.status != Status::converged};
  });
}

}  // namespace

int main() {
  std::puts("| Problem | Bound | Stop | Boxes | Milliseconds | Gap proved |\n|---|---|---|--:|--:|--:|");
  compare("cubic", {"(x^2 - 8*x + 16)*(x - 3)", "x in [3.1, 5]"});
  compare("six-hump camel", {"(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2", "x in [-3, 3]", "y in [-2, 2]"});
  compare("goldstein-price", {"(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2))*"
                              "(30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))",
                              "x in [-2, 2]", "y in [-2, 2]"});
  compare("trid-4", {"(a - 1)^2 + (b - 1)^2 + (c - 1)^2 + (d - 1)^2 - a*b - b*c - c*d", "a in [-16, 16]",
                     "b in [-16, 16]", "c in [-16, 16]", "d in [-16, 16]"});
}
