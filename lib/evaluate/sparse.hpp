// Sparse vectors: entries sorted by a member `key`, with an operator +=.
#pragma once

#include <algorithm>
#include <vector>

namespace pincer::detail {

/// Whether adding `addend` entry by entry is cheaper than a merge.
template <class Item>
bool is_much_shorter(const std::vector<Item>& addend, const std::vector<Item>& sum) {
  return addend.size() < 32 && 8 * addend.size() <= sum.size();
}

/// The entry with the key of `item`, or the place for it.
template <class Item>
auto place_for(std::vector<Item>& items, const Item& item) {
  return std::lower_bound(items.begin(), items.end(), item, [](const Item& x, const Item& y) { return x.key < y.key; });
}

/// Adds up the entries of equal keys, which are next to each other.
template <class Item>
void gather_equal_keys(std::vector<Item>& items) {
  std::size_t count = 0;
  for (const Item& item : items) {
    if (count > 0 && items[count - 1].key == item.key) {
      items[count - 1] += item;
    } else {
      items[count++] = item;
    }
  }
  items.resize(count);
}

template <class Item>
void add_sparse(std::vector<Item>& sum, const std::vector<Item>& addend) {
  if (addend.empty()) return;
  if (addend.size() == sum.size() && std::ranges::equal(addend, sum, {}, &Item::key, &Item::key)) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += addend[i];
    return;
  }
  if (is_much_shorter(addend, sum)) {
    for (const Item& item : addend) {
      const auto place = place_for(sum, item);
      if (place != sum.end() && place->key == item.key) {
        *place += item;
      } else {
        sum.insert(place, item);
      }
    }
    return;
  }
  // A merge from the back, in place.
  std::size_t i = sum.size();
  sum.resize(i + addend.size());
  for (std::size_t j = addend.size(); j > 0;) {
    const bool is_own = i > 0 && addend[j - 1].key < sum[i - 1].key;
    const Item item = is_own ? sum[--i] : addend[--j];
    sum[i + j] = item;
  }
  gather_equal_keys(sum);
}

}  // namespace pincer::detail
