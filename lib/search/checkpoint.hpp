// Saves the searches of one call of the library, and resumes them (docs/checkpoints.md).
//
// The code around the searches is deterministic, so it is simply run again. The journal tells it how each earlier call
// of a search ended, and where the journal ends, every search gets back its open nodes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pincer::detail {

class ProcessGroup;

/// FNV-1a, which is the same on every machine.
std::uint64_t checksum_of(std::string_view bytes);

class Resumable {
 public:
  virtual ~Resumable() = default;
  /// Whether other processes hold some of its nodes, so that all must call snapshot() together.
  virtual bool is_divided() const = 0;
  virtual std::string snapshot() = 0;
  virtual void resume(std::string_view bytes) = 0;
};

class Checkpoint {
 public:
  /// Reads the file if it is there. Throws Error if it is damaged, newer or of another question, or cannot be written.
  Checkpoint(std::string path, double interval, std::uint64_t question, ProcessGroup* group);

  void enrol(Resumable& search) { searches_.push_back(&search); }
  void withdraw(Resumable& search) { std::erase(searches_, &search); }

  /// The next entry of the journal that was read. The first time that there is none, it resumes the searches.
  std::optional<std::string_view> replay();
  void record(std::string entry) { journal_.push_back(std::move(entry)); }
  /// The boxes that had been examined when the file was saved.
  std::uint64_t boxes_before() const { return boxes_before_; }

  /// Saves if the interval has passed since the last time, or if a limit has come. After a limit it saves no more, as
  /// what follows is not what a resumed run would do. `seconds` is alike in all processes whose nodes are divided.
  void offer(double seconds, std::uint64_t boxes, bool is_at_limit);
  bool has_divided_search() const;
  void restart_clock() { last_save_ = 0; }
  void close() { is_closed_ = true; }

  /// Throws the Error for a file that does not fit the searches.
  [[noreturn]] void refuse_content() const;

 private:
  void parse(std::string_view bytes);
  void write(const std::string& bytes) const;

  std::string path_;
  double interval_, last_save_ = 0;
  std::uint64_t question_, boxes_before_ = 0;
  ProcessGroup* group_;
  std::vector<Resumable*> searches_;
  std::vector<std::string> journal_, snapshots_;
  std::size_t replayed_ = 0;
  bool is_replaying_ = false, is_closed_ = false;
};

}  // namespace pincer::detail
