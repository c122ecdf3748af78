#include "unread.hpp"

#include <limits>

namespace pincer::cli {

void read_in_time(const SearchOptions& search, const std::function<void()>& read) {
  // Several processes must all come to the search, where they agree on when to stop.
  if (search.peers != nullptr) return read();
  if (!detail::read_within_limits(search, read)) throw Unread{};
}

Status write_unread(Invocation& call, std::string_view command) {
  const Status status = command == "linsolve" || command == "bvp" ? Status::unproved : Status::limit;
  const Interval all = Interval::entire();
  // A box that names no variable is the whole space.
  const Json space = Json::object(), none = Json::array();
  const Json range = Json::object(
      {{"status", status}, {"outer", all}, {"inner", nullptr}, {"min", all}, {"max", all}, {"continuous", false}});
  Json& json = call.json = Json::object({{"status", status}});
  if (command == "range") {
    json = range;
    json.add("witnesses", Json::object({{"min", nullptr}, {"max", nullptr}})).add("boxes", std::uint64_t{0});
  } else if (command == "minimize" || command == "maximize") {
    json.add("value", all).add("point", nullptr).add("boxes", std::uint64_t{0});
  } else if (command == "sensitivity") {
    json.add("outer", all).add("width", Interval(0, all.hi())).add("variables", Json::object());
  } else if (command == "compare") {
    json.add("methods", Json::object()).add("range", range).add("contributions", Json::object());
  } else if (command == "solve") {
    Json entry = Json::object({{"box", space}, {"proof", "undecided"}});
    if (call.has("--stationary")) entry.add("nature", "unknown");
    json.add("solutions", Json::array().push(entry)).add("boxes", std::uint64_t{0});
  } else if (command == "roundoff") {
    const Interval any(0, std::numeric_limits<double>::infinity());
    json.add("absolute", any)
        .add("witness", nullptr)
        .add("relative", any)
        .add("ulps", any)
        .add("exception_free", false);
  } else if (command == "prove") {
    json.add("counterexample", nullptr).add("boxes", std::uint64_t{0});
  } else if (command == "verify") {
    json.add("solutions", none);
  } else if (command == "pave" || command == "image") {
    json.add("volume", Interval(0, std::numeric_limits<double>::infinity())).add("boxes", std::uint64_t{0});
    json.add("inside", none).add("boundary", Json::array().push(space)).add("outside", none);
    if (command == "image") json.add("points", none);
  } else if (command == "linsolve") {
    json.add("outer", nullptr).add("inner", nullptr);
  } else if (command == "flow") {
    json.add("reached", 0).add("stop", "limit").add("narrow", false).add("at", none);
    json.add("tube", Json::object({{"outer", space}, {"inner", nullptr}})).add("boxes", std::uint64_t{0});
  } else if (command == "bvp") {
    json.add("unique", false).add("narrow", false).add("at", none);
  }
  call.text = std::string(to_string(status)) + ": stopped while the problem was being read, so nothing is proved\n";
  return status;
}

}  // namespace pincer::cli
