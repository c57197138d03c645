#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/output/database.h"

namespace railrisk::output {

/// The values of consecutive rows, row by row, with their own copy of all text.
class RowBatch {
 public:
  void add(const Cell& cell);
  void add_blob(std::string_view bytes);
  void clear();

  /// Binds `count` values, from value `first` on, to the statement's parameters.
  void bind(const Database& database, const Statement& statement, std::size_t first, std::size_t count) const;

 private:
  enum class Kind : std::uint8_t { Null, Integer, Real, Text, Blob };
  struct Value {
    std::int64_t bits = 0;  ///< The integer, the bits of the real, or the offset in bytes_.
    std::uint32_t size = 0;
    Kind kind = Kind::Null;
  };

  void add_bytes(std::string_view bytes, Kind kind);

  std::vector<Value> values_;
  std::string bytes_;
};

/// Adds one value to the batch for each column. Called for each row in order, never twice at once.
using RowFiller = std::function<void(std::size_t row, RowBatch& batch)>;

/// Inserts the rows in order, while another core fills the next batch. Obeys a cancel, and reports progress
/// from 0 to 1.
void bulk_insert(Database& database, const std::string& table, const std::vector<std::string>& columns,
                 std::size_t rows, const RowFiller& fill, Feedback& feedback);

}  // namespace railrisk::output
