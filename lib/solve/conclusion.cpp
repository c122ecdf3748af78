#include "solve/conclusion.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "prove/miranda.hpp"
#include "prove/parameters.hpp"
#include "solve/clusters.hpp"

namespace pincer::detail {
namespace {

// The proofs tried on clusters are bounded in number, even if there is time for more.
std::size_t most_clusters_tried(std::size_t unknowns) {
  return std::min<std::size_t>(2000, 200'000'000 / (unknowns * unknowns * unknowns));
}

class Conclusion {
 public:
  Conclusion(const RootProblem& problem, const SearchOptions& options)
      : problem_(problem),
        system_(problem.system()),
        options_(options),
        newton_(system_, leading_square(system_.unknowns())),
        miranda_(system_, problem.prover().program()) {}

  // At a limit each step leaves boxes undecided that it would have merged or proved. Those for the roots get most time.
  Solutions draw(RootFindings findings) {
    for (Box& box : findings.roots) box.resize(system_.unknowns());
    for (Box& box : findings.undecided) box.resize(system_.unknowns());
    const std::size_t most_tried = most_clusters_tried(system_.unknowns());
    std::size_t tried = 0;
    std::vector<Box> undecided;
    for (Box& hull : first_hulls(std::move(findings.undecided))) {
      std::optional<Box> root;
      if (!has_parameters() && tried++ < most_tried &&
          !attempt([&] { root = isolate_root(newton_, hull, Residuals::precise); }, grace_for_undecided))
        tried = most_tried;
      (root ? findings.roots : undecided).push_back(std::move(root ? *root : hull));
    }
    add_roots(findings.roots, undecided);
    const std::size_t first_undecided = solutions_.size();
    attempt([&] { undecided = hulls_of(undecided); });
    attempt([&] {
      std::vector<Box> kept;
      std::ranges::copy_if(undecided, std::back_inserter(kept), [this](const Box& hull) {
        return problem_.admits(system_.with_parameters(hull)) != RootProblem::Answer::no;
      });
      undecided = std::move(kept);
    });
    for (Box& hull : undecided) solutions_.push_back({std::move(hull)});
    attempt([&] {
      for (std::size_t k = first_undecided; k < std::min(solutions_.size(), first_undecided + most_tried); ++k) {
        solutions_[k].proof = prove(solutions_[k]);
      }
    });
    std::sort(solutions_.begin(), solutions_.end(),
              [](const Solution& a, const Solution& b) { return precedes(a.box, b.box); });
    return {is_complete_ ? Status::complete : Status::limit, std::move(solutions_)};
  }

 private:
  static constexpr double grace_for_undecided = 0.6 * final_grace;

  template <class Step>
  bool attempt(Step step, double grace = final_grace) {
    const bool is_done = within_budget(step, grace);
    is_complete_ = is_complete_ && is_done;
    return is_done;
  }

  // If there are too many boxes to merge in time, there are too many to print, so one hull stands for all.
  std::vector<Box> first_hulls(std::vector<Box> boxes) {
    if (boxes.empty()) return boxes;
    std::vector<Box> hulls{boxes.front()};
    for (const Box& box : boxes) hull_with(hulls.front(), box);
    attempt([&] { hulls = hulls_of(std::move(boxes)); }, grace_for_undecided);
    return hulls;
  }

  void add_roots(const std::vector<Box>& roots, std::vector<Box>& undecided) {
    std::vector<Cluster> clusters;
    if (!attempt([&] { clusters = merge_touching(roots, std::identity()); })) {
      for (const Box& root : roots) add_undecided(root, undecided);
    }
    std::size_t k = 0;
    attempt([&] {
      for (; k < clusters.size(); ++k) add_root(clusters[k], undecided);
    });
    for (; k < clusters.size(); ++k) add_undecided(std::move(clusters[k].hull), undecided);
  }

  void add_undecided(Box box, std::vector<Box>& undecided) const {
    if (intersect_with(box, std::span(problem_.outer()).first(box.size()))) undecided.push_back(std::move(box));
  }

  bool has_parameters() const { return !system_.parameters().empty(); }

  // The edge of the rounding noise around a multiple root is ragged, so boxes that nearly touch are merged too.
  std::vector<Box> hulls_of(std::vector<Box> boxes) const {
    const auto reach = [this](Interval side) {
      const auto margin = [&](double end) {
        return has_parameters() ? 0 : std::min(side.width(), 0.01 * std::max(1.0, std::abs(end)));
      };
      return unchecked(side.lo() - margin(side.lo()), side.hi() + margin(side.hi()));
    };
    std::vector<Box> hulls;
    for (Cluster& cluster : merge_touching(std::move(boxes), reach)) hulls.push_back(std::move(cluster.hull));
    return hulls;
  }

  // Boxes with one root each hold the same one if their hull holds at most one.
  void add_root(const Cluster& cluster, std::vector<Box>& undecided) {
    if (cluster.hull != cluster.common && !newton_.is_injective(system_.with_parameters(cluster.hull))) {
      return add_undecided(cluster.hull, undecided);
    }
    const bool is_tight = std::all_of(cluster.common.begin(), cluster.common.end(),
                                      [this](Interval side) { return is_narrow(side, options_); });
    std::optional<Solution> solution = problem_.judge(system_.with_parameters(cluster.common), newton_,
                                                      is_tight ? Residuals::quick : Residuals::precise);
    if (!solution) return;
    solution->box.resize(system_.unknowns());
    solution->proof == Proof::unique ? solutions_.push_back(std::move(*solution))
                                     : undecided.push_back(std::move(solution->box));
  }

  bool touches_no_other(const Box& box, const Solution& cluster) const {
    spend(solutions_.size());
    return std::all_of(solutions_.begin(), solutions_.end(),
                       [&](const Solution& other) { return &other == &cluster || !intersects(box, other.box); });
  }

  bool holds_solution(const Solution& cluster) {
    const Box box = system_.with_parameters(cluster.box);
    // Lemma Witness.
    const auto vouches = [&](const Box& witness) {
      return problem_.admits(witness) == RootProblem::Answer::yes && touches_no_other(witness, cluster);
    };
    if (const std::optional<Box> root = problem_.exact_root(box); root && vouches(*root)) return true;
    if (has_parameters() && enclose_by_parts(problem_, newton_, box, vouches)) return true;
    double reach = 1e-3;
    for (const Interval side : cluster.box) reach = std::max({reach, 1e-3 * side.magnitude(), 8 * side.width()});
    std::optional<Box> witness = miranda_.enclose(box, newton_.square(), reach, problem_.inner());
    if (witness) problem_.tighten(*witness);
    return witness && vouches(*witness);
  }

  Proof prove(const Solution& cluster) {
    if (!touches_no_other(cluster.box, cluster) || !holds_solution(cluster)) return Proof::undecided;
    const bool is_point =
        std::all_of(cluster.box.begin(), cluster.box.end(), [](Interval side) { return side.is_point(); });
    return is_point || is_injective_by_parts(newton_, cluster.box) ? Proof::unique : Proof::exists;
  }

  const RootProblem& problem_;
  const System& system_;
  const SearchOptions& options_;
  Newton newton_;
  Miranda miranda_;
  std::vector<Solution> solutions_;
  bool is_complete_ = true;
};

}  // namespace

Solutions conclude(const RootProblem& problem, RootFindings findings, const SearchOptions& options) {
  return Conclusion(problem, options).draw(std::move(findings));
}

}  // namespace pincer::detail
