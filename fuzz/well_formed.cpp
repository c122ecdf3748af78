#include "well_formed.hpp"

#include <cstdio>
#include <cstdlib>

#include "formats/encoding.hpp"
#include "formats/source.hpp"

namespace pincer::fuzz {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "not true: %s\n", what);
  std::abort();
}

void require_printable(std::string_view text) {
  std::string again;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t c = detail::next_character(text, position);
    require(c >= ' ' || c == '\n', "a message holds no control character");
    detail::append_utf8(again, c);
  }
  require(!text.empty() && again == text, "a message is UTF-8");
}

}  // namespace

void require_problem_or_refusal(const std::function<Problem()>& read) {
  Problem problem;
  try {
    problem = read();
  } catch (const detail::Fault&) {
    require(false, "every fault is given its place");
  } catch (const Error& error) {
    return require_printable(error.what());
  }
  Box box;
  for (const Variable& variable : problem.variables) {
    box.push_back(variable.bounds.outer());
    require(!box.back().is_empty(), "a range is not empty");
  }
  for (const Constraint& constraint : problem.constraints) problem.formulas.push_back(constraint.function);
  for (const Function& f : problem.formulas) {
    const Interval value = f(box);
    require(value.is_empty() || value.lo() <= value.hi(), "no end is NaN");
  }
}

}  // namespace pincer::fuzz
