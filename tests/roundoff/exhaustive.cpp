// Every input of random programs in binary16 and bfloat16 is run, and the true worst error compared with the answer.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "pincer/roundoff.hpp"
#include "programs.hpp"
#include "roundoff/affine_ranges.hpp"
#include "roundoff/analysis.hpp"

namespace pincer::test {
namespace {

// The interpreter rounds an error to a double, and its reals have 320 bits.
bool is_at_most(double x, double bound, double exact = 0) {
  return x <= bound * (1 + 1e-14) + 1e-80 * (1 + std::abs(exact));
}

struct Trial {
  Trial(std::uint64_t seed, FloatModel given)
      : random(seed),
        model(given),
        format(seed % 2 == 0 ? half_format : brain_format),
        arity(1 + random.below(2)),
        program(random, format, arity, 1 + random.below(7)) {
    const double least = std::ldexp(1, format.least_exponent - 1), most = std::ldexp(1, format.greatest_exponent - 1);
    const int count = arity == 1 ? 600 : 28;
    std::string names, ranges;
    for (int i = 0; i < arity; ++i) {
      // Among the subnormals, near overflow, across a power of two, or anywhere.
      const double across = std::ldexp(1 - std::ldexp(count, -format.bits - 2), random.below(4) - 1);
      const double starts[] = {-least * random.below(count),
                               least * std::ldexp(1, format.bits - 1),
                               std::sqrt(most),
                               most,
                               across,
                               across,
                               across,
                               random.moderate(),
                               random.moderate(),
                               -across};
      sides.push_back(floats_from(format, starts[random.below(std::size(starts))], count));
      names += fmt::format(" x{}", i);
      ranges += fmt::format(" (<= {:a} x{} {:a})", sides[i].front(), i, sides[i].back());
    }
    if (arity == 2 && random.below(3) == 0) {
      most_sum = sides[0][sides[0].size() / 2] + sides[1][sides[1].size() / 2];
      ranges += fmt::format(" (<= (+ x0 x1) {:a})", *most_sum);
    }
    text = fmt::format("(FPCore ({}) :precision {} :pre (and{}) {})", names, format.name, ranges, program.text());
    if (model.real_inputs) {
      // Each float is followed by a real that is about half way to the next.
      for (std::vector<double>& side : sides) {
        const std::vector<double> floats = std::exchange(side, {});
        for (std::size_t k = 0; k + 1 < floats.size(); k += 2)
          side.insert(side.end(),
                      {floats[k], std::lerp(floats[k], floats[k + 1], 0.5 + (random.below(3) - 1) / 1024.0)});
      }
    }
  }

  bool is_input(const std::vector<double>& point) const {
    if (!most_sum) return true;
    Wide sum(point[0]);
    mpfr_add_d(sum.value, sum.value, point[1], MPFR_RNDN);
    return mpfr_cmp_d(sum.value, *most_sum) <= 0;
  }

  struct Run {
    std::vector<double> point;
    std::optional<SmallProgram::Outcome> outcome;
  };

  std::vector<Run> run_all() {
    std::vector<Run> runs;
    for (const double x : sides[0]) {
      for (const double y : arity == 2 ? sides[1] : std::vector{0.0}) {
        std::vector point{x, y};
        point.resize(arity);
        const mpfr_rnd_t mode = model.function_ulps < 1 ? MPFR_RNDN : random.below(2) == 0 ? MPFR_RNDU : MPFR_RNDD;
        if (is_input(point)) runs.push_back({point, program.run(point, mode)});
      }
    }
    return runs;
  }

  Random random;
  FloatModel model;
  const SmallFormat& format;
  int arity;
  SmallProgram program;
  std::vector<std::vector<double>> sides;
  std::optional<double> most_sum;
  std::string text;
};

// The search takes the greatest of many bounds, which could hide a false one on a small box.
void check_boxes(Trial& trial, const FloatProgram& program, const std::vector<Trial::Run>& runs) {
  // These programs are too short to be given forms.
  detail::FloatCode formed = program.code();
  formed.last_uses = detail::last_uses_in(formed);
  detail::ErrorAnalysis analysis(program.code()), with_forms(formed);
  detail::AffineRanges ranges(program.code());
  for (int k = 0; k < 40; ++k) {
    Box box;
    for (const std::vector<double>& side : trial.sides) {
      const int last = static_cast<int>(side.size()) - 1, first = trial.random.below(last + 1);
      box.emplace_back(side[first], side[std::min(first + trial.random.below(1 << trial.random.below(8)), last)]);
    }
    const double bound = std::min(analysis.bound(box, ranges.on(box)).error, with_forms.bound(box).error);
    for (const auto& [point, outcome] : runs) {
      if (std::isinf(bound)) break;
      if (!box[0].contains(point[0]) || !box.back().contains(point.back())) continue;
      if (outcome && is_at_most(outcome->error, bound, outcome->exact)) continue;
      FAIL_CHECK(fmt::format("the bound {} fails at {}, {}", bound, point[0], point.back()));
      break;
    }
  }
}

struct Tally {
  int bounded = 0, sharp = 0, with_exception = 0;
};

void check_trial(std::uint64_t seed, const FloatModel& model, Tally& tally) {
  Trial trial(seed, model);
  CAPTURE(seed);
  CAPTURE(trial.text);
  const FloatProgram program(Input{.files = {ProblemFile(trial.text)}}, model);
  const Roundoff result = roundoff(program, {{.rel = 0.01, .max_boxes = 5000, .threads = 1}});
  const std::vector<Trial::Run> runs = trial.run_all();
  check_boxes(trial, program, runs);
  double worst = 0, worst_relative = 0, size = 0;
  for (const auto& [point, outcome] : runs) {
    if (!outcome) {
      CHECK(!result.exception_free);
      CHECK(!result.absolute.error.is_bounded());
      CHECK(!result.hazards.empty());
      ++tally.with_exception;
      return;
    }
    worst = std::max(worst, outcome->error);
    size = std::max(size, std::abs(outcome->exact));
    if (outcome->error > 1e-80 && outcome->exact != 0)
      worst_relative = std::max(worst_relative, outcome->error / std::abs(outcome->exact));
  }
  if (runs.empty()) return;
  CHECK(is_at_most(worst, result.absolute.error.hi(), size));
  CHECK(is_at_most(worst_relative, result.relative.error.hi(), size));
  if (result.absolute.witness) {
    const std::vector point{result.absolute.witness->front().lo(), result.absolute.witness->back().lo()};
    CHECK(trial.is_input(point));
    const std::optional<SmallProgram::Outcome> outcome = trial.program.run(point);
    const bool is_double = result.absolute.witness->front().is_point() && result.absolute.witness->back().is_point();
    if (is_double) CHECK(is_at_most(result.absolute.error.lo(), outcome ? outcome->error : 0));
  }
  if (!model.real_inputs && model.function_ulps < 1) {
    CHECK(is_at_most(result.absolute.error.lo(), worst));
    for (const Hazard& hazard : result.hazards) CHECK(!hazard.occurs);
  }
  tally.bounded += static_cast<int>(result.absolute.error.is_bounded());
  tally.sharp += static_cast<int>(result.absolute.error.hi() <= 4 * worst);
}

void check_trials(std::uint64_t first_seed, int count, const FloatModel& model) {
  Tally tally;
  for (int k = 0; k < count; ++k) check_trial(first_seed + k, model, tally);
  MESSAGE(count, " programs: ", tally.with_exception, " raise an exception, ", tally.bounded, " are bounded, ",
          tally.sharp, " within 4 times the worst error");
  CHECK(tally.with_exception >= count / 20);
  CHECK(tally.bounded >= (count - tally.with_exception) * 9 / 10);
  CHECK(tally.sharp >= tally.bounded * 2 / 3);
}

}  // namespace

TEST_CASE("the worst error over every input lies within the answer") {
  check_trials(0, iterations(100), {.function_ulps = 0.5});
}

TEST_CASE("the bound holds whichever way library functions round") { check_trials(1'000'000, iterations(30), {}); }

TEST_CASE("the bound holds for real inputs") {
  check_trials(2'000'000, iterations(30), {.real_inputs = true, .function_ulps = 0.5});
}

}  // namespace pincer::test
