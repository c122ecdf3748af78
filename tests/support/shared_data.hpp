#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <optional>

namespace pincer::test {

/// Whether a folder was missing. A program that would otherwise pass then exits as skipped.
inline bool lacked_data = false;

/// A folder of public test files under PINCER_DATA (by default ../shared/data), or nothing, with a visible message.
/// The cases that call it belong to doctest::test_suite("data").
inline std::optional<std::filesystem::path> shared_data(const char* folder) {
  const char* root = std::getenv("PINCER_DATA");
  const std::filesystem::path path = std::filesystem::path(root != nullptr ? root : "../shared/data") / folder;
  if (std::filesystem::is_directory(path)) return path;
  MESSAGE("SKIPPED: there is no ", path.string());
  lacked_data = true;
  return std::nullopt;
}

}  // namespace pincer::test
