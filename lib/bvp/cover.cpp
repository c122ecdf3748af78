#include "bvp/cover.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "interval/access.hpp"
#include "tolerance/scale.hpp"

namespace pincer::detail::boundary {
namespace {

constexpr std::size_t first_cells = 32;
// Limits on the cells of all strands together: for a proof, and for tightening it.
constexpr std::size_t most_cells_to_prove = 1 << 19, most_cells_to_tighten = 1 << 15;
// Tightening ends when the hull is within this share of its width from solutions that are known.
constexpr double share_of_width = 0.01;
constexpr int samples = 8;

double sample(int k) { return static_cast<double>(k) / samples; }

std::size_t total_cells(const std::vector<Strand>& strands) {
  std::size_t sum = 0;
  for (const Strand& strand : strands) sum += strand.sketch.cells();
  return sum;
}

class Cover {
 public:
  Cover(const Equation& equation, Budget& budget) : equation_(equation), budget_(budget) {}

  /// Depth first, so that a value of the parameters with no solution soon ends it.
  bool prove() {
    std::optional<Strand> root = prove_strand(equation_, equation_.parameters, Sketch(first_cells), budget_);
    if (!root) return false;
    std::vector<Strand> pending{std::move(*root)};
    for (std::size_t cells = 0; !pending.empty();) {
      Strand strand = std::move(pending.back());
      pending.pop_back();
      if (strand.is_proved()) {
        strands_.push_back(std::move(strand));
        continue;
      }
      cells += strand.sketch.cells();
      if (cells > most_cells_to_prove) return false;
      std::vector<Strand> halves = bisect(strand, least_divided(strand));
      if (halves.empty()) return false;
      for (Strand& half : halves) pending.push_back(std::move(half));
    }
    return true;
  }

  void tighten() {
    while (total_cells(strands_) < most_cells_to_tighten) {
      const std::set<std::size_t> loose = loose_strands();
      if (loose.empty()) return;
      for (const std::size_t k : loose) {
        std::vector<Strand> halves = bisect(strands_[k], most_influential(strands_[k]));
        if (halves.empty() || !halves[0].is_proved() || !halves[1].is_proved()) return;
        strands_[k] = std::move(halves[0]);
        strands_.push_back(std::move(halves[1]));
      }
    }
  }

  std::vector<Strand> take() { return std::move(strands_); }

 private:
  /// Both halves, or none.
  std::vector<Strand> bisect(const Strand& strand, std::size_t k) const {
    const Interval side = strand.parameters[k];
    if (is_thin({side}) || fraction(strand, k) < 0x1p-24) return {};
    std::vector<Strand> halves;
    for (const Interval half : {unchecked(side.lo(), side.mid()), unchecked(side.mid(), side.hi())}) {
      Box box = strand.parameters;
      box[k] = half;
      std::optional<Strand> proved = prove_strand(equation_, box, strand.sketch, budget_);
      if (!proved) return {};
      halves.push_back(std::move(*proved));
    }
    return halves;
  }

  double fraction(const Strand& strand, std::size_t k) const {
    return strand.parameters[k].radius() / equation_.parameters[k].radius();
  }

  template <class Score>
  static std::size_t best_parameter(const Strand& strand, Score score) {
    std::vector<double> scores;
    for (std::size_t k = 0; k < strand.parameters.size(); ++k)
      scores.push_back(is_thin({strand.parameters[k]}) ? -1 : score(k));
    return std::ranges::max_element(scores) - scores.begin();
  }

  std::size_t least_divided(const Strand& strand) const {
    return best_parameter(strand, [&](std::size_t k) { return fraction(strand, k); });
  }

  /// By the width that it alone gives to the end values and to g, which the Green's function scales by about 1/8.
  std::size_t most_influential(const Strand& strand) const {
    return best_parameter(strand, [&](std::size_t k) {
      Box box = strand.parameters;
      for (std::size_t j = 0; j < box.size(); ++j) box[j] = j == k ? box[j] : Interval(box[j].mid());
      Enclosures g(equation_, box);
      double width = 0;
      for (std::size_t i = 0; i < strand.sketch.cells(); ++i) {
        const std::vector<double>& mesh = strand.sketch.mesh;
        width += g.value(mesh[i], strand.sketch.values[i]).width() * (mesh[i + 1] - mesh[i]) / 8;
      }
      for (const Interval end : g.ends().value_or(std::array<Interval, 2>{})) width += end.width() / 2;
      return width;
    });
  }

  /// Those that at some sample point give an end of the hull, well beyond the centres of all strands.
  std::set<std::size_t> loose_strands() const {
    std::set<std::size_t> loose;
    std::array<Box, samples + 1> wholes;
    std::array<Interval, samples + 1> known;
    known.fill(Interval::empty());
    double spread = 0;
    for (int k = 0; k <= samples; ++k) {
      for (const Strand& strand : strands_) {
        wholes[k].push_back(strand.whole(sample(k)));
        known[k] = join(known[k], strand.centre(sample(k)));
      }
      spread = std::max(spread, known[k].width());
    }
    const SearchOptions& options = budget_.options();
    const double abs = abs_at_scale(options, std::ranges::max(known, {}, &Interval::mignitude).mignitude());
    for (int k = 0; k <= samples; ++k) {
      const double slack =
          std::max({share_of_width * (known[k].width() + spread) / 2, abs / 2, options.rel * known[k].mignitude() / 2});
      const auto lowest = std::ranges::min_element(wholes[k], {}, &Interval::lo);
      const auto highest = std::ranges::max_element(wholes[k], {}, &Interval::hi);
      if (known[k].lo() - lowest->lo() > slack) loose.insert(lowest - wholes[k].begin());
      if (highest->hi() - known[k].hi() > slack) loose.insert(highest - wholes[k].begin());
    }
    return loose;
  }

  const Equation& equation_;
  Budget& budget_;
  std::vector<Strand> strands_;
};

}  // namespace

std::vector<Strand> cover_parameters(const Equation& equation, Budget& budget) {
  Cover cover(equation, budget);
  if (!std::ranges::all_of(equation.parameters, &Interval::is_bounded) || !cover.prove()) return {};
  if (!is_thin(equation.parameters)) within_budget([&] { cover.tighten(); });
  return cover.take();
}

}  // namespace pincer::detail::boundary
