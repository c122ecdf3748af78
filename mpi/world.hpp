// The processes that the launcher started. The only code that knows about MPI, whose errors end them all.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pincer/peers.hpp"

namespace pincer::mpi {

class World final : public Peers {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override;

  std::size_t count() const override { return count_; }
  std::size_t rank() const override { return rank_; }
  /// No message may be empty. Throws if another process is in finish(): Error, if that is rank 0.
  std::vector<std::string> exchange(const std::vector<std::string>& outgoing) override;

  /// Waits until all have called it, and returns the status given by rank 0.
  int finish(int status);
  /// Ends every process at once.
  [[noreturn]] static void abort(int status);

  /// One line of JSON on the exchanges of this process so far.
  std::string traffic() const;

 private:
  std::vector<std::string> all_to_all(const std::vector<std::string>& outgoing);

  std::size_t count_ = 0, rank_ = 0;
  std::uint64_t exchanges_ = 0, bytes_ = 0, largest_ = 0;
  double seconds_ = 0;
};

}  // namespace pincer::mpi
