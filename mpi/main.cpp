// pincer-mpi: the searching commands of pincer, run by every rank together.
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "program.hpp"
#include "world.hpp"

namespace {

// Rank 0 alone has standard input, and the others need not see the same files.
pincer::ProblemFile open_for_all(pincer::Peers& peers, const std::string& path) {
  std::optional<pincer::ProblemFile> file;
  if (peers.rank() == 0) file = pincer::ProblemFile::open(path);
  // An empty message means that a rank has left, so each gets a first character.
  const auto share = [&](auto part) {
    return peers.exchange(std::vector(peers.count(), "=" + (file ? ((*file).*part)() : "")))[0].substr(1);
  };
  const std::string text = share(&pincer::ProblemFile::text), columns = share(&pincer::ProblemFile::column_names);
  return pincer::ProblemFile(text, file ? file->origin() : path, columns, share(&pincer::ProblemFile::row_names));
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
