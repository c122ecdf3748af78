// The optimal product. For every s > 0, u·v <= P(s)²/4s with P(s) = Σ|s·u_i + v_i|, and the least of these bounds is
// the maximum (Lemma Optimal). The search for s may therefore err: it is not part of the proof.
#include "affine/quadratic.hpp"

#include <cmath>
#include <vector>

namespace pincer::detail {
namespace {

/// The coefficients of one symbol.
struct Generator {
  double u, v;
};

/// Scaled to radius 1. All that only one form has makes one generator.
std::vector<Generator> generators(const SparseForm& x, const SparseForm& y, Pair radii) {
  std::vector<Generator> result;
  Pair rest = both(1);
  const auto visit = [&](const Block& u, const Block& v) {
    for (std::size_t lane = 0; lane < Block::width; ++lane) {
      const Pair shared = Pair{u[lane], v[lane]} / radii;
      if (shared[0] == 0 || shared[1] == 0) continue;
      result.push_back({shared[0], shared[1]});
      rest -= magnitudes(shared);
    }
  };
  const auto skip = [](const Block& /*alone*/) {};
  for_each_weighted(PortablePath{}, Plus{}, x.range_terms, Plus{}, y.range_terms, visit, skip);
  for_each_weighted(PortablePath{}, Plus{}, x.error_terms, Plus{}, y.error_terms, visit, skip);
  result.push_back({std::max(rest[0], 0.0), 0});
  result.push_back({0, std::max(rest[1], 0.0)});
  return result;
}

/// Walks the pieces a·s + b of P, which bends wherever an s·u_i + v_i changes its sign.
double best_scale(const std::vector<Generator>& all) {
  constexpr double least = 0x1p-30, most = 0x1p30;
  struct Bend {
    double at, u, v;
  };
  std::vector<Bend> bends;
  double a = 0;
  double b = 0;
  for (const auto [u, v] : all) {
    const bool bends_here = (u < 0 && v > 0) || (u > 0 && v < 0);
    if (bends_here) bends.push_back({std::clamp(-v / u, least, most), std::abs(u), std::abs(v)});
    a += bends_here ? -std::abs(u) : std::abs(u);
    b += std::abs(v);
  }
  std::sort(bends.begin(), bends.end(), [](const Bend& p, const Bend& q) { return p.at < q.at; });
  bends.push_back({most, 0, 0});
  // (a·s + b)/√s falls until a·s = b, and rises from there.
  double start = least;
  for (const Bend& bend : bends) {
    if (a * start >= b) return start;
    if (a * bend.at >= b) return std::clamp(b / a, start, bend.at);
    start = bend.at;
    a += 2 * bend.u;
    b -= 2 * bend.v;
  }
  return most;
}

double greatest_product(const std::vector<Generator>& all) {
  const double s = best_scale(all);
  // Each sum here and in generators() errs by less than summation_error() of its greatest size, s + 1.
  double p = 0;
  for (const auto [u, v] : all) p += std::abs(s * u + v);
  p += 2 * summation_error(all.size()) * (s + 1);
  return p * p / (4 * s);
}

}  // namespace

Pair optimal_shares(const SparseForm& x, const SparseForm& y, Pair radii) {
  if (!(std::min(radii[0], radii[1]) > 0x1p-400 && std::max(radii[0], radii[1]) < 0x1p400)) return both(1);
  std::vector<Generator> all = generators(x, y, radii);
  const double above = greatest_product(all);
  for (Generator& generator : all) generator.v = -generator.v;
  return Pair{greatest_product(all), above};
}

}  // namespace pincer::detail
