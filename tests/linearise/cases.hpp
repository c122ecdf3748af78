// The operations that linearise() takes, and its rows entry on vectors.
#pragma once

#include <doctest/doctest.h>

#include <sstream>
#include <string>
#include <vector>

#include "elementary/points.hpp"
#include "linearise/linearise.hpp"

namespace pincer::test {

using detail::approximate, detail::enclose, detail::linearise, detail::regularity;
using detail::Line, detail::Op, detail::Operation, detail::Slope;

struct Operands {
  Interval a, b = {};
};

/// Those with a kernel, and integer powers.
inline std::vector<Operation> curves() {
  std::vector<Operation> list{{Op::sqr}};
  for (int op = static_cast<int>(Op::recip); op <= static_cast<int>(Op::erfc); ++op)
    list.push_back({static_cast<Op>(op)});
  for (const int n : {-20, -3, -2, 3, 4, 5, 6, 7, 12, 20, 31}) list.push_back({Op::pown, n});
  return list;
}

inline std::vector<Operation> operations() {
  std::vector<Operation> list = curves();
  for (const int n : {-1, 0, 1, 2, 2147483647, -2147483647 - 1}) list.push_back({Op::pown, n});
  for (const Op op : {Op::abs, Op::sign, Op::floor, Op::ceil, Op::kink, Op::pow, Op::atan2, Op::hypot})
    list.push_back({op});
  return list;
}

inline std::vector<Line> linearise_rows(Operation f, Slope slope, const std::vector<Operands>& cases) {
  const std::size_t room = (cases.size() + detail::max_lanes - 1) / detail::max_lanes * detail::max_lanes;
  std::vector<double> in(4 * room, 1);
  std::vector<double> out(7 * room, 0);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    in[i] = cases[i].a.lo();
    in[room + i] = cases[i].a.hi();
    in[2 * room + i] = cases[i].b.lo();
    in[3 * room + i] = cases[i].b.hi();
  }
  const bool has_b = operand_count(f.op) == 2;
  const auto row = [&](std::size_t k) { return &out[k * room]; };
  linearise(f, slope, cases.size(),
            {in.data(), &in[room], has_b ? &in[2 * room] : nullptr, has_b ? &in[3 * room] : nullptr},
            {row(0), has_b ? row(1) : nullptr, row(2), row(3), row(4), row(5), row(6)});
  std::vector<Line> lines;
  lines.reserve(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    lines.push_back({row(0)[i], row(1)[i], row(2)[i], row(3)[i], row(4)[i], row(5)[i],
                     static_cast<Regularity>(static_cast<int>(row(6)[i]))});
  }
  return lines;
}

inline std::string describe(Operation f, Operands x, const Line& line) {
  std::ostringstream text;
  text.precision(17);
  text << "op " << static_cast<int>(f.op) << '^' << f.exponent << " on " << x.a << ' ' << x.b << ": " << line.slope_a
       << ", " << line.slope_b << ", " << line.offset << " +- " << line.error << " in " << line.lo << ", " << line.hi;
  return text.str();
}

}  // namespace pincer::test
