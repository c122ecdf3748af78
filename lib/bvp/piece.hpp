// The solutions for one box of parameters, on a mesh refined for them.
#pragma once

#include <optional>
#include <vector>

#include "bvp/majorant.hpp"

namespace pincer::detail::bvp {

/// A set of functions on a mesh of [0, 1].
struct MeshTube {
  /// All their values over `s`, which lies in [0, 1].
  Interval operator()(Interval s) const;

  Geometry geometry;
  std::vector<double> mesh;
  Majorant set;
};

struct Piece {
  bool is_proved() const { return !whole.mesh.empty(); }

  Box parameters;
  Approximation approximation;
  MeshTube centre;  ///< Holds a solution for the middle of the parameters.
  MeshTube whole;   ///< Holds one for each of their values. It has no mesh if they spread too far for a proof.
  bool is_narrow;   ///< Whether `whole` meets the tolerance.
};

/// Whether no side is wider than rounding explains.
bool is_thin(const Box& parameters);

/// Refines the mesh of `approximation` until the centre meets the tolerance, or is far narrower than the whole. Nothing
/// if not even the centre is proved.
std::optional<Piece> prove_piece(const Equation& equation, const Box& parameters, Approximation approximation,
                                 Budget& budget);

}  // namespace pincer::detail::bvp
