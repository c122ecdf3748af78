// Pieces of text output.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer::cli {

/// Significant digits enough to show where the ends of an enclosure differ: from 6 to 17.
int digits_for(Interval enclosure);

/// All the digits of a finite double.
std::string exact_decimal(double x);
/// The two ends of an interval that is not empty, as decimals.
std::array<std::string, 2> rounded_ends(Interval x, int digits, Rounding rounding = Rounding::outward);

/// Rounded outward, by default to digits_for(x).
std::string outer_text(Interval x, std::optional<int> digits = std::nullopt);
/// Rounded inward, by default to digits_for(x); or "none proved".
std::string inner_text(const std::optional<Interval>& x, std::optional<int> digits = std::nullopt);
/// "x = 3, y in [0.099999, 0.10001]", rounded outward; `=` stands only before an exact value.
std::string box_text(std::span<const Variable> variables, std::span<const Interval> box);
/// As box_text(), for a claim that may fail of a larger box. It takes more digits until the claim `holds_of` a box
/// around the one that is printed, and at the last all of them.
std::string box_text(std::span<const Variable> variables, std::span<const Interval> box,
                     const std::function<bool(const Box&)>& holds_of);
/// "x = 3, y ~ 0.1": roughly where a tiny box lies, with `~` before a rounded value.
std::string point_text(std::span<const Variable> variables, std::span<const Interval> box);
/// "1 box", "12,345 boxes".
std::string count_text(std::uint64_t count, std::string_view one, std::string_view many);
/// "converged after 12 boxes", with a hint at what to do if the search stopped short.
std::string status_text(Status status, std::uint64_t boxes);

/// Lines with their cells in aligned columns. Rows may differ in length.
std::string table(const std::vector<std::vector<std::string>>& rows);

}  // namespace pincer::cli
