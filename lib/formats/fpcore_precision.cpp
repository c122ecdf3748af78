// The precisions of FPCore, which matter only while there is a Rounder.
#include "formats/encoding.hpp"
#include "formats/fpcore_terms.hpp"

namespace pincer::detail {
namespace {

const FloatFormat* format_stated_by(const Datum& precision) {
  std::string name = lower_case(precision.text);
  if (name == "real" || name == "integer") return nullptr;
  if (precision.head() == "float" && precision.items.size() == 3) {  // The bits of the exponent, and all the bits.
    const std::string sizes = std::string(precision.items[1].text) + " " + std::string(precision.items[2].text);
    name = sizes == "5 16" ? "binary16" : sizes == "8 16" ? "bfloat16" : sizes == "8 32" ? "binary32" : "";
    if (sizes == "11 64") name = "binary64";
  }
  const FloatFormat* format = float_format_named(name);
  if (format == nullptr)
    fail(precision.at, "this precision is not supported: there are binary16, bfloat16, binary32, binary64 and real");
  return format;
}

}  // namespace

const FloatFormat* format_under(std::span<const Datum> properties, const FloatFormat* outside, bool keeps_format) {
  for (std::size_t i = 1; i + 1 < properties.size(); i += 2) {
    const std::string key = lower_case(properties[i].text);
    const Datum& value = properties[i + 1];
    if (key == ":precision" && !keeps_format) outside = format_stated_by(value);
    if (key == ":round" && lower_case(value.text) != "nearesteven")
      fail(value.at, "this rounding is not supported: there is only nearestEven");
    if (key == ":overflow" && lower_case(value.text) != "infinity")
      fail(value.at, "this overflow is not supported: there is only infinity");
  }
  return outside;
}

const FloatFormat* FpcoreTerms::format_of(const Datum& datum) const {
  if (terms_.rounder == nullptr) return nullptr;
  const FloatFormat* format = terms_.rounder->format;
  for (const Datum *layer = &datum, *bare = &without_annotation(datum); layer != bare; layer = &layer->items.back())
    format = format_under(layer->items, format);
  return format;
}

NodeId round_as_written(Terms& terms, NodeId id, std::string_view operation, Offset at) {
  return terms.rounder == nullptr ? id : terms.rounder->round(id, accuracy_of(operation), operation, at);
}

}  // namespace pincer::detail
