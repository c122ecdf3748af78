// The one interface of all contractors. A pincer::Contractor is a factory, from which each thread makes an instance.
#pragma once

#include <bit>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "contract/workspace.hpp"

namespace pincer::detail {

/// Scratch for one thread. What it does to a lane depends on that lane, the goal and the meter's totals alone.
class ContractorInstance {
 public:
  virtual ~ContractorInstance() = default;
  /// Runs in the standard environment, on lanes that are open.
  virtual void contract(Lanes lanes) = 0;
};

/// A contractor that works on one lane after another.
class LaneContractor : public ContractorInstance {
 public:
  explicit LaneContractor(Workspace& workspace) : workspace_(workspace), model_(workspace.model) {}

  void contract(Lanes lanes) override {
    for (Lane* lane : lanes) {
      if (!narrow(*lane) || lane->lower > goal().cutoff) lane->discard();
    }
  }

 protected:
  /// False if no point is left.
  virtual bool narrow(Lane& lane) = 0;
  const Goal& goal() const { return workspace_.goal; }

  Workspace& workspace_;
  const Model& model_;
};

/// One that needs the forms of the outputs.
class FormContractor : public LaneContractor {
 public:
  using LaneContractor::LaneContractor;

  void contract(Lanes lanes) override {
    workspace_.require_forms(lanes);
    LaneContractor::contract(lanes);
  }
};

struct ContractorFactory {
  std::string name;  ///< In statistics. Empty for a combination, whose parts are counted.
  Keeps keeps;
  std::function<std::unique_ptr<ContractorInstance>(Workspace&)> make;
  /// Set by Contractor::on().
  std::function<void(std::span<Subproblem>, double)> apply{};

  Contractor finish() && { return Contractor(std::make_shared<const ContractorFactory>(std::move(*this))); }
  static const ContractorFactory& of(const Contractor& contractor) { return *contractor.factory_; }
};

/// The contractor whose instances are Instance(workspace, arguments...).
template <class Instance, class... Arguments>
Contractor contractor_of(std::string name, Keeps keeps, Arguments... arguments) {
  const auto make = [arguments...](Workspace& workspace) {
    return std::make_unique<Instance>(workspace, arguments...);
  };
  return ContractorFactory{std::move(name), keeps, make}.finish();
}

/// True for about one number in `period`, and for numbers of few bits. It stands in for chance, which would make
/// answers depend on threads.
inline bool is_drawn(double number, std::uint64_t period) {
  return (std::bit_cast<std::uint64_t>(number) * 0x9e3779b97f4a7c15U >> 32) % period == 0;
}

/// The split that a user's brancher chooses. Throws Error unless it lies strictly inside the box.
std::optional<Split> checked_split(const std::function<std::optional<Split>(const Subproblem&)>& brancher,
                                   const Subproblem& subproblem);

/// Applies a contractor in a workspace: to the lanes that are open, and counted by the meter. The instance is made when
/// it is first needed, so a contractor that never runs costs no analysis.
class ContractorRunner {
 public:
  ContractorRunner(Contractor contractor, Workspace& workspace)
      : contractor_(std::move(contractor)), workspace_(workspace) {}

  void run(Lanes lanes) {
    run(lanes, workspace_.meter.is_on() ? ContractorFactory::of(contractor_).name : std::string_view());
  }
  /// Counts it under this name, unless that is empty.
  void run(Lanes lanes, std::string_view name);

 private:
  Contractor contractor_;
  Workspace& workspace_;
  std::unique_ptr<ContractorInstance> instance_;
  std::vector<Lane*> open_;
  Box before_;
};

}  // namespace pincer::detail
