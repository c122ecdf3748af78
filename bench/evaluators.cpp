// The one-pass methods beside MPFI and Arb at 53 bits, all on the same graph. It prints a Markdown table of processor
// time over that of the interval method, and of width over that of the best method.
#include <fmt/format.h>
#include <mpfi.h>

#include <algorithm>
#include <ctime>
#include <functional>
#include <memory>

#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#else
#include <arb.h>
#endif

#include "expression/graph.hpp"
#include "pincer/estimate.hpp"

using namespace pincer;
using detail::Op;

namespace {

constexpr int precision = 53;

struct Workload {
  std::string name;
  Function function;
  Box box;
};

Function rosenbrock(std::size_t arity) {
  return Function::trace(arity, [](const auto& x) {
    Expression sum;
    for (std::size_t i = 0; i + 1 < x.size(); ++i) sum += 100 * sqr(x[i + 1] - sqr(x[i])) + sqr(1 - x[i]);
    return sum;
  });
}

std::vector<Workload> workloads() {
  const std::string cubics =
      "(0.01*a*(a+13)*(a-15)) * (0.01*(b+15)*(b+1)*(b-8)) * (0.01*(c+9)*(c-2)*(c-9)) * (0.01*(d+11)*(d+5)*(d-9))"
      " * (0.01*(e+9)*(e-9)*(e-10))";
  const std::string goldstein =
      "(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*(x*y) + 3*y^2))"
      " * (30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*(x*y) + 27*y^2))";
  const std::string elementary = "exp(x*y)*sin(x + z) + log(1 + y^2)*cos(z) - sqrt(x + y)";
  return {{"cubics",
           Function::parse(cubics, {"a", "b", "c", "d", "e"}),
           {{8.7, 8.8}, {-9.4, -9.3}, {-4.6, -4.5}, {3.5, 3.6}, {-2.9, -2.8}}},
          {"goldstein", Function::parse(goldstein, {"x", "y"}), {{0.49, 0.51}, {-0.51, -0.49}}},
          {"elementary", Function::parse(elementary, {"x", "y", "z"}), {{0.5, 0.6}, {1, 1.1}, {2, 2.1}}},
          {"rosenbrock 1,000", rosenbrock(1000), Box(1000, {0.49, 0.51})},
          {"rosenbrock 10,000", rosenbrock(10'000), Box(10'000, {0.49, 0.51})}};
}

struct Mpfi {
  mpfi_t value;

  Mpfi() { mpfi_init2(value, precision); }
  Mpfi(const Mpfi&) = delete;
  ~Mpfi() { mpfi_clear(value); }
  void set(Interval x) { mpfi_interv_d(value, x.lo(), x.hi()); }
  Interval get() const { return {mpfr_get_d(&value->left, MPFR_RNDD), mpfr_get_d(&value->right, MPFR_RNDU)}; }
  int apply(Op op, mpfi_srcptr a, mpfi_srcptr b) {
    switch (op) {
      case Op::add: return mpfi_add(value, a, b);
      case Op::sub: return mpfi_sub(value, a, b);
      case Op::mul: return mpfi_mul(value, a, b);
      case Op::sqr: return mpfi_sqr(value, a);
      case Op::sqrt: return mpfi_sqrt(value, a);
      case Op::exp: return mpfi_exp(value, a);
      case Op::log: return mpfi_log(value, a);
      case Op::sin: return mpfi_sin(value, a);
      case Op::cos: return mpfi_cos(value, a);
      default: throw Error("an operation that no workload had");
    }
  }
};

struct Arb {
  arb_t value;

  Arb() { arb_init(value); }
  Arb(const Arb&) = delete;
  ~Arb() { arb_clear(value); }
  void set(Interval x) {
    arf_set_d(arb_midref(value), x.mid());
    mag_set_d(arb_radref(value), x.radius());
  }
  Interval get() const {
    return arf_get_d(arb_midref(value), ARF_RND_NEAR) + Interval(-1, 1) * mag_get_d(arb_radref(value));
  }
  void apply(Op op, arb_srcptr a, arb_srcptr b) {
    switch (op) {
      case Op::add: return arb_add(value, a, b, precision);
      case Op::sub: return arb_sub(value, a, b, precision);
      case Op::mul: return arb_mul(value, a, b, precision);
      case Op::sqr: return arb_sqr(value, a, precision);
      case Op::sqrt: return arb_sqrt(value, a, precision);
      case Op::exp: return arb_exp(value, a, precision);
      case Op::log: return arb_log(value, a, precision);
      case Op::sin: return arb_sin(value, a, precision);
      case Op::cos: return arb_cos(value, a, precision);
      default: throw Error("an operation that no workload had");
    }
  }
};

using Pass = std::function<Interval()>;

// The peers are spared allocating their numbers and converting constants.
template <class Number>
Pass peer_pass(const Workload& workload) {
  const detail::Graph& graph = detail::graph_of(workload.function);
  const auto numbers = std::make_shared<std::vector<Number>>(graph.nodes.size());
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    if (graph.nodes[i].op == Op::constant) (*numbers)[i].set(graph.constants[graph.nodes[i].index].value);
  }
  return [&graph, &workload, numbers] {
    std::vector<Number>& values = *numbers;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const detail::Node& node = graph.nodes[i];
      if (node.op == Op::variable) {
        values[i].set(workload.box[node.index]);
      } else if (node.op != Op::constant) {
        values[i].apply(node.op, values[node.operands[0]].value, values[node.operands[1]].value);
      }
    }
    return values[graph.outputs.front()].get();
  };
}

// For each pass, the least of 30 interleaved runs of at least 2 ms.
std::vector<double> seconds_for(const std::vector<Pass>& passes) {
  std::vector<double> least(passes.size(), 1e9);
  std::vector<int> counts(passes.size(), 1);
  for (std::size_t run = 0; run < 30 * passes.size();) {
    const std::size_t k = run % passes.size();
    const std::clock_t start = std::clock();
    for (int i = 0; i < counts[k]; ++i) passes[k]();
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    if (seconds < 0.002) {
      counts[k] *= 2;
    } else {
      least[k] = std::min(least[k], seconds / counts[k]);
      ++run;
    }
  }
  return least;
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape): a fault in a workload should end the run.
  std::vector<std::pair<std::string_view, std::function<Pass(const Workload&)>>> rows;
  rows.reserve(all_methods.size() + 2);
  for (const Method method : all_methods) {
    rows.emplace_back(to_string(method), [method](const Workload& w) {
      return [method, &w] { return estimate(w.function, w.box, method).outer; };
    });
  }
  rows.emplace_back("MPFI", peer_pass<Mpfi>);
  rows.emplace_back("Arb", peer_pass<Arb>);

  const std::vector<Workload> all = workloads();
  std::vector<std::vector<double>> times;
  std::string head = "| Time (width) |", rule = "|---|", unit_row = "| unit, microseconds |";
  for (const Workload& workload : all) {
    std::vector<Pass> passes;
    passes.reserve(rows.size());
    for (const auto& row : rows) passes.push_back(row.second(workload));
    times.push_back(seconds_for(passes));
    head += fmt::format(" {} |", workload.name);
    rule += "--:|";
    unit_row += fmt::format(" {:.2f} |", 1e6 * times.back().front());
  }
  fmt::print("{}\n{}\n{}\n", head, rule, unit_row);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto& [name, pass_for] = rows[k];
    fmt::print("| {} |", name);
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Pass pass = pass_for(all[i]);
      fmt::print(" {:.1f} ({:.2f}) |", times[i][k] / times[i].front(),
                 pass().width() / estimate(all[i].function, all[i].box).outer.width());
    }
    fmt::print("\n");
  }
}
