// A model as sparse rows over terms, so that a term which several outputs share can cancel.
#pragma once

#include <vector>

#include "model/model.hpp"

namespace pincer::detail {

/// Wherever output i has a value, that is rows[i].constant + Σ weight·term, for one weight in each interval. A term is
/// a variable, a parameter, or a node that is not linear in its operands. Products are first put in one order, so that
/// 2·x·y and y·x·3 share x·y.
struct SparseRows {
  explicit SparseRows(const Model& model);

  struct Entry {
    std::size_t term;
    Interval weight;
  };
  struct Row {
    Interval constant;
    std::vector<Entry> entries;
  };

  std::vector<Row> rows;
  Graph terms;  ///< Its outputs are the terms.
  Graph whole;  ///< Its outputs are those of the model, followed by the terms.
};

}  // namespace pincer::detail
