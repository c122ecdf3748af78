#include "sets/volume_search.hpp"

#include "pincer/box.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "pincer/dot.hpp"
#include "search/search.hpp"

namespace pincer {
namespace detail::sets {
namespace {

double gap_of(const VolumeNode& node) { return node.volume.hi() - node.volume.lo(); }

class VolumeSearch final : public Policy<VolumeNode, VolumeFindings> {
 public:
  VolumeSearch(const VolumeProcessorFactory& factory, Budget& budget)
      : factory_(factory), budget_(budget), options_(budget.options()), search_(*this, budget) {}

  Paving run(VolumeNode root, bool has_parameters) {
    add(root.volume, 1);
    root.priority = -1;
    const std::uint64_t allowance = tuning::paving_boxes(options_.rel, root.box.size());
    search_.restart({std::move(root)});
    Stop stop = search_.advance(allowance);
    start_second_stage();
    for (bool gains = true; gains && stop != Stop::limit && !is_finished(0) && search_.open() > 0;) {
      const double gap = volume().width();
      stop =
          search_.advance(has_parameters ? std::max(budget_.boxes(), tuning::paving_least_stage) : budget_.max_boxes());
      gains = volume().width() < (1 - tuning::paving_least_gain) * gap;
    }
    paving_.volume = volume();
    paving_.status = is_narrow(paving_.volume, options_) ? Status::converged
                     : stop == Stop::limit               ? Status::limit
                                                         : Status::stalled;
    paving_.boxes = budget_.boxes();
    paving_.seconds = budget_.seconds();
    return std::move(paving_);
  }

 private:
  struct Processor final : NodeProcessor<VolumeNode, VolumeFindings> {
    Processor(std::unique_ptr<VolumeProcessor> own, bool keeps) : divider(std::move(own)), keeps_boxes(keeps) {}

    void process(std::span<const VolumeNode> nodes, std::vector<VolumeNode>& children,
                 VolumeFindings& findings) override {
      findings.removed.reserve(nodes.size());
      findings.added.reserve(2 * nodes.size());
      for (const VolumeNode& node : nodes) findings.removed.push_back(node.volume);
      VolumeResults results{keeps_boxes, children, findings};
      divider->divide(nodes, results);
    }

    std::unique_ptr<VolumeProcessor> divider;
    bool keeps_boxes;
  };

  void start_second_stage() {
    std::vector<VolumeNode> open = search_.take_open();
    for (VolumeNode& node : open) {
      paving_.boundary.push_back(node.box);
      node.priority = -gap_of(node);
    }
    std::erase_if(open, [](const VolumeNode& node) { return gap_of(node) == 0; });
    search_.restart(std::move(open));
    keeps_boxes_ = false;
  }

  std::unique_ptr<NodeProcessor<VolumeNode, VolumeFindings>> make_processor(Meter& meter) const override {
    return std::make_unique<Processor>(factory_(meter), keeps_boxes_);
  }

  void add(Interval volume, int sign) {
    lower_.add(sign * volume.lo());
    if (std::isinf(volume.hi())) overflows_ += sign;
    if (!std::isinf(volume.hi())) upper_.add(sign * volume.hi());
  }

  void absorb(VolumeFindings& findings) override {
    for (const Interval volume : findings.added) add(volume, 1);
    for (const Interval volume : findings.removed) add(volume, -1);
    const std::array lists{&paving_.inside, &paving_.outside, &paving_.boundary};
    for (std::size_t k = 0; k < lists.size(); ++k) {
      for (Box& box : findings.pieces[k]) sides_ += lists[k]->emplace_back(std::move(box)).size();
    }
  }

  bool is_finished(double least_priority) override {
    if (keeps_boxes_) return -least_priority < options_.rel / 64 || sides_ > tuning::paving_sides_limit;
    const Interval sum = volume();
    return is_narrow(sum, options_) || sum.lo() == largest;
  }

  void describe(double /*least_priority*/, Progress& progress) const override {
    progress.quantity = "volume";
    progress.enclosure = volume();
  }

  // An exact sum is stored as a few doubles that add up to it.
  static std::vector<double> expansion_of(Accumulator sum) {
    std::vector<double> terms;
    for (double term = 0; (term = std::clamp(sum.nearest(), -largest, largest)) != 0; sum.add(-term))
      terms.push_back(term);
    return terms;
  }

  std::string state() const override {
    return encoded(expansion_of(lower_), expansion_of(upper_), overflows_, sides_, paving_.inside, paving_.boundary,
                   paving_.outside);
  }

  void restore(std::string_view bytes) override {
    std::vector<double> lower, upper;
    paving_ = {};
    decode_all(bytes, lower, upper, overflows_, sides_, paving_.inside, paving_.boundary, paving_.outside);
    lower_ = exact_sum(lower);
    upper_ = exact_sum(upper);
  }

  std::size_t chunk_size() const override { return 16; }
  Interval volume() const { return unchecked(lower_.down(), overflows_ > 0 ? infinity : upper_.up()); }

  const VolumeProcessorFactory& factory_;
  Budget& budget_;
  const SearchOptions& options_;
  Search<VolumeNode, VolumeFindings> search_;
  bool keeps_boxes_ = true;
  std::size_t sides_ = 0;  // Of all the boxes that are kept.
  // Exact, so that what a node has added it can take out again.
  Accumulator lower_, upper_;
  std::int64_t overflows_ = 0;  // How many upper ends are infinite.
  Paving paving_;
};

}  // namespace

void VolumeResults::close(const Box& box, Membership membership, Interval volume) {
  if (volume.hi() > 0) findings.added.push_back(volume);
  spend(box.size());
  if (!keeps_boxes) return;
  findings.pieces[static_cast<std::size_t>(membership)].push_back(box);
  sides += box.size();
}

void VolumeResults::keep(VolumeNode node, double size) {
  if (size == 0 || (!keeps_boxes && gap_of(node) == 0)) return close(node.box, Membership::unknown, node.volume);
  findings.added.push_back(node.volume);
  node.priority = keeps_boxes ? -size : -gap_of(node);
  children.push_back(std::move(node));
}

Paving enclose_volume(VolumeNode root, const VolumeProcessorFactory& factory, bool has_parameters, Budget& budget) {
  return std::make_unique<VolumeSearch>(factory, budget)->run(std::move(root), has_parameters);
}

Paving unsearched_paving(const Box& box, const Budget& budget) {
  const double most = is_bounded(box) ? volume(box).hi() : infinity;
  return {.volume = unchecked(0, most), .boundary = {box}, .seconds = budget.seconds()};
}

}  // namespace detail::sets

std::string_view to_string(Membership membership) {
  return membership == Membership::inside ? "inside" : membership == Membership::outside ? "outside" : "unknown";
}

std::optional<Box> Paving::hull() const {
  std::optional<Box> all;
  for (const std::vector<Box>* list : {&inside, &boundary}) {
    for (const Box& box : *list) box_ops::hull_with(all ? *all : all.emplace(box), box);
  }
  return all;
}

Membership Paving::locate(std::span<const double> point) const {
  const auto holds_point = [point](const Box& box) {
    if (box.size() != point.size())
      throw Error("the point has " + std::to_string(point.size()) + " coordinates, not " + std::to_string(box.size()));
    return std::ranges::equal(box, point, [](Interval side, double x) { return side.contains(x); });
  };
  if (std::ranges::any_of(inside, holds_point)) return Membership::inside;
  if (std::ranges::any_of(outside, holds_point)) return Membership::outside;
  return std::ranges::any_of(boundary, holds_point) ? Membership::unknown : Membership::outside;
}

}  // namespace pincer
