#include "solve/clusters.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

struct Group {
  Cluster cluster;
  Box reach;
};

// The side in which a sample of the boxes overlaps least.
std::size_t sweep_side(const std::vector<Group>& groups) {
  const std::size_t stride = groups.size() / 64 + 1;
  std::vector<int> overlaps(groups.front().reach.size());
  for (std::size_t a = 0; a < groups.size(); a += stride) {
    for (std::size_t b = 0; b < a; b += stride) {
      spend(overlaps.size());
      for (std::size_t j = 0; j < overlaps.size(); ++j)
        overlaps[j] += meet(groups[a].reach[j], groups[b].reach[j]).is_empty() ? 0 : 1;
    }
  }
  return std::min_element(overlaps.begin(), overlaps.end()) - overlaps.begin();
}

void set_reach(Group& group, const Reach& reach) {
  group.reach = group.cluster.hull;
  for (Interval& side : group.reach) side = reach(side);
}

// Compares each group only with those that are still open on the side swept.
std::vector<Group> sweep(std::vector<Group> groups, const Reach& reach) {
  const std::size_t j = sweep_side(groups);
  std::sort(groups.begin(), groups.end(), [j](const Group& a, const Group& b) {
    spend(1);
    return a.reach[j].lo() < b.reach[j].lo();
  });
  std::vector<Group> open, closed;
  for (Group& group : groups) {
    const double front = group.reach[j].lo();
    spend(group.reach.size() + open.size());
    for (std::size_t k = open.size(); k-- > 0;) {
      if (intersects(group.reach, open[k].reach)) {
        hull_with(group.cluster.hull, open[k].cluster.hull);
        intersect_with(group.cluster.common, open[k].cluster.common);
        set_reach(group, reach);
      } else if (open[k].reach[j].hi() < front) {
        closed.push_back(std::move(open[k]));
      } else {
        continue;
      }
      std::swap(open[k], open.back());
      open.pop_back();
    }
    open.push_back(std::move(group));
  }
  std::move(open.begin(), open.end(), std::back_inserter(closed));
  return closed;
}

}  // namespace

bool precedes(const Box& a, const Box& b) {
  const auto by = [](auto end) { return [end](Interval x, Interval y) { return (x.*end)() < (y.*end)(); }; };
  const auto is_less = [](const Box& x, const Box& y, auto less) {
    return std::lexicographical_compare(x.begin(), x.end(), y.begin(), y.end(), less);
  };
  if (is_less(a, b, by(&Interval::lo))) return true;
  return !is_less(b, a, by(&Interval::lo)) && is_less(a, b, by(&Interval::hi));
}

std::vector<Cluster> merge_touching(std::vector<Box> boxes, const Reach& reach) {
  // The reach of a group only grows, so the merges that are due are the same in any order.
  std::vector<Group> groups;
  for (Box& box : boxes) {
    spend(8 + box.size());
    groups.push_back({{box, std::move(box)}, {}});
    set_reach(groups.back(), reach);
  }
  for (std::size_t before = 0; groups.size() != before;) {
    before = groups.size();
    groups = sweep(std::move(groups), reach);
  }
  std::vector<Cluster> clusters;
  clusters.reserve(groups.size());
  for (Group& group : groups) {
    // The sign of a zero end is the one thing that the order could decide.
    for (Box* box : {&group.cluster.hull, &group.cluster.common}) {
      for (Interval& side : *box) side = unchecked(side.lo() + 0.0, side.hi() + 0.0);
    }
    clusters.push_back(std::move(group.cluster));
  }
  std::sort(clusters.begin(), clusters.end(), [](const Cluster& a, const Cluster& b) {
    spend(2);
    return precedes(a.hull, b.hull);
  });
  return clusters;
}

}  // namespace pincer::detail
