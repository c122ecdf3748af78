// Each line is a statement, or after "--" a parameter.
#include "pincer/read.hpp"
#include "well_formed.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  pincer::fuzz::require_problem_or_refusal([=] {
    std::vector<std::string> statements;
    std::vector<pincer::Parameter> parameters;
    for (std::string_view rest(data, size); !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      if (line.starts_with("--")) {
        parameters.push_back(pincer::read_parameter(line.substr(2)));
      } else {
        statements.emplace_back(line);
      }
    }
    return read_statements(statements, parameters,
                           size % 2 == 0 ? pincer::Undeclared::refused : pincer::Undeclared::unbounded);
  });
  return 0;
}
