#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/results/stored_layer.h"

// Sums and orders over the rows of a stored layer. An unknown value counts as 0.
namespace railrisk::rows_of {

using Rows = std::vector<std::size_t>;

double value(const StoredLayer& layer, std::string_view column, std::size_t row);
/// From 0 to 5.
int level(const StoredLayer& layer, std::string_view column, std::size_t row);

Rows all(const StoredLayer& layer);
Rows where(const Rows& rows, const std::function<bool(std::size_t)>& keep);
/// Equal rows keep their order.
Rows highest_first(const StoredLayer& layer, std::string_view column, Rows rows);
Rows first(Rows rows, std::size_t count);
double sum(const StoredLayer& layer, std::string_view column, const Rows& rows);
bool any_known(const StoredLayer& layer, std::string_view column, const Rows& rows);

/// The row with this fid, in a layer that was read in the order of its fids.
std::optional<std::size_t> with_fid(const StoredLayer& layer, std::int64_t fid);

struct Group {
  std::string name;
  Rows rows;
};
/// By the text of a column, in the order in which the texts first occur.
std::vector<Group> grouped(const StoredLayer& layer, std::string_view column, const Rows& rows);

}  // namespace railrisk::rows_of
