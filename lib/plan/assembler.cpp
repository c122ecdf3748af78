// Rows, symbols and the lists of coefficients. The operations are in operations.cpp.
#include "plan/assembler.hpp"

#include <algorithm>
#include <map>

namespace pincer::detail::tape {

Assembler::Layout::~Layout() {
  for (const Term term : terms) owner.release(term);
  for (const Row row : {regularity, rows.error, rows.head}) owner.release(row);
}

Row Assembler::new_rows(bool is_head) {
  std::vector<Row>& free = is_head ? free_heads_ : free_rows_;
  if (free.empty()) {
    const std::size_t count = is_head ? head_rows : 1;
    if (program_.frame_size > UINT32_MAX - count * max_lanes) throw Error("the function is too large for a plan");
    free.push_back(program_.frame_size);
    program_.frame_size += count * max_lanes;
    row_uses_.resize(row_uses_.size() + count, {0, is_head});
  }
  const Row row = free.back();
  free.pop_back();
  return share(row);
}

Row Assembler::share(Row row) {
  ++row_uses_[row / max_lanes].holders;
  return row;
}

void Assembler::release(Row row) {
  RowUse& use = row_uses_[row / max_lanes];
  if (row >= first_free_row && --use.holders == 0) (use.is_head ? free_heads_ : free_rows_).push_back(row);
}

Assembler::Term Assembler::new_term(Symbol symbol, Row row) {
  ++symbols_[symbol].holders;
  return {symbol, row};
}

void Assembler::release(Term term) {
  --symbols_[term.symbol].holders;
  release(term.row);
}

Assembler::Symbol Assembler::new_symbol(std::uint32_t variable) {
  symbols_.push_back({variable});
  return symbols_.size() - 1;
}

Assembler::Value Assembler::begin(Step& step) {
  Value z = std::make_shared<Layout>(*this);
  step.z = z->rows = {new_rows(true), new_row()};
  step.first_row = program_.rows.size();
  return z;
}

// A value with a new coefficient for each symbol of x or y, of the regularity of both. No row is handed out between
// dropping the operands and emitting the step, which would write it while it still reads them.
Assembler::Value Assembler::combine(Step& step, Value x, Value y) {
  if (!y) y = std::make_shared<Layout>(*this);
  const Value regular = std::make_shared<Layout>(*this);
  if (step.kind != Step::Kind::select) {
    weaken(*regular, x->regularity);
    weaken(*regular, y->regularity);
  }
  Value z = begin(step);
  z->regularity = share(regular->regularity);
  step.x = x->rows;
  step.y = y->rows;
  z->forks = std::max(x->forks, y->forks);
  std::vector<Row> only_y;
  std::vector<Row> shared;
  auto u = x->terms.begin();
  auto v = y->terms.begin();
  z->terms.reserve(x->terms.size() + y->terms.size());
  while (u != x->terms.end() || v != y->terms.end()) {
    const bool in_x = u != x->terms.end() && (v == y->terms.end() || u->symbol <= v->symbol);
    const bool in_y = v != y->terms.end() && (u == x->terms.end() || v->symbol <= u->symbol);
    z->terms.push_back(new_term(in_x ? u->symbol : v->symbol, new_row()));
    std::vector<Row>& list = in_x && in_y ? shared : in_x ? program_.rows : only_y;
    ++(in_x && in_y ? step.shared : in_x ? step.only_x : step.only_y);
    if (in_x) list.push_back(u++->row);
    if (in_y) list.push_back(v++->row);
    list.push_back(z->terms.back().row);
  }
  program_.rows.insert(program_.rows.end(), only_y.begin(), only_y.end());
  program_.rows.insert(program_.rows.end(), shared.begin(), shared.end());
  x.reset();
  y.reset();
  retire(step, *z, most_errors_);
  return z;
}

// A value with the coefficient rows and the regularity of x.
Assembler::Value Assembler::alias(Step& step, Value x, std::size_t most_errors) {
  Value z = begin(step);
  step.x = x->rows;
  z->regularity = share(x->regularity);
  if (step.kind == Step::Kind::measure) {
    step.only_x = x->terms.size();
    for (const Term term : x->terms) program_.rows.push_back(term.row);
  } else {
    z->forks = x->forks;
  }
  for (const Term term : x->terms) z->terms.push_back(new_term(term.symbol, share(term.row)));
  x.reset();
  retire(step, *z, most_errors);
  return z;
}

// An error symbol that no other value holds can never cancel, so it loses nothing by going into the error.
void Assembler::retire(Step& step, Layout& z, std::size_t most_errors) {
  std::size_t errors = std::count_if(z.terms.begin(), z.terms.end(),
                                     [this](Term term) { return is_error(term) && symbols_[term.symbol].holders > 1; });
  // A result and its form with shared errors must have the same range symbols, so the last steps drop none.
  const bool is_too_dense = step.kind != Step::Kind::retire && program_.rows.size() > max_dense_rows &&
                            z.terms.size() > 2 * max_error_symbols;
  step.first_retired = program_.rows.size();
  std::erase_if(z.terms, [&](Term term) {
    if (!is_too_dense && (!is_error(term) || (symbols_[term.symbol].holders > 1 && errors-- <= most_errors)))
      return false;
    program_.rows.push_back(term.row);
    ++step.retired;
    z.error_is_rounding = false;
    release(term);
    return true;
  });
}

void Assembler::weaken(Layout& z, Row regularity) {
  if (regularity == smooth_row || regularity == z.regularity) return;
  if (z.regularity == smooth_row) {
    z.regularity = share(regularity);
    return;
  }
  Step step{.kind = Step::Kind::least, .other = {new_row(), z.regularity, regularity}};
  emit(step);
  release(std::exchange(z.regularity, step.other[0]));
}

// For a step that writes a regularity of its own to other[0].
void Assembler::emit_with_regularity(Step& step, Layout& z) {
  emit(step);
  weaken(z, step.other[0]);
  release(step.other[0]);
}

void Assembler::name_error(const Value& value) {
  if (value->error_is_rounding) return;
  value->terms.push_back(new_term(new_symbol(SymbolUse::error), std::exchange(value->rows.error, zero_row)));
  value->error_is_rounding = true;
}

// A fork is a value that is used more than once. Rounding errors, and the slack in a radius, cannot cancel: down a
// chain of forks they would grow as intervals do. So every few forks the radius is added up again, and even an error
// that is only rounding gets a symbol.
Assembler::Value Assembler::fork(Value value) {
  constexpr int max_forks = 4;
  if (++value->forks > max_forks) {
    Step step{.kind = Step::Kind::measure};
    value = alias(step, std::move(value), most_errors_);
    emit(step);
  }
  name_error(value);
  return value;
}

// x with at most this many error symbols, and with none that it alone holds.
Assembler::Value Assembler::retired(Value x, std::size_t most_errors) {
  if (std::none_of(x->terms.begin(), x->terms.end(), [this](Term term) { return is_error(term); })) return x;
  Step step{.kind = Step::Kind::retire};
  Value z = alias(step, std::move(x), most_errors);
  emit(step);
  return z;
}

Result Assembler::result(Value value) {
  value = retired(std::move(value), 0);
  const Rows& rows = value->rows;
  Result result;
  result.rows = {share(rows.head), share(rows.error)};
  result.regularity = share(value->regularity);
  result.private_error = rows.error;
  std::vector<std::pair<std::uint32_t, Row>> terms;
  terms.reserve(value->terms.size());
  for (const Term term : value->terms) terms.emplace_back(symbols_[term.symbol].variable, share(term.row));
  std::sort(terms.begin(), terms.end());
  for (const auto& [variable, row] : terms) {
    result.variables.push_back(variable);
    result.coefficients.push_back(row);
  }
  return result;
}

std::vector<Result> Assembler::correlated_results(std::vector<Value> values) {
  std::map<Symbol, std::uint32_t> numbers;
  for (Value& value : values) {
    value = retired(std::move(value), max_error_symbols);
    for (const Term term : value->terms) {
      if (is_error(term)) numbers.try_emplace(term.symbol);
    }
  }
  for (auto& entry : numbers) entry.second = program_.error_symbols++;
  std::vector<Result> results;
  for (const Value& value : values) {
    Result& kept = results.emplace_back(result(value));
    kept.private_error = share(value->rows.error);
    for (const Term term : value->terms) {
      if (!is_error(term)) continue;
      kept.error_symbols.push_back(numbers[term.symbol]);
      kept.error_coefficients.push_back(share(term.row));
    }
  }
  return results;
}

}  // namespace pincer::detail::tape
