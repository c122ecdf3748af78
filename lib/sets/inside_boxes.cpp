#include "sets/inside_boxes.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "pincer/box.hpp"

namespace pincer::detail::sets {
namespace {

constexpr std::size_t wanted_inside_boxes = 100, most_inside_divisions = 2000, inside_batch = 4;

// Large boxes that are mostly inside come first. Where nothing is known to be, it is those that may be.
std::pair<double, double> promise_of(const VolumeNode& node) {
  const double whole = volume(node.box).hi();
  if (!(whole > 0 && whole <= largest)) return {0, 0};
  const double share = node.volume.lo() / whole;
  return {node.volume.lo() * share * share * share, node.volume.hi() / whole};
}

}  // namespace

bool lacks_inside_boxes(const Paving& paving) {
  if (paving.boundary.empty() || paving.volume.hi() == 0 || paving.inside.size() >= wanted_inside_boxes) return false;
  const std::size_t dimension = paving.boundary[0].size();
  const std::size_t boxes = paving.boundary.size() + paving.outside.size() + most_inside_divisions;
  return dimension > 2 && dimension * boxes < tuning::paving_sides_limit / 2;
}

void add_inside_boxes(Paving& paving, VolumeProcessor& processor) {
  using Entry = std::pair<std::pair<double, double>, VolumeNode>;
  std::vector<Entry> open;
  std::vector<VolumeNode> nodes, children;
  VolumeFindings findings;
  VolumeResults results{true, children, findings};
  const auto divide = [&] {
    processor.divide(nodes, results);
    for (VolumeNode& child : children) {
      open.emplace_back(promise_of(child), std::move(child));
      std::ranges::push_heap(open, {}, &Entry::first);
    }
    nodes.clear();
    children.clear();
  };
  // A node without a variable to bisect is only classified.
  for (const Box& box : paving.boundary) {
    nodes.emplace_back().box = box;
    if (nodes.size() == 64 || &box == &paving.boundary.back()) divide();
  }
  const auto& inside = findings.pieces[static_cast<std::size_t>(Membership::inside)];
  for (std::size_t count = 0;
       count < most_inside_divisions && paving.inside.size() + inside.size() < wanted_inside_boxes;
       count += inside_batch) {
    for (; nodes.size() < inside_batch && !open.empty(); open.pop_back()) {
      std::ranges::pop_heap(open, {}, &Entry::first);
      nodes.push_back(std::move(open.back().second));
    }
    if (nodes.empty()) break;
    divide();
  }
  if (inside.empty()) return;
  paving.boundary.clear();
  for (Entry& entry : open) paving.boundary.push_back(std::move(entry.second.box));
  const std::array lists{&paving.inside, &paving.outside, &paving.boundary};
  for (std::size_t k = 0; k < lists.size(); ++k) std::ranges::move(findings.pieces[k], std::back_inserter(*lists[k]));
}

}  // namespace pincer::detail::sets
