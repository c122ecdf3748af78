// One pass over a box, with no subdivision. docs/methods.md says which method to choose.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "pincer/affine.hpp"
#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/plan.hpp"
#include "pincer/problem.hpp"

namespace pincer {

enum class Method {
  interval,          ///< The natural extension.
  mean_value,        ///< f(c) + f'(X)(X - c), about the centre c.
  mean_value_chain,  ///< Every intermediate enclosure is cut with its mean-value form. Never wider than those above.
  slope,             ///< As the chain, with interval slopes about the centre in place of derivatives.
  taylor,            ///< A polynomial about the centre, and a remainder.
  affine,            ///< Affine arithmetic. Never wider than the natural extension.
  best,              ///< All of them, with monotone variables fixed at their ends and values taken at corners.
};

inline constexpr std::array all_methods{Method::interval, Method::mean_value, Method::mean_value_chain,
                                        Method::slope,    Method::taylor,     Method::affine,
                                        Method::best};

/// As on the command line: "mean-value-chain".
std::string_view to_string(Method method);

struct EstimateOptions {
  AffineOptions affine{};
  /// From 1 to 20.
  int taylor_order = 2;
};

/// Throws Error unless there is one side or variable for each variable of f.
Estimate estimate(const Function& f, const Box& box, Method method = Method::best, const EstimateOptions& options = {});
/// The same where the ends of the ranges need not be doubles.
Estimate estimate(const Function& f, std::span<const Variable> variables, Method method = Method::best,
                  const EstimateOptions& options = {});

/// Encloses each partial derivative on the box, and at kinks the difference quotients within it, by the chain method.
/// It is the entire line for a variable along which f may jump or leave its domain.
Box gradient(const Function& f, const Box& box);

/// Each variable's share of the radius of the affine form of f, from 0 to 1. What the shares leave of 1 is due to
/// parameters and to approximation. All are NaN if the form is unbounded or has no value.
std::vector<double> contributions(const Function& f, std::span<const Variable> variables,
                                  const AffineOptions& options = {});

}  // namespace pincer
