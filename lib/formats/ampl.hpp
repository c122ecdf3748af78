// AMPL's .nl format, text and binary, as David M. Gay describes it in "Writing .nl Files".
#pragma once

#include <string_view>

#include "pincer/read.hpp"

namespace pincer::detail {

bool starts_as_ampl(std::string_view content);
/// A number means the double nearest to it, which is what the writer of the file held. `column_names` has a line for
/// each variable, or is empty. `row_names` likewise names the constraints and objectives, for messages. Throws Fault.
Reading read_ampl(std::string_view content, std::string_view column_names, std::string_view row_names);

}  // namespace pincer::detail
