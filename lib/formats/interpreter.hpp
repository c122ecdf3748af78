// From the syntax of formulas and of Minibex to terms.
#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/array.hpp"
#include "formats/parser.hpp"

namespace pincer::detail {

/// A function that a Minibex file or a `let` defines.
struct UserFunction {
  struct Argument {
    std::string name;
    Dimensions shape;
  };
  struct Assignment {
    std::string name;
    Syntax value;
  };
  std::vector<Argument> arguments{};
  std::vector<Assignment> assignments{};
  Syntax result{};
  const Source* source = nullptr;  ///< Of its formulas, if that is not the text of its calls.
  double least_steps = 0;          ///< That a call takes.
  bool is_running = false;
};

/// What a name means unless it is declared.
bool names_pi(std::string_view name);
bool names_infinity(std::string_view name);

/// Whether it is a comparison, or is made of them by `and`, `or` or `not`.
bool is_condition(const Syntax& syntax);

class Interpreter {
 public:
  Interpreter(Terms& terms, Dialect dialect) : terms_(terms), dialect_(dialect) {}

  /// These two fail if the name is taken.
  void define(const std::string& name, Array value, Offset at);
  void define(const std::string& name, UserFunction function, Offset at);
  bool is_defined(const std::string& name) const { return find(name) != nullptr; }

  /// What becomes of names that are not defined.
  struct Naming {
    bool declares = false;    ///< They become variables,
    bool declares_e = false;  ///< `e` too,
    bool declares_i = false;  ///< and `i` and `j`.
    /// All that the problem mentions. None of them can be a suffix.
    std::unordered_set<std::string> mentioned{};
  };
  Naming naming;

  Array value(const Syntax& syntax);
  NodeId scalar(const Syntax& syntax);
  long integer(const Syntax& syntax);
  /// From an interval, a tolerance or a single value. `owner` names it in messages.
  Bounds bounds(const Syntax& range, std::string_view owner);
  /// An end of a range, which may be infinite.
  RangeEnd end(const Syntax& syntax, bool is_upper);
  /// Adds the constraints that a condition states, or a loop of them.
  void require(const Syntax& syntax);
  /// A new parameter with the range of an unnamed one.
  NodeId named_parameter(NodeId unnamed, std::string name);

  /// What has been read in a way that its writer may not expect.
  struct Surprises {
    bool has_euler_number = false, has_unknown_e = false;
    bool has_tolerance_as_arithmetic = false;
  };
  const Surprises& surprises() const { return surprises_; }

 private:
  using Scope = std::unordered_map<std::string, Array>;

  const Array* find(const std::string& name) const;
  void require_new(const std::string& name, Offset at) const;
  [[gnu::noinline]] Array undefined(const Syntax& name);
  bool is_euler_number(const Syntax& syntax) const;
  [[gnu::noinline]] Array bracketed(const Syntax& syntax);
  [[gnu::noinline]] Array suffixed(const Syntax& syntax);
  Array exact_value(const Syntax& syntax);
  Array real(const Syntax& syntax);
  Array chain(const Syntax& syntax);
  Array power(const Syntax& syntax);
  Array sum(const Syntax& syntax);
  Array matrix_operation(const Syntax& syntax);
  Array indexed(const Array& whole, std::span<const Syntax> indices, long first);
  NodeId unknown_in(const Syntax& interval);
  std::array<RangeEnd, 2> ends(const Syntax& range);
  void membership(const Array& left, const Syntax& set, const std::function<void(NodeId, Symbol, NodeId)>& each);
  bool assigns_or_declares(const Syntax& syntax);
  Proposition condition(const Syntax& syntax);
  void compare(const Syntax& syntax, const std::function<void(NodeId, Symbol, NodeId)>& each);

  // In rounded_reading.cpp.
  [[gnu::noinline]] Array rounded_value(const Syntax& syntax);
  Array rounded(const Array& exact, Symbol operation, Offset at);

  // In calls.cpp.
  Array call(const Syntax& syntax);
  Array call_operation(Op op, const Syntax& syntax);
  NodeId call_with_order(Op op, const Syntax& syntax);
  Array call_derivative(const Syntax& syntax);
  [[gnu::noinline]] Array call_other(const Syntax& syntax);
  NodeId call_conditional(const Syntax& syntax);
  Array call_user_function(UserFunction& function, const Syntax& syntax);
  [[noreturn]] void refuse_call(const Syntax& syntax) const;

  // In loops.cpp.
  struct Count {
    std::unordered_set<std::string_view> unknown;
    std::unordered_map<const Syntax*, bool> is_triangular{};
  };
  void for_each_index(const std::string& index, long from, long to, const std::function<bool(long)>& body);
  void repeat(const Syntax& loop, const std::function<void()>& body);
  double least_steps(std::span<const Syntax* const> formulas, std::unordered_set<std::string_view> unknown);
  double count_steps(const Syntax& syntax, Count& count);
  double count_loop(const Syntax& loop, Count& count);
  std::optional<long> known_limit(const Syntax& limit, const Count& count);

  Terms& terms_;
  Dialect dialect_;
  Scope globals_, locals_;
  std::unordered_map<std::string, UserFunction> functions_;
  std::unordered_set<std::string> temporaries_;  // The names that are defined among Minibex constraints.
  Surprises surprises_;
  std::unordered_map<NodeId, std::array<RangeEnd, 2>> ends_of_parameters_;
  int depth_ = 0, bracket_depth_ = 0, loop_depth_ = 0;
  std::size_t variable_loops_ = 0;  // How many loops have been run whose limits mention an index or an argument.
  double repeats_ = 1;              // The product of the lengths of the loops being run.
};

}  // namespace pincer::detail
