// The tube is the hull of the strands, moved back from [0, 1] to the problem's own interval.
#include "pincer/bvp.hpp"

#include <algorithm>

#include "bvp/cover.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::boundary {

struct Sheaf {
  Interval start, length, domain;
  std::vector<Sleeve> sleeves;
};

namespace {

/// The cells of all meshes come from bisection, so the union of their nodes is such a mesh too.
std::vector<double> finest_mesh(const std::vector<Strand>& strands) {
  std::vector<double> mesh;
  for (const Strand& strand : strands) mesh.insert(mesh.end(), strand.sketch.mesh.begin(), strand.sketch.mesh.end());
  std::ranges::sort(mesh);
  mesh.erase(std::unique(mesh.begin(), mesh.end()), mesh.end());
  return mesh;
}

/// For the parameters of each strand, in the whole tube and not only in that strand.
bool is_unique(const Equation& equation, const std::vector<Strand>& strands, const Tube& tube, Budget& budget) {
  const std::vector<Element> elements = elements_of(equation.geometry, finest_mesh(strands));
  Box ranges;
  for (const Element& element : elements) {
    if (ranges.size() % 64 == 0 && budget.poll()) return false;
    ranges.push_back(tube(equation.start + equation.length * element.cell));
  }
  const auto holds_for = [&](const Box& box) { return prove_uniqueness(equation, elements, ranges, box, budget); };
  return holds_for(equation.parameters) ||
         (strands.size() > 1 && std::ranges::all_of(strands, holds_for, &Strand::parameters));
}

BvpSolution solve(const BoundaryValueProblem& problem, const SearchOptions& options) {
  Budget budget(options);
  const Span span(problem);
  const auto sheaf = std::make_shared<Sheaf>(Sheaf{span.start, span.length, span.domain, {}});
  BvpSolution result{Status::unproved, false, false, Tube(sheaf)};
  within_budget([&] {
    const Equation equation(problem);
    const std::vector<Strand> strands = cover_parameters(equation, budget);
    if (strands.empty()) return;
    for (const Strand& strand : strands) sheaf->sleeves.push_back(strand.whole);
    result.status = Status::proved;
    result.narrow = strands.size() == 1 && strands[0].is_narrow;
    result.unique = is_unique(equation, strands, result.tube, budget);
  });
  return result;
}

}  // namespace
}  // namespace detail::boundary

Interval domain_of(const BoundaryValueProblem& problem) {
  return detail::guarded([&] { return detail::boundary::Span(problem).domain; });
}

Interval Tube::operator()(Interval t) const {
  return detail::guarded([&] {
    const Interval s = intersect((intersect(t, sheaf_->domain) - sheaf_->start) / sheaf_->length, {0, 1});
    if (s.is_empty()) return Interval::empty();
    Interval y = sheaf_->sleeves.empty() ? Interval::entire() : Interval::empty();
    for (const detail::boundary::Sleeve& sleeve : sheaf_->sleeves) y = hull(y, sleeve(s));
    return y;
  });
}

BvpSolution bvp(const BoundaryValueProblem& problem, const SearchOptions& options) {
  return detail::guarded([&] { return detail::boundary::solve(problem, options); });
}

}  // namespace pincer
