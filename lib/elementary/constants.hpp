// The numbers on which the kernels' error bounds rest. proofs/check reads them from this file and certifies them.
#pragma once

#include <array>

namespace pincer::detail::constants {

/// An estimate is widened by this many doubles each way (Lemma Ulps).
constexpr int steps = 2;

// A constant is the sum of its parts, to 106 bits or, with a rest, to 159.
constexpr double ln2_head = 0x1.62e42fefa39efp-1, ln2_tail = 0x1.abc9e3b39803fp-56;
constexpr double log2e_head = 0x1.71547652b82fep0, log2e_tail = 0x1.777d0ffda0d24p-56;
constexpr double log10e_head = 0x1.bcb7b1526e50ep-2, log10e_tail = 0x1.95355baaafad3p-57;
constexpr double third_head = 0x1.5555555555555p-2, third_tail = 0x1.5555555555555p-56;
constexpr double fifth_head = 0x1.999999999999ap-3, fifth_tail = -0x1.999999999999ap-57;
constexpr double erf_slope_head = 0x1.20dd750429b6dp0, erf_slope_tail = 0x1.1ae3a914fed8p-56;
constexpr double half_pi_head = 0x1.921fb54442d18p0, half_pi_tail = 0x1.1a62633145c07p-54;
constexpr double half_pi_rest = -0x1.f1976b7ed8fbcp-110;

// These choose the reduced argument.
constexpr double two_over_pi = 0x1.45f306dc9c883p-1;
constexpr double root_half = 0x1.6a09e667f3bcdp-1;
constexpr double tan_eighth_pi = 0x1.a827999fcef32p-2;

/// Beyond ±exp_reach, e^x and e^x / 2 are outside the doubles.
constexpr double exp_reach = 750;
/// Beyond this, erfc is below the doubles.
constexpr double erfc_reach = 27.25;
/// Larger arguments of sin, cos and tan are left to MPFR.
constexpr double periodic_reach = 0x1p32;
/// Below this size, the terms of a function's series from x^3 on are dropped.
constexpr double tiny = 0x1p-28;

// Each is a polynomial P, constant term first.
/// e^r = 1 + r + r^2/2 + r^3·P(r).
constexpr std::array exp_series = {
    0x1.5555555555556p-3,  0x1.5555555555556p-5,  0x1.111111111070ap-7,  0x1.6c16c16c15f3ep-10, 0x1.a01a01a9030e6p-13,
    0x1.a01a01a8a0a53p-16, 0x1.71de0a398ceeep-19, 0x1.27e4d64a7727fp-22, 0x1.af3f0e201c94dp-26, 0x1.1f7ca285ab75dp-29};
/// atanh s = s + s^3·P(s^2).
constexpr std::array atanh_series = {0x1.5555555555558p-2, 0x1.99999999952c1p-3, 0x1.2492492dfa853p-3,
                                     0x1.c71c62d7ca7dcp-4, 0x1.7462b8b3b0d8cp-4, 0x1.39fddafaa0baep-4,
                                     0x1.2b5e9b5aff01bp-4};
/// atanh s = s + s^3/3 + s^5/5 + s^7·P(s^2).
constexpr std::array atanh_late_series = {0x1.2492492492497p-3, 0x1.c71c71c71514bp-4, 0x1.745d17554525bp-4,
                                          0x1.3b13a507e1739p-4, 0x1.1115a6ee88f78p-4, 0x1.e01e4bc020ad6p-5,
                                          0x1.d9d64133f03f1p-5};
/// sin r = r + r^3·P(r^2).
constexpr std::array sin_series = {-0x1.5555555555555p-3, 0x1.111111111101ep-7,   -0x1.a01a019fe8861p-13,
                                   0x1.71de3a103707dp-19, -0x1.ae63f7ff1ef5bp-26, 0x1.60e5cbe0b89cp-33,
                                   -0x1.8d51a5d1585a3p-41};
/// cos r = 1 - r^2/2 + r^4·P(r^2).
constexpr std::array cos_series = {0x1.5555555555555p-5,   -0x1.6c16c16c168ccp-10, 0x1.a01a019f38aeep-16,
                                   -0x1.27e4fa036b9b5p-22, 0x1.1eeb584e7aa4fp-29,  -0x1.9073d27e1dec7p-37};
/// atan t = t + t^3·P(t^2).
constexpr std::array atan_series = {-0x1.5555555555555p-2, 0x1.999999999944ep-3,  -0x1.249249243f6d3p-3,
                                    0x1.c71c7189f1942p-4,  -0x1.745d0bcb683f6p-4, 0x1.3b1270004d4c9p-4,
                                    -0x1.10fb1b7d458fdp-4, 0x1.dff06280e34cap-5,  -0x1.a0ca17858d63p-5,
                                    0x1.41e43f0c5cefp-5,   -0x1.3b58c1ca9cb8p-6};
/// erf x = 2x/sqrt(pi) + x^3·P(x^2).
constexpr std::array erf_series = {-0x1.812746b0379e7p-2, 0x1.ce2f21a042c8ep-4,   -0x1.b82ce3129138ap-6,
                                   0x1.565bcd11489bcp-8,  -0x1.c02db4eac340cp-11, 0x1.f9a344edcf131p-14,
                                   -0x1.f4d0a136e54fp-17, 0x1.b8f1cce154ff4p-20,  -0x1.450a1e648e48p-23};
/// (1 + 2x)·exp(x^2)·erfc x = E(t) + t^8·P(t), where t = (x - 4)/(x + 4) and E has twofold coefficients.
constexpr std::array erfc_late_series = {
    -0x1.096238855b4p-6,    0x1.49c6728547046p-8,   -0x1.8d4a997c62b35p-11, -0x1.a1df24540a66ap-13,
    0x1.3be0312edb6ccp-13,  -0x1.99597fa59fbeap-16, -0x1.788133d3b4611p-17, 0x1.7f2cf36f8801dp-18,
    0x1.38490ba5b10cfp-22,  -0x1.bb79f8f59f15ep-21, 0x1.5321ad9e895adp-24,  0x1.df97d17b238dep-24,
    -0x1.760e9d0fcbe2ep-26, -0x1.15c0756d312abp-26, 0x1.f7a1a53348691p-29,  0x1.65e9a050b8801p-29,
    -0x1.27eb87ef7b635p-32, -0x1.7a312bfa724a2p-32, -0x1.cb4308da21831p-35};
constexpr std::array erfc_early_heads = {0x1.3ba5916e9fd7fp0,   -0x1.1df1ad154a28ep-3, 0x1.f7f5df66fd7c1p-7,
                                         0x1.16ecefcfa5399p-4,  -0x1.9ddb23c3e9129p-4, 0x1.7fee004e124a4p-4,
                                         -0x1.0fb06dfe48672p-4, 0x1.3079edf684994p-5};
constexpr std::array erfc_early_tails = {-0x1.aaa59889bf73cp-55, -0x1.2d70afc0ac71p-57, -0x1.fd1b2078d3f61p-61,
                                         -0x1.521fb6ea93067p-58, 0x1.2c2be488d3bb6p-58, 0x1.c939c3e241414p-58,
                                         0x1.d4168fde80b3p-58,   -0x1.6c1ea0836cab8p-59};

}  // namespace pincer::detail::constants
