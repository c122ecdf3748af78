// The contractor for boxes on which intervals give inf - inf, 0·inf or 0/0.
#include <algorithm>

#include "contract/asymptotics.hpp"
#include "contract/contractor.hpp"
#include "interval/boxes.hpp"
#include "rounding/directed.hpp"

namespace pincer {

using namespace detail;

namespace {

class Growth final : public LaneContractor {
 public:
  explicit Growth(Workspace& workspace)
      : LaneContractor(workspace),
        has_real_powers_(std::ranges::any_of(model_.graph.nodes, [](const Node& node) { return node.op == Op::pow; })) {
  }

 private:
  // At 0^0 the form is finite, but no bisection narrows it.
  bool is_singular(const Form& form) const {
    return form.error == infinity || (has_real_powers_ && form.regularity == Regularity::partial);
  }

  bool narrow(Lane& lane) override {
    const bool is_unbounded = !is_bounded(lane.box);
    if (!is_unbounded && !(lane.has_forms() && model_.has_objective() && is_singular(lane.forms[0]))) return true;
    const Box ranges = enclose_asymptotically(model_.graph, lane.box);
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      if (model_.condition_of(i).fails_for_all(ranges[i])) return false;
    }
    if (model_.has_objective() && !lane.raise_lower(ranges[0].lo())) return false;
    return !is_unbounded || !is_excluded_by_growth(model_.graph, model_.targets(goal().cutoff), lane.box);
  }

  bool has_real_powers_;
};

}  // namespace

Contractor Contractor::growth() { return contractor_of<Growth>("growth", Keeps::better_points); }

}  // namespace pincer
