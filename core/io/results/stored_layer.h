#pragma once

#include <optional>
#include <string_view>

#include "railrisk/io/vector_source.h"

namespace railrisk {

/// Rows read from a results file. `features` holds their fids.
struct StoredLayer : VectorLayer {
  bool has(std::string_view name) const;
  /// Throws Error, naming the file and the layer, if there is no such column.
  const Column& column(std::string_view name) const;

  /// These give unknown, or empty text, for null and for a column that is not there.
  std::optional<double> number(std::string_view name, std::size_t row) const;
  std::optional<std::int64_t> whole(std::string_view name, std::size_t row) const;
  std::string text(std::string_view name, std::size_t row) const;
};

/// Unknown for null and for text.
std::optional<double> number_in(const Cell& cell);

}  // namespace railrisk
