// std::complex of every number type, as a pair of real and imaginary parts that keep their correlation. The standard
// library's own template would compare parts, and would round a std::complex<double> operand in doubles.
//
// Branches are the principal ones, with arg in (-pi, pi]. A cut counts as a jump, so no inner bound spans it.
#pragma once

#include <complex>
#include <type_traits>

#include "pincer/cmath.hpp"

namespace pincer::detail {

template <class T>
struct PartOf : std::type_identity<T> {};
template <class T>
struct PartOf<std::complex<T>> : std::type_identity<T> {};
template <class T>
using RealPart = typename PartOf<T>::type;

/// What converts to a Number with no loss of correlation.
template <class T, class Number>
concept PartFor = Scalar<T> && std::is_same_v<CommonNumber<T, Number>, Number>;

/// At least one is complex, and their parts are of different types.
template <class X, class Y>
concept MixedComplex =
    Operands<RealPart<X>, RealPart<Y>> && !std::is_same_v<RealPart<X>, RealPart<Y>> && !(Scalar<X> && Scalar<Y>);
template <class X, class Y>
using CommonComplex = std::complex<CommonNumber<RealPart<X>, RealPart<Y>>>;

}  // namespace pincer::detail

// NOLINTBEGIN(readability-identifier-naming, cert-dcl58-cpp): the names are the standard library's.
template <pincer::detail::NumberType T>
class std::complex<T> {
 public:
  using value_type = T;

  complex() = default;
  template <pincer::detail::PartFor<T> Re, pincer::detail::PartFor<T> Im = double>
  complex(const Re& re, const Im& im = 0) : re_(re), im_(im) {}
  template <pincer::detail::PartFor<T> U>
  complex(const complex<U>& z) : re_(z.real()), im_(z.imag()) {}

  const T& real() const { return re_; }
  const T& imag() const { return im_; }
  void real(T re) { re_ = std::move(re); }
  void imag(T im) { im_ = std::move(im); }

  template <pincer::detail::PartFor<T> U>
  complex& operator+=(const U& x) {
    return *this = {re_ + T(x), im_};
  }
  template <pincer::detail::PartFor<T> U>
  complex& operator-=(const U& x) {
    return *this = {re_ - T(x), im_};
  }
  template <pincer::detail::PartFor<T> U>
  complex& operator*=(const U& x) {
    return *this = {re_ * T(x), im_ * T(x)};
  }
  template <pincer::detail::PartFor<T> U>
  complex& operator/=(const U& x) {
    return *this = {re_ / T(x), im_ / T(x)};
  }

  complex& operator+=(const complex& z) { return *this = {re_ + z.re_, im_ + z.im_}; }
  complex& operator-=(const complex& z) { return *this = {re_ - z.re_, im_ - z.im_}; }
  complex& operator*=(const complex& z) { return *this = {re_ * z.re_ - im_ * z.im_, re_ * z.im_ + im_ * z.re_}; }
  complex& operator/=(const complex& z) {
    const T size = sqr(z.re_) + sqr(z.im_);
    return *this = {(re_ * z.re_ + im_ * z.im_) / size, (im_ * z.re_ - re_ * z.im_) / size};
  }

 private:
  T re_, im_;
};

// Each is more constrained than the standard library's template of the same form, and so takes precedence.
namespace std {

template <pincer::detail::NumberType T>
T norm(const complex<T>& z) {
  return sqr(z.real()) + sqr(z.imag());
}
template <pincer::detail::NumberType T>
T abs(const complex<T>& z) {
  return hypot(z.real(), z.imag());
}
/// It has no value at zero.
template <pincer::detail::NumberType T>
T arg(const complex<T>& z) {
  return atan2(z.imag(), z.real());
}
template <pincer::detail::NumberType T>
complex<T> polar(const T& size, const T& angle) {
  return {size * cos(angle), size * sin(angle)};
}
template <class X, class Y, class T = pincer::detail::CommonNumber<X, Y>>
requires(pincer::detail::Operands<X, Y> && !is_same_v<X, Y>) complex<T> polar(const X& size, const Y& angle) {
  return polar(T(size), T(angle));
}

template <pincer::detail::NumberType T>
complex<T> exp(const complex<T>& z) {
  return polar(exp(z.real()), z.imag());
}
template <pincer::detail::NumberType T>
complex<T> log(const complex<T>& z) {
  return {0.5 * log(norm(z)), arg(z)};
}
template <pincer::detail::NumberType T>
complex<T> log10(const complex<T>& z) {
  return log(z) / log(T(10));
}

/// Zero to a positive power is zero.
template <pincer::detail::NumberType T>
complex<T> pow(const complex<T>& z, const T& power) {
  // Where z is zero any angle will do.
  const T size = abs(z);
  return polar(pow(size, power), power * if_negative(-size, arg(z), T(0)));
}
template <pincer::detail::NumberType T>
complex<T> pow(const complex<T>& z, int n) {
  complex<T> result = 1, square = z;
  for (long rest = n < 0 ? -static_cast<long>(n) : n; rest > 0; rest /= 2) {
    if (rest % 2 == 1) result *= square;
    if (rest > 1) square = {sqr(square.real()) - sqr(square.imag()), 2 * square.real() * square.imag()};
  }
  return n < 0 ? complex<T>(1) / result : result;
}
template <pincer::detail::NumberType T>
complex<T> pow(const complex<T>& z, const complex<T>& power) {
  return exp(power * log(z));
}
template <pincer::detail::NumberType T>
complex<T> pow(const T& x, const complex<T>& power) {
  return exp(power * log(complex<T>(x)));
}
template <pincer::detail::NumberType T, class U>
requires(is_arithmetic_v<U> && !is_same_v<U, int>) complex<T> pow(const complex<T>& z, U power) {
  const bool is_small_integer = power >= -64.0 && power <= 64.0 && power == static_cast<U>(static_cast<int>(power));
  return is_small_integer ? pow(z, static_cast<int>(power)) : pow(z, T(power));
}
template <pincer::detail::NumberType T>
complex<T> sqrt(const complex<T>& z) {
  return pow(z, T(0.5));
}

template <pincer::detail::NumberType T>
complex<T> sin(const complex<T>& z) {
  return {sin(z.real()) * cosh(z.imag()), cos(z.real()) * sinh(z.imag())};
}
template <pincer::detail::NumberType T>
complex<T> cos(const complex<T>& z) {
  return {cos(z.real()) * cosh(z.imag()), -sin(z.real()) * sinh(z.imag())};
}
template <pincer::detail::NumberType T>
complex<T> tan(const complex<T>& z) {
  return sin(z) / cos(z);
}
template <pincer::detail::NumberType T>
complex<T> sinh(const complex<T>& z) {
  return {sinh(z.real()) * cos(z.imag()), cosh(z.real()) * sin(z.imag())};
}
template <pincer::detail::NumberType T>
complex<T> cosh(const complex<T>& z) {
  return {cosh(z.real()) * cos(z.imag()), sinh(z.real()) * sin(z.imag())};
}
template <pincer::detail::NumberType T>
complex<T> tanh(const complex<T>& z) {
  return sinh(z) / cosh(z);
}

}  // namespace std
// NOLINTEND(readability-identifier-naming, cert-dcl58-cpp)

namespace pincer {

template <class X, class Y>
requires detail::MixedComplex<X, Y>
auto operator+(const X& x, const Y& y) { return detail::CommonComplex<X, Y>(x) += y; }
template <class X, class Y>
requires detail::MixedComplex<X, Y>
auto operator-(const X& x, const Y& y) { return detail::CommonComplex<X, Y>(x) -= y; }
template <class X, class Y>
requires detail::MixedComplex<X, Y>
auto operator*(const X& x, const Y& y) {
  if constexpr (detail::Scalar<X>) {
    return detail::CommonComplex<X, Y>(y) *= x;
  } else {
    return detail::CommonComplex<X, Y>(x) *= y;
  }
}
template <class X, class Y>
requires detail::MixedComplex<X, Y>
auto operator/(const X& x, const Y& y) { return detail::CommonComplex<X, Y>(x) /= y; }

}  // namespace pincer
