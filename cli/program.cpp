#include "program.hpp"

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <new>
#include <system_error>

#include "arguments.hpp"
#include "output_file.hpp"
#include "solver_protocol.hpp"
#include "statistics.hpp"
#include "terminal.hpp"
#include "unread.hpp"

namespace pincer::cli {
namespace {

ExitStatus exit_status(Status status) {
  if (status == Status::refuted) return refuted;
  return status == Status::limit || status == Status::stalled || status == Status::unproved ? stopped_short : finished;
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

Status answer_of(const Command& command, Invocation& invocation) {
  try {
    return invocation.answer(command.run);
  } catch (const Unread&) {
    return write_unread(invocation, command.name);
  }
}

ExitStatus execute(const Command& command, Arguments arguments, const Program& program) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<ProgressLine> line(std::in_place);
  SearchOptions search = search_options(arguments, command.default_rel);
  search.cancelled = interrupted;
  if (!program.silent && ProgressLine::is_visible()) {
    search.progress = [shown = &*line](const Progress& progress) { shown->show(progress); };
  }
  std::vector<TechniqueStatistics> statistics;
  if (arguments.options.contains("--stats")) {
    if (!command.searches) throw Error("--stats is not available for " + std::string(command.name));
    search.statistics = &statistics;
  }
  if (program.adjust) program.adjust(search);

  Invocation invocation(std::move(arguments), std::move(search), program.open);
  const std::optional<std::string> plot = invocation.value("--plot");
  if (plot && !command.plots) throw Error("--plot is not available for " + std::string(command.name));
  for (const auto& [option, needed] : {std::pair("--title", "--plot"), {"--checkpoint-interval", "--checkpoint"}}) {
    if (invocation.has(option) && !invocation.has(needed)) throw Error(std::string(option) + " needs " + needed);
  }
  if (plot && !program.silent) require_writable(*plot, "the plot");
  const std::optional<std::string> csv = invocation.value("--csv");
  if (csv && !program.silent) require_writable(*csv, "the table");
  if (!invocation.has("--file")) catch_interrupts();

  const Status status = answer_of(command, invocation);
  line.reset();
  if (program.silent) return exit_status(status);
  for (const std::string& note : invocation.notes()) {
    std::fprintf(stderr, "%s: note: %s\n", std::string(program.name).c_str(), note.c_str());
  }
  if (invocation.has("--stats")) write_statistics(invocation, statistics);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  print(invocation.has("--json") ? invocation.json.add("seconds", seconds.count()).text() + "\n" : invocation.text);
  if (plot && !invocation.plot.empty()) write_file(*plot, invocation.plot, "the plot");
  if (csv && !invocation.csv.empty()) write_file(*csv, invocation.csv, "the table");
  return exit_status(status);
}

ExitStatus complain(const Program& program, const char* cause, ExitStatus status) {
  // The others would say the same of bad input, but a failure may be this process's alone.
  if (!program.silent || status == failed) std::fprintf(stderr, "%s: %s\n", std::string(program.name).c_str(), cause);
  return status;
}

}  // namespace

ExitStatus run(int argc, const char* const* argv, const Program& program) {
  try {
    const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    if (program.commands.empty() && asks_for_solver_protocol(words)) return print(run_solver_protocol(words)), finished;
    Request request = read_request(program, words);
    if (request.command != nullptr) return execute(*request.command, std::move(request.arguments), program);
    if (!program.silent) print(request.reply);
    return finished;
  } catch (const Error& error) {
    return complain(program, error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return complain(program, "out of memory", failed);
  } catch (const std::exception& error) {
    return complain(program, error.what(), failed);
  }
}

}  // namespace pincer::cli
