// The protocol by which AMPL, Pyomo and JuMP call a solver: `pincer STUB -AMPL key=value...` reads STUB.nl and writes
// STUB.sol (docs/modelling.md).
#pragma once

#include <string>
#include <vector>

namespace pincer::cli {

bool asks_for_solver_protocol(const std::vector<std::string>& words);
/// Writes the solution file, and gives the message to print. Throws Error if the options or the header cannot be read.
std::string run_solver_protocol(const std::vector<std::string>& words);

}  // namespace pincer::cli
