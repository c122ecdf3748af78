// Complex quantities in statements. They exist only while a text is read: what is left in the graph is real.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/array.hpp"

namespace pincer::detail {

struct ComplexValue {
  /// A part that is absent is zero. At least one is present, and together they have a value where the number has one.
  struct Parts {
    std::optional<NodeId> re, im;
    bool operator==(const Parts&) const = default;
  };
  struct Factor {
    Parts base;
    int power;
  };

  Parts parts;
  /// Their product is the number, wherever that has a value.
  std::vector<Factor> factors;
  /// Whether that product may have a value elsewhere too, as that of 1/(1/z) has at zero.
  bool has_cancelled_pole = false;
};

bool names_imaginary_unit(std::string_view name);
/// re, im, conj, arg, db, phase and their other names, in lower case.
bool names_complex_function(std::string_view name);

/// j times a real.
Array imaginary(NodeId size);
/// The node of a number that has no imaginary part.
std::optional<NodeId> real_value(const ComplexValue& z);

// The operands of these are scalars, real or complex.
Array combine_complex(Terms& terms, const Array& a, Symbol operation, const Array& b);
Array complex_power(Terms& terms, const Array& base, const Array& exponent);
/// Fails for a function that takes no complex argument.
Array apply_complex(Terms& terms, Op op, const Array& z, Offset at);
Array call_complex_function(Terms& terms, std::string_view name, const Array& z);
Array complex_derivative(Terms& terms, const Array& z, NodeId variable);

}  // namespace pincer::detail
