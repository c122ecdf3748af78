#include "bvp/cover.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "interval/access.hpp"
#include "tolerance/scale.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr std::size_t first_cells = 32;
// Limits on the cells of all pieces together: for a proof, and for tightening it.
constexpr std::size_t most_cells_to_prove = 1 << 19, most_cells_to_tighten = 1 << 15;
// Tightening ends when the hull is within this share of its width from solutions that are known.
constexpr double share_of_width = 0.01;
constexpr int samples = 8;

double sample(int k) { return static_cast<double>(k) / samples; }

std::size_t total_cells(const std::vector<Piece>& pieces) {
  std::size_t sum = 0;
  for (const Piece& piece : pieces) sum += piece.approximation.cells();
  return sum;
}

class Cover {
 public:
  Cover(const Equation& equation, Budget& budget) : equation_(equation), budget_(budget) {}

  /// Depth first, so that a value of the parameters with no solution soon ends it.
  bool prove() {
    std::optional<Piece> root = prove_piece(equation_, equation_.parameters, Approximation(first_cells), budget_);
    if (!root) return false;
    std::vector<Piece> pending{std::move(*root)};
    for (std::size_t cells = 0; !pending.empty();) {
      Piece piece = std::move(pending.back());
      pending.pop_back();
      if (piece.is_proved()) {
        pieces_.push_back(std::move(piece));
        continue;
      }
      cells += piece.approximation.cells();
      if (cells > most_cells_to_prove) return false;
      std::vector<Piece> halves = bisect(piece, least_divided(piece));
      if (halves.empty()) return false;
      for (Piece& half : halves) pending.push_back(std::move(half));
    }
    return true;
  }

  void tighten() {
    while (total_cells(pieces_) < most_cells_to_tighten) {
      const std::set<std::size_t> loose = loose_pieces();
      if (loose.empty()) return;
      for (const std::size_t k : loose) {
        std::vector<Piece> halves = bisect(pieces_[k], most_influential(pieces_[k]));
        if (halves.empty() || !halves[0].is_proved() || !halves[1].is_proved()) return;
        pieces_[k] = std::move(halves[0]);
        pieces_.push_back(std::move(halves[1]));
      }
    }
  }

  std::vector<Piece> take() { return std::move(pieces_); }

 private:
  /// Both halves, or none.
  std::vector<Piece> bisect(const Piece& piece, std::size_t k) const {
    const Interval side = piece.parameters[k];
    if (is_thin({side}) || fraction(piece, k) < 0x1p-24) return {};
    std::vector<Piece> halves;
    for (const Interval half : {unchecked(side.lo(), side.mid()), unchecked(side.mid(), side.hi())}) {
      Box box = piece.parameters;
      box[k] = half;
      std::optional<Piece> proved = prove_piece(equation_, box, piece.approximation, budget_);
      if (!proved) return {};
      halves.push_back(std::move(*proved));
    }
    return halves;
  }

  double fraction(const Piece& piece, std::size_t k) const {
    return piece.parameters[k].radius() / equation_.parameters[k].radius();
  }

  template <class Score>
  static std::size_t best_parameter(const Piece& piece, Score score) {
    std::vector<double> scores;
    for (std::size_t k = 0; k < piece.parameters.size(); ++k)
      scores.push_back(is_thin({piece.parameters[k]}) ? -1 : score(k));
    return std::ranges::max_element(scores) - scores.begin();
  }

  std::size_t least_divided(const Piece& piece) const {
    return best_parameter(piece, [&](std::size_t k) { return fraction(piece, k); });
  }

  /// By the width that it alone gives to the end values and to g, which the Green's function scales by about 1/8.
  std::size_t most_influential(const Piece& piece) const {
    return best_parameter(piece, [&](std::size_t k) {
      Box box = piece.parameters;
      for (std::size_t j = 0; j < box.size(); ++j) box[j] = j == k ? box[j] : Interval(box[j].mid());
      Enclosures g(equation_, box);
      double width = 0;
      for (std::size_t i = 0; i < piece.approximation.cells(); ++i) {
        const std::vector<double>& mesh = piece.approximation.mesh;
        width += g.value(mesh[i], piece.approximation.values[i]).width() * (mesh[i + 1] - mesh[i]) / 8;
      }
      for (const Interval end : g.ends().value_or(std::array<Interval, 2>{})) width += end.width() / 2;
      return width;
    });
  }

  /// Those that at some sample point give an end of the hull, well beyond the centres of all pieces.
  std::set<std::size_t> loose_pieces() const {
    std::set<std::size_t> loose;
    std::array<Box, samples + 1> wholes;
    std::array<Interval, samples + 1> known;
    known.fill(Interval::empty());
    double spread = 0;
    for (int k = 0; k <= samples; ++k) {
      for (const Piece& piece : pieces_) {
        wholes[k].push_back(piece.whole(sample(k)));
        known[k] = join(known[k], piece.centre(sample(k)));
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
  std::vector<Piece> pieces_;
};

}  // namespace

std::vector<Piece> cover_parameters(const Equation& equation, Budget& budget) {
  Cover cover(equation, budget);
  if (!std::ranges::all_of(equation.parameters, &Interval::is_bounded) || !cover.prove()) return {};
  if (!is_thin(equation.parameters)) within_budget([&] { cover.tighten(); });
  return cover.take();
}

}  // namespace pincer::detail::bvp
