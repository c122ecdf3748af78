// A model as linear rows over columns, where each column beyond the variables is one operation on others: the
// factorable reformulation of McCormick, and of Smith and Pantelides.
#pragma once

#include <cstdint>
#include <vector>

#include "model/model.hpp"

namespace pincer::detail {

/// At every feasible point each column has a value, and all that is said here holds.
struct Lifting {
  explicit Lifting(const Model& model);

  struct Entry {
    std::uint32_t column;
    Interval weight;  ///< Holds one number.
  };
  struct Linear {
    Interval constant{};
    std::vector<Entry> entries{};  ///< No column stands twice.
  };
  struct Operand {
    Linear value{};
    std::uint32_t output = 0;  ///< Of the graph.
    bool is_whole = false;
  };
  /// column = f(a, b).
  struct Term {
    Operation f;
    std::uint32_t column;
    Operand a{}, b{};
    /// Whether some row gains if the column is below or above its true value, so that a relaxation must prevent that.
    bool needs_lower = false, needs_upper = false;
    std::vector<std::uint32_t> variables{};  ///< Some or all of those that it depends on.
  };
  struct Row {
    Linear value;
    Interval target;
  };

  /// Its outputs are those of the model, then the columns, and then the operands.
  Graph graph;
  std::size_t columns = 0;
  std::vector<Linear> outputs;  ///< Of the model.
  std::vector<Row> implied;     ///< Columns that are sums, and the convexity of quadratic forms.
  std::vector<Term> terms;
  std::vector<std::uint32_t> nonlinear_variables;
};

}  // namespace pincer::detail
