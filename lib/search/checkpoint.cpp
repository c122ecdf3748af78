#include "search/checkpoint.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "limits/budget.hpp"
#include "search/encoding.hpp"
#include "search/process_group.hpp"

namespace pincer::detail {
namespace {

constexpr std::string_view checkpoint_magic = "pincer checkpoint\n";
constexpr std::uint32_t checkpoint_version = 1;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::string reason() { return std::generic_category().message(errno); }

std::string draft_of(const std::string& path) { return path + "." + std::to_string(getpid()) + ".tmp"; }

// 'F' and the content, 'N' if there is no file, or 'E' and a message.
std::string look_at(const std::string& path) {
  const std::string draft = draft_of(path);
  if (!File(std::fopen(draft.c_str(), "wb"))) return "Ecannot write the checkpoint " + path + ": " + reason();
  std::remove(draft.c_str());
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) return errno == ENOENT ? "N" : "Ecannot read the checkpoint " + path + ": " + reason();
  std::string content = "F";
  std::string block(1 << 16, '\0');
  do {
    content.append(block, 0, std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) return "Ecannot read the checkpoint " + path + ": " + reason();
  } while (std::feof(file.get()) == 0 && std::string_view(content).substr(1).starts_with(checkpoint_magic));
  return content;
}

}  // namespace

std::uint64_t checksum_of(std::string_view bytes) {
  std::uint64_t sum = 0xcbf29ce484222325U;
  for (const char byte : bytes) sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return sum;
}

Checkpoint::Checkpoint(std::string path, double interval, std::uint64_t question, ProcessGroup* group)
    : path_(std::move(path)), interval_(interval), question_(question), group_(group) {
  if (!(interval >= 0)) throw Error("the interval between checkpoints must be at least 0");
  std::string found = group == nullptr || group->rank() == 0 ? look_at(path_) : "?";
  if (group != nullptr) found = group->tell_all(found)[0];
  if (found[0] == 'E') throw Error(found.substr(1));
  if (found[0] == 'F') parse(std::string_view(found).substr(1));
}

void Checkpoint::parse(std::string_view bytes) {
  const auto refuse = [this](const std::string& cause) { throw Error(path_ + " " + cause + "; it was left as it is"); };
  std::uint32_t version = 0;
  std::uint64_t sum = 0, question = 0;
  if (!bytes.starts_with(checkpoint_magic) && !checkpoint_magic.starts_with(bytes))
    refuse("is not a checkpoint of pincer");
  if (bytes.size() < checkpoint_magic.size() + sizeof version + sizeof sum) refuse("is damaged: it is cut short");
  bytes.remove_prefix(checkpoint_magic.size());
  decode(bytes, version);
  if (version > checkpoint_version)
    refuse("is a checkpoint of version " + std::to_string(version) + ", which is newer than this pincer");
  decode(bytes, sum);
  if (version != checkpoint_version || sum != checksum_of(bytes)) refuse("is damaged: its checksum is wrong");
  try {
    decode_all(bytes, question, boxes_before_, journal_, snapshots_);
  } catch (const IncompleteBytes&) {
    refuse("is damaged");
  }
  if (question != question_) refuse("is the checkpoint of another problem, command or tolerance");
  is_replaying_ = true;
}

void Checkpoint::refuse_content() const {
  throw Error(
      path_ +
      " does not fit the course of this search, as if another build of pincer had written it; it was left as it is");
}

std::optional<std::string_view> Checkpoint::replay() {
  if (!is_replaying_) return std::nullopt;
  if (replayed_ < journal_.size()) return journal_[replayed_++];
  if (snapshots_.size() != searches_.size()) refuse_content();
  for (std::size_t k = 0; k < searches_.size(); ++k) searches_[k]->resume(snapshots_[k]);
  snapshots_ = {};
  is_replaying_ = false;
  return std::nullopt;
}

bool Checkpoint::has_divided_search() const { return std::ranges::any_of(searches_, &Resumable::is_divided); }

void Checkpoint::offer(double seconds, std::uint64_t boxes, bool is_at_limit) {
  if (is_closed_ || (!is_at_limit && seconds < last_save_ + interval_)) return;
  const LimitsScope suspended(nullptr);
  last_save_ = seconds;
  is_closed_ = is_at_limit;
  std::vector<std::string> snapshots;
  snapshots.reserve(searches_.size());
  for (Resumable* search : searches_) snapshots.push_back(search->snapshot());
  if (group_ != nullptr && group_->rank() != 0) return;
  const std::string body = encoded(question_, boxes, journal_, snapshots);
  write(std::string(checkpoint_magic) + encoded(checkpoint_version, checksum_of(body)) + body);
}

// The old file stays whole until the new one is on the disk.
void Checkpoint::write(const std::string& bytes) const {
  const std::string draft = draft_of(path_);
  const File file(std::fopen(draft.c_str(), "wb"));
  const bool is_written = file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
                          std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0;
  if (is_written && std::rename(draft.c_str(), path_.c_str()) == 0) return;
  const int error = errno;
  std::remove(draft.c_str());
  throw std::system_error(error, std::generic_category(), "cannot write the checkpoint " + path_);
}

}  // namespace pincer::detail
