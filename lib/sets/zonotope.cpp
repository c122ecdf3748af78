#include "pincer/zonotope.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "algebra/dense.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "sets/facets.hpp"

namespace pincer {
namespace detail::sets {
namespace {

using Generators = std::vector<std::vector<double>>;

// The forms, symbol by symbol.
struct Columns {
  std::vector<double> centre;
  std::vector<Vector> ranges, errors;
  Vector private_errors{};
  bool is_bounded = true, is_continuous = true;
};

Columns columns_of(std::span<const Affine> forms) {
  if (forms.empty() || forms.size() > max_dimension)
    throw Error("a joint range takes from 1 to 8 forms, not " + std::to_string(forms.size()));
  Columns columns;
  std::map<std::pair<Symbol, std::uint64_t>, Vector> symbols;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    for (std::size_t other = 0; other < i; ++other) forms[other] + forms[i];  // Throws for another context.
    columns.centre.push_back(forms[i].centre());
    columns.private_errors[i] = forms[i].private_error();
    columns.is_bounded = columns.is_bounded && forms[i].outer().is_bounded() && forms[i].private_error() < infinity;
    columns.is_continuous = columns.is_continuous && forms[i].is_continuous();
    for (const Term& term : forms[i].terms()) symbols[{term.symbol, term.index}][i] = term.coefficient;
  }
  for (const auto& [symbol, column] : symbols)
    (symbol.first == Symbol::range ? columns.ranges : columns.errors).push_back(column);
  return columns;
}

Vector padded(std::span<const double> entries) {
  Vector vector{};
  std::ranges::copy(entries, vector.begin());
  return vector;
}

std::vector<Vector> padded(const Generators& generators) {
  std::vector<Vector> vectors(generators.size());
  std::ranges::transform(generators, vectors.begin(), [](const std::vector<double>& g) { return padded(g); });
  return vectors;
}

Interval support(const Normal& normal, std::span<const Vector> generators, std::size_t dimension) {
  Interval sum;
  for (const Vector& generator : generators) sum += abs(project(normal, generator, dimension));
  return sum;
}

// Girard's reduction: what is shortest beside the radius of each form goes into a box.
Generators outer_generators(const Columns& columns) {
  constexpr std::size_t max_normals = 10'000, max_count = 2'000;
  const std::size_t dimension = columns.centre.size();
  std::vector<Vector> all = columns.ranges;
  all.insert(all.end(), columns.errors.begin(), columns.errors.end());
  Vector box = columns.private_errors;
  const std::size_t room = std::min(most_generators(dimension, max_normals), max_count) - dimension;
  if (all.size() > room) {
    Vector radii = box;
    for (const Vector& column : all) {
      for (std::size_t i = 0; i < dimension; ++i) radii[i] += std::abs(column[i]);
    }
    std::ranges::stable_sort(all, std::greater{}, [&](const Vector& column) {
      double length = 0;
      for (std::size_t i = 0; i < dimension; ++i) length += column[i] == 0 ? 0 : std::abs(column[i]) / radii[i];
      return length;
    });
    for (; all.size() > room; all.pop_back()) {
      for (std::size_t i = 0; i < dimension; ++i) box[i] = add_up(box[i], std::abs(all.back()[i]));
    }
  }
  Generators generators;
  for (const Vector& column : all) generators.emplace_back(column.begin(), column.begin() + dimension);
  for (std::size_t i = 0; i < dimension; ++i) {
    if (std::isinf(box[i])) throw Error("the zonotope around these forms overflows");
    if (box[i] > 0) generators.emplace_back(dimension)[i] = box[i];
  }
  return generators;
}

// Lemma Parallelotope. Empty if none is proved.
Generators inner_generators(Columns columns) {
  const std::size_t dimension = columns.centre.size();
  if (!columns.is_bounded || !columns.is_continuous || columns.ranges.size() < dimension) return {};
  std::vector<double> matrix;
  for (std::size_t i = 0; i < dimension; ++i) {
    for (const Vector& column : columns.ranges) matrix.push_back(column[i]);
  }
  std::vector<Vector> chosen;
  for (const std::size_t j : pivot_columns(matrix, dimension, columns.ranges.size()))
    chosen.push_back(columns.ranges[j]);
  if (chosen.size() < dimension) return {};
  for (std::size_t i = 0; i < dimension; ++i) {
    // Shortening a generator rounds each entry by less than its ulp.
    double error = columns.private_errors[i];
    for (const Vector& column : chosen) error = add_up(error, mul_up(std::abs(column[i]), 0x1p-52));
    if (std::isinf(error)) return {};
    columns.errors.emplace_back()[i] = error;
  }
  Generators generators;
  // The normals come in the order that leaves out the last generator first.
  for_each_normal(chosen, dimension, [&](const Normal& normal, std::size_t) {
    const Vector& column = chosen[dimension - 1 - generators.size()];
    const double determinant = project(normal, column, dimension).mignitude();
    const double blur = support(normal, columns.errors, dimension).hi();
    const double length = blur < determinant ? sub_down(1, div_up(blur, determinant)) : 0;
    std::vector<double>& generator = generators.emplace_back(dimension);
    for (std::size_t i = 0; i < dimension; ++i) generator[i] = length * column[i];
  });
  std::ranges::reverse(generators);
  const auto vanishes = [](const std::vector<double>& generator) { return padded(generator) == Vector{}; };
  return std::ranges::any_of(generators, vanishes) ? Generators{} : generators;
}

// Lemma Facets: whether test(|ν·(point - centre)|, Σ|ν·generator|) holds for each normal ν to the spanning vectors.
bool meets_every_facet(const Zonotope& zonotope, std::span<const double> point, std::span<const Vector> spanning,
                       bool (*test)(Interval, Interval)) {
  const std::size_t dimension = zonotope.centre().size();
  if (point.size() != dimension)
    throw Error("the point has " + std::to_string(point.size()) + " coordinates, not " + std::to_string(dimension));
  const std::vector<Vector> generators = padded(zonotope.generators());
  Normal offset;
  for (std::size_t i = 0; i < dimension; ++i) offset[i] = Interval(point[i]) - zonotope.centre()[i];
  bool holds = true;
  for_each_normal(spanning, dimension, [&](const Normal& normal, std::size_t) {
    Interval distance;
    for (std::size_t i = 0; i < dimension; ++i) distance += normal[i] * offset[i];
    holds = holds && test(abs(distance), support(normal, generators, dimension));
  });
  return holds;
}

// The generators in the order of their angles, from the lowest vertex round to the highest and back.
std::vector<std::array<double, 2>> walk_round(const Zonotope& zonotope) {
  std::array<double, 2> vertex{zonotope.centre()[0], zonotope.centre()[1]};
  std::map<double, std::array<double, 2>> edges;
  for (const std::vector<double>& generator : zonotope.generators()) {
    const double sign = generator[1] < 0 || (generator[1] == 0 && generator[0] < 0) ? -1 : 1;
    std::array<double, 2>& edge = edges[generator[1] == 0 ? -infinity : -generator[0] / generator[1]];
    for (std::size_t i = 0; i < 2; ++i) {
      vertex[i] -= sign * generator[i];
      edge[i] += 2 * sign * generator[i];
    }
  }
  if (edges.empty()) return {vertex};
  std::vector<std::array<double, 2>> vertices;
  for (const double sign : {1, -1}) {
    for (const auto& [angle, edge] : edges) {
      vertices.push_back(vertex);
      vertex = {vertex[0] + sign * edge[0], vertex[1] + sign * edge[1]};
    }
  }
  return vertices;
}

}  // namespace
}  // namespace detail::sets

Zonotope Zonotope::around(std::span<const Affine> forms) {
  return detail::guarded([&] {
    const detail::sets::Columns columns = detail::sets::columns_of(forms);
    if (!columns.is_bounded) throw Error("there is no zonotope around a form that is unbounded or empty");
    Zonotope zonotope;
    zonotope.centre_ = columns.centre;
    zonotope.generators_ = detail::sets::outer_generators(columns);
    return zonotope;
  });
}

bool Zonotope::contains(std::span<const double> point) const {
  return detail::guarded([&] {
    // With the axes there are normals enough for a flat zonotope too.
    std::vector<detail::sets::Vector> spanning = detail::sets::padded(generators_);
    for (std::size_t i = 0; i < centre_.size(); ++i) spanning.emplace_back()[i] = 1;
    return detail::sets::meets_every_facet(
        *this, point, spanning, [](Interval distance, Interval reach) { return distance.lo() <= reach.hi(); });
  });
}

Interval Zonotope::volume() const {
  return detail::guarded([&] {
    // 2^d times the sum of |det| over all choices of d generators.
    const std::vector<detail::sets::Vector> generators = detail::sets::padded(generators_);
    Interval sum;
    detail::sets::for_each_normal(
        generators, centre_.size(), [&](const detail::sets::Normal& normal, std::size_t next) {
          sum += detail::sets::support(normal, std::span(generators).subspan(next), centre_.size());
        });
    return sum * static_cast<double>(1U << centre_.size());
  });
}

std::vector<std::array<double, 2>> Zonotope::vertices() const {
  if (centre_.size() != 2) throw Error("vertices are given in 2 dimensions, not " + std::to_string(centre_.size()));
  return detail::guarded([&] { return detail::sets::walk_round(*this); });
}

std::optional<Parallelotope> Parallelotope::within(std::span<const Affine> forms) {
  return detail::guarded([&] {
    const detail::sets::Columns columns = detail::sets::columns_of(forms);
    Parallelotope inner;
    inner.shape_.centre_ = columns.centre;
    inner.shape_.generators_ = detail::sets::inner_generators(columns);
    return !inner.generators().empty() && inner.volume().lo() > 0 ? std::optional(inner) : std::nullopt;
  });
}

bool Parallelotope::contains(std::span<const double> point) const {
  return detail::guarded([&] {
    return detail::sets::meets_every_facet(
        shape_, point, detail::sets::padded(generators()),
        [](Interval distance, Interval reach) { return distance.hi() <= reach.lo(); });
  });
}

}  // namespace pincer
