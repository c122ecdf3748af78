#include "contract/envelopes.hpp"

#include <cmath>

#include "interval/access.hpp"
#include "linearise/linearise.hpp"
#include "rounding/directed.hpp"
#include "taylor/series.hpp"

namespace pincer::detail {
namespace {

constexpr Interval at_least(double x) { return unchecked(x, infinity); }
constexpr Interval at_most(double x) { return unchecked(-infinity, x); }

// Cuts would add only rounding to the range of the term.
bool is_negligible(Interval x) { return x.hi() - x.lo() <= 1e-10 * x.mignitude(); }

class CutMaker {
 public:
  CutMaker(const Lifting::Term& term, const TermRanges& ranges, std::vector<TermCut>& cuts)
      : term_(term), ranges_(ranges), cuts_(cuts) {}

  // (x - p)·(y - q) has a known sign for ends p and q, so x·y - q·x - p·y is at least or at most -p·q. For a quotient,
  // x is the term, and the product is its numerator.
  void product(bool is_quotient) {
    const Interval x = is_quotient ? ranges_.term : ranges_.a, y = ranges_.b;
    const bool is_sign_known = y.lo() >= 0 || y.hi() <= 0, is_flipped = is_quotient && y.lo() >= 0;
    const bool wants_both = is_quotient && !is_sign_known;
    for (std::uint32_t slot = 0; slot < 4; ++slot) {
      const bool is_lower = slot < 2;
      const double p = slot % 2 == 0 ? x.lo() : x.hi(), q = (slot % 2 == 0) == is_lower ? y.lo() : y.hi();
      const bool is_repeated =
          slot % 2 == 1 && (x.lo() == x.hi() || y.lo() == y.hi()) && x.is_bounded() && y.is_bounded();
      if (is_repeated || !(wants_both || (is_lower != is_flipped ? term_.needs_lower : term_.needs_upper))) continue;
      // If one factor is fixed, any number will do for the end of the other.
      const double own_p = std::isinf(p) && y.lo() == y.hi() ? 0 : p, own_q = std::isinf(q) && x.lo() == x.hi() ? 0 : q;
      if (std::isinf(own_p) || std::isinf(own_q)) continue;
      const Interval target = is_lower ? at_least(mul_down(-own_p, own_q)) : at_most(mul_up(-own_p, own_q));
      cuts_.push_back(is_quotient ? TermCut{slot, -own_q, 1, -own_p, target}
                                  : TermCut{slot, 1, -own_q, -own_p, target});
    }
  }

  // sign·w >= sign·a and sign·w >= sign·b.
  void extremum(double sign) {
    cuts_.push_back({0, sign, -sign, 0, at_least(0)});
    cuts_.push_back({1, sign, 0, -sign, at_least(0)});
    // For max, w - a = max(b - a, 0) is below its chord.
    const Interval gap = (ranges_.b - ranges_.a) * sign;
    if (!gap.is_bounded() || gap.lo() == gap.hi()) return;
    const double slope = (std::max(gap.hi(), 0.0) - std::max(gap.lo(), 0.0)) / (gap.hi() - gap.lo());
    const auto excess = [slope](double t) { return add_up(std::max(t, 0.0), mul_up(-slope, t)); };
    if (std::isfinite(slope))
      cuts_.push_back({2, sign, (Interval(slope) - 1) * sign, -slope * sign,
                       at_most(std::max(excess(gap.lo()), excess(gap.hi())))});
  }

  // sign·f is convex, so it lies below its chord and above its tangents.
  void curved(double sign, std::span<const double> tangents) {
    const Interval a = ranges_.a;
    if (sign > 0 ? term_.needs_upper : term_.needs_lower) chord(sign);
    if (!(sign > 0 ? term_.needs_lower : term_.needs_upper)) return;
    const double middle = a.is_bounded() ? a.mid() : std::clamp(0.0, a.lo(), a.hi());
    tangent(1, sign, std::isinf(a.lo()) ? middle - 1 - std::abs(middle) : a.lo());
    tangent(2, sign, std::isinf(a.hi()) ? middle + 1 + std::abs(middle) : a.hi());
    for (std::uint32_t k = 0; k < tangent_slots; ++k) {
      if (a.lo() < tangents[k] && tangents[k] < a.hi()) tangent(first_tangent_slot + k, sign, tangents[k]);
    }
  }

  void strip() {
    if (!ranges_.a.is_bounded() || !ranges_.b.is_bounded()) return;
    const Line line = linearise(term_.f, Slope::chebyshev, ranges_.a, ranges_.b);
    if (line.error < infinity && (line.slope_a != 0 || line.slope_b != 0))
      cuts_.push_back({0, 1, -line.slope_a, -line.slope_b, unchecked(-line.error, line.error) + line.offset});
  }

 private:
  Interval value_at(double t) const { return enclose(term_.f, unchecked(t, t), ranges_.b); }

  // For any slope s, sign·f - s·t is convex, and so is greatest at an end.
  void chord(double sign) {
    const Interval a = ranges_.a;
    if (!a.is_bounded()) return;
    const Interval left = value_at(a.lo()) * sign, right = value_at(a.hi()) * sign;
    const double slope = (right.mid() - left.mid()) / (a.hi() - a.lo());
    if (!left.is_bounded() || !right.is_bounded() || !std::isfinite(slope)) return;
    cuts_.push_back(
        {0, sign, -slope, 0,
         at_most(std::max((left - Interval(slope) * a.lo()).hi(), (right - Interval(slope) * a.hi()).hi()))});
  }

  // At whole numbers a convex function lies above the line through its values at any two neighbours.
  void tangent(std::uint32_t slot, double sign, double t) {
    if (!std::isfinite(t)) return;
    const double below = std::floor(std::min(t, ranges_.a.hi() - 1));
    const bool is_secant = term_.a.is_whole && std::abs(t) < 0x1p50 && below >= ranges_.a.lo();
    if (is_secant) t = below;
    const Interval value = value_at(t);
    if (!value.is_bounded()) return;
    const Interval slope =
        is_secant ? value_at(t + 1) - value : derivatives(term_.f, unchecked(t, t), ranges_.b, value)[0];
    if (slope.is_bounded())
      cuts_.push_back({slot, sign, -slope * sign, 0, at_least(((value - slope * t) * sign).lo())});
  }

  const Lifting::Term& term_;
  const TermRanges& ranges_;
  std::vector<TermCut>& cuts_;
};

}  // namespace

int curvature_of(const Lifting::Term& term, const TermRanges& ranges) {
  const Op op = term.f.op;
  if (op == Op::sqr || op == Op::abs || op == Op::exp) return 1;
  const Interval a = ranges.a;
  if (!has_series(op) || !term.b.value.entries.empty() || is_negligible(a) || next_up(a.lo()) >= a.hi()) return 0;
  const Interval inside =
      unchecked(std::isinf(a.lo()) ? a.lo() : next_up(a.lo()), std::isinf(a.hi()) ? a.hi() : next_down(a.hi()));
  const bool is_step = op >= Op::sign && op <= Op::kink;
  if (is_step || inside.lo() > inside.hi() || regularity(term.f, inside, ranges.b) < Regularity::smooth) return 0;
  // A pole of tan, or the edge of the domain of Lambert's function, may lie between an end and the next double.
  if ((op == Op::tan || op == Op::lambertw) && regularity(term.f, a) < Regularity::smooth) return 0;
  const Interval bend = series(term.f, a, ranges.b, 2)[2];
  return bend.lo() >= 0 ? 1 : bend.hi() <= 0 ? -1 : 0;
}

void add_cuts(const Lifting::Term& term, const TermRanges& ranges, int curvature, std::span<const double> tangents,
              std::vector<TermCut>& cuts) {
  const Op op = term.f.op;
  if (op == Op::select || operand_count(op) == 0 || (is_negligible(ranges.a) && is_negligible(ranges.b))) return;
  CutMaker maker(term, ranges, cuts);
  if (op == Op::mul || op == Op::div) return maker.product(op == Op::div);
  if (op == Op::min || op == Op::max) return maker.extremum(op == Op::max ? 1 : -1);
  if (op == Op::floor || op == Op::ceil)
    return cuts.push_back({0, 1, -1, 0, op == Op::floor ? unchecked(-1, 0) : unchecked(0, 1)});
  if (curvature != 0) return maker.curved(curvature, tangents);
  if (op != Op::add && op != Op::sub && op != Op::neg) maker.strip();
}

}  // namespace pincer::detail
