#include "paving.hpp"

#include "text.hpp"

namespace pincer::cli {

void write_paving(Invocation& call, std::span<const Variable> axes, const Paving& paving) {
  call.json.add("status", paving.status).add("volume", paving.volume).add("boxes", paving.boxes);
  std::vector<std::vector<std::string>> rows{{"volume", outer_text(paving.volume)}};
  if (const std::optional<Box> hull = paving.hull()) {
    rows.push_back({"within", box_text(axes, *hull)});
    call.json.add("hull", Json::box(axes, *hull, Rounding::outward));
  } else {
    call.json.add("hull", nullptr);
  }
  const auto write = [&](const char* name, const std::vector<Box>& boxes, std::optional<Rounding> rounding) {
    rows.push_back({name, count_text(boxes.size(), "box", "boxes")});
    if (!call.has("--json")) return;
    Json list = Json::array();
    for (const Box& box : boxes) list.push(Json::box(axes, box, rounding));
    call.json.add(name, list);
  };
  // Inside boxes lie in the set and help to cover it, so they may neither grow nor shrink.
  write("inside", paving.inside, std::nullopt);
  write("boundary", paving.boundary, Rounding::outward);
  write("outside", paving.outside, Rounding::inward);
  call.text = table(rows) + status_text(paving.status, paving.boxes) + "\n";
}

}  // namespace pincer::cli
