// A system as [A | b] = [Â | b̂] + Σ d_k·u_k·v_kᵀ, where each d_k is a symbol.
#pragma once

#include <map>

#include "linear/system.hpp"

namespace pincer::detail::linear {

constexpr std::size_t most_dyads = 1000;

struct Dyad {
  std::map<std::uint32_t, double> u, v;
  std::size_t symbol;
};

class Dyads {
 public:
  explicit Dyads(const System& system);

  std::vector<Dyad> all;
  std::vector<Symbol> kinds;  ///< Of each symbol.
  Matrix rest;                ///< At least how far [Â | b̂] is from the centre.

 private:
  void widen(std::size_t i, std::size_t j, double amount);
  void add(Symbol kind, std::span<const Summand> coefficients);
};

}  // namespace pincer::detail::linear
