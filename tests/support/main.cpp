#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "support/shared_data.hpp"

int main(int count, char** arguments) {
  constexpr int skipped = 77;  // The SKIP_RETURN_CODE of the tests.
  const int status = doctest::Context(count, arguments).run();
  return status == 0 && pincer::test::lacked_data ? skipped : status;
}
