// The tube is the hull of the pieces, moved back from [0, 1] to the problem's own interval.
#include "pincer/bvp.hpp"

#include <algorithm>

#include "bvp/cover.hpp"
#include "rounding/environment.hpp"

namespace pincer {
namespace detail::bvp {

struct TubeUnion {
  Interval start, length, domain;
  std::vector<MeshTube> parts;
};

namespace {

/// The cells of all meshes come from bisection, so the union of their nodes is such a mesh too.
std::vector<double> finest_mesh(const std::vector<Piece>& pieces) {
  std::vector<double> mesh;
  for (const Piece& piece : pieces)
    mesh.insert(mesh.end(), piece.approximation.mesh.begin(), piece.approximation.mesh.end());
  std::ranges::sort(mesh);
  mesh.erase(std::unique(mesh.begin(), mesh.end()), mesh.end());
  return mesh;
}

/// For the parameters of each piece, in the whole tube and not only in that piece.
bool is_unique(const Equation& equation, const std::vector<Piece>& pieces, const Tube& tube, Budget& budget) {
  const std::vector<Element> elements = elements_of(equation.geometry, finest_mesh(pieces));
  Box ranges;
  for (const Element& element : elements) {
    if (ranges.size() % 64 == 0 && budget.poll()) return false;
    ranges.push_back(tube(equation.start + equation.length * element.cell));
  }
  const auto holds_for = [&](const Box& box) { return prove_uniqueness(equation, elements, ranges, box, budget); };
  return holds_for(equation.parameters) ||
         (pieces.size() > 1 && std::ranges::all_of(pieces, holds_for, &Piece::parameters));
}

BvpSolution solve(const BoundaryValueProblem& problem, const SearchOptions& options) {
  Budget budget(options);
  const Span span(problem);
  const auto tubes = std::make_shared<TubeUnion>(TubeUnion{span.start, span.length, span.domain, {}});
  BvpSolution result{Status::unproved, false, false, Tube(tubes)};
  within_budget([&] {
    const Equation equation(problem);
    const std::vector<Piece> pieces = cover_parameters(equation, budget);
    if (pieces.empty()) return;
    for (const Piece& piece : pieces) tubes->parts.push_back(piece.whole);
    result.status = Status::proved;
    result.narrow = pieces.size() == 1 && pieces[0].is_narrow;
    result.unique = is_unique(equation, pieces, result.tube, budget);
  });
  return result;
}

}  // namespace
}  // namespace detail::bvp

Interval domain_of(const BoundaryValueProblem& problem) {
  return detail::guarded([&] { return detail::bvp::Span(problem).domain; });
}

Interval Tube::operator()(Interval t) const {
  return detail::guarded([&] {
    const Interval s = intersect((intersect(t, tubes_->domain) - tubes_->start) / tubes_->length, {0, 1});
    if (s.is_empty()) return Interval::empty();
    Interval y = tubes_->parts.empty() ? Interval::entire() : Interval::empty();
    for (const detail::bvp::MeshTube& part : tubes_->parts) y = hull(y, part(s));
    return y;
  });
}

BvpSolution bvp(const BoundaryValueProblem& problem, const SearchOptions& options) {
  return detail::guarded([&] { return detail::bvp::solve(problem, options); });
}

}  // namespace pincer
