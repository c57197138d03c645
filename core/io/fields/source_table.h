#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/io/vector_source.h"

namespace railrisk {

/// Positions of rows in a layer.
using Rows = std::vector<std::size_t>;

/// A finding that is still to get its feature, id and position.
struct RowProblem {
  std::size_t row = 0;
  std::string code;
  Action action = Action::Noted;
  std::string message;
  std::string field;
  std::optional<Point> position;  ///< Only if the row has lost its geometry.
};

/// A layer's columns, and the keys in OpenStreetMap's `other_tags` as further columns.
class SourceTable {
 public:
  SourceTable(const VectorLayer& layer, const Feedback& feedback);

  const VectorLayer& layer() const { return layer_; }
  const std::vector<std::string>& names() const { return names_; }

  /// Makes columns of the tags among these names. An extract has thousands of keys, and few are needed.
  void unpack_tags(const std::vector<std::string>& names);
  /// Null for a column that is missing or not unpacked.
  const Column* find(std::string_view name) const;

 private:
  struct TagValue {
    std::size_t row;
    std::string_view value;
  };

  const VectorLayer& layer_;
  std::vector<std::string> names_;
  std::unordered_map<std::string_view, std::vector<TagValue>> tags_;
  std::deque<Column> unpacked_;
};

}  // namespace railrisk
