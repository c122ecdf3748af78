// What the writer of some statements should be told of how they were read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/interpreter.hpp"
#include "formats/statement.hpp"

namespace pincer::detail {

/// 2j or db(...), which show that i and j are not meant as unknowns.
bool shows_complex_numbers(const Syntax& syntax);

/// After the interpreter has read the statements, and made these variables.
std::vector<std::string> notes_on_reading(const StatementList& list, const Input& input, const Interpreter& interpreter,
                                          std::span<const Variable> variables);

}  // namespace pincer::detail
