#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

std::string wide(std::u32string_view text, int unit, bool big_endian) {
  std::string bytes;
  const auto put = [&](char32_t value) {
    for (int k = 0; k < unit; ++k) bytes += static_cast<char>(value >> 8 * (big_endian ? unit - 1 - k : k));
  };
  for (const char32_t c : text) {
    if (unit == 2 && c > 0xffff) put(0xd800 + ((c - 0x10000) >> 10));
    put(unit == 2 && c > 0xffff ? 0xdc00 + (c & 0x3ff) : c);
  }
  return bytes;
}

void check_square_of(const std::string& name, const std::string& content) {
  const Problem problem = from_file(content);
  CHECK(problem.variables.at(0).name == name);
  CHECK(problem.variables[0].bounds.outer() == Interval(1, 2));
  CHECK(problem.formulas.at(0)(Box{3}) == 9);
}

}  // namespace

TEST_CASE("UTF-16 and UTF-32 are read with or without a mark") {
  for (const std::u32string text :
       {U"variables 𝑥 in [1, 2]; // é\r\nminimize 𝑥²", U"(FPCore (𝑥) :pre (<= 1 𝑥 2) (* 𝑥 𝑥))"}) {
    for (const int unit : {2, 4}) {
      for (const bool big_endian : {false, true}) {
        check_square_of("𝑥", wide(text, unit, big_endian));
        check_square_of("𝑥", wide(U"\ufeff" + text, unit, big_endian));
      }
    }
  }
}

TEST_CASE("marks, Latin-1, line ends and letter case change nothing") {
  check_square_of("x", "\xef\xbb\xbfvAriables\tx IN [1,\t2];\n\n\nMINIMIZE x^2");
  check_square_of("x", "// caf\xe9 \x85 more\rvariables x in [1, 2]; // one\rminimize x^2\r\x1a");
  check_square_of("é", "variables \xe9\xa0in [1, 2]; minimize \xe9\xb2");
  check_square_of("x", "\xef\xbb\xbf; caf\xe9\r\n(fpcore (x)\r\n:PRE (AND (<= 1 x 2))\r\n(LET ([y x]) (POW y 2)))");
  check_file_refused("variables\r\nx;\r\n\r\n\tminimize $", ":4:11:");
}

TEST_CASE("what is no problem file is refused") {
  check_file_refused("", "empty");
  check_file_refused("\xef\xbb\xbf \r\n", "empty");
  check_file_refused(std::string("PK\3\4\0\0\0", 7), "not a text file");
  check_says(refusal([] { ProblemFile::open("absent.bch"); }), "absent.bch");
  check_says(refusal([] { ProblemFile::open("."); }), "directory");
  check_says(refusal([] { from_file("variables x;", "other"); }), "'other'");
}
