// The interval Newton contractor, on as many of the equalities as are independent at the midpoint.
#include "prove/newton.hpp"

#include "contract/contractor.hpp"
#include "interval/boxes.hpp"

namespace pincer {

using namespace detail;

namespace {

class NewtonContractor final : public LaneContractor {
 public:
  explicit NewtonContractor(Workspace& workspace)
      : LaneContractor(workspace), system_(model_.analysis<System>()), newton_(system_, {}) {}

 private:
  bool narrow(Lane& lane) override {
    Box box = lane.box;
    box.insert(box.end(), system_.parameters().begin() + model_.free_parameters, system_.parameters().end());
    if (system_.equations() == 0 || !is_bounded(box)) return true;
    const std::vector<double> point = midpoint(box);
    if (system_.equations() == system_.unknowns()) {
      newton_.select(leading_square(system_.equations()));
    } else {
      std::vector<double> widths(box.size());
      for (std::size_t j = 0; j < system_.unknowns(); ++j) widths[j] = box[j].radius();
      if (!newton_.iteration().evaluate(point)) return true;
      newton_.select(choose_square(newton_.iteration().jacobian(), widths, system_.equations()));
    }
    if (!newton_.precondition(point) || !newton_.linearise(box)) return true;
    if (newton_.gauss_seidel(box) == Newton::Verdict::none) return false;
    std::copy_n(box.begin(), lane.box.size(), lane.box.begin());
    return true;
  }

  const System& system_;
  Newton newton_;
};

}  // namespace

Contractor Contractor::newton() { return contractor_of<NewtonContractor>("newton", Keeps::feasible_points); }

}  // namespace pincer
