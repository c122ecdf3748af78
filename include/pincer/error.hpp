#pragma once

#include <stdexcept>

namespace pincer {

/// Bad input. The message names the cause and, for text, the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pincer
