#include "rounding/directed.hpp"

namespace pincer::detail {

double product_excess_scaled(double a, double b, double c) noexcept {
  // a·b - c = 2^(i+j)·(ma·mb - c·2^-(i+j)), and the scalings are exact because c is zero or near a·b.
  int i = 0;
  int j = 0;
  const double ma = std::frexp(a, &i);
  const double mb = std::frexp(b, &j);
  return std::fma(ma, mb, -std::ldexp(c, -(i + j)));
}

}  // namespace pincer::detail
