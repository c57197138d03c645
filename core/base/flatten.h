#pragma once

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

namespace railrisk {

/// The groups' items in order. Each group is freed as soon as it is moved.
template <class Item>
std::vector<Item> flatten(std::vector<std::vector<Item>> groups) {
  std::size_t size = 0;
  for (const std::vector<Item>& group : groups) size += group.size();
  std::vector<Item> all;
  all.reserve(size);
  for (std::vector<Item>& group : groups)
    std::ranges::move(std::exchange(group, {}), std::back_inserter(all));
  return all;
}

}  // namespace railrisk
