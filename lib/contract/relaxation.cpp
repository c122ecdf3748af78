// The contractors that work on a linear relaxation: of single forms, of the outputs together, or of their terms.
#include <algorithm>

#include "algebra/symbols.hpp"
#include "contract/contractor.hpp"
#include "interval/access.hpp"
#include "model/rows.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

class AffineBound final : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

  void contract(Lanes lanes) override {
    open_.clear();
    for (Lane* lane : lanes) {
      lane->is_closed = goal().is_close(lane->lower);
      if (!lane->is_closed) open_.push_back(lane);
    }
    if (!open_.empty()) workspace_.evaluate_forms(open_);
    LaneContractor::contract(open_);
  }

 private:
  bool narrow(Lane& lane) override {
    for (std::size_t i = 0; i < model_.outputs(); ++i) {
      if (model_.condition_of(i).fails_for_all(lane.forms[i].range)) return false;
    }
    symbols_.assign(model_.arity(), unchecked(-1, 1));
    if (model_.has_objective()) {
      const Form& objective = lane.forms[0];
      if (!lane.raise_lower(objective.range.lo()) || lane.lower > goal().cutoff) return false;
      corner_.assign(model_.arity(), 0);
      for (std::size_t k = 0; k < objective.variables.size(); ++k)
        corner_[objective.variables[k]] = objective.coefficients[k] > 0 ? -1 : objective.coefficients[k] < 0 ? 1 : 0;
      point_at(lane.frame, corner_, lane.guess);
      // Under constraints the relaxation does this, and narrowing first would hide its multipliers.
      if (lane.is_constrained) return true;
      if (!narrow_symbols(objective, unchecked(-infinity, goal().cutoff), symbols_)) return false;
    }
    for (std::size_t i = model_.formulas(); i < model_.outputs(); ++i) {
      if (lane.is_active[i] && !narrow_symbols(lane.forms[i], model_.condition_of(i).target, symbols_)) return false;
    }
    return narrow_to_symbols(lane.frame, symbols_, lane.box);
  }

  std::vector<Lane*> open_;
  Box symbols_;
  std::vector<double> corner_;
};

// Raises the bound of a lane by a polytope over the symbols of `frame`.
bool minimise_over(Polytope& polytope, const Form& objective, double cutoff, const Box& frame, Lane& lane) {
  if (!lane.raise_lower(polytope.minimise(objective, cutoff))) return false;
  point_at(frame, polytope.point(), lane.guess);
  return true;
}

class Relaxation : public FormContractor {
 public:
  using FormContractor::FormContractor;

 protected:
  bool narrow(Lane& lane) override {
    if (!lane.is_constrained) return true;
    build(lane);
    const Form nothing{Interval(), Regularity::smooth, 0, 0, {}, {}};
    if (!model_.has_objective()) return lane.polytope.minimise(nothing, infinity) < infinity;
    if (!minimise_over(lane.polytope, lane.forms[0], goal().cutoff, lane.frame, lane)) return false;
    // Those of the Lagrangian have the other sign, and the objective has none.
    lane.polytope.read_multipliers(lane.multipliers);
    lane.multipliers.erase(lane.multipliers.begin());
    for (double& multiplier : lane.multipliers) multiplier = -multiplier;
    return narrow_to_symbols(lane.frame, lane.polytope.symbols(), lane.box);
  }

  void build(Lane& lane) {
    symbols_on(lane.frame, lane.box, symbols_);
    lane.polytope.reset(symbols_, tuning::relaxation_entries);
    if (model_.has_objective()) lane.polytope.require(lane.forms[0], unchecked(-infinity, goal().cutoff));
    for (std::size_t i = model_.formulas(); i < model_.outputs(); ++i)
      lane.polytope.require(lane.forms[i], lane.is_active[i] ? model_.condition_of(i).target : Interval::entire());
    lane.has_polytope = true;
  }

  Box symbols_;
};

class BoundTightening final : public Relaxation {
 public:
  using Relaxation::Relaxation;

 private:
  bool narrow(Lane& lane) override {
    if (!lane.is_constrained || goal().is_close(lane.lower)) return true;
    if (!lane.has_polytope) build(lane);
    Polytope& polytope = lane.polytope;
    if (polytope.rows() < 2 || polytope.rows() * model_.arity() > tuning::bound_tightening_entries) return true;
    symbols_on(lane.frame, lane.box, symbols_);
    std::ranges::copy(symbols_, polytope.symbols().begin());
    // A variable that enters only linearly adds nothing to the errors of the forms.
    const Jacobian* jacobian = workspace_.jacobian();
    wanted_.assign(model_.arity(), jacobian == nullptr);
    for (std::size_t j = 0; jacobian != nullptr && j < model_.arity(); ++j) {
      wanted_[j] = std::ranges::any_of(jacobian->column(j), [&](const Jacobian::Entry& entry) {
        return lane.is_active[entry.row] && variation(lane.forms[entry.output], lane.frame[j]) > 0;
      });
    }
    return polytope.tighten(wanted_, tuning::bound_tightening_gain) &&
           narrow_to_symbols(lane.frame, polytope.symbols(), lane.box);
  }

  std::vector<bool> wanted_;
};

// The columns of the polytope of terms: the symbols of the box, and the error of each term that several rows share.
struct TermColumns {
  explicit TermColumns(const Model& model) : count(model.arity()) {
    const auto& sparse = model.analysis<SparseRows>();
    program = compile(sparse.terms);
    std::vector<int> uses(sparse.terms.outputs.size());
    of_term.resize(uses.size());
    for (const SparseRows::Row& row : sparse.rows) {
      for (const auto [term, weight] : row.entries) {
        const bool is_variable = sparse.terms.nodes[sparse.terms.outputs[term]].op == Op::variable;
        if (++uses[term] == 2 && !is_variable) of_term[term] = count++;
      }
    }
  }

  std::shared_ptr<const Program> program;
  std::vector<std::optional<std::uint32_t>> of_term;
  std::uint32_t count;
};

// The best sum of rows for a bound is the best preconditioner for it, so this does the work of a Newton step too.
class PolytopeHull final : public LaneContractor {
 public:
  explicit PolytopeHull(Workspace& workspace)
      : LaneContractor(workspace),
        sparse_(model_.analysis<SparseRows>()),
        columns_(model_.analysis<TermColumns>()),
        batch_(columns_.program),
        whole_(columns_.count, unchecked(-1, 1)),
        wanted_(model_.arity(), true) {}

  void contract(Lanes lanes) override {
    boxes_.clear();
    for (const Lane* lane : lanes) boxes_.insert(boxes_.end(), lane->box.begin(), lane->box.end());
    batch_.evaluate(boxes_, lanes.size());
    next_ = 0;
    LaneContractor::contract(lanes);
  }

 private:
  bool narrow(Lane& lane) override {
    if (!read_terms(next_++, lane)) return false;
    frame_ = lane.box;
    polytope_.reset(whole_, tuning::polytope_hull_entries);
    for (std::size_t i = model_.formulas(); i < model_.outputs(); ++i)
      polytope_.require(form_of(i), model_.condition_of(i).target);
    if (model_.has_objective()) {
      const Form objective = form_of(0);
      polytope_.require(objective, unchecked(-infinity, goal().cutoff));
      if (!minimise_over(polytope_, objective, goal().cutoff, frame_, lane)) return false;
    }
    return polytope_.tighten(wanted_, tuning::polytope_hull_gain) &&
           narrow_to_symbols(frame_, polytope_.symbols(), lane.box);
  }

  bool read_terms(std::size_t index, const Lane& lane) {
    terms_.clear();
    for (std::size_t term = 0; term < columns_.of_term.size(); ++term) {
      Form form = batch_.form(index, term);
      if (!lane.term_ranges.empty()) form.range = meet(form.range, lane.term_ranges[term]);
      if (form.range.is_empty()) return false;
      // A constant is the better line where the range is narrower than the error.
      if (form.range.hi() - form.range.lo() < 2 * form.error)
        form = {form.range, form.regularity, form.range.mid(), form.range.radius(), {}, {}};
      terms_.push_back(form);
    }
    return true;
  }

  Form form_of(std::size_t output) {
    const SparseRows::Row& row = sparse_.rows[output];
    sum_.reset(columns_.count, row.constant);
    for (const auto [term, weight] : row.entries) sum_.add(weight, terms_[term], columns_.of_term[term]);
    return sum_.result();
  }

  const SparseRows& sparse_;
  const TermColumns& columns_;
  Batch batch_;
  std::size_t next_ = 0;  // The box of the batch that belongs to the next lane.
  Box whole_, boxes_, frame_;
  std::vector<bool> wanted_;
  std::vector<Form> terms_;
  FormSum sum_;
  Polytope polytope_;
};

}  // namespace

Contractor Contractor::affine() { return contractor_of<AffineBound>("affine", Keeps::better_points); }
Contractor Contractor::relaxation() { return contractor_of<Relaxation>("relaxation", Keeps::better_points); }
Contractor Contractor::polytope_hull() { return contractor_of<PolytopeHull>("polytope hull", Keeps::better_points); }

Contractor Contractor::bound_tightening() {
  return contractor_of<BoundTightening>("bound tightening", Keeps::better_points);
}

}  // namespace pincer
