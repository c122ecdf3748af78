// A formula as floating point evaluates it. Each rounded value is a new variable of the graph, which a table ties to
// the value before rounding. Between those variables the graph is exact, so the builder's rewriting does no harm.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "formats/terms.hpp"
#include "pincer/read.hpp"
#include "rounding/float_format.hpp"

namespace pincer::detail {

enum class Accuracy : std::uint8_t {
  exact,    ///< Not rounded.
  input,    ///< An input, which is either in the format or rounded to nearest.
  nearest,  ///< Correctly rounded.
  library,  ///< Within some ulps.
};

/// That of the operation or function of this name, in lower case.
Accuracy accuracy_of(std::string_view name);

/// Where operations are written. A loop or a function makes many at one site.
struct SourceSites {
  struct Text {
    std::string text, origin;
    std::size_t first_line;
  };
  struct Site {
    std::string operation;
    std::optional<std::size_t> text;
    Offset at;
  };
  std::vector<Text> texts;
  std::vector<Site> sites;
  bool are_infix = true;  ///< Not so in FPCore.
};

struct RoundedFormula {
  /// Variable first_rounded + k of the graph is values[k].
  static constexpr std::uint32_t first_rounded = 1U << 30;
  struct Value {
    NodeId operand;
    const FloatFormat* format;
    Accuracy accuracy;
    std::uint32_t site;
  };
  Graph graph;
  std::vector<Value> values;
  SourceSites sites;
  std::unordered_map<NodeId, std::uint32_t> sites_of_branches;
  const FloatFormat* format = nullptr;  ///< Of the operations that state no other.
};

/// While it lasts, the readers that use these terms tell it of each operation.
class Rounder {
 public:
  Rounder(Terms& terms, const FloatFormat* first);
  ~Rounder() { terms_.rounder = nullptr; }
  Rounder(const Rounder&) = delete;
  Rounder& operator=(const Rounder&) = delete;

  /// That of the operations being read. Null where they are exact.
  const FloatFormat* format;

  /// Equal operands share one rounded value. What the format is known to hold stays as it is. `at` is a place in the
  /// Source being read, or `whole_text`.
  NodeId round(NodeId operand, Accuracy accuracy, std::string_view operation, Offset at);
  /// Rounds each operation of a function, whose arguments are rounded values.
  NodeId call(const Function& f, std::span<const NodeId> arguments);
  RoundedFormula finish(NodeId output);

 private:
  bool is_in_format(NodeId id, Accuracy accuracy) const;
  std::uint32_t site(std::string_view operation, Offset at);

  Terms& terms_;
  RoundedFormula formula_;
  std::unordered_map<std::uint64_t, NodeId> rounded_;
  std::map<const char*, std::size_t> texts_;
  std::map<std::tuple<const char*, Offset, std::string>, std::uint32_t> sites_;
};

/// While it lasts, the operations that are read are rounded to this format, if they are rounded at all.
class FormatScope {
 public:
  FormatScope(Terms& terms, const FloatFormat* format)
      : rounder_(terms.rounder), outer_(rounder_ != nullptr ? std::exchange(rounder_->format, format) : nullptr) {}
  ~FormatScope() {
    if (rounder_ != nullptr) rounder_->format = outer_;
  }
  FormatScope(const FormatScope&) = delete;
  FormatScope& operator=(const FormatScope&) = delete;

 private:
  Rounder* rounder_;
  const FloatFormat* outer_;
};

/// For each end of a range, whether it is known not to belong to it.
using OpenEnds = std::array<bool, 2>;

/// A problem over the reals, and its one formula in floating point.
struct RoundedReading {
  Reading reading;
  RoundedFormula formula;
  std::vector<OpenEnds> open_ends;  ///< For each variable.
};

/// Throws Error unless the problem has one formula and no parameter.
void require_one_plain_formula(const Problem& problem);

/// `format`, unless it is null, takes the place of binary64 and of the precision that an FPCore states for its body.
RoundedReading read_rounded(const Input& input, const FloatFormat* format);
RoundedReading read_rounded(const Problem& problem, const FloatFormat* format);

}  // namespace pincer::detail
