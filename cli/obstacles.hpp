// Why and where a search stopped short, in text and JSON.
#pragma once

#include <span>
#include <string>

#include "json.hpp"
#include "pincer/obstacle.hpp"

namespace pincer::cli {

/// "a pole or 0/0".
std::string_view cause_text(Cause cause);
/// A line for each.
std::string obstacles_text(std::span<const Variable> variables, std::span<const Obstacle> obstacles);
/// Adds `obstacles`, a list of `cause` and `where`, unless there are none.
void add_obstacles(Json& answer, std::span<const Variable> variables, std::span<const Obstacle> obstacles);

}  // namespace pincer::cli
