// Guesses where a claim touches equality. Contact proves what follows from a guess.
#include <algorithm>
#include <cmath>
#include <map>

#include "algebra/dense.hpp"
#include "claims/contact.hpp"
#include "contract/asymptotics.hpp"
#include "contract/contractor.hpp"
#include "evaluate/natural.hpp"
#include "expression/transform.hpp"
#include "interval/boxes.hpp"

namespace pincer::detail {
namespace {

constexpr std::size_t most_contact_nodes = 5000, most_surface_variables = 8, most_surface_conditions = 32;
constexpr std::size_t most_remembered_points = 256, most_remembered_pieces = 32;
constexpr int contact_denominator_limit = 1'000'000;

std::vector<NodeId> all_variables(Builder& builder, std::size_t count) {
  std::vector<NodeId> variables(count);
  for (std::size_t j = 0; j < count; ++j) variables[j] = builder.variable(j);
  return variables;
}

// Contacts along surfaces: where variables are equal, where a derivative vanishes, and where a condition turns.
struct SurfaceContacts {
  explicit SurfaceContacts(const Model& model) {
    const std::size_t n = model.arity();
    if (n > most_surface_variables || model.graph.nodes.size() > most_contact_nodes) return;
    const auto add =
        [&](const std::function<void(std::vector<NodeId>&, Builder&, NormalForms&, std::span<const NodeId>)>& move) {
          const auto foot = [&](Builder& builder, NormalForms& forms, std::span<const NodeId> outputs) {
            std::vector<NodeId> feet = all_variables(builder, n);
            move(feet, builder, forms, outputs);
            return feet;
          };
          if (std::optional<Contact> contact = Contact::of(model, foot)) all.push_back(std::move(*contact));
        };
    if (n > 2) add([](auto& feet, auto&&...) { std::ranges::fill(feet, NodeId{feet.back()}); });
    const Graph objective = subgraph(model.graph, n, std::span(model.graph.outputs).first(1));
    const Graph gradient = with_jacobian(objective);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t k = 0; k < j; ++k) add([&](auto& feet, auto&&...) { feet[j] = feet[k]; });
      add([&](auto& feet, Builder& builder, NormalForms& forms, auto) {
        feet[j] = forms.solve(builder.insert(gradient)[1 + j], j).value_or(feet[j]);
      });
      for (std::size_t k = 0; k < std::min(model.conditions.size(), most_surface_conditions); ++k) {
        add([&](auto& feet, Builder&, NormalForms& forms, auto outputs) {
          feet[j] = forms.solve(outputs[k + 1], j).value_or(feet[j]);
        });
      }
    }
  }

  std::vector<Contact> all;
};

class ContactFinder {
 public:
  /// The model must outlive it.
  ContactFinder(const Model& model, bool is_strict)
      : model_(model), is_strict_(is_strict), outer_(model.outer_box()), approximator_(model.graph) {}

  bool proves(const Box& box) {
    const auto serves = [&](const Contact& contact) { return contact.proves(model_, box, is_strict_); };
    return std::ranges::any_of(model_.analysis<SurfaceContacts>().all, serves) ||
           std::ranges::any_of(std::array{0.0, 2.0}, [&](double reach) {
             const std::optional<Point> point = simplest_zero(box, reach);
             return point && std::ranges::any_of(contacts_at(*point, box), serves);
           });
  }

 private:
  using Point = std::vector<std::optional<Fraction>>;  // A variable without a coordinate is free.

  bool seems_zero(std::size_t output) const { return values_[model_.graph.outputs[output]].range.contains(0.0); }

  // The simplest point in or near the box, if the objective may be zero there.
  std::optional<Point> simplest_zero(const Box& box, double reach) {
    Point point;
    sides_.clear();
    for (std::size_t j = 0; j < box.size(); ++j) {
      const Interval side = box[j].is_bounded() ? meet(widened(box[j], reach * box[j].width()), outer_[j]) : box[j];
      const std::optional<Fraction> simplest = Fraction::simplest_in(side, contact_denominator_limit);
      const Fraction coordinate = simplest && !box[j].is_point() ? *simplest : Fraction(simplest_in(box[j]));
      sides_.push_back(coordinate.enclosure());
      point.emplace_back(coordinate);
    }
    evaluate_natural(model_.graph, sides_, values_);
    return seems_zero(0) ? std::optional(point) : std::nullopt;
  }

  // Frees each variable whose value seems not to matter.
  Point with_free_variables(Point point) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      const Interval own = sides_[j];
      sides_[j] = own + 0.3819660112501051 * std::min(1.0, outer_[j].width()) * (own.hi() < outer_[j].hi() ? 1 : -1);
      evaluate_natural(model_.graph, sides_, values_);
      if (seems_zero(0) && !outer_[j].is_point()) point[j].reset();
      if (point[j]) sides_[j] = own;
    }
    return point;
  }

  // The multipliers of the conditions that seem active, by least squares, with penalties of about this strength.
  std::vector<PenaltyTerm> penalty_terms(double strength) {
    const std::size_t n = model_.arity();
    approximator_.evaluate(midpoint(sides_));
    const auto gradient_of = [&](std::size_t output) {
      std::vector<double> weights(output + 1), gradient(n);
      weights.back() = 1;
      approximator_.gradient(weights, gradient);
      return gradient;
    };
    std::vector<double> rest = gradient_of(0), multipliers;
    const double slope = std::sqrt(dot(rest, rest));
    std::vector<std::vector<double>> normals;
    std::vector<PenaltyTerm> terms;
    for (std::size_t k = 0; k < model_.conditions.size() && terms.size() < n; ++k) {
      if (!seems_zero(k + 1)) continue;
      const std::vector<double>& normal = normals.emplace_back(gradient_of(k + 1));
      const double penalty = strength * (1 + slope) / dot(normal, normal);
      if (!std::isnormal(penalty) || penalty > 1e300) return {};
      terms.push_back({k, 0, std::ldexp(1.0, std::ilogb(penalty))});
    }
    multipliers.resize(terms.size());
    for (std::size_t step = 0; step < 400 * terms.size(); ++step) {
      const std::size_t k = step % terms.size();
      const double change = -dot(rest, normals[k]) / dot(normals[k], normals[k]);
      multipliers[k] += change;
      add_multiple(rest, change, normals[k]);
    }
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if (!std::isfinite(multipliers[k])) return {};
      terms[k].multiplier =
          Fraction::simplest_in(widened(multipliers[k], 1e-13 + 1e-11 * std::abs(multipliers[k]))).value_or(0);
    }
    return terms;
  }

  // Right after simplest_zero().
  const std::vector<Contact>& contacts_at(const Point& point, const Box& box) {
    std::vector<bool> is_held(box.size());
    for (std::size_t j = 0; j < box.size(); ++j) is_held[j] = box[j].is_point();
    if (known_.size() >= most_remembered_points) known_.clear();
    if (const auto found = known_.find({point, is_held}); found != known_.end()) return found->second;
    std::vector<Contact> contacts;
    const auto add = [&](const Point& at, std::vector<PenaltyTerm> terms, bool is_weighted = false) {
      const auto foot = [&](Builder& builder, auto&&...) {
        std::vector<NodeId> feet = all_variables(builder, at.size());
        for (std::size_t j = 0; j < at.size(); ++j) {
          if (const std::optional<Fraction>& coordinate = at[j]) feet[j] = coordinate->node_in(builder);
        }
        return feet;
      };
      if (std::optional<Contact> contact = Contact::of(model_, foot, std::move(terms), is_held, is_weighted))
        contacts.push_back(std::move(*contact));
    };
    add(point, {});
    if (!contacts.empty()) {
      for (const double strength : {1.0, 64.0}) {
        if (std::vector<PenaltyTerm> terms = penalty_terms(strength); !terms.empty()) add(point, std::move(terms));
      }
      const Point freer = with_free_variables(point);
      if (freer != point) add(freer, {});
      if (point.size() > 1) add(freer, {}, true);
    }
    return known_[{point, is_held}] = std::move(contacts);
  }

  const Model& model_;
  bool is_strict_;
  Box outer_, sides_;
  Approximator approximator_;
  std::vector<Decorated> values_;
  std::map<std::pair<Point, std::vector<bool>>, std::vector<Contact>> known_;
};

class ContactContractor final : public LaneContractor {
 public:
  ContactContractor(Workspace& workspace, bool is_strict) : LaneContractor(workspace), is_strict_(is_strict) {}

 private:
  // For a kink or a branch: -1 if it takes its first alternative on the whole box, and 1 if its second.
  using Choices = std::vector<std::pair<NodeId, int>>;

  struct Piece {
    Piece(Model own, bool is_strict) : model(std::move(own)), finder(model, is_strict) {}
    Model model;
    ContactFinder finder;
  };

  bool narrow(Lane& lane) override {
    if (!is_strict_ && lane.lower >= 0) return false;
    if (model_.graph.nodes.size() > most_contact_nodes) return true;
    const Choices choices = choices_on(lane.box);
    // Such as sqrt(x) - x at zero, which has no Taylor series.
    if (!is_strict_ && values_[model_.graph.outputs[0]].regularity < Regularity::lipschitz &&
        enclose_asymptotically(model_.graph, lane.box)[0].lo() >= 0)
      return false;
    if (pieces_.size() >= most_remembered_pieces && !pieces_.contains(choices)) pieces_.clear();
    std::unique_ptr<Piece>& piece = pieces_[choices];
    if (!piece) piece = std::make_unique<Piece>(choices.empty() ? model_ : piece_of(choices), is_strict_);
    return !piece->finder.proves(lane.box);
  }

  Choices choices_on(const Box& box) {
    Choices choices;
    evaluate_natural(model_.graph, box, values_);
    for (NodeId id = 0; id < values_.size(); ++id) {
      const Node& node = model_.graph.nodes[id];
      if (node.op != Op::abs && node.op != Op::min && node.op != Op::max && node.op != Op::select) continue;
      Interval test = values_[node.operands[0]].range;
      if (node.op == Op::min || node.op == Op::max) test -= values_[node.operands[1]].range;
      if (node.op == Op::max) test = -test;
      if (test.lo() >= 0) choices.emplace_back(id, 1);
      if (test.lo() < 0 && (node.op == Op::select ? test.hi() < 0 : test.hi() <= 0)) choices.emplace_back(id, -1);
    }
    return choices;
  }

  // A model that equals this one at the feasible points at which the choices are right.
  Model piece_of(const Choices& choices) const {
    Builder builder;
    std::vector<NodeId> nodes = insert_nodes(builder, model_.graph);
    auto choice = choices.begin();
    for (NodeId id = 0; id < nodes.size(); ++id) {
      const Node& node = model_.graph.nodes[id];
      const auto [a, b, c] = node.operands;
      if (choice != choices.end() && choice->first == id) {
        const bool is_first = choice++->second < 0;
        nodes[id] = node.op == Op::select ? nodes[is_first ? b : c]
                    : node.op != Op::abs  ? nodes[is_first ? a : b]
                    : is_first            ? builder.apply(Op::neg, nodes[a])
                                          : nodes[a];
      } else if (!node.inputs().empty()) {
        nodes[id] = builder.apply(exact_operation(node), nodes[a], nodes[b], nodes[c]);
      }
    }
    std::vector<NodeId> outputs = model_.graph.outputs;
    for (NodeId& output : outputs) output = nodes[output];
    return {builder.finish(model_.arity(), outputs), model_.bounds, model_.conditions};
  }

  bool is_strict_;
  std::vector<Decorated> values_;
  std::map<Choices, std::unique_ptr<Piece>> pieces_;
};

}  // namespace

Contractor contact_contractor(bool is_strict) {
  return contractor_of<ContactContractor>("contact", Keeps::better_points, is_strict);
}

}  // namespace pincer::detail
