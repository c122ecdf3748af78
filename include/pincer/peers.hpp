#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace pincer {

/// The processes that share a search, as one of them sees them. pincer-mpi implements it with MPI; see docs/mpi.md.
///
/// All make the same calls of range(), minimize(), maximize() or solve(), but for threads, memory and callbacks. Each
/// gets a valid answer, and the same one unless a limit ends the search. If a call throws in some processes only, the
/// program must end the others.
class Peers {
 public:
  virtual ~Peers() = default;

  virtual std::size_t count() const = 0;
  /// Of this process, below count().
  virtual std::size_t rank() const = 0;
  /// Sends the bytes `outgoing[k]` to the process of rank k, itself included, and returns what each sent to this one.
  /// All call it equally often, on the thread that called the library.
  virtual std::vector<std::string> exchange(const std::vector<std::string>& outgoing) = 0;
};

}  // namespace pincer
