// Random programs in FPCore, and an interpreter of them that shares nothing with the library but MPFR.
#pragma once

#include <mpfr.h>

#include <array>
#include <cmath>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "support/random.hpp"

namespace pincer::test {

struct SmallFormat {
  std::string name;
  int bits, least_exponent, greatest_exponent;  // As MPFR counts exponents.
};
inline const SmallFormat half_format{"binary16", 11, -23, 16}, brain_format{"bfloat16", 8, -132, 128};

/// Enough bits for the exact sum of any two bfloat16 numbers.
class Wide {
 public:
  explicit Wide(double x = 0, mpfr_prec_t bits = 320) {
    mpfr_init2(value, bits);
    mpfr_set_d(value, x, MPFR_RNDN);
  }
  Wide(const Wide&) = delete;
  Wide& operator=(const Wide&) = delete;
  ~Wide() { mpfr_clear(value); }
  mpfr_t value;
};

inline double rounded_to(const SmallFormat& format, mpfr_srcptr x, mpfr_rnd_t mode = MPFR_RNDN) {
  Wide y(0, format.bits);
  const int inexact = mpfr_set(y.value, x, mode);
  const mpfr_exp_t least = mpfr_get_emin(), greatest = mpfr_get_emax();
  mpfr_set_emin(format.least_exponent);
  mpfr_set_emax(format.greatest_exponent);
  mpfr_subnormalize(y.value, mpfr_check_range(y.value, inexact, mode), mode);
  mpfr_set_emin(least);
  mpfr_set_emax(greatest);
  return mpfr_get_d(y.value, mode);
}

/// So many consecutive floats from about x on, or fewer if they end.
inline std::vector<double> floats_from(const SmallFormat& format, double x, int count) {
  std::vector<double> floats;
  while (static_cast<int>(floats.size()) < count) {
    x = rounded_to(format, Wide(x).value, MPFR_RNDU) + 0.0;
    if (std::isinf(x)) break;
    floats.push_back(x);
    x = std::nextafter(x, INFINITY);
  }
  return floats;
}

class SmallProgram {
 public:
  SmallProgram(Random& random, const SmallFormat& format, int arity, int size) : arity_(arity) {
    static const char* const literals[] = {"0.1", "0.5",  "1",    "2",     "3",    "0",
                                           "0.3", "-1.7", "1e-3", "100.1", "0.25", "3e-7"};
    static const char* const operations[] = {"+",    "+",     "+",   "-",   "-",    "-",    "*",    "*",
                                             "*",    "*",     "/",   "/",   "sqrt", "fabs", "fma",  "fmax",
                                             "fmin", "floor", "exp", "sin", "log",  "atan", "cbrt", "acos",
                                             "cast", "<",     "<=",  "<",   "==",   "and",  "or"};
    for (int i = 0; i < arity; ++i) lines_.push_back({"input", {}, &format});
    const auto earlier = [&] {
      const int count = static_cast<int>(lines_.size());
      return random.below(2) == 0 ? count - 1 : random.below(count);
    };
    for (int k = 0; k < size; ++k) {
      // Now and then an operation has the other format.
      const SmallFormat* own = random.below(12) != 0 ? &format : &format == &half_format ? &brain_format : &half_format;
      Line line{operations[random.below(std::size(operations))], {earlier(), earlier(), earlier(), earlier()}, own};
      if (random.below(5) < 2) {
        line.operands[random.below(2)] = static_cast<int>(lines_.size());
        lines_.push_back({"literal", {}, &format, literals[random.below(std::size(literals))]});
      }
      lines_.push_back(line);
    }
    for (std::size_t i = 0; i < lines_.size(); ++i) reals_.emplace_back(), computed_.emplace_back();
  }

  /// The body, in x0 and x1.
  std::string text() const {
    std::string text = "(let* (";
    for (std::size_t i = arity_; i < lines_.size(); ++i) {
      const Line& line = lines_[i];
      const auto x = [&](int k) { return " x" + std::to_string(line.operands[k]); };
      std::string value = "(" + line.name + x(0) +
                          (is_binary(line)      ? x(1)
                           : line.name == "fma" ? x(1) + x(2)
                                                : "") +
                          ")";
      if (is_branch(line)) {
        const bool is_pair = line.name == "and" || line.name == "or";
        const std::string test = is_pair ? " (<" + x(0) + x(1) + ") (>=" + x(2) + x(0) + ")" : x(0) + x(1);
        value = "(if (" + line.name + test + ")" + x(2) + x(3) + ")";
      }
      text += "[x" + std::to_string(i) + " (! :precision " + line.format->name + " " +
              (line.name == "literal" ? line.literal : value) + ")] ";
    }
    return text + ") x" + std::to_string(lines_.size() - 1) + ")";
  }

  struct Outcome {
    double error, exact;
  };

  /// Nothing if the result depends on an exception. Library functions are rounded in this direction.
  std::optional<Outcome> run(const std::vector<double>& point, mpfr_rnd_t library = MPFR_RNDN) {
    for (const bool rounds : {false, true}) {
      std::deque<Wide>& values = rounds ? computed_ : reals_;
      for (std::size_t i = 0; i < lines_.size(); ++i) {
        const Line& line = lines_[i];
        mpfr_ptr y = values[i].value;
        if (i < arity_) mpfr_set_d(y, point[i], MPFR_RNDN);
        const bool is_library = i >= arity_ && evaluate(line, values, y);
        if (rounds && !is_branch(line)) {
          const double nearest = rounded_to(*line.format, y);
          mpfr_set_d(y, is_library && std::isfinite(nearest) ? rounded_to(*line.format, y, library) : nearest,
                     MPFR_RNDN);
        }
        if (mpfr_inf_p(y) != 0) mpfr_set_nan(y);
      }
    }
    mpfr_ptr error = computed_.back().value;
    mpfr_sub(error, error, reals_.back().value, MPFR_RNDN);
    if (mpfr_nan_p(error) != 0) return std::nullopt;
    return Outcome{std::abs(mpfr_get_d(error, MPFR_RNDN)), mpfr_get_d(reals_.back().value, MPFR_RNDZ)};
  }

 private:
  struct Line {
    std::string name;
    std::array<int, 4> operands;
    const SmallFormat* format;
    std::string literal{};
  };

  static bool is_branch(const Line& line) {
    return line.name[0] == '<' || line.name == "==" || line.name == "and" || line.name == "or";
  }
  static bool is_binary(const Line& line) {
    return line.name.size() == 1 || line.name == "fmax" || line.name == "fmin";
  }

  // True for a library function.
  static bool evaluate(const Line& line, const std::deque<Wide>& values, mpfr_ptr y) {
    const std::string_view name = line.name;
    const auto x = [&](int k) { return values[line.operands[k]].value; };
    const bool is_lost = mpfr_unordered_p(x(0), x(1)) != 0;
    if (name == "literal") {
      mpfr_set_str(y, line.literal.c_str(), 10, MPFR_RNDN);
    } else if (is_branch(line)) {
      const int order = is_lost ? 0 : mpfr_cmp(x(0), x(1));
      bool holds = name == "<=" ? order <= 0 : name == "==" ? order == 0 : order < 0;
      const bool asks_again = name == (holds ? "and" : "or");
      if (asks_again) holds = mpfr_greaterequal_p(x(2), x(0)) != 0;
      mpfr_set(y, x(holds ? 2 : 3), MPFR_RNDN);
      if (is_lost || (asks_again && mpfr_nan_p(x(2)) != 0)) mpfr_set_nan(y);
    } else if (is_binary(line)) {
      (name == "+"      ? mpfr_add
       : name == "-"    ? mpfr_sub
       : name == "*"    ? mpfr_mul
       : name == "/"    ? mpfr_div
       : name == "fmax" ? mpfr_max
                        : mpfr_min)(y, x(0), x(1), MPFR_RNDN);
      if (is_lost) mpfr_set_nan(y);
    } else if (name == "fma") {
      mpfr_fma(y, x(0), x(1), x(2), MPFR_RNDN);
    } else if (name == "sqrt" || name == "fabs" || name == "floor" || name == "cast") {
      (name == "sqrt"    ? mpfr_sqrt
       : name == "fabs"  ? mpfr_abs
       : name == "floor" ? mpfr_rint_floor
                         : mpfr_set)(y, x(0), MPFR_RNDN);
    } else {
      (name == "exp"    ? mpfr_exp
       : name == "sin"  ? mpfr_sin
       : name == "log"  ? mpfr_log
       : name == "atan" ? mpfr_atan
       : name == "cbrt" ? mpfr_cbrt
                        : mpfr_acos)(y, x(0), MPFR_RNDN);
      // The sine of a vast number would take too long.
      if (mpfr_regular_p(y) != 0 && mpfr_get_exp(y) > 2000) mpfr_set_nan(y);
      return true;
    }
    return false;
  }

  std::size_t arity_;
  std::vector<Line> lines_;
  std::deque<Wide> reals_, computed_;
};

}  // namespace pincer::test
