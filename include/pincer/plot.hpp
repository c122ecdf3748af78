// Pictures of results. Each is a self-contained SVG document, of a few megabytes at most however long the search ran.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "pincer/bvp.hpp"
#include "pincer/compare.hpp"
#include "pincer/minimize.hpp"
#include "pincer/prove.hpp"
#include "pincer/range.hpp"
#include "pincer/record.hpp"
#include "pincer/sensitivity.hpp"
#include "pincer/sets.hpp"
#include "pincer/solve.hpp"
#include "pincer/sweep.hpp"

namespace pincer {

/// Any text will do: it is never taken for markup.
struct Captions {
  std::string title{};
  std::vector<std::string> axes{};  ///< Across, then up. Those not given come from the problem.
};

/// Throws Error unless Solutions of this dimension have a picture, which is in one dimension or two.
void require_plottable(std::size_t dimension);

/// In one variable, the curve within its parallelograms, and the inner and outer bands. In two, the boxes of the record
/// and the witnesses. In more, or in none, the estimates closing in as the record has them.
std::string plot(const Problem& problem, const Range& range, const SearchRecord& record = {},
                 const Captions& captions = {});
/// Likewise, for the result of minimize() or maximize().
std::string plot(const Problem& problem, const Optimum& optimum, const SearchRecord& record = {},
                 const Captions& captions = {});
/// The outer and inner bar of each method against the true range.
std::string plot(const Comparison& comparison, const Captions& captions = {});
/// The boxes of pave() or image(). Above two dimensions, their projections on up to six pairs of axes.
std::string plot(const Paving& paving, const Captions& captions = {});
/// The solutions, on the curves of the equations. Throws Error as require_plottable() does.
std::string plot(const Problem& problem, const Solutions& solutions, const Captions& captions = {});
/// A panel for each of up to six formulas, named by the captions of the axes after the first. The outer band holds
/// between the points too if the sweep was made `with_band`.
std::string plot(const Problem& problem, const Sweep& sweep, const Captions& captions = {});
/// A tornado plot of the width that each part costs.
std::string plot(const Sensitivity& sensitivity, const Captions& captions = {});
/// In one variable, the margin by which each claim holds. In two, where the claims and the constraints turn. Throws
/// Error as require_plottable() does.
std::string plot(const Problem& given, std::span<const Constraint> claims, const Verdict& verdict,
                 const Captions& captions = {});
/// The tube, and below it its width.
std::string plot(const BoundaryValueProblem& problem, const BvpSolution& solution, const Captions& captions = {});

}  // namespace pincer
