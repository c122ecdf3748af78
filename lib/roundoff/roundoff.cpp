// The recipe: a short search for each measure, climbs from where their bounds are greatest, and then the rest of the
// search that was asked for. So a limit leaves an error that occurs beside each bound.
#include "pincer/roundoff.hpp"

#include <deque>
#include <map>

#include "roundoff/climb.hpp"
#include "roundoff/error_search.hpp"

namespace pincer {
namespace detail {
namespace {

// Efforts, in steps of a program that are analysed or run.
constexpr std::size_t short_search_work = 60'000, climb_work = 1'000'000, slice_work = 20'000;
constexpr std::size_t least_runs_per_input = 24, most_runs = 20'000, most_climb_work = 100'000'000;
constexpr std::uint64_t least_stalled_boxes = 16'000;
constexpr double side_measure_rel = 0.01;
constexpr std::size_t profile_slices = 96, most_sources = 20;
constexpr std::array measures{ErrorMeasure::absolute, ErrorMeasure::relative, ErrorMeasure::ulps};

RunPoint corner_of(const Box& box, bool is_upper) {
  RunPoint point;
  point.reserve(box.size());
  for (const Interval side : box) point.push_back(std::clamp(is_upper ? side.hi() : side.lo(), -largest, largest));
  return point;
}

class RoundoffRecipe {
 public:
  RoundoffRecipe(const FloatCode& code, const RoundoffOptions& options)
      : code_(code), options_(options), budget_(options.search), whole_(code.whole_box()) {
    const Tolerance asked{options.search.rel, options.search.abs == default_abs ? 0 : options.search.abs};
    for (const ErrorMeasure measure : measures) {
      const Tolerance tolerance = measure == options.measure ? asked : Tolerance{std::max(asked.rel, side_measure_rel)};
      searches_.emplace_back(code, measure, tolerance, whole_, budget_);
    }
  }

  Roundoff run() {
    Roundoff result;
    ErrorSearch &main = search_for(options_.measure), &absolute = search_for(ErrorMeasure::absolute);
    absolute.advance(boxes_for(short_search_work));
    for (const ErrorMeasure measure : {ErrorMeasure::relative, ErrorMeasure::ulps}) {
      if (absolute.findings().reached < infinity) search_for(measure).advance(boxes_for(short_search_work / 3));
    }
    for (const ErrorMeasure measure : measures) climb_for(measure, measure == options_.measure ? 1 : 8);
    if (options_.profile) result.profile = profile(*options_.profile);
    const Box first_worst = main.findings().worst;
    const bool has_stalled = !finish(main);
    if (main.findings().worst != first_worst) climb_for(options_.measure, 1);
    if (main.bound() < infinity && absolute.bound() == infinity) absolute.advance();

    const bool is_empty = std::ranges::any_of(searches_, [](const ErrorSearch& one) { return one.bound() < 0; });
    result.status = is_empty                   ? Status::infeasible
                    : has_stalled              ? Status::stalled
                    : !main.is_done()          ? Status::limit
                    : main.bound() == infinity ? Status::unproved
                                               : Status::converged;
    result.exception_free =
        std::ranges::any_of(searches_, [](const ErrorSearch& one) { return one.bound() < infinity; });
    const std::array errors{&result.absolute, &result.relative, &result.ulps};
    for (std::size_t k = 0; k < errors.size(); ++k)
      *errors[k] = is_empty ? WorstError{Interval::empty()} : worst_error(occurrences_[k], searches_[k].bound());
    for (ErrorSlice& slice : result.profile)
      slice.error = meet(slice.error, unchecked(0, std::max(absolute.bound(), 0.0)));
    within_budget(
        [&] {
          if (!result.exception_free) result.hazards = hazards();
          if (main.bound() < infinity && main.findings().reached > 0) result.sources = sources(main.findings().worst);
        },
        final_grace);
    result.boxes = budget_.boxes();
    result.seconds = budget_.seconds();
    return result;
  }

 private:
  ErrorSearch& search_for(ErrorMeasure measure) { return searches_[static_cast<std::size_t>(measure)]; }
  std::uint64_t boxes_for(std::size_t work) const { return std::max<std::size_t>(work / code_.steps.size(), 1); }

  // False if the bound has stalled: it fell by less than the tolerance while the number of boxes grew fourfold.
  bool finish(ErrorSearch& search) {
    const double rel = options_.search.rel;
    for (std::uint64_t allowance = least_stalled_boxes;; allowance *= 4) {
      const double before = search.bound();
      if (search.advance(allowance) != Stop::paused) return true;
      if (allowance > least_stalled_boxes && before - search.bound() < rel * search.bound()) return false;
    }
  }

  void climb_for(ErrorMeasure measure, std::size_t divisor) {
    const ErrorFindings& found = search_for(measure).findings();
    const std::size_t steps = code_.steps.size();
    const std::size_t least = std::min(least_runs_per_input * (whole_.size() + 8), most_climb_work / steps);
    const std::size_t runs = std::max(std::min(climb_work / steps, most_runs), least) / divisor;
    climb(code_, measure, whole_, found.reached >= 0 ? found.worst : whole_, runs, occurrences_);
    if (found.doubtful > found.reached) climb(code_, measure, whole_, found.doubtful_at, runs / 4, occurrences_);
  }

  static WorstError worst_error(const Occurrence& occurrence, double bound) {
    WorstError worst{Interval(occurrence.error, bound)};
    if (!occurrence.point) return worst;
    worst.witness = box_around(*occurrence.point);
    for (const long double x : *occurrence.point) worst.exact_witness.push_back(hexadecimal(x));
    return worst;
  }

  std::vector<Hazard> hazards() {
    std::vector<FaultyBox> faults;
    for (const ErrorSearch& search : searches_) {
      if (faults.empty()) faults = search.findings().faults;
    }
    ErrorSearch& absolute = search_for(ErrorMeasure::absolute);
    if (faults.empty()) {
      const std::optional<FaultyBox> open = absolute.take_open_fault();
      if (const std::optional<FaultyBox>& one = open ? open : absolute.findings().unsettled) faults.push_back(*one);
    }
    std::vector<Hazard> hazards;
    for (const auto& [fault, box] : faults) {
      Hazard hazard{fault.exception, code_.place_of(code_.steps[fault.step].site), box};
      for (const bool is_upper : {false, true}) {
        const RunPoint point = corner_of(box, is_upper);
        const std::optional<StepFault> met =
            is_proved_input(code_, point) ? run_exactly(code_, point).fault : std::nullopt;
        if (met) hazard = {met->exception, code_.place_of(code_.steps[met->step].site), box_around(point), true};
      }
      const auto is_same = [&](const Hazard& other) {
        const OperationPlace &p = other.place, &q = hazard.place;
        return other.exception == hazard.exception &&
               std::tie(p.operation, p.line, p.column, p.text) == std::tie(q.operation, q.line, q.column, q.text);
      };
      if (std::ranges::none_of(hazards, is_same)) hazards.push_back(std::move(hazard));
    }
    return hazards;
  }

  std::vector<ErrorSource> sources(const Box& box) const {
    ErrorAnalysis analysis(code_);
    if (analysis.bound(box).error == infinity) return {};
    std::map<std::uint32_t, double> by_site;
    const std::vector<double> by_step = analysis.shares();
    for (StepId id = 0; id < by_step.size(); ++id) {
      if (by_step[id] > 0) by_site[code_.steps[id].site] += by_step[id];
    }
    std::vector<std::pair<std::uint32_t, double>> shares(by_site.begin(), by_site.end());
    std::ranges::stable_sort(shares, std::greater(), &std::pair<std::uint32_t, double>::second);
    shares.resize(std::min(shares.size(), most_sources));
    std::vector<ErrorSource> sources;
    sources.reserve(shares.size());
    for (const auto& [site, share] : shares) sources.push_back({code_.place_of(site), share});
    return sources;
  }

  std::vector<ErrorSlice> profile(std::size_t variable) {
    const Interval side = whole_[variable];
    const auto end = [&](std::size_t k) {
      return std::lerp(side.lo(), side.hi(), static_cast<double>(k) / profile_slices);
    };
    std::vector<ErrorSlice> slices;
    for (std::size_t k = 0; k < profile_slices; ++k) {
      ErrorSlice& slice = slices.emplace_back(ErrorSlice{unchecked(end(k), end(k + 1)), Interval::empty()});
      Box box = whole_;
      box[variable] = inputs_in(code_.inputs[variable], end(k), end(k + 1));
      if (box[variable].is_empty()) continue;
      ErrorSearch search(code_, ErrorMeasure::absolute, {side_measure_rel}, box, budget_);
      search.advance(boxes_for(slice_work));
      if (search.bound() < 0) continue;
      Occurrences found;
      const Box& start = search.findings().reached >= 0 ? search.findings().worst : box;
      if (!budget_.is_overdue()) climb(code_, ErrorMeasure::absolute, box, start, boxes_for(2 * slice_work), found);
      slice.error = Interval(found[0].error, search.bound());
      if (found[0].error > occurrences_[0].error) occurrences_[0] = found[0];
    }
    return slices;
  }

  const FloatCode& code_;
  const RoundoffOptions& options_;
  Budget budget_;
  Box whole_;
  std::deque<ErrorSearch> searches_;
  Occurrences occurrences_;
};

}  // namespace
}  // namespace detail

Roundoff roundoff(const FloatProgram& program, const RoundoffOptions& options) {
  return detail::guarded([&] {
    const detail::FloatCode& code = program.code();
    if (!options.search.checkpoint.empty())
      throw Error("a checkpoint holds one search, so it cannot be used with roundoff");
    if (options.profile) {
      detail::require_index("variable", *options.profile, code.inputs.size());
      if (!code.variables[*options.profile].bounds.outer().is_bounded())
        throw Error("a plot needs a bounded range for " + detail::in_quotes(code.variables[*options.profile].name));
    }
    return detail::RoundoffRecipe(code, options).run();
  });
}

}  // namespace pincer
