// The contractor for small boxes on which the linear and quadratic terms of the constraints say little.
#include <algorithm>

#include "contract/contractor.hpp"
#include "contract/singular.hpp"
#include "evaluate/walk.hpp"
#include "taylor/arithmetic.hpp"

namespace pincer::detail {
namespace {

constexpr std::array taylor_order_by_arity{1, 10, 6, 5, 4};
constexpr std::size_t most_taylor_nodes = 400;
constexpr double taylor_box_width = 1.0 / 16;

class TaylorContractor final : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

 private:
  struct OnBox : TaylorArithmetic {
    TaylorValue side(std::size_t j) const {
      return j < box->size() ? variable(j, (*box)[j]) : constant(graph->parameters[j - box->size()]->bounds.outer());
    }
    const Graph* graph = nullptr;
    const Box* box = nullptr;
  };

  bool narrow(Lane& lane) override {
    const std::size_t n = model_.arity();
    const auto is_small = [](Interval side) {
      return side.width() <= taylor_box_width * std::max(1.0, side.mignitude());
    };
    if (n == 0 || n >= taylor_order_by_arity.size() || model_.graph.nodes.size() > most_taylor_nodes ||
        !std::ranges::all_of(lane.box, is_small))
      return true;
    if (!arithmetic_)
      arithmetic_.emplace(OnBox{TaylorArithmetic(Monomials::of(n, taylor_order_by_arity[n])), &model_.graph});
    arithmetic_->box = &lane.box;
    std::vector<TaylorValue> values = walk_all(model_.graph, *arithmetic_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (model_.condition_of(i).fails_for_all(arithmetic_->range(values[i]))) return false;
    }
    return true;
  }

  std::optional<OnBox> arithmetic_;
};

}  // namespace

Contractor taylor_contractor() { return contractor_of<TaylorContractor>("Taylor forms", Keeps::feasible_points); }

}  // namespace pincer::detail
