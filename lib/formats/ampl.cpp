// The header and the segments of an .nl file.
#include "formats/ampl.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <unordered_set>

#include "formats/ampl_expression.hpp"
#include "formats/encoding.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

class AmplReader {
 public:
  AmplReader(std::string_view content, std::string_view column_names, std::string_view row_names)
      : content_(content),
        column_names_(column_names),
        row_names_(row_names),
        scanner_(content),
        terms_(content.size()) {
    terms_.move_to(whole_text);
  }

  Reading read() {
    header();
    while (!scanner_.is_at_end()) segment(scanner_.letter());
    require_complete();
    for (const Row& row : constraints_) require(body_of(row), row.lo, row.hi);
    require_ordered_sets();
    if (!objectives_.empty()) terms_.draft.formulas.push_back(body_of(objectives_[0]));
    if (const std::string_view name = row_name(first_objective_row_); !objectives_.empty() && !name.empty())
      reading_.formula_names.emplace_back(name);
    if (objectives_.size() > 1) reading_.notes.emplace_back("the file has several objectives, and the first was taken");
    reading_.problem = terms_.finish();
    return std::move(reading_);
  }

 private:
  struct Row {
    std::optional<NodeId> nonlinear{}, linear{};
    double lo = -infinity, hi = infinity;
  };

  // Each item that is counted takes some bytes of the file, so no count can ask for much memory.
  std::size_t count(long number) const {
    if (static_cast<std::size_t>(number) > content_.size())
      scanner_.refuse("the header promises more than the file holds: it is cut short");
    return number;
  }

  void header() {
    scanner_.header_line(0, 0);
    const std::vector<long> sizes = scanner_.header_line(3, 6);
    const std::size_t n = count(sizes[0]);
    constraints_.resize(count(sizes[1]));
    objectives_.resize(count(sizes[2]));
    logical_left_ = count(sizes[5]);
    first_objective_row_ = constraints_.size() + logical_left_;
    if (scanner_.header_line(2, 3)[2] > 0) scanner_.refuse("complementarity conditions are not supported");
    scanner_.header_line(2, 2);
    const std::vector<long> nonlinear = scanner_.header_line(2, 3), flags = scanner_.header_line(2, 3);
    if (flags[1] > 0) scanner_.refuse("imported functions are not supported");
    const std::vector<long> discrete = scanner_.header_line(2, 5);
    declare_variables(n);
    // Variables come in groups, each of which ends with its whole ones: those that are nonlinear in constraints and
    // objectives, in constraints only, in objectives only; and the linear ones.
    mark_whole(nonlinear[2], discrete[2]);
    mark_whole(nonlinear[0], discrete[3]);
    mark_whole(nonlinear[1], discrete[4]);
    mark_whole(sizes[0], discrete[0] + discrete[1]);
    first_binary_ = n - discrete[0] - discrete[1];
    binaries_ = discrete[0];
    const std::vector<long> nonzeros = scanner_.header_line(2, 2);
    entries_left_ = nonzeros[0] + nonzeros[1];
    scanner_.header_line(2, 2);
    for (const long defined : scanner_.header_line(5, 5)) values_.resize(values_.size() + count(defined));
    if (content_[0] != 'b') return;
    if (flags[2] > 2) scanner_.refuse("the numbers of this binary file are not IEEE doubles");
    scanner_.switch_to_binary(flags[2] == (std::endian::native == std::endian::little ? 2 : 1));
  }

  void declare_variables(std::size_t n) {
    std::string_view rest = column_names_;
    std::unordered_set<std::string_view> seen;
    for (std::size_t j = 0; j < n; ++j) {
      const std::string_view name = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
      if (!column_names_.empty() && (name.empty() || !seen.insert(name).second))
        fail(whole_text, "the .col file beside it does not give each of the {} variables a name of its own",
             {std::to_string(n)});
      values_.emplace_back(terms_.variable(name.empty() ? "v" + std::to_string(j) : std::string(name)));
    }
    is_whole_.resize(n);
  }

  void mark_whole(long end, long number) {
    if (number > end || end > std::ssize(is_whole_))
      scanner_.refuse("the counts of variables in the header do not add up");
    std::fill_n(is_whole_.begin() + end - number, number, true);
  }

  NodeId variable() {
    const std::optional<NodeId> known = values_[scanner_.index(values_.size(), "variable")];
    if (!known) scanner_.refuse("this variable is used before it is defined");
    return *known;
  }

  NodeId expression() {
    return read_ampl_expression(scanner_, terms_, [this] { return variable(); });
  }

  std::string_view row_name(std::size_t row) const {
    std::string_view rest = row_names_;
    for (; row > 0 && !rest.empty(); --row) rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    return rest.substr(0, rest.find('\n'));
  }

  // That of a constraint or an objective, which a refusal names.
  NodeId expression_of(std::size_t row) {
    try {
      return expression();
    } catch (const Fault& fault) {
      const std::string_view name = row_name(row);
      if (name.empty()) throw;
      throw Fault(fault.at, std::string(fault.what()) + ", in " + in_quotes(name));
    }
  }

  NodeId linear_part(std::size_t entries) {
    NodeId sum = terms_.number(0);
    for (std::size_t k = 0; k < entries; ++k) {
      const NodeId x = variable();
      const double coefficient = scanner_.real();
      if (std::isinf(coefficient)) scanner_.refuse("a coefficient must be finite");
      if (coefficient != 0)
        sum = terms_.apply(coefficient > 0 ? Op::add : Op::sub, sum,
                           terms_.apply(Op::mul, terms_.number(std::abs(coefficient)), x));
    }
    return sum;
  }

  template <class Read>
  void set_once(std::optional<NodeId>& part, Read read) {
    if (part) scanner_.refuse("this segment is repeated");
    part = read();
  }

  void segment(char letter) {
    switch (letter) {
      case 'C': {
        const std::size_t index = scanner_.index(constraints_.size(), "constraint");
        return set_once(constraints_[index].nonlinear, [&] { return expression_of(index); });
      }
      case 'O': return objective();
      case 'L': {
        const std::size_t index = scanner_.index(content_.size(), "logical constraint");
        if (logical_left_-- == 0) scanner_.refuse("the header does not count this logical constraint");
        return terms_.require(expression_of(constraints_.size() + index), Symbol::not_equal, terms_.number(0));
      }
      case 'V': return defined_variable();
      case 'J': return linear_segment(constraints_[scanner_.index(constraints_.size(), "constraint")]);
      case 'G': return linear_segment(objectives_[scanner_.index(objectives_.size(), "objective")]);
      case 'r':
        for (Row& row : constraints_) std::tie(row.lo, row.hi) = ends();
        has_ranges_ = true;
        return;
      case 'b': return bounds();
      case 'x': return start();
      case 'd': return skip_pairs(true);
      case 'k':
      case 'K':
        for (std::size_t left = count(scanner_.integer()); left > 0; --left) scanner_.integer();
        return;
      case 'S': return suffix();
      default: scanner_.refuse("expected the letter of a segment, but found " + in_quotes({&letter, 1}));
    }
  }

  void objective() {
    const std::size_t index = scanner_.index(objectives_.size(), "objective");
    const bool maximizes = scanner_.index(2, "sense") == 1;
    if (index == 0) reading_.maximizes = maximizes;
    set_once(objectives_[index].nonlinear, [&] { return expression_of(first_objective_row_ + index); });
  }

  void defined_variable() {
    const std::size_t index = scanner_.index(values_.size(), "variable"), entries = count(scanner_.integer());
    scanner_.integer();
    set_once(values_[index], [&] {
      const NodeId linear = linear_part(entries);
      return terms_.apply(Op::add, linear, expression());
    });
  }

  void linear_segment(Row& row) {
    const std::size_t entries = count(scanner_.integer());
    entries_left_ -= static_cast<long>(entries);
    set_once(row.linear, [&] { return linear_part(entries); });
  }

  std::pair<double, double> ends() {
    const char kind = scanner_.letter();
    if (kind < '0' || kind > '4')
      scanner_.refuse(kind == '5' ? "complementarity conditions are not supported"
                                  : "expected a kind of bound, from 0 to 4");
    const double lo = kind == '0' || kind == '2' || kind == '4' ? scanner_.real() : -infinity;
    const double hi = kind == '4' ? lo : kind <= '1' ? scanner_.real() : infinity;
    if (lo == infinity || hi == -infinity)
      scanner_.refuse("a range cannot start at plus infinity or stop at minus infinity");
    return {lo, hi};
  }

  void bounds() {
    for (std::size_t j = 0; j < is_whole_.size(); ++j) {
      auto [lo, hi] = ends();
      if (j >= first_binary_ && j < first_binary_ + binaries_) lo = std::max(lo, 0.0), hi = std::min(hi, 1.0);
      if (is_whole_[j]) lo = std::ceil(lo), hi = std::floor(hi);
      // Bounds that cross make the problem infeasible.
      if (lo > hi) terms_.require(terms_.truth(false));
      const Interval range(std::min(lo, hi), hi);
      terms_.draft.variables[j].bounds = is_whole_[j] ? Bounds::whole(range) : range;
    }
    has_bounds_ = true;
  }

  void start() {
    reading_.start.resize(is_whole_.size());
    for (std::size_t left = count(scanner_.integer()); left > 0; --left) {
      double& x = reading_.start[scanner_.index(is_whole_.size(), "variable")];
      x = std::clamp(scanner_.real(), -largest, largest);
    }
  }

  void skip_pairs(bool are_real, std::optional<std::size_t> number = std::nullopt) {
    for (std::size_t left = number ? *number : count(scanner_.integer()); left > 0; --left) {
      scanner_.integer();
      are_real ? static_cast<void>(scanner_.real()) : static_cast<void>(scanner_.integer());
    }
  }

  // Most are hints to a solver, but some change the model.
  void suffix() {
    const long kind = scanner_.integer();
    const std::size_t number = count(scanner_.integer());
    const std::string name = scanner_.name();
    if (name == "sos")
      scanner_.refuse("the suffix 'sos', which AMPL makes of piecewise-linear terms, is not supported");
    const bool is_real = (kind & 4) != 0;
    if ((kind & 3) != 0 || (name != "sosno" && name != "ref")) return skip_pairs(is_real, number);
    std::vector<double>& values = name == "ref" ? set_weights_ : set_numbers_;
    values.resize(is_whole_.size());
    for (std::size_t k = 0; k < number; ++k) {
      double& value = values[scanner_.index(values.size(), "variable")];
      value = is_real ? scanner_.real() : static_cast<double>(scanner_.integer());
    }
  }

  // In a special ordered set of a positive number at most one variable is not zero, and in one of a negative number at
  // most two neighbours. So of each variable and all that come later but for that neighbour, one side is zero.
  void require_ordered_sets() {
    std::map<double, std::vector<std::size_t>> sets;
    for (std::size_t j = 0; j < set_numbers_.size(); ++j) {
      if (set_numbers_[j] != 0) sets[set_numbers_[j]].push_back(j);
    }
    set_weights_.resize(set_numbers_.size());
    for (auto& [number, members] : sets) {
      std::ranges::stable_sort(members, {}, [this](std::size_t j) { return set_weights_[j]; });
      const auto size = [this](std::size_t j) { return terms_.apply(Op::abs, values_[j].value_or(0)); };
      const std::size_t distance = number > 0 ? 1 : 2;
      NodeId later = 0;
      for (std::size_t k = members.size(); k-- > distance;) {
        later = k + 1 == members.size() ? size(members[k]) : terms_.apply(Op::max, later, size(members[k]));
        terms_.require(Proposition{terms_.apply(Op::min, size(members[k - distance]), later), false});
      }
    }
  }

  void require_complete() const {
    const auto lacks_expression = [](const Row& row) { return !row.nonlinear; };
    const std::string_view missing = std::ranges::any_of(constraints_, lacks_expression) || logical_left_ > 0
                                         ? "a constraint"
                                     : std::ranges::any_of(objectives_, lacks_expression) ? "an objective"
                                     : !constraints_.empty() && !has_ranges_ ? "the ranges of its constraints"
                                     : !is_whole_.empty() && !has_bounds_    ? "the bounds of its variables"
                                     : entries_left_ > 0                     ? "linear terms"
                                                                             : "";
    if (!missing.empty()) scanner_.refuse("the file is cut short here: it lacks " + std::string(missing));
  }

  NodeId body_of(const Row& row) {
    return terms_.apply(Op::add, row.nonlinear.value_or(0), row.linear.value_or(terms_.number(0)));
  }

  void require(NodeId body, double lo, double hi) {
    if (lo == hi) return terms_.require(body, Symbol::equal, terms_.number(lo));
    if (lo > -infinity) terms_.require(body, Symbol::greater_equal, terms_.number(lo));
    if (hi < infinity) terms_.require(body, Symbol::less_equal, terms_.number(hi));
  }

  std::string_view content_, column_names_, row_names_;
  AmplScanner scanner_;
  Terms terms_;
  Reading reading_;
  std::vector<std::optional<NodeId>> values_;  // Of the variables, and then of the defined ones.
  std::vector<bool> is_whole_;
  std::size_t first_binary_ = 0, binaries_ = 0, logical_left_ = 0, first_objective_row_ = 0;
  std::vector<Row> constraints_, objectives_;
  std::vector<double> set_numbers_, set_weights_;
  long entries_left_ = 0;
  bool has_ranges_ = false, has_bounds_ = false;
};

}  // namespace

// "g3 1 1 0", and then a line that starts with three counts. In statements, g3 would be followed by an operator.
bool starts_as_ampl(std::string_view content) {
  if (content.size() < 2 || (content[0] != 'g' && content[0] != 'b')) return false;
  const std::string_view first = content.substr(1, content.find_first_of("#\r\n") - 1);
  if (first.find_first_not_of("0123456789 \t.e+-") != std::string_view::npos || first.starts_with('e')) return false;
  const std::size_t end = content.find('\n');
  const std::size_t next = end == std::string_view::npos ? end : content.find_first_not_of(' ', end + 1);
  const bool has_options = std::ranges::count(first, ' ') >= 2 && first.find_first_of("+-") == std::string_view::npos;
  return has_options || (next != std::string_view::npos && next > end + 1 && is_digit(content[next]));
}

Reading read_ampl(std::string_view content, std::string_view column_names, std::string_view row_names) {
  return AmplReader(content, column_names, row_names).read();
}

}  // namespace pincer::detail
