#include "formats/limits.hpp"

#include <pthread.h>

#include "reading.hpp"

using namespace pincer;
using namespace pincer::test;
namespace limits = detail::limits;

namespace {

Interval at_one(const std::string& formula) { return Function::parse(formula, {"x"})(Box{1}); }

std::string nested(std::string_view open, std::size_t depth) {
  return repeated(open, depth) + "x" + repeated(")", depth);
}

// What a main thread usually has. AddressSanitizer makes frames several times larger.
#ifndef __has_feature
#define __has_feature(feature) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
constexpr std::size_t stack_bytes = 60 << 20;
#else
constexpr std::size_t stack_bytes = 8 << 20;
#endif

void on_stack(std::size_t bytes, void (*body)()) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const auto start = [](void* data) -> void* {
    CHECK_NOTHROW((*static_cast<void (**)()>(data))());
    return nullptr;
  };
  pthread_t thread;
  REQUIRE(pthread_create(&thread, &attributes, start, &body) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

}  // namespace

TEST_CASE("long chains need no recursion") {
  CHECK(at_one("x" + repeated("+x", 999'999)) == 1e6);
  CHECK(at_one(repeated("-", 100'001) + "x" + repeated("/x", 100'000)) == -1);
  CHECK(at_one("max(x" + repeated(", x", 100'000) + ")") == 1);
  CHECK(from_file("(FPCore (x) (let* (" + repeated("[x (+ x 1)]", 100'000) + ") x))").formulas.at(0)(Box{0}) == 1e5);
}

TEST_CASE("nesting is read up to the limit and refused beyond it") {
  on_stack(stack_bytes, [] {
    CHECK(at_one(nested("2 + 1*-abs(", limits::nesting)) == 1);
    CHECK(at_one(nested("sum(i = 1:1, ", limits::nesting)) == 1);
    CHECK(from_file("(FPCore (x) " + nested("(let () ", limits::nesting - 1) + ")").formulas.at(0)(Box{1}) == 1);
    for (const char* piece : {"(", "sin(", "[", "x^", "√", "(x in "}) {
      check_says(refusal([&] { at_one(repeated(piece, 100'000)); }), "too deep");
    }
    check_file_refused(repeated("(", 1'000'000), "too deep");
    check_file_refused("variables x; minimize x" + repeated("'", 100'000), "too deep");
    check_file_refused("variables x; constraints " + repeated("for i = 1:1; ", 100'000), "too deep");
    const std::string deep = repeated("sum(i = 1:1, ", 1500), closers = repeated(")", 1500);
    check_file_refused(
        "variables x; function f(y) return " + deep + "y" + closers + " end minimize " + deep + "f(x)" + closers,
        "too deep");
  });
}

TEST_CASE("what is too large is refused before it is built") {
  check_file_refused("variables x[4000000000];", "limit is 1000000");
  check_file_refused("variables x[2000][2000];", "limit is 1000000");
  check_file_refused("variables x[1e30];", "too large");
  check_file_refused("variables x; minimize sum(i = 1:1e9, x)", "expands too far");
  check_file_refused("variables x; constraints for i = 1:1e4; for j = 1:1e4; x <= i; end end end", "expands too far");
  check_file_refused("constants A[500][500] = 1; variables x; minimize (A*A)(1, 1)", "expands too far");
  std::string doubling = "variables x; function f0(y) return y + 1; end ";
  for (int k = 0; k < 60; ++k) {
    doubling +=
        "function f" + std::to_string(k + 1) + "(y) return " + repeated("f" + std::to_string(k) + "(", 2) + "y)); end ";
  }
  check_file_refused(doubling + "minimize f60(x)", "expands too far");
  check_file_refused("(FPCore () 1e999999999999)", "exponent");
  check_says(refusal([] { at_one("1e-999999999999999999999999"); }), "exponent");
  check_says(refusal([] { at_one("x^1e12"); }), "exponent");
  check_says(refusal([] { at_one(repeated("1", 20'000)); }), "too long");
  check_says(refusal([] { at_one(std::string(limits::text_bytes + 1, ' ')); }), "64 MiB");
  CHECK(at_one("1e-100000").hi() > 0);
}

// Each holds a bad name or index that would be met, and named in the message, if the loop were run for a while.
TEST_CASE("the steps of loops and calls are counted before they are taken") {
  check_says(refusal([] { at_one("sum(i = 1:1e7, sin(z/i))"); }), "expands too far");
  check_says(refusal([] { at_one("sum(i = 1:5000, sum(j = 1:i, sin(z/j)))"); }), "expands too far");
  const std::string start = "constants n = 3000; variables x[n]; ";
  check_file_refused(start + "constraints for i = 1:n; for j = i:n; x(i)*x(j) <= z; end end end", "expands too far");
  check_file_refused(start + "function f(y) return sum(i = 1:n, y*z); end minimize sum(i = 1:n, f(i))",
                     "expands too far");
  check_file_refused(start + "minimize sum(i = 1:1e5, x'*x + x(i + n - 2))", "expands too far");
  std::string cores = "(FPCore f0 (x) z)";
  for (int k = 0; k < 60; ++k) {
    cores += "(FPCore f" + std::to_string(k + 1) + " (x) " + repeated("(f" + std::to_string(k) + " ", 2) + "x)))";
  }
  check_says(refusal([&] { from_file(cores, "f60"); }), "expands too far");
  CHECK(at_one("sum(i = 1:5000, sum(j = max(1, i - 1):i, x))") == 9999);
}

TEST_CASE("calls of cores nest no deeper than brackets do") {
  on_stack(stack_bytes, [] {
    std::string cores = "(FPCore f0 (x) x)";
    for (int k = 0; k < 3000; ++k)
      cores += "(FPCore f" + std::to_string(k + 1) + " (x) (f" + std::to_string(k) + " x))";
    CHECK(from_file(cores, "f1900").formulas.at(0)(Box{1}) == 1);
    check_says(refusal([&] { from_file(cores, "f3000"); }), "too deep");
  });
}
