// The steps that each operation takes.
#include <algorithm>
#include <cmath>

#include "plan/assembler.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::tape {
namespace {

using Kind = Step::Kind;

Factor factor_of(Interval constant, double lo, double hi) {
  return {constant.is_bounded() ? constant.mid() : 0, constant.radius(), lo, hi};
}

Summand summand_of(const Assembler::Addend& addend) {
  const Interval constant = addend.constant;
  if (!addend.value) return {.rows = {}, .factor = factor_of(constant, -constant.lo(), constant.hi())};
  const Interval factor = addend.divides ? 1 / constant : constant;
  const Interval size = abs(factor.is_point() ? factor : constant);
  const Summand::Kind inexact = addend.divides ? Summand::Kind::divided : Summand::Kind::inexact;
  Summand summand{.kind = factor.is_point() ? Summand::Kind::exact : inexact,
                  .rows = addend.value->rows,
                  .factor = factor_of(factor, size.lo(), size.hi())};
  if (constant.hi() < 0) std::swap(summand.below, summand.above);
  return summand;
}

bool is_nearly_point(Interval x) { return x.is_bounded() && x.width() <= 0x1p-44 * x.magnitude(); }

}  // namespace

Assembler::Value Assembler::variable(std::uint32_t index) {
  Step step{.kind = Kind::variable, .index = index};
  Value z = begin(step);
  step.other[0] = new_row();
  z->terms.push_back(new_term(new_symbol(index), step.other[0]));
  z->error_is_rounding = true;
  emit(step);
  return z;
}

Assembler::Value Assembler::constant(Interval value) {
  Step step{.kind = Kind::constant, .index = static_cast<std::uint32_t>(program_.summands.size())};
  program_.summands.push_back(summand_of({nullptr, value}));
  Value z = begin(step);
  z->error_is_rounding = is_nearly_point(value);
  emit(step);
  return z;
}

// The longest addend that is taken as it is lends its rows, and if this is its last use, its list: then the cost is
// that of the other addends, however long the sum has grown.
void Assembler::add_terms(Step& step, std::vector<Addend>& addends, Layout& z, std::vector<Symbol>& touched) {
  struct Share {
    Symbol symbol;
    std::uint32_t summand;
    Row row;
  };
  const auto is_plain = [&](std::size_t i) { return addends[i].constant == Interval(1); };
  std::size_t base = addends.size();
  for (std::size_t i = 0, longest = 0; i < addends.size(); ++i) {
    if (addends[i].value && is_plain(i) && addends[i].value->terms.size() > longest) {
      longest = addends[base = i].value->terms.size();
    }
  }
  std::vector<Share> shares;
  for (std::uint32_t i = 0; i < addends.size(); ++i) {
    const Value& value = addends[i].value;
    if (i == base && value.use_count() == 1) {
      z.terms.swap(value->terms);
    } else if (i == base) {
      for (const Term term : value->terms) z.terms.push_back(new_term(term.symbol, share(term.row)));
    } else if (value) {
      for (const Term term : value->terms) shares.push_back({term.symbol, i, term.row});
    }
  }
  std::stable_sort(shares.begin(), shares.end(), [](Share a, Share b) { return a.symbol < b.symbol; });

  std::vector<Row> shared;
  std::vector<Row> replaced;
  for (auto first = shares.begin(), last = first; first != shares.end(); first = last) {
    const Symbol symbol = first->symbol;
    touched.push_back(symbol);
    while (last != shares.end() && last->symbol == symbol) ++last;
    const auto place = std::partition_point(z.terms.begin(), z.terms.end(), [=](Term t) { return t.symbol < symbol; });
    const bool in_base = place != z.terms.end() && place->symbol == symbol;
    const auto count = static_cast<Row>(last - first + (in_base ? 1 : 0));
    const Row row = count == 1 && is_plain(first->summand) ? share(first->row) : new_row();
    if (count > 1) {
      ++step.shared;
      shared.insert(shared.end(), {row, count});
      if (in_base) shared.insert(shared.end(), {static_cast<Row>(base), place->row});
      for (auto each = first; each != last; ++each) shared.insert(shared.end(), {each->summand, each->row});
    } else if (!is_plain(first->summand)) {
      ++step.only_x;
      program_.rows.insert(program_.rows.end(), {first->summand, first->row, row});
    }
    if (in_base) {
      replaced.push_back(std::exchange(place->row, row));
    } else {
      z.terms.insert(place, new_term(symbol, row));
    }
  }
  program_.rows.insert(program_.rows.end(), shared.begin(), shared.end());
  for (const Row row : replaced) release(row);
}

Assembler::Value Assembler::sum(std::vector<Addend> addends) {
  const Value regular = std::make_shared<Layout>(*this);
  for (const Addend& addend : addends) {
    if (addend.value) weaken(*regular, addend.value->regularity);
  }
  Step step{.kind = Kind::sum,
            .index = static_cast<std::uint32_t>(program_.summands.size()),
            .only_y = static_cast<std::uint32_t>(addends.size())};
  Value z = begin(step);
  z->regularity = share(regular->regularity);
  z->error_is_rounding = true;
  for (const Addend& addend : addends) {
    program_.summands.push_back(summand_of(addend));
    if (addend.value) z->forks = std::max(z->forks, addend.value->forks);
    z->error_is_rounding &= is_nearly_point(addend.constant) && (!addend.value || addend.value->error_is_rounding);
  }
  if (addends.size() == 2) {
    const std::size_t first = addends[0].value ? 0 : 1;
    if (addends[first].value && addends[first].constant == Interval(1) && !addends[1 - first].value) {
      step.kind = Kind::shift;
      step.x = addends[first].value->rows;
      step.index += 1 - first;
    }
  }
  std::vector<Symbol> touched;
  add_terms(step, addends, *z, touched);
  addends.clear();
  // Looking through the whole of a long sum at each of its steps would take quadratic time.
  if (z->terms.size() <= 4 * touched.size() + 2 * max_error_symbols) retire(step, *z, most_errors_);
  emit(step);
  return z;
}

Step Assembler::step_with_shifts(Step::Kind plain, Step::Kind shifted, std::array<double, 2> shifts) {
  if (shifts[0] == 0 && shifts[1] == 0) return {.kind = plain};
  program_.summands.push_back({.rows = {}, .factor = {.lo = shifts[0], .hi = shifts[1]}});
  return {.kind = shifted, .index = static_cast<std::uint32_t>(program_.summands.size() - 1)};
}

Assembler::Value Assembler::product(Value x, Value y, std::array<double, 2> shifts) {
  Step step = step_with_shifts(Kind::product, Kind::shifted_product, shifts);
  Value z = combine(step, std::move(x), std::move(y));
  emit(step);
  return z;
}

Assembler::Value Assembler::square(Value x, double shift) {
  Step step = step_with_shifts(Kind::square, Kind::shifted_square, {shift, 0});
  Value z = combine(step, std::move(x), nullptr);
  emit(step);
  return z;
}

// x/y = q + (x - q·y)·(1/y) for any q, in which shared symbols cancel. A constant over y needs no q.
Assembler::Value Assembler::quotient(Value x, Value y) {
  Step step{.kind = Kind::quotient, .y = y->rows, .other = {zero_row, share(x->rows.head)}};
  share(step.y.head);
  if (!x->terms.empty()) {
    name_error(y);
    Step residual{.kind = Kind::residual, .other = {step.other[0] = new_row()}};
    x = combine(residual, std::move(x), y);
    emit(residual);
  }
  Value reciprocal = function({Op::recip}, std::move(y));
  Value z = alias(step, product(std::move(x), std::move(reciprocal)), most_errors_);
  emit(step);
  for (const Row row : {step.other[0], step.other[1], step.y.head}) release(row);
  return z;
}

Assembler::Value Assembler::function(Operation f, Value x, Value y) {
  Step step{.kind = Kind::function, .op = f.op, .other = {new_row()}, .index = static_cast<std::uint32_t>(f.exponent)};
  Value z = combine(step, std::move(x), std::move(y));
  if (regularity(f, Interval::entire(), Interval::entire()) == Regularity::smooth) {
    emit(step);
    release(step.other[0]);
  } else {
    emit_with_regularity(step, *z);
  }
  return z;
}

Assembler::Value Assembler::extremum(Op op, Value x, Value y) {
  name_error(x);
  name_error(y);
  Value difference = sum({{x}, {y, -1}});
  Step step{.kind = op == Op::min ? Kind::min : Kind::max, .other = {new_row(), share(difference->rows.head)}};
  difference.reset();
  Value z = combine(step, std::move(x), std::move(y));
  emit_with_regularity(step, *z);
  release(step.other[1]);
  return z;
}

Assembler::Value Assembler::select(Value condition, Value then, Value otherwise) {
  Step step{.kind = Kind::select, .other = {new_row(), condition->rows.head}};
  program_.rows.insert(program_.rows.end(), {condition->regularity, then->regularity, otherwise->regularity});
  Value z = combine(step, std::move(then), std::move(otherwise));
  emit_with_regularity(step, *z);
  condition.reset();
  return z;
}

}  // namespace pincer::detail::tape
