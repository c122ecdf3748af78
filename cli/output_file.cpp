#include "output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "pincer/error.hpp"

namespace pincer::cli {
namespace {

bool write_and_close(std::FILE* file, std::string_view content) {
  if (file == nullptr) return false;
  const bool is_written = std::fwrite(content.data(), 1, content.size(), file) == content.size();
  return std::fclose(file) == 0 && is_written;
}

}  // namespace

void require_writable(const std::string& path, const std::string& what) {
  struct stat status {};
  int error = 0;
  if (stat(path.c_str(), &status) == 0) {
    error = S_ISDIR(status.st_mode) ? EISDIR : access(path.c_str(), W_OK) == 0 ? 0 : errno;
  } else if (const int trial = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666); trial >= 0) {
    close(trial);
    unlink(path.c_str());
  } else {
    error = errno;
  }
  if (error != 0) throw Error("cannot write " + what + " to " + path + ": " + std::generic_category().message(error));
}

void write_file(const std::string& path, std::string_view content, const std::string& what) {
  struct stat status {};
  const bool is_regular = lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  const std::string draft = path + "." + std::to_string(getpid()) + ".tmp";
  int error = 0;
  if (std::FILE* file = is_regular ? std::fopen(draft.c_str(), "wbx") : nullptr) {
    fchmod(fileno(file), status.st_mode & 0777);
    if (write_and_close(file, content) && std::rename(draft.c_str(), path.c_str()) == 0) return;
    error = errno;
    unlink(draft.c_str());
  } else {
    if (write_and_close(std::fopen(path.c_str(), "wb"), content)) return;
    error = errno;
  }
  throw std::system_error(error, std::generic_category(), "cannot write " + what + " to " + path);
}

}  // namespace pincer::cli
