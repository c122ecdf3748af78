#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "formats/ampl.hpp"
#include "formats/encoding.hpp"
#include "formats/file_kind.hpp"
#include "formats/fpcore.hpp"
#include "formats/limits.hpp"
#include "formats/minibex.hpp"
#include "formats/parts_list.hpp"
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

// Nothing if it cannot be opened; errno then says why.
std::optional<std::string> content_at(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  return file ? std::optional(content_of(file.get(), path)) : std::nullopt;
}

// A formula may start with a bracket too.
bool starts_as_fpcore(std::string_view text) {
  return starts_as_sexpression(text) &&
         (lower_case(text).find("fpcore") != std::string::npos || text[text.find_first_of("([;")] == ';') &&
         !starts_as_parts_list(text);
}

}  // namespace

ProblemFile ProblemFile::open(const std::string& path) {
  if (path == "-") return ProblemFile(content_of(stdin, "<stdin>"), "<stdin>");
  const std::optional<std::string> content = content_at(path);
  if (!content) refuse_path(path);
  ProblemFile file(*content, path);
  if (path.ends_with(".nl") && starts_as_ampl(file.text_)) {
    file.column_names_ = decode(content_at(path.substr(0, path.size() - 2) + "col").value_or(""));
    file.row_names_ = decode(content_at(path.substr(0, path.size() - 2) + "row").value_or(""));
  }
  return file;
}

ProblemFile::ProblemFile(std::string_view content, std::string origin, std::string column_names, std::string row_names)
    : origin_(std::move(origin)), column_names_(std::move(column_names)), row_names_(std::move(row_names)) {
  Source{content, origin_}.require_size();
  const bool is_binary = content.starts_with('b') && starts_as_ampl(content);
  text_ = is_binary ? std::string(content) : decode(content);
  if (text_.find_first_not_of(" \t\n") == std::string::npos)
    throw Error(origin_ + " is empty: there is no problem in it");
  if (!is_binary && text_.find('\0') != std::string::npos)
    throw Error(origin_ + " is not a text file: it holds zero bytes");
}

std::vector<std::string> ProblemFile::names() const {
  if (file_kind(text_) != FileKind::fpcore) return {};
  return Source{text_, origin_}.read([&] { return fpcore_names(text_); });
}

Problem ProblemFile::problem(std::string_view name) const {
  const FileKind kind = file_kind(text_);
  if (kind >= FileKind::minibex) return read_compiled(*this, kind, name).problem;
  return read_input({.files = {*this}, .name = std::string(name)}).problem;
}

FileKind detail::file_kind(std::string_view text) {
  if (starts_as_ampl(text)) return FileKind::ampl;
  if (starts_as_fpcore(text)) return FileKind::fpcore;
  if (starts_as_minibex(text)) return FileKind::minibex;
  return starts_as_parts_list(text) ? FileKind::parts_list : FileKind::statements;
}

Reading detail::read_compiled(const ProblemFile& file, FileKind kind, std::string_view name) {
  const std::string& text = file.text();
  Reading reading = Source{text, file.origin()}.read([&]() -> Reading {
    if (kind == FileKind::fpcore) return {read_fpcore(text, name)};
    if (!name.empty()) {
      fail(whole_text, "no problem is named {}: {} file has just one, without a name",
           {in_quotes(name), kind == FileKind::ampl ? "an AMPL" : "a Minibex"});
    }
    return kind == FileKind::ampl ? read_ampl(text, file.column_names(), file.row_names())
                                  : Reading{read_minibex(text)};
  });
  reading.formula_names.resize(reading.problem.formulas.size(), "objective");
  return reading;
}

}  // namespace pincer
