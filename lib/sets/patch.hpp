// What the affine forms on one box of inputs prove of its image.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sets/bounded_model.hpp"
#include "sets/facets.hpp"

namespace pincer::detail::sets {

/// The map  α ↦ centre + Σ α_k·generator_k ± error,  with a row for each formula and for each constraint that is not
/// proved on the box. Such a constraint gets a slack variable as a further generator, so that it says "the row is 0".
/// A window is a bounded box of values of the formulas.
class Patch {
 public:
  enum class Use { outer, inner };
  /// A weight for each output of the model.
  using Direction = std::vector<double>;

  /// From box `index` of the batch. False if it is of no use: for Use::outer, if no point of the box has an image; for
  /// Use::inner, if it can prove nothing.
  bool load(const BoundedModel& model, const Batch& batch, std::size_t index, Use use);

  // After Use::outer.
  /// Whether a row may lack a value or jump, or has no form.
  bool is_rough() const { return is_rough_; }
  Interval range(std::size_t formula) const { return ranges_[formula]; }
  /// Keeps all of the box that maps into the window, or returns false if nothing does. The depth is a guess at how far
  /// the middle of the window lies within the image, in radii of the window.
  bool narrow(std::span<const Interval> window, std::span<Interval> box, double& depth) const;
  /// Turns the box into a guess at one whose image covers the window. It may reach beyond the box.
  void aim(std::span<const Interval> window, std::span<Interval> box) const;
  /// The normal of the facet that cuts deepest into the window, if one does.
  std::optional<Direction> deepest_facet(std::span<const Interval> window) const;
  /// Holds direction·y for each y in the image.
  Interval extent(const Direction& direction) const;

  /// After Use::inner: at least this share of the window is reached. It is 1 only if every point is.
  double reached_share(std::span<const Interval> window) const;

 private:
  struct Slab {
    Normal normal;
    Interval offset;  // normal·centre
    Interval reach;   // Σ|normal·generator|
    double blur;      // Σ|normal_i|·error_i
  };
  static constexpr std::size_t slack = ~std::size_t{0};

  void add_row(const BoundedModel& model, std::size_t output, const Form& form, Use use);
  void rank_generators();
  void make_generic();
  void add_slab(const Normal& normal);
  /// normal·(y - centre), over the window.
  Interval distance(const Slab& slab, std::span<const Interval> window) const;

  std::size_t outputs_ = 0;
  bool is_rough_ = false;
  std::vector<Interval> ranges_;
  std::vector<std::size_t> rows_;  // Their outputs. Empty if a formula has no form.
  Normal centre_;
  Vector error_{};
  std::vector<Vector> generators_;
  std::vector<std::size_t> variables_;  // Of each generator, or `slack`.
  std::vector<Slab> slabs_;
  std::size_t facets_ = 0;        // The slabs after these are along the axes.
  std::vector<Interval> slopes_;  // normal·generator, slab after slab.
  mutable std::vector<Interval> alphas_;
};

}  // namespace pincer::detail::sets
