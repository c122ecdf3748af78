#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "formats/encoding.hpp"
#include "formats/fpcore.hpp"
#include "formats/limits.hpp"
#include "formats/minibex.hpp"
#include "formats/sexpression.hpp"
#include "pincer/read.hpp"

namespace pincer {

using namespace detail;

namespace {

[[noreturn]] void refuse_path(const std::string& path) {
  const std::string reason = std::generic_category().message(errno);
  throw Error("cannot read " + path + ": " + reason);
}

// Stops just past the limit, so that an endless stream is refused too.
std::string content_of(std::FILE* file, const std::string& origin) {
  std::string content;
  char block[1 << 14];
  while (content.size() <= limits::text_bytes && std::feof(file) == 0) {
    content.append(block, std::fread(block, 1, sizeof block, file));
    if (std::ferror(file) != 0) refuse_path(origin);
  }
  return content;
}

}  // namespace

ProblemFile ProblemFile::open(const std::string& path) {
  if (path == "-") return ProblemFile(content_of(stdin, "<stdin>"), "<stdin>");
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) refuse_path(path);
  return ProblemFile(content_of(file.get(), path), path);
}

ProblemFile::ProblemFile(std::string_view content, std::string origin) : origin_(std::move(origin)) {
  Source{content, origin_}.require_size();
  text_ = decode(content);
  if (text_.find_first_not_of(" \t\n") == std::string::npos)
    throw Error(origin_ + " is empty: there is no problem in it");
  if (text_.find('\0') != std::string::npos) throw Error(origin_ + " is not a text file: it holds zero bytes");
}

std::vector<std::string> ProblemFile::names() const {
  if (!starts_as_sexpression(text_)) return {};
  return Source{text_, origin_}.read([&] { return fpcore_names(text_); });
}

Problem ProblemFile::problem(std::string_view name) const {
  return Source{text_, origin_}.read([&] {
    if (starts_as_sexpression(text_)) return read_fpcore(text_, name);
    if (!name.empty())
      fail(whole_text, "no problem is named {}: a Minibex file has just one, without a name", {in_quotes(name)});
    return read_minibex(text_);
  });
}

}  // namespace pincer
