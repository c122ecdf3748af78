#include "command.hpp"

#include <algorithm>

namespace pincer::cli {
namespace {

// Filled before main() starts, and constant from then on.
std::vector<Command>& registry() {
  static std::vector<Command> registered;
  return registered;
}

}  // namespace

Registration::Registration(Command command) {
  const auto place = std::ranges::upper_bound(registry(), command.name, {}, &Command::name);
  registry().insert(place, std::move(command));
}

const std::vector<Command>& commands() { return registry(); }

}  // namespace pincer::cli
