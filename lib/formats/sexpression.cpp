#include "formats/sexpression.hpp"

#include <algorithm>

#include "formats/encoding.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

// The first position from here on at which the character is not such.
template <class Predicate>
std::size_t skip_while(std::string_view text, std::size_t position, Predicate is_such) {
  for (std::size_t next = position; next < text.size() && is_such(next_character(text, next));) position = next;
  return position;
}

bool is_in_atom(char32_t c) {
  return !is_blank(c) && std::u32string_view(U"()[]\";").find(c) == std::u32string_view::npos;
}

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  // Moves to the next datum or closing bracket, if there is one.
  bool advance() {
    while (true) {
      position_ = skip_while(text_, position_, is_blank);
      if (position_ == text_.size()) return false;
      if (text_[position_] != ';') return true;
      position_ = std::min(text_.find('\n', position_), text_.size());
    }
  }

  void read(Datum& datum) {
    datum.at = position_;
    const char first = text_[position_];
    if (first == ')' || first == ']') fail(position_, "this bracket closes nothing");
    if (first == '(' || first == '[') return read_list(datum, first == '(' ? ')' : ']');
    if (first == '"') return read_string(datum);
    position_ = skip_while(text_, position_, is_in_atom);
    datum.text = text_.substr(datum.at, position_ - datum.at);
  }

 private:
  void read_list(Datum& list, char closer) {
    const Nesting nesting(depth_, list.at);
    list.kind = Datum::Kind::list;
    ++position_;
    while (advance()) {
      spend(8);
      if (text_[position_] == ')' || text_[position_] == ']') {
        if (text_[position_] != closer)
          fail(position_, "expected '{}' to match the bracket that is open", {{&closer, 1}});
        ++position_;
        return;
      }
      read(list.items.emplace_back());
    }
    fail(list.at, "this bracket is not closed: '{}' is missing", {{&closer, 1}});
  }

  void read_string(Datum& string) {
    string.kind = Datum::Kind::string;
    const std::size_t start = ++position_;
    while (position_ < text_.size() && text_[position_] != '"') position_ += text_[position_] == '\\' ? 2 : 1;
    if (position_ >= text_.size()) fail(string.at, "this string is not closed");
    string.text = text_.substr(start, position_++ - start);
  }

  std::string_view text_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string Datum::head() const { return !items.empty() && items[0].is_atom() ? lower_case(items[0].text) : ""; }

std::string Datum::unescaped() const {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) plain += text[kind == Kind::string && text[i] == '\\' ? ++i : i];
  return plain;
}

bool starts_as_sexpression(std::string_view text) {
  const std::string_view rest = text.substr(skip_while(text, 0, is_blank));
  return rest.starts_with('(') || rest.starts_with('[') || rest.starts_with(';');
}

std::vector<Datum> read_sexpressions(std::string_view text) {
  std::vector<Datum> data;
  for (Scanner scanner(text); scanner.advance();) scanner.read(data.emplace_back());
  return data;
}

}  // namespace pincer::detail
