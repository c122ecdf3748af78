// A function g with g = 0 at both ends of a cell is -g''(ξ)·λ·μ·h²/2 for some ξ in the cell.
#include "bvp/element.hpp"

#include "interval/access.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr Interval unit = unchecked(0, 1);

/// λ·μ, with λ used once.
Interval arch(Interval lambda) { return 0.25 - sqr(lambda - 0.5); }

Interval reciprocal(int k) { return Interval(1) / Interval(k); }

/// The integrals over the cell of w·μ^k and of w·ψ0·μ^k, for k = 0, 1, 2.
struct Powers {
  std::array<Interval, 3> whole, first;
};

Powers planar_powers(double h) {
  Powers powers;
  for (int k = 0; k < 3; ++k) {
    powers.whole[k] = h * reciprocal(k + 1);
    powers.first[k] = h * reciprocal(k + 2);
  }
  return powers;
}

// With σ = h/s1:  w = s1·(1 - σμ),  and  ψ0 = -log(1 - σμ)·conductance = Σ (σμ)^j/j · conductance.
Powers radial_powers(const Shape& shape) {
  const Interval scale = shape.h * Interval(shape.cell.hi()), sigma = Interval(shape.h) / shape.cell.hi();
  const auto integral = [&](int power) { return reciprocal(power + 1) - sigma * reciprocal(power + 2); };
  Powers powers;
  for (int k = 0; k < 3; ++k) powers.whole[k] = scale * integral(k);
  if (shape.is_at_origin) return powers;

  Interval power = sigma;
  for (int j = 1; power.hi() > 0x1p-56 * sigma.lo(); ++j, power *= sigma) {
    for (int k = 0; k < 3; ++k) powers.first[k] += power * reciprocal(j) * integral(j + k);
  }
  // Away from the origin σ <= 1/2, so the terms left out sum to at most twice the next power.
  for (Interval& sum : powers.first) sum = (sum + 2 * power * unit) * scale * shape.conductance;
  return powers;
}

}  // namespace

Shape::Shape(Geometry geometry, double s0, double s1)
    : cell(s0, s1), h(s1 - s0), is_at_origin(geometry == Geometry::radial && s0 == 0) {
  if (geometry == Geometry::planar) {
    conductance = slope = 1 / h;
    bubble_bend = 1;
  } else if (!is_at_origin) {
    // ψ1 = log(s/s0)/log(s1/s0)  and  B = (s0²·ψ0 + s1²·ψ1 - s²)/4
    conductance = 1 / log1p(Interval(h) / s0);
    slope = conductance / cell;
    bend = -conductance / sqr(cell);
    bubble_bend = 0.5 - (Interval(s0) + s1) * bend * (h / 4);
  }
  depth = bubble(unit);
}

Interval Shape::hat(Interval lambda) const {
  return is_at_origin ? Interval(1) : meet(unit, lambda - bend * arch(lambda) * (h * h / 2));
}

Interval Shape::bubble(Interval lambda) const {
  return is_at_origin ? (1 - sqr(lambda)) * (h * h / 4) : bubble_bend * arch(lambda) * (h * h / 2);
}

Element::Element(Geometry geometry, double s0, double s1) : Shape(geometry, s0, s1) {
  const Powers powers = geometry == Geometry::planar ? planar_powers(h) : radial_powers(*this);
  for (int side = 0; side < 2; ++side) {
    const auto power = [&](int k) { return side == 0 ? powers.first[k] : powers.whole[k] - powers.first[k]; };
    Moments& m = moments[side];
    m.mass = power(0);
    m.left = power(1);
    m.right = power(0) - power(1);
    m.curve = (power(1) - power(2)) * (h * h / 2);
    m.sag = bubble_bend * m.curve;
  }
  if (is_at_origin) moments[1].sag = h * h * h * h / 16;
  const Interval cross = moments[0].right - bend * moments[0].curve;
  for (Moments& m : moments) {
    m.other = cross;
    m.own = m.mass - cross;
  }
}

std::vector<Element> elements_of(Geometry geometry, std::span<const double> mesh) {
  std::vector<Element> elements;
  elements.reserve(mesh.size() - 1);
  for (std::size_t i = 0; i + 1 < mesh.size(); ++i) elements.emplace_back(geometry, mesh[i], mesh[i + 1]);
  return elements;
}

}  // namespace pincer::detail::bvp
