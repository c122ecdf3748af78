// pincer-mpi: the searching commands of pincer, run by every rank together.
#include <cstdio>
#include <cstdlib>

#include "program.hpp"
#include "world.hpp"

namespace {

// Rank 0 alone has standard input, and the others need not see the same files.
pincer::ProblemFile open_for_all(pincer::Peers& peers, const std::string& path) {
  std::vector<std::string> outgoing(peers.count(), "?");
  if (peers.rank() != 0) {
    const std::string text = peers.exchange(outgoing)[0];
    return pincer::ProblemFile(text, path, peers.exchange(outgoing)[0]);
  }
  pincer::ProblemFile file = pincer::ProblemFile::open(path);
  for (const std::string& part : {file.text(), file.column_names()}) {
    outgoing.assign(peers.count(), part);
    peers.exchange(outgoing);
  }
  return file;
}

}  // namespace

int main(int argc, char** argv) {
  pincer::mpi::World world(argc, argv);
  const int status =
      pincer::cli::run(argc, argv,
                       {.name = "pincer-mpi",
                        .commands = {"maximize", "minimize", "range", "solve"},
                        .silent = world.rank() != 0,
                        .adjust = [&world](pincer::SearchOptions& search) { search.peers = &world; },
                        .open = [&world](const std::string& path) { return open_for_all(world, path); }});
  if (status == pincer::cli::failed) pincer::mpi::World::abort(status);
  if (std::getenv("PINCER_MPI_TRAFFIC") != nullptr) std::fprintf(stderr, "%s\n", world.traffic().c_str());
  return world.finish(status);
}
