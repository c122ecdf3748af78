// The bare-interval vectors of the Interval Test Framework for IEEE 1788, for every operation that is offered.
#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "support/shared_data.hpp"
#include "support/targets.hpp"
#include "support/ulps.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

// An interval, or else a number; true and false are 1 and 0.
struct Value {
  Interval interval;
  double number = 0;

  Value(Interval x) : interval(x) {}
  Value(double x) : number(x) {}
};

struct Vector {
  std::string line, name;
  std::vector<Value> operands, results;
};

struct Offered {
  int ulps;
  std::function<Value(const std::vector<Value>&)> apply;
};

Offered unary(int ulps, Interval (*f)(Interval)) {
  return {ulps, [f](const auto& v) { return f(v.at(0).interval); }};
}
Offered binary(int ulps, Interval (*f)(Interval, Interval)) {
  return {ulps, [f](const auto& v) { return f(v.at(0).interval, v.at(1).interval); }};
}
Offered measure(const std::function<double(Interval)>& f) {
  return {0, [f](const auto& v) { return f(v.at(0).interval); }};
}
Offered relation(bool (*f)(Interval, Interval)) {
  return {0, [f](const auto& v) { return double(f(v.at(0).interval, v.at(1).interval)); }};
}

const std::map<std::string, Offered> offered = {
    {"pos", unary(0, operator+)},
    {"neg", unary(0, operator-)},
    {"add", binary(0, operator+)},
    {"sub", binary(0, operator-)},
    {"mul", binary(0, operator*)},
    {"div", binary(0, operator/)},
    {"recip", unary(0, [](Interval x) { return pow(x, -1); })},
    {"sqr", unary(0, sqr)},
    {"sqrt", unary(0, sqrt)},
    {"abs", unary(0, abs)},
    {"min", binary(0, min)},
    {"max", binary(0, max)},
    {"sign", unary(0, sign)},
    {"ceil", unary(0, ceil)},
    {"floor", unary(0, floor)},
    {"intersection", binary(0, intersect)},
    {"convexHull", binary(0, hull)},
    {"pown", {1, [](const auto& v) { return pow(v.at(0).interval, int(v.at(1).number)); }}},
    {"pow", binary(4, pow)},
    {"atan2", binary(4, atan2)},
    {"exp", unary(4, exp)},
    {"exp2", unary(4, exp2)},
    {"log", unary(4, log)},
    {"log2", unary(4, log2)},
    {"log10", unary(4, log10)},
    {"sin", unary(4, sin)},
    {"cos", unary(4, cos)},
    {"tan", unary(4, tan)},
    {"asin", unary(4, asin)},
    {"acos", unary(4, acos)},
    {"atan", unary(4, atan)},
    {"sinh", unary(4, sinh)},
    {"cosh", unary(4, cosh)},
    {"tanh", unary(4, tanh)},
    {"asinh", unary(4, asinh)},
    {"acosh", unary(4, acosh)},
    {"atanh", unary(4, atanh)},
    {"inf", measure(&Interval::lo)},
    {"sup", measure(&Interval::hi)},
    {"mid", measure(&Interval::mid)},
    {"rad", measure(&Interval::radius)},
    {"wid", measure(&Interval::width)},
    {"mag", measure(&Interval::magnitude)},
    {"mig", measure(&Interval::mignitude)},
    {"isEmpty", measure(&Interval::is_empty)},
    {"isEntire", measure(&Interval::is_entire)},
    {"equal", relation(operator==)},
    {"subset", relation([](Interval x, Interval y) { return y.contains(x); })},
    {"interior", relation([](Interval x, Interval y) { return y.contains_in_interior(x); })},
    {"disjoint", relation([](Interval x, Interval y) { return !x.intersects(y); })},
};

// The files mean the nearest double by a decimal.
Value value_of(const std::string& text) {
  if (text == "true" || text == "false") return double(text == "true");
  if (text[0] != '[') return std::strtod(text.c_str(), nullptr);
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) return Interval::parse(text);
  return Interval(std::strtod(&text[1], nullptr), std::strtod(&text[comma + 1], nullptr));
}

std::vector<Value> values_of(const std::string& text) {
  std::vector<Value> values;
  for (std::size_t start = text.find_first_not_of(' '); start != std::string::npos;) {
    const std::size_t end = text[start] == '[' ? text.find(']', start) + 1 : text.find(' ', start);
    values.push_back(value_of(text.substr(start, end - start)));
    start = text.find_first_not_of(' ', end);
  }
  return values;
}

std::vector<Vector> read_vectors(const std::filesystem::path& folder) {
  std::vector<Vector> vectors;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::ifstream file(entry.path());
    bool decorated = false;
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with("testcase")) decorated = line.find("_dec") != std::string::npos;
      const std::size_t start = line.find_first_not_of(" \t"), equals = line.find('=');
      if (decorated || equals == std::string::npos) continue;
      const std::size_t gap = line.find(' ', start);
      const std::string name = line.substr(start, gap - start);
      if (!offered.contains(name)) continue;
      vectors.push_back({line, name, values_of(line.substr(gap, equals - gap)),
                         values_of(line.substr(equals + 1, line.find(';') - equals - 1))});
    }
  }
  return vectors;
}

}  // namespace

TEST_CASE("the vectors of ITF1788 hold on every target and in every environment" * doctest::test_suite("data")) {
  const auto folder = shared_data("itf1788");
  if (!folder) return;
  const std::vector<Vector> vectors = read_vectors(*folder);
  std::set<std::string> seen;
  for (const Vector& vector : vectors) seen.insert(vector.name);
  CHECK(seen.size() == offered.size());
  MESSAGE(vectors.size(), " vectors for ", seen.size(), " operations");
  for_each_target([&] {
    std::vector<Value> found;
    for_each_environment([&] {
      for (const Vector& vector : vectors) found.push_back(offered.at(vector.name).apply(vector.operands));
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      const Vector& vector = vectors[i % vectors.size()];
      const auto [interval, number] = vector.results.at(0);
      const bool same_number = found[i].number == number || (std::isnan(found[i].number) && std::isnan(number));
      if (same_number && is_within(offered.at(vector.name).ulps, found[i].interval, interval)) continue;
      FAIL_CHECK(vector.line, " but found ", hex(found[i].interval), " or ", hex(found[i].number), " in environment ",
                 i / vectors.size());
    }
  });
}
