#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <sstream>

#include "reading.hpp"

namespace pincer::test {
namespace {

// Maximise d^2 + 0.1·n, where d = 2·x + x·y, with -1 <= x·y + y <= 9, y - n = 2, x in [-1, 1], y >= 0 and a whole
// n <= 4.5. The numbers that are doubles have a point.
constexpr std::string_view nl_counts = " 3 2 1 1 1\n 1 1\n 0 0\n 2 2 2\n 0 0 A 1\n 0 1 0 0 0\n 4 1\n 0 0\n 1 0 0 0 0\n";
constexpr std::string_view nl_segments =
    "V3 1 0\n0 2.\no2\nv0\nv1\nC0\no2\nv0\nv1\nC1\nn0.\nO0 1\no5\nv3\nn2.\nx1\n0 0.5\nr\n0 -1. 9.\n4 2.\n"
    "b\n0 -1. 1.\n2 0.\n1 4.5\nk2\n1\n3\nJ0 2\n0 0.\n1 1.\nJ1 2\n1 1.\n2 -1.\nG0 1\n2 0.1\n";

std::string with_replaced(std::string text, std::string_view old, std::string_view fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

std::string text_nl() {
  return "g3 1 1 0\t# a comment\n" + with_replaced(std::string(nl_counts), "A", "0").append(nl_segments);
}

std::string binary_nl(std::endian order) {
  std::string content =
      "b3 1 1 0\n" + with_replaced(std::string(nl_counts), "A", order == std::endian::little ? "1" : "2");
  const auto append = [&](auto number) {
    auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
    if (order != std::endian::native) std::ranges::reverse(bytes);
    content.append(bytes.begin(), bytes.end());
  };
  std::istringstream lines{std::string(nl_segments)};
  char letter = 0;
  for (std::string line, word; std::getline(lines, line);) {
    const bool has_letter = line[0] >= 'A';
    if (has_letter) letter = line[0];
    const std::size_t characters = has_letter || letter == 'r' || letter == 'b' ? 1 : 0;
    content += line.substr(0, characters);
    for (std::istringstream words(line.substr(characters)); words >> word;)
      word.find('.') == std::string::npos ? append(std::stoi(word)) : append(std::stod(word));
  }
  return content;
}

// The value of an objective in one variable, whose lines are parted by spaces.
Interval nl_value(std::string expression, double x) {
  std::ranges::replace(expression, ' ', '\n');
  const std::string header = "g3 1 1 0\n 1 0 1 0 0\n 0 1\n 0 0\n 0 1 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n";
  return from_file(header + "O0 0\n" + expression + "\nb\n3\n").formulas.at(0)(Box{x});
}

TEST_CASE("an .nl file is the same as text and in both orders of bytes") {
  for (const std::string& content : {text_nl(), binary_nl(std::endian::little), binary_nl(std::endian::big)}) {
    const Reading reading = read_input({.files = {ProblemFile(content, "m.nl", "x\ny\nn\n", "area\nlink\nprofit\n")}});
    const Problem& problem = reading.problem;
    REQUIRE(problem.variables.size() == 3);
    CHECK(problem.variables[2].name == "n");
    CHECK(problem.variables[2].bounds.is_discrete());
    CHECK(problem.variables[2].bounds.outer().hi() == 4);
    CHECK_FALSE(problem.variables[1].bounds.is_discrete());
    CHECK(problem.variables[0].bounds.outer() == Interval(-1, 1));
    CHECK(reading.maximizes == true);
    CHECK(reading.start == std::vector{0.5, 0.0, 0.0});
    CHECK(reading.formula_names == std::vector<std::string>{"profit"});
    CHECK(problem.formulas[0](Box{1, 3, 0}) == Interval(25));
    CHECK(problem.formulas[0](Box{0, 0, 1}) == Interval(0.1));  // The double, not the decimal.
    CHECK(is_feasible(problem, {1, 4, 2}));
    CHECK_FALSE(is_feasible(problem, {1, 5, 3}));
    CHECK_FALSE(is_feasible(problem, {1, 4, 1}));
  }
}

TEST_CASE("an .nl file that is cut short at any byte is refused") {
  for (const std::string& content : {text_nl(), binary_nl(std::endian::little)}) {
    // The first few bytes are a formula too.
    for (std::size_t size = 6; size < content.size(); ++size) {
      CAPTURE(size);
      const std::string message = refusal([&] { ProblemFile(content.substr(0, size), "m.nl").problem(); });
      check_says(message, "cut short");
      CHECK((message.starts_with("m.nl: at byte ") || (message.starts_with("m.nl:") && std::isdigit(message[5]) != 0)));
    }
  }
}

TEST_CASE("the operators of an .nl file") {
  const double x = 0.625;
  for (const auto& [expression, wanted] :
       std::vector<std::pair<std::string, double>>{{"o1 n1 v0", 1 - x},
                                                   {"o3 n1 v0", 1 / x},
                                                   {"o4 n-2 v0", std::fmod(-2, x)},
                                                   {"o5 n-2 o14 v0", -2},
                                                   {"o6 v0 n1", 0},
                                                   {"o11 3 n2 v0 n1", x},
                                                   {"o12 3 n2 v0 n1", 2},
                                                   {"o13 v0", 0},
                                                   {"o15 o16 v0", x},
                                                   {"o37 v0", std::tanh(x)},
                                                   {"o38 v0", std::tan(x)},
                                                   {"o39 v0", std::sqrt(x)},
                                                   {"o40 v0", std::sinh(x)},
                                                   {"o41 v0", std::sin(x)},
                                                   {"o42 v0", std::log10(x)},
                                                   {"o43 v0", std::log(x)},
                                                   {"o44 v0", std::exp(x)},
                                                   {"o45 v0", std::cosh(x)},
                                                   {"o46 v0", std::cos(x)},
                                                   {"o47 v0", std::atanh(x)},
                                                   {"o48 v0 n2", std::atan2(x, 2)},
                                                   {"o49 v0", std::atan(x)},
                                                   {"o50 v0", std::asinh(x)},
                                                   {"o51 v0", std::asin(x)},
                                                   {"o52 o0 v0 n1", std::acosh(x + 1)},
                                                   {"o53 v0", std::acos(x)},
                                                   {"o54 3 v0 s2 l3", x + 5},
                                                   {"o55 n-2 v0", -3},
                                                   {"o35 o21 o22 v0 n1 o34 o24 v0 n0 n7 n8", 7},
                                                   {"o35 o20 o28 v0 n1 o29 v0 n2 n7 n8", 8}}) {
    const std::string lines = expression;
    CAPTURE(lines);
    CHECK(abs(nl_value(lines, x) - wanted).hi() < 1e-14);
  }
  CHECK(nl_value(repeated("o16 ", 100'001) + "v0", 1) == Interval(-1));
}

TEST_CASE("what an .nl file may not hold is refused by name") {
  const auto changed = [](std::string_view old, std::string_view fresh) {
    return with_replaced(text_nl(), old, fresh);
  };
  check_file_refused(changed("C1\nn0.", "C1\nf0 1"), "imported functions");
  check_file_refused(changed("4 2.", "5 1 1"), "complementarity");
  check_file_refused(changed("C1\nn0.", "C1\nv9"), "no variable 9");
  check_file_refused(changed("C1\nn0.", "C1\nnNaN"), "not a number");
  check_file_refused(changed("C1", "C0"), "repeated");
  check_file_refused(changed(" 3 2 1", " 2000000000 2 1"), "more than the file holds");
  check_says(refusal([&] { ProblemFile(changed("C1\nn0.", "C1\no74"), "m.nl", "", "area\nlink\n").problem(); }),
             "'alldiff' is not supported, in 'link'");
  check_says(refusal([] { ProblemFile(text_nl(), "m.nl", "x\ny\n").problem(); }), ".col");
}

TEST_CASE("statements beside an .nl file replace its ranges and its objective") {
  const Problem problem =
      read_input({.statements = {"v0 + v2", "v2 in [0.5, 3.5]"}, .files = {ProblemFile(text_nl())}}).problem;
  CHECK(problem.variables[2].bounds.outer() == Interval(1, 3));
  CHECK(problem.formulas.at(0)(Box{1, 4, 2}) == Interval(3));
  CHECK(problem.constraints.size() == 3);
}

}  // namespace
}  // namespace pincer::test
