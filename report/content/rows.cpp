#include "railrisk/report/content/rows.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

namespace railrisk::rows_of {

double value(const StoredLayer& layer, std::string_view column, std::size_t row) {
  const double number = layer.number(column, row).value_or(0);
  return std::isnan(number) ? 0 : number;
}

int level(const StoredLayer& layer, std::string_view column, std::size_t row) {
  return static_cast<int>(std::clamp(value(layer, column, row), 0.0, 5.0));
}

Rows all(const StoredLayer& layer) {
  Rows rows(layer.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

Rows where(const Rows& rows, const std::function<bool(std::size_t)>& keep) {
  Rows kept;
  std::ranges::copy_if(rows, std::back_inserter(kept), keep);
  return kept;
}

Rows highest_first(const StoredLayer& layer, std::string_view column, Rows rows) {
  std::vector<double> keys(layer.size());
  for (const std::size_t row : rows) keys[row] = value(layer, column, row);
  std::ranges::stable_sort(rows, [&](std::size_t a, std::size_t b) { return keys[a] > keys[b]; });
  return rows;
}

Rows first(Rows rows, std::size_t count) {
  rows.resize(std::min(rows.size(), count));
  return rows;
}

double sum(const StoredLayer& layer, std::string_view column, const Rows& rows) {
  double total = 0;
  for (const std::size_t row : rows) total += value(layer, column, row);
  return total;
}

bool any_known(const StoredLayer& layer, std::string_view column, const Rows& rows) {
  return std::ranges::any_of(rows, [&](std::size_t row) { return !layer.text(column, row).empty(); });
}

std::optional<std::size_t> with_fid(const StoredLayer& layer, std::int64_t fid) {
  const auto found = std::ranges::lower_bound(layer.features, fid);
  if (found == layer.features.end() || *found != fid) return std::nullopt;
  return found - layer.features.begin();
}

std::vector<Group> grouped(const StoredLayer& layer, std::string_view column, const Rows& rows) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> positions;
  for (const std::size_t row : rows) {
    const auto [entry, is_new] = positions.emplace(layer.text(column, row), groups.size());
    if (is_new) groups.push_back({entry->first});
    groups[entry->second].rows.push_back(row);
  }
  return groups;
}

}  // namespace railrisk::rows_of
