#include "statistics.hpp"

#include <fmt/format.h>

#include "text.hpp"

namespace pincer::cli {

void write_statistics(Invocation& call, std::span<const TechniqueStatistics> techniques) {
  Json members = Json::object();
  std::vector<std::vector<std::string>> rows{{"technique", "calls", "discarded", "mean gain", "seconds"}};
  for (const auto& [name, calls, discarded, gain, seconds] : techniques) {
    members.add(name, Json::object({{"calls", calls}, {"discarded", discarded}, {"gain", gain}, {"seconds", seconds}}));
    const double mean_gain = calls == 0 ? 0 : gain / static_cast<double>(calls);
    rows.push_back({name, std::to_string(calls), std::to_string(discarded), fmt::format("{:.1f}%", 100 * mean_gain),
                    fmt::format("{:.6f}", seconds)});
  }
  call.json.add("statistics", members);
  call.text.append("\n").append(techniques.empty() ? "no technique of the search was needed\n" : table(rows));
}

}  // namespace pincer::cli
