// Emits the steps of a Program. It hands out rows and symbols, and takes them back when the last value that holds them
// is dropped; so operands are passed by value, and moved in at their last use.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "plan/program.hpp"

namespace pincer::detail::tape {

class Assembler {
 public:
  struct Layout;
  using Value = std::shared_ptr<Layout>;

  /// value·constant, value/constant, or without a value the constant. With a value, the constant and its reciprocal
  /// are bounded.
  struct Addend {
    Value value;
    Interval constant = 1;
    bool divides = false;
  };

  /// A form keeps up to so many error symbols, and its oldest go into its error. So a long iteration costs a constant a
  /// step.
  static constexpr std::size_t few_error_symbols = 4, max_error_symbols = 128;

  /// The program outlives the assembler, and that outlives its values.
  Assembler(Program& program, std::size_t error_symbols) : program_(program), most_errors_(error_symbols) {}

  Value variable(std::uint32_t index);
  Value constant(Interval value);
  /// Added in this order. The constants are bounded.
  Value sum(std::vector<Addend> addends);
  /// (x + shifts[0])·(y + shifts[1]), where the shifts are below 2^900 in size.
  Value product(Value x, Value y, std::array<double, 2> shifts = {});
  /// (x + shift)², likewise.
  Value square(Value x, double shift);
  Value quotient(Value x, Value y);
  /// `y` is null for one operand.
  Value function(Operation f, Value x, Value y = nullptr);
  Value extremum(Op op, Value x, Value y);
  Value select(Value condition, Value then, Value otherwise);

  /// Prepares a value to be used more than once.
  Value fork(Value value);
  /// Keeps the rows of a value to the end.
  Result result(Value value);
  /// The same for several values, which keep the error symbols that two or more of them hold.
  std::vector<Result> correlated_results(std::vector<Value> values);

 private:
  // Past this limit all symbols of large forms go into the error, so that no program takes more than some hundred
  // megabytes for dense coefficients.
  static constexpr std::size_t max_dense_rows = 30'000'000;

  using Symbol = std::uint32_t;
  struct Term {
    Symbol symbol;
    Row row;
  };
  struct SymbolUse {
    static constexpr std::uint32_t error = UINT32_MAX;
    std::uint32_t variable;     // Or `error`.
    std::uint32_t holders = 0;  // Live values.
  };
  struct RowUse {
    std::uint32_t holders;
    bool is_head;
  };

  Row new_rows(bool is_head);
  Row new_row() { return new_rows(false); }
  Row share(Row row);
  void release(Row row);
  Term new_term(Symbol symbol, Row row);
  void release(Term term);
  Symbol new_symbol(std::uint32_t variable);
  bool is_error(Term term) const { return symbols_[term.symbol].variable == SymbolUse::error; }

  /// Gives the error of a value a symbol, unless it is only rounding.
  void name_error(const Value& value);
  Step step_with_shifts(Step::Kind plain, Step::Kind shifted, std::array<double, 2> shifts);
  Value begin(Step& step);
  Value combine(Step& step, Value x, Value y);
  Value alias(Step& step, Value x, std::size_t most_errors);
  Value retired(Value x, std::size_t most_errors);
  void add_terms(Step& step, std::vector<Addend>& addends, Layout& z, std::vector<Symbol>& touched);
  void retire(Step& step, Layout& z, std::size_t most_errors);
  void emit(const Step& step) { program_.steps.push_back(step); }
  void weaken(Layout& z, Row regularity);
  void emit_with_regularity(Step& step, Layout& z);

  Program& program_;
  std::size_t most_errors_;
  std::vector<RowUse> row_uses_ = std::vector<RowUse>(first_free_row / max_lanes);
  std::vector<Row> free_rows_, free_heads_;
  std::vector<SymbolUse> symbols_;
};

struct Assembler::Layout {
  explicit Layout(Assembler& assembler) : owner(assembler) {}
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  ~Layout();

  Assembler& owner;
  Rows rows;
  Row regularity = smooth_row;
  std::vector<Term> terms;  // By symbol.
  bool error_is_rounding = false;
  int forks = 0;  // The most on any path since the radius was measured.
};

}  // namespace pincer::detail::tape
