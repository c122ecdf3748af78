// The contractor for 0/0 along a surface (Lemma Quotient).
#include <algorithm>

#include "contract/contractor.hpp"
#include "contract/long_series.hpp"
#include "contract/quotients.hpp"
#include "contract/singular.hpp"
#include "evaluate/natural.hpp"
#include "evaluate/propagate.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "taylor/line_series.hpp"

namespace pincer::detail {
namespace {

class Removable final : public LaneContractor {
 public:
  explicit Removable(Workspace& workspace)
      : LaneContractor(workspace), quotients_(model_.analysis<RemovableQuotients>()), propagator_(quotients_.graph) {}

 private:
  struct CompiledQuotients {
    explicit CompiledQuotients(const Model& model) : CompiledQuotients(model.analysis<RemovableQuotients>().graph) {}
    explicit CompiledQuotients(const Graph& graph)
        : program(compile(graph)), jacobian(subgraph(graph, graph.arity, std::span(graph.outputs).first(1))) {}
    std::shared_ptr<const Program> program;
    Jacobian jacobian;
  };

  bool narrow(Lane& lane) override {
    if (quotients_.zeros.empty() || !choose_series(lane.box)) return true;
    if (!propagator_.contract(box_, model_.targets(goal().cutoff))) return false;
    std::copy_n(box_.begin(), lane.box.size(), lane.box.begin());
    if (!batch_) batch_.emplace(model_.analysis<CompiledQuotients>().program);
    batch_->evaluate(box_, 1);
    for (std::size_t i = 0; i < model_.outputs(); ++i) {
      if (model_.condition_of(i).fails_for_all(batch_->form(0, i).range)) return false;
    }
    if (!model_.has_objective()) return true;
    lane.raise_lower(std::max(propagator_.range(0).lo(), batch_->form(0, 0).range.lo()));
    lane.raise_lower(bound_on_faces());
    if (cancels_heavily(model_, lane, goal())) {
      if (!long_series_) long_series_.emplace(quotients_.graph);
      lane.raise_lower(long_series_->enclose(box_).lo());
    }
    return !lane.is_discarded();
  }

  // The least value on box_ is on the face of each variable in which the rewritten objective is monotone.
  double bound_on_faces() {
    const Jacobian& jacobian = model_.analysis<CompiledQuotients>().jacobian;
    const NodeId objective = jacobian.graph().outputs[0];
    evaluate_natural(jacobian.graph(), box_, values_);
    if (values_[objective].regularity < Regularity::lipschitz || !is_bounded(box_)) return -infinity;
    Box face = box_;
    for (const Jacobian::Entry& entry : jacobian.row(0)) {
      const Interval slope = values_[entry.node].range, side = box_[entry.column];
      if (slope.is_bounded() && (slope.lo() >= 0 || slope.hi() <= 0))
        face[entry.column] = slope.lo() >= 0 ? side.lo() : side.hi();
    }
    evaluate_natural(quotients_.graph, face, values_);
    return values_[quotients_.graph.outputs[0]].range.lo();
  }

  // Encloses the remainders between the box and the surface, where the series hold.
  std::optional<Box> remainders_of(const CommonZero& zero, Box box) {
    evaluate_natural(zero.foot, box, values_);
    const Decorated foot = values_[zero.foot.outputs[0]];
    if (foot.regularity < Regularity::defined) return std::nullopt;
    box[zero.variable] = join(box[zero.variable], foot.range);
    if (!box[zero.variable].is_bounded()) return std::nullopt;
    evaluate_natural(zero.pair, box, values_);
    if (std::ranges::any_of(zero.pair.outputs, [&](NodeId id) { return values_[id].regularity < Regularity::smooth; }))
      return std::nullopt;
    Box remainders = line_coefficients(zero.program, box, Box(box.size(), 1), zero.program.order());
    return is_bounded(remainders) ? std::optional(remainders) : std::nullopt;
  }

  // Makes box_, with the switch on for each series that is narrower than its quotient. False if there is none.
  bool choose_series(const Box& box) {
    box_ = box;
    for (const CommonZero& zero : quotients_.zeros) {
      const std::optional<Box> remainders = remainders_of(zero, box);
      const Box sides = remainders.value_or(Box(2));
      box_.insert(box_.end(), {remainders ? -1.0 : 1.0, sides[0], sides[1]});
    }
    const Graph& alternatives = quotients_.alternatives;
    evaluate_natural(alternatives, box_, values_);
    bool is_any_on = false;
    for (std::size_t k = 0; k < quotients_.zeros.size(); ++k) {
      const Interval series = values_[alternatives.outputs[2 * k]].range;
      const Interval plain = values_[alternatives.outputs[2 * k + 1]].range;
      Interval& own = box_[box.size() + 3 * k];
      if (!(series.width() < plain.width()) && !(plain.is_entire() && !series.is_bounded())) own = 1;
      is_any_on = is_any_on || own.hi() < 0;
    }
    return is_any_on;
  }

  const RemovableQuotients& quotients_;
  Propagator propagator_;
  std::optional<Batch> batch_;
  std::optional<LongSeries> long_series_;
  Box box_;
  std::vector<Decorated> values_;
};

}  // namespace

Contractor quotient_contractor() { return contractor_of<Removable>("quotients", Keeps::better_points); }

}  // namespace pincer::detail
