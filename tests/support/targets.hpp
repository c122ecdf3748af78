#pragma once

#include <functional>

namespace pincer::test {

/// Runs `body` once on each SIMD target that is compiled in and that this machine has.
void for_each_target(const std::function<void()>& body);

/// Runs `body` under each rounding mode, with and without flush-to-zero, and checks that it leaves them as they were.
/// The oracle needs the standard environment, so `body` should only collect results.
void for_each_environment(const std::function<void()>& body);

}  // namespace pincer::test
