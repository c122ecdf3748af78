// A region with a symbol for each side, and what a Taylor form in those symbols proves about it.
#pragma once

#include "evaluate/region.hpp"
#include "pincer/taylor.hpp"
#include "taylor/arithmetic.hpp"

namespace pincer::detail {

class TaylorFrame {
 public:
  TaylorFrame(Region region, int order);

  const Region& region() const { return region_; }
  TaylorArithmetic& arithmetic() { return arithmetic_; }
  TaylorValue side(std::size_t index) const { return TaylorArithmetic::variable(index, region_.sides[index].outer()); }

  struct Ends {
    Estimate estimate;
    Corners witnesses;
  };
  Ends ends(TaylorValue& x) const;
  /// Those of the first output of a graph whose variables and parameters are the sides.
  Ends ends(const Graph& graph);
  /// Holds the values on a box with a side for each variable.
  Interval value_on(TaylorValue& x, std::span<const Interval> part) const;

 private:
  Box point_near(std::span<const double> symbols) const;

  Region region_;
  TaylorArithmetic arithmetic_;
};

}  // namespace pincer::detail

struct pincer::Taylor::State {
  std::shared_ptr<detail::TaylorFrame> frame;  // Null if there are no variables.
  detail::TaylorValue value;
};

namespace pincer::detail {

struct TaylorAccess {
  using State = Taylor::State;

  static Taylor make(std::shared_ptr<TaylorFrame> frame, TaylorValue value);
  static State& state(const Taylor& x);
  /// The value for one use. If it has other owners, its private error first gets a symbol.
  static TaylorValue release(Taylor& x);
  /// Replaces `frame`, if it is null, by that of x. Throws Error if they differ.
  static void share_frame(std::shared_ptr<TaylorFrame>& frame, const Taylor& x);
  static TaylorFrame& or_empty(const std::shared_ptr<TaylorFrame>& frame);
};

}  // namespace pincer::detail
