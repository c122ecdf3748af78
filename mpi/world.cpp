#include "world.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <stdexcept>

#include "pincer/error.hpp"

namespace pincer::mpi {
namespace {

// MPI counts in int, so a long message goes in pieces.
template <class Start>
void in_pieces(std::size_t size, std::vector<MPI_Request>& requests, Start start) {
  constexpr std::size_t piece = std::numeric_limits<int>::max();
  for (std::size_t at = 0; at < size; at += piece) {
    start(at, static_cast<int>(std::min(piece, size - at)), &requests.emplace_back());
  }
}

bool is_empty(const std::string& message) { return message.empty(); }

}  // namespace

World::World(int& argc, char**& argv) {
  int provided = 0, count = 0, rank = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  count_ = static_cast<std::size_t>(count);
  rank_ = static_cast<std::size_t>(rank);
}

World::~World() { MPI_Finalize(); }

std::vector<std::string> World::all_to_all(const std::vector<std::string>& outgoing) {
  std::vector<std::uint64_t> sent(count_), received(count_);
  std::ranges::transform(outgoing, sent.begin(), [](const std::string& message) { return message.size(); });
  MPI_Alltoall(sent.data(), 1, MPI_UINT64_T, received.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
  std::vector<std::string> incoming(count_);
  std::vector<MPI_Request> requests;
  for (std::size_t k = 0; k < count_; ++k) {
    const int peer = static_cast<int>(k);
    incoming[k].resize(received[k]);
    in_pieces(received[k], requests, [&](std::size_t at, int size, MPI_Request* request) {
      MPI_Irecv(&incoming[k][at], size, MPI_BYTE, peer, 0, MPI_COMM_WORLD, request);
    });
    in_pieces(sent[k], requests, [&](std::size_t at, int size, MPI_Request* request) {
      MPI_Isend(&outgoing[k][at], size, MPI_BYTE, peer, 0, MPI_COMM_WORLD, request);
    });
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

std::vector<std::string> World::exchange(const std::vector<std::string>& outgoing) {
  const double start = MPI_Wtime();
  std::vector<std::string> incoming = all_to_all(outgoing);
  seconds_ += MPI_Wtime() - start;
  ++exchanges_;
  for (std::size_t k = 0; k < count_; ++k) {
    if (k == rank_) continue;
    bytes_ += outgoing[k].size();
    largest_ = std::max<std::uint64_t>(largest_, outgoing[k].size());
  }
  // Rank 0 alone opens files, so it may refuse what the others cannot see.
  if (incoming[0].empty()) throw Error("rank 0 has finished");
  if (std::ranges::any_of(incoming, is_empty)) throw std::runtime_error("another rank has left the search");
  return incoming;
}

int World::finish(int status) {
  const std::vector<std::string> silence(count_);
  while (!std::ranges::all_of(all_to_all(silence), is_empty)) continue;
  MPI_Bcast(&status, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return status;
}

void World::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

std::string World::traffic() const {
  return fmt::format(R"({{"rank": {}, "exchanges": {}, "bytes": {}, "largest": {}, "seconds": {:.6f}}})", rank_,
                     exchanges_, bytes_, largest_, seconds_);
}

}  // namespace pincer::mpi
