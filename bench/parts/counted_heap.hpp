#pragma once

#include <cstddef>
#include <functional>

/// The most bytes of the heap that a task holds at once. For programs of one thread.
std::size_t peak_bytes_of(const std::function<void()>& task);
