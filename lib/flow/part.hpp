// A part of the start with a symbol for each uncertain side, and what forms in those symbols say about trajectories.
#pragma once

#include "flow/survey.hpp"

namespace pincer::detail::ode {

class StartPart {
 public:
  /// Without `has_symbols`, the box must be tiny and hold a start.
  StartPart(const FlowTask& task, Box box, bool has_symbols);

  const Box& box() const { return box_; }
  TaylorArithmetic& arithmetic() { return arithmetic_; }
  const std::vector<TaylorValue>& sides() const { return sides_; }

  struct Least {
    double bound;                 ///< Below the form throughout.
    std::vector<double> symbols;  ///< Where it comes near that. Empty if the bound is at least `enough`.
  };
  Least least(const TaylorForm& x, double enough, int bisections) const;
  /// A start near these symbols, and a bound above the form there.
  Attained attained(const TaylorForm& x, const std::vector<double>& symbols, Interval time) const;
  /// Adds to each side its share in the terms of the highest degree.
  void blame(const TaylorForm& x, double weight, std::vector<double>& shares) const;

 private:
  const FlowTask& task_;
  Box box_;
  std::vector<std::size_t> symbol_sides_;
  TaylorArithmetic arithmetic_;
  std::vector<TaylorValue> sides_;
};

}  // namespace pincer::detail::ode
