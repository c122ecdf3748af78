// The list of the functions of one argument that every number type has. The overloads, the operations of a graph, and
// the names in formulas and in Python are all made from it. The macros are not part of the interface.
#pragma once

// clang-format off

/// The functions that need rounding, but for sqrt, as X(name, values, range, meaning).
///   values  How a value at a point is enclosed: by a SIMD `kernel`, or by `mpfr`.
///   range   How the range over an interval is found: at its `ends`, for a function that is smooth inside its domain
///           and monotone in x or in |x|, or by code of its `own`.
#define PINCER_ELEMENTARY_FUNCTIONS(X)                     \
  X(cbrt,  kernel, ends, "The cube root")                  \
  X(exp,   kernel, ends, "e to the power x")               \
  X(expm1, kernel, ends, "exp(x) - 1")                     \
  X(exp2,  kernel, ends, "2 to the power x")               \
  X(log,   kernel, ends, "The natural logarithm")          \
  X(log1p, kernel, ends, "log(1 + x)")                     \
  X(log2,  kernel, ends, "The logarithm to base 2")        \
  X(log10, kernel, ends, "The logarithm to base 10")       \
  X(sin,   kernel, own,  "The sine")                       \
  X(cos,   kernel, own,  "The cosine")                     \
  X(tan,   kernel, own,  "The tangent")                    \
  X(asin,  kernel, ends, "The inverse sine")               \
  X(acos,  kernel, ends, "The inverse cosine")             \
  X(atan,  kernel, ends, "The inverse tangent")            \
  X(sinh,  kernel, ends, "The hyperbolic sine")            \
  X(cosh,  kernel, ends, "The hyperbolic cosine")          \
  X(tanh,  kernel, ends, "The hyperbolic tangent")         \
  X(asinh, kernel, ends, "The inverse hyperbolic sine")    \
  X(acosh, kernel, ends, "The inverse hyperbolic cosine")  \
  X(atanh, kernel, ends, "The inverse hyperbolic tangent") \
  X(erf,   kernel, ends, "The error function")             \
  X(erfc,  kernel, ends, "1 - erf(x)")

/// Those that need no rounding.
#define PINCER_PIECEWISE_FUNCTIONS(X)                      \
  X(abs,   exact, own, "The absolute value")               \
  X(sign,  exact, own, "-1, 0 or 1")                       \
  X(floor, exact, own, "The greatest integer not above x") \
  X(ceil,  exact, own, "The least integer not below x")

/// Those whose values come from Arb.
#define PINCER_SPECIAL_FUNCTIONS(X)                                            \
  X(gamma,    arb, own, "The gamma function")                                  \
  X(lgamma,   arb, own, "The logarithm of the magnitude of the gamma function") \
  X(digamma,  arb, own, "The derivative of lgamma")                            \
  X(lambertw, arb, own, "The w >= -1 for which w*exp(w) = x")

/// All but sqr, which each number type treats as a product.
#define PINCER_UNARY_FUNCTIONS(X)         \
  X(sqrt, kernel, own, "The square root") \
  PINCER_ELEMENTARY_FUNCTIONS(X)          \
  PINCER_PIECEWISE_FUNCTIONS(X)           \
  PINCER_SPECIAL_FUNCTIONS(X)

/// Those that take a whole order, of at most 1000 in size, before their argument. The first and the last take none
/// below zero.
#define PINCER_FUNCTIONS_OF_ORDER(X)                                          \
  X(polygamma,  arb, own, "The n-th derivative of digamma")                   \
  X(besselj,    arb, own, "The Bessel function of the first kind")            \
  X(bessely,    arb, own, "The Bessel function of the second kind")           \
  X(besseli,    arb, own, "The modified Bessel function of the first kind")   \
  X(besselk,    arb, own, "The modified Bessel function of the second kind")  \
  X(sph_bessel, arb, own, "The spherical Bessel function; sin(x)/x for n = 0")

// clang-format on
