// Each step of a Program as passes over the vectors of a block. A pass reads few rows and has, for the commonest steps,
// no inner loop, so that its offsets and constants stay in registers. Compiled once for each target.
#if defined(PINCER_PLAN_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PINCER_PLAN_PASSES_INL
#undef PINCER_PLAN_PASSES_INL
#else
#define PINCER_PLAN_PASSES_INL
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "interval/access.hpp"
#include "linearise/linearise.hpp"
#include "plan/planes-inl.hpp"
#include "plan/replay.hpp"
#include "rounding/environment.hpp"

HWY_BEFORE_NAMESPACE();
namespace pincer::detail::tape::HWY_NAMESPACE::upward {

/// The boxes of a block, the last of them repeated up to whole rows, and its vectors by their first lanes in the
/// frames.
struct Block {
  std::size_t count, vectors;
  const Interval* boxes[block_size];
  double* bases[block_size / lane_count];
};

/// A number for each box of a block.
struct alignas(64) Column {
  double lanes[block_size];
  double* at(std::size_t vector) { return lanes + vector * lane_count; }
};

/// Two vectors take a light pass together where a row has that many.
constexpr bool has_twins = lane_count < max_lanes;

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name of a parameter.
#define PINCER_AT(at) [&](auto at) HWY_ATTR __attribute__((always_inline))

/// A block of one vector needs no loops. Any other has an even number of them if there are twins.
template <bool is_one_vector>
class Passes {
 public:
  HWY_INLINE Passes(const Program& program, const Block& block)
      : block_(block), first_(block.bases[0]), summands_(program.summands.data()), rows_(program.rows.data()) {}

  HWY_NOINLINE void run(std::span<const Step> steps) const {
    for (const Step& step : steps) take(step);
  }

 private:
  HWY_INLINE void take(const Step& step) const {
    using Kind = Step::Kind;
    switch (step.kind) {
      case Kind::variable: return variable(step);
      case Kind::constant:
        return heavy(
            step, PINCER_AT(lanes) { lanes.constant(summands_[step.index].factor); });
      case Kind::shift: shift(step); break;
      case Kind::sum: sum(step); break;
      case Kind::product: product<false>(step); break;
      case Kind::shifted_product: product<true>(step); break;
      case Kind::square: square<false>(step); break;
      case Kind::shifted_square: square<true>(step); break;
      case Kind::function: function(step); break;
      case Kind::min:
      case Kind::max:
        heavy(
            step, PINCER_AT(lanes) { lanes.extremum(step.kind == Kind::max); });
        break;
      case Kind::select:
        heavy(
            step, PINCER_AT(lanes) { lanes.select(); });
        break;
      case Kind::residual:
        heavy(
            step, PINCER_AT(lanes) { lanes.residual(); });
        break;
      case Kind::quotient:
        heavy(
            step, PINCER_AT(lanes) { lanes.quotient(); });
        break;
      case Kind::retire:
        light(
            step, 0, PINCER_AT(lanes) { lanes.copy(); });
        break;
      case Kind::measure:
        light(
            step, 0, PINCER_AT(lanes) { lanes.measure(); });
        break;
      case Kind::least:
        return each_light(PINCER_AT(at) { at.put(step.other[0], Min(at[step.other[1]], at[step.other[2]])); });
    }
    if (step.retired == 0) return;
    const std::span<const Row> retired(rows_ + step.first_retired, step.retired);
    light(
        step, 0, PINCER_AT(lanes) { lanes.retire(retired); });
  }

  HWY_INLINE std::size_t vectors() const { return is_one_vector ? 1 : block_.vectors; }
  HWY_INLINE double* base(std::size_t vector) const { return is_one_vector ? first_ : block_.bases[vector]; }

  template <class Number>
  HWY_INLINE void each(auto body) const {
    if (is_one_vector) return body(Place<Number>{first_});
    double* const* base = block_.bases;
    double* const* const end = base + block_.vectors;
    do {
      body(Place<Number>{*base});
    } while ((base += sizeof(Number) / sizeof(Vector)) != end);
  }

  using Light = std::conditional_t<has_twins && !is_one_vector, Twin, Vector>;
  HWY_INLINE void each_light(auto body) const { each<Light>(body); }

  template <class Number>
  HWY_INLINE void pass(const Step& step, std::uint32_t longest_sum, auto body) const {
    const Reading reading(step, rows_ + step.first_row, longest_sum);
    each<Number>(PINCER_AT(at) { body(Lanes<Number>(at, reading)); });
  }
  HWY_INLINE void light(const Step& step, std::uint32_t longest_sum, auto body) const {
    pass<Light>(step, longest_sum, body);
  }
  HWY_NOINLINE void heavy(const Step& step, auto body) const {
    const Reading reading(step, rows_ + step.first_row, step.shared);
    each<Vector>(PINCER_AT(at) { body(PlaneLanes(at, reading)); });
  }

  // A local copy of a list whose length is known.
  template <std::size_t count, class Item>
  static HWY_INLINE void with_copy(const Item* first, auto body) {
    [&]<std::size_t... k>(std::index_sequence<k...>) HWY_ATTR __attribute__((always_inline)) {
      const std::array<Item, count> copy{first[k]...};
      body(std::span(copy));
    }
    (std::make_index_sequence<count>());
  }

  HWY_NOINLINE void variable(const Step& step) const {
    const Reading reading(step, nullptr, 0);
    const Row coefficient = step.other[0];
    const std::size_t side = step.index;
    for (std::size_t v = 0, end = vectors(); v < end; ++v) {
      Vector lo, hi;
      load_ends(block_.boxes + v * lane_count, side, lo, hi);
      Lanes<Vector>({base(v)}, reading).variable(coefficient, lo, hi);
    }
  }

  HWY_NOINLINE void shift(const Step& step) const {
    const Factor k = summands_[step.index].factor;
    light(
        step, 0, PINCER_AT(lanes) { lanes.shift(k); });
  }

  HWY_NOINLINE void sum(const Step& step) const {
    const Summand* const summands = summands_ + step.index;
    const Row* rows = rows_ + step.first_row;
    for (std::uint32_t n = step.only_x; n > 0; --n, rows += 3) {
      const Vector factor = all(summands[rows[0]].factor.mid);
      const Row from = rows[1], to = rows[2];
      each_light(PINCER_AT(at) { at.put(to, factor * at[from]); });
    }
    for (std::uint32_t n = 0; n < step.shared; ++n) {
      const Row target = rows[0], count = rows[1];
      const auto term = [=](std::size_t k) HWY_ATTR {
        return Share{summands[rows[2 + 2 * k]].factor.mid, rows[3 + 2 * k]};
      };
      if (count == 2) {
        const Share first = term(0), second = term(1);
        const auto known = [&](std::size_t k) HWY_ATTR { return k == 0 ? first : second; };
        light(
            step, 0, PINCER_AT(lanes) { lanes.share(target, 2, known, n == 0); });
      } else {
        light(
            step, 0, PINCER_AT(lanes) { lanes.share(target, count, term, n == 0); });
      }
      rows += 2 + 2 * count;
    }
    const bool has_shared = step.shared > 0;
    const auto is_exact = [&](std::size_t k) { return summands[k].kind == Summand::Kind::exact; };
    if (step.only_y == 1 && is_exact(0)) {
      with_copy<1>(
          summands, PINCER_AT(copy) {
            light(
                step, 1, PINCER_AT(lanes) { lanes.template sum<true>(copy, false); });
          });
    } else if (step.only_y == 2 && is_exact(0) && is_exact(1)) {
      with_copy<2>(
          summands, PINCER_AT(copy) {
            pass<Vector>(
                step, 2, PINCER_AT(lanes) { lanes.template sum<true>(copy, has_shared); });
          });
    } else {
      const std::span all_summands(summands, step.only_y);
      light(
          step, step.only_y, PINCER_AT(lanes) { lanes.template sum<false>(all_summands, has_shared); });
    }
  }

  // Multiplies coefficients by the centre of the other operand, and returns the end of their rows.
  template <bool is_shifted>
  HWY_INLINE const Row* scale(const Row* rows, std::uint32_t count, Row head, double shift) const {
    if (count == 0) return rows;
    const Row* const end = rows + std::size_t{2} * count;
    each_light(PINCER_AT(at) {
      const Light centre = is_shifted ? at[head + centre_row] + all(shift) : at[head + centre_row];
      const Row* pair = rows;
      do {
        at.put(pair[1], centre * at[pair[0]]);
      } while ((pair += 2) != end);
    });
    return end;
  }

  template <bool is_shifted>
  HWY_NOINLINE void product(const Step& step) const {
    const Factor shifts = is_shifted ? summands_[step.index].factor : Factor();
    const Row* shared = scale<is_shifted>(rows_ + step.first_row, step.only_x, step.y.head, shifts.hi);
    shared = scale<is_shifted>(shared, step.only_y, step.x.head, shifts.lo);
    const auto multiply = PINCER_AT(rows) {
      pass<Vector>(
          step, step.shared, PINCER_AT(lanes) { lanes.template product<is_shifted>(rows, shifts); });
    };
    if (step.shared == 0) return multiply(std::span<const Row, 0>());
    if (step.shared == 1) return with_copy<3>(shared, multiply);
    multiply(std::span(shared, std::size_t{3} * step.shared));
  }

  template <bool is_shifted>
  HWY_NOINLINE void square(const Step& step) const {
    const double shift = is_shifted ? summands_[step.index].factor.lo : 0;
    const Row* const pairs = rows_ + step.first_row;
    const auto multiply = PINCER_AT(rows) {
      pass<Vector>(
          step, 0, PINCER_AT(lanes) { lanes.template square<is_shifted>(rows, shift); });
    };
    if (step.only_x == 1) return with_copy<2>(pairs, multiply);
    multiply(std::span(pairs, std::size_t{2} * step.only_x));
  }

  // Ends that have crossed belong to a value that is defined nowhere, for which any interval will do.
  HWY_INLINE void unpack(Row head, Column& lo, Column& hi) const {
    for (std::size_t v = 0; v < vectors() || v * lane_count % max_lanes != 0; ++v) {
      const Place<Vector> x{base(std::min(v, vectors() - 1)) + head};
      const Vector least = negated(x[below_row]);
      store(least, lo.at(v));
      store(Max(least, x[above_row]), hi.at(v));
    }
  }

  HWY_NOINLINE void function(const Step& step) const {
    const bool is_binary = operand_count(step.op) == 2;
    Column x_lo, x_hi, y_lo, y_hi, slope_x, slope_y, offset, error, lo, hi, regularity;
    unpack(step.x.head, x_lo, x_hi);
    if (is_binary) unpack(step.y.head, y_lo, y_hi);
    const Operation f{step.op, static_cast<int>(step.index)};
    run_under(standard_control, [&]() HWY_ATTR {
      if (is_one_vector && block_.count == 1) {
        const Line line = linearise(f, Slope::chebyshev, unchecked(x_lo.lanes[0], x_hi.lanes[0]),
                                    is_binary ? unchecked(y_lo.lanes[0], y_hi.lanes[0]) : Interval());
        store(all(line.slope_a), slope_x.lanes);
        store(all(line.slope_b), slope_y.lanes);
        store(all(line.offset), offset.lanes);
        store(all(line.error), error.lanes);
        store(all(line.lo), lo.lanes);
        store(all(line.hi), hi.lanes);
        return store(level(line.regularity), regularity.lanes);
      }
      linearise(f, Slope::chebyshev, block_.count,
                {x_lo.lanes, x_hi.lanes, is_binary ? y_lo.lanes : nullptr, is_binary ? y_hi.lanes : nullptr},
                {slope_x.lanes, slope_y.lanes, offset.lanes, error.lanes, lo.lanes, hi.lanes, regularity.lanes});
    });
    const Reading reading(step, rows_ + step.first_row, step.shared);
    for (std::size_t v = 0, end = vectors(); v < end; ++v) {
      const PlaneLanes lanes({base(v)}, reading);
      store(load(regularity.at(v)), base(v) + step.other[0]);
      const PlaneLanes::Ends range{negated(load(lo.at(v))), load(hi.at(v))};
      if (is_binary) {
        lanes.plane({load(slope_x.at(v)), load(slope_y.at(v)), load(offset.at(v)), load(error.at(v))}, range);
      } else {
        lanes.plane<false>({load(slope_x.at(v)), zero(), load(offset.at(v)), load(error.at(v))}, range);
      }
    }
  }

  const Block& block_;
  double* first_;
  const Summand* summands_;
  const Row* rows_;
};

#undef PINCER_AT

}  // namespace pincer::detail::tape::HWY_NAMESPACE::upward
HWY_AFTER_NAMESPACE();

#endif
