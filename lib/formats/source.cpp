#include "formats/source.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "formats/encoding.hpp"
#include "formats/limits.hpp"

namespace pincer::detail {
namespace {

std::u32string printable_characters(std::string_view text) {
  std::u32string characters;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t c = next_character(text, position);
    const bool is_control = c < ' ' || (c >= 0x7f && c < 0xa0);
    characters += is_blank(c) ? U' ' : is_control ? U'\ufffd' : c;
  }
  return characters;
}

std::string excerpt(const std::u32string& characters, std::size_t first, std::size_t count) {
  std::string text = first > 0 ? "..." : "";
  for (const char32_t c : characters.substr(first, count)) append_utf8(text, c);
  return first + count < characters.size() ? text + "..." : text;
}

// Insertions, deletions and substitutions, and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

void fail(Offset at, std::string_view pattern, std::initializer_list<std::string_view> words) {
  std::string cause;
  for (const std::string_view word : words) {
    const std::size_t gap = pattern.find("{}");
    cause.append(pattern.substr(0, gap)).append(word);
    pattern.remove_prefix(gap + 2);
  }
  throw Fault(at, cause.append(pattern));
}

std::string in_quotes(std::string_view text) {
  return "'" + excerpt(printable_characters(text.substr(0, 400)), 0, 80) + "'";
}

std::string suggestion(std::string_view word, std::span<const std::string_view> candidates) {
  constexpr std::size_t longest = 100;
  const std::string lower = lower_case(word.substr(0, longest));
  std::string_view nearest;
  std::size_t least = lower.size() / 2 + 1;
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = edit_distance(lower, lower_case(candidate.substr(0, longest)));
    const bool wins_tie = lower.starts_with(candidate) || std::ranges::is_permutation(lower, candidate);
    if (distance < least || (distance == least && !nearest.empty() && wins_tie)) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?";
}

std::string function_suggestion(std::string_view word, std::span<const std::string_view> candidates) {
  const std::string lower = lower_case(word.substr(0, 100));
  std::string undoubled = lower;
  undoubled.erase(std::unique(undoubled.begin(), undoubled.end()), undoubled.end());
  static constexpr std::pair<std::string_view, std::string_view> spelled_out[] = {
      {"sine", "sin"},        {"sinus", "sin"},    {"cosine", "cos"}, {"cosinus", "cos"},
      {"tangent", "tan"},     {"tg", "tan"},       {"square", "sqr"}, {"squareroot", "sqrt"},
      {"exponential", "exp"}, {"ceiling", "ceil"}, {"signum", "sign"}};
  for (const auto& [name, ours] : spelled_out) {
    if (name == lower) undoubled = ours;
  }
  for (const std::string_view candidate : candidates) {
    const std::string known = lower_case(candidate.substr(0, 100));
    // Swapped, doubled or left out letters; but a first or a last letter often makes another function.
    const bool has_same_ends = lower.size() >= 4 && lower.front() == known.front() && lower.back() == known.back();
    const bool is_one_off = edit_distance(lower, known) == 1;
    if (known == undoubled || known == lower ||
        (is_one_off && (std::ranges::is_permutation(lower, known) || (has_same_ends && known.size() >= 5))))
      return "; did you mean " + in_quotes(candidate) + "?";
  }
  return "";
}

Nesting::Nesting(int& depth, Offset at, int weight) : depth_(depth) {
  if (depth_ > weight * limits::nesting) {
    fail(at, "the nesting is too deep: the limit is {} levels", {std::to_string(limits::nesting)});
  }
  ++depth_;
}

void Source::require_size() const {
  if (text.size() <= limits::text_bytes) return;
  throw Error(std::string(origin.empty() ? "the formula" : origin) + " is too large: the limit is " +
              std::to_string(limits::text_bytes >> 20) + " MiB");
}

std::string Source::describe(const Fault& fault) const {
  if (fault.at == whole_text) return std::string(origin) + ": " + fault.what();
  const std::string_view before = text.substr(0, fault.at);
  const std::size_t start = before.rfind('\n') + 1;
  const std::u32string line = printable_characters(text.substr(start, text.find('\n', start) - start));
  const std::size_t column = std::min(printable_characters(before.substr(start)).size(), line.size());

  std::string message(origin);
  if (origin.empty()) {
    message = "column " + std::to_string(column + 1);
  } else {
    message += ":" + std::to_string(std::count(before.begin(), before.end(), '\n') + first_line) + ":" +
               std::to_string(column + 1);
  }
  constexpr std::size_t shown = 72, shown_before = 50;
  const std::size_t first = line.size() > shown && column > shown_before ? column - shown_before : 0;
  const std::string margin(column - first + (first > 0 ? 3 : 0), ' ');
  return message + ": " + fault.what() + "\n  " + excerpt(line, first, shown) + "\n  " + margin + "^";
}

}  // namespace pincer::detail
