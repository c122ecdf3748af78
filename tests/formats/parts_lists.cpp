#include "reading.hpp"

namespace pincer::test {
namespace {

std::vector<std::pair<std::string, Interval>> parts_in(const std::string& content) {
  std::vector<std::pair<std::string, Interval>> parts;
  for (const Variable& variable : from_file(content).variables)
    parts.emplace_back(variable.name, variable.bounds.outer());
  return parts;
}

// With the one part of this row.
void check_part(const std::string& header, const std::string& row, const char* range) {
  CAPTURE(row);
  const auto parts = parts_in(header + "\n" + row + "\n");
  REQUIRE(parts.size() == 1);
  CHECK(parts[0].second == read_bounds(range).outer());
}

TEST_CASE("a parts list is the same however it was saved") {
  const auto clean = parts_in("R1 in 4.7k +- 5%\nC1 in 22n +- 2.5%\n");
  for (const std::string saved :
       {"name,value,tolerance\nR1,4700,5%\nC1,22e-9,2.5%",
        "\xEF\xBB\xBFName;Value;Tolerance\r\nR1;4,7k;5 %\r\nC1;22 nF;2,5 %\r\n",
        "Filter, revision B\n\nREF\tNOMINAL\tTOL (%)\nR1\t4K7\t5\n\t\t\nC1\t22NF\t2.5\n",
        "note,\"Part\",Tol,Value\n\"says \"\"hi\"\",\non two lines\",R1,±5%,4.7 kΩ\n,C1,+/-2.5%,0.022uf\n",
        "sep=;\nname;value;unit;tol\nR1;4.7;k;5%\nC1;22;nF;2.5%\n"}) {
    CAPTURE(saved);
    CHECK(parts_in(saved) == clean);
  }
}

TEST_CASE("the cells of a parts list") {
  const std::string plain = "name,value,tolerance";
  check_part(plain, "d,25,+0.1 -0.05", "[24.95, 25.1]");
  check_part(plain, "d,40,-0.025/-0.05", "[39.95, 39.975]");
  check_part("name,min,max", "C1,21.45n,22.55 nF", "[21.45e-9, 22.55e-9]");
  check_part(plain, "d,25,0/-0.1", "[24.9, 25]");
  check_part(plain, "v,-5 V,2%", "[-5.1, -4.9]");
  check_part(plain, "f0,10MHz,50ppm", "[9999500, 10000500]");
  check_part(plain, "R1,1meg,0", "1e6");
  check_part(plain, "R1,0R5,0", "0.5");
  check_part("name,value (kΩ),tolerance (Ω)", "R1,4.7,50", "[4650, 4750]");
  check_part("name,value (kΩ),tolerance", "R1,4.7,0.05", "[4650, 4750]");
  check_part("name,value (mm),tolerance (mm)", "d,25,0.5", "[24.5, 25.5]");
  check_part("name,value,unit,tolerance", "d,25,m,0.5", "[24.5, 25.5]");
  check_part("name,value,unit,tolerance", "t,300,K,1", "[299, 301]");
  check_part("name,value,unit,tolerance", "R1,300,K,1%", "[297k, 303k]");
  CHECK(parts_in(plain + "\n\"R1, R2\",1k,1%\n").size() == 2);
}

TEST_CASE("a doubtful parts list is refused with its line and the cause") {
  for (const auto& [content, cause] :
       std::vector<std::pair<std::string, std::string>>{{"name,value,tol\nR1,\"4,700\",5%", "ambiguous"},
                                                        {"name;value;tol\nR1;4.700;5%", "ambiguous"},
                                                        {"name,value,tol\nR1,4,700,5%", "more cells"},
                                                        {"name,value,tol,note\nR1,4,700,5%,", "more cells"},
                                                        {"name,value,tol\nd,5 m,1%", "unit or a suffix"},
                                                        {"name,value,tol\nt,300K,1", "expected a number"},
                                                        {"name,value,tol\nR1,1k,", "no tolerance"},
                                                        {"name,value,tol\nR1,1k,+5%", "both deviations"},
                                                        {"name,value,tol\n=1+1,1k,5%", "expected a name"},
                                                        {"name,min,max\na,1,", "not both"},
                                                        {"name,nominal,lower,upper\nd,25,-0.05,+0.1", "far outside"}}) {
    check_file_refused(content, cause);
    check_file_refused(content, "<text>:2:");
  }
  check_file_refused("name,value (mm),tolerance (µm)\nd,25,5", "not converted");
  check_file_refused("name,value,tol +,tol -\nd,25,1,2", "not clear");
  check_file_refused("name,value,tol\na,1,0\na,2,0", "declared twice");
  check_says(refusal([] { ProblemFile("what,size\na,1", "parts.csv").problem(); }), "no row names the columns");
}

TEST_CASE("a model takes the parts that it uses, with their nominal values") {
  const ProblemFile list("name,nominal,min,max\nk,25,24.95,25.1\nb,,1,2\nunused,1,1,2\n");
  const Reading reading = read_input({.statements = {"k*b", "b in 3 +2 -1"}, .files = {list}});
  REQUIRE(reading.problem.variables.size() == 2);
  CHECK(reading.problem.variables[1].bounds.outer() == Interval(2, 5));
  CHECK(reading.nominal == std::vector{25.0, 3.0});
  check_says(read_input({.statements = {"b", "B in [0, 1]"}, .files = {list}}).notes.at(0), "'B' does not replace 'b'");
  const Reading doubtful = read_input({.files = {ProblemFile("name,value,tol\nR1,4.7k,5\n")}});
  REQUIRE(doubtful.notes.size() == 1);
  check_says(doubtful.notes[0], "'5' in line 2 was read as an amount");
}

}  // namespace
}  // namespace pincer::test
