#pragma once

// Translates a source's columns into our fields, by the user's choices, our own names and the presets.
// A value that cannot be read or is impossible becomes unknown, with a finding. Defaults are for the jobs.
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/settings.h"
#include "railrisk/base/units.h"
#include "railrisk/io/input.h"

namespace railrisk {

/// One of our fields in every row, checked and in the unit of its name. Use the accessor of its FieldType.
class FieldValues {
 public:
  /// A field that the source does not have: unknown in every row.
  FieldValues() = default;
  /// Real for a Number; Integer for a Whole, or the position of a Choice; Flag; Text; Date.
  explicit FieldValues(Column values) : values_(std::move(values)) {}

  bool in_source() const { return values_.has_value(); }
  /// Null if the source does not have the field.
  const Column* column() const { return values_ ? &*values_ : nullptr; }

  std::optional<double> number(std::size_t row) const { return get<double, double>(row); }
  std::optional<int> whole(std::size_t row) const { return get<int, std::int64_t>(row); }
  std::optional<bool> flag(std::size_t row) const { return get<bool, std::int64_t>(row); }
  /// Text, or a date as YYYY-MM-DD.
  std::optional<std::string_view> text(std::size_t row) const {
    return get<std::string_view, std::string_view>(row);
  }
  /// For an enum whose values are in the order of the spec's choices.
  template <class Enum>
  std::optional<Enum> choice(std::size_t row) const {
    return get<Enum, std::int64_t>(row);
  }
  /// For a field whose name ends in `_mph`.
  std::optional<Speed> speed_from_mph(std::size_t row) const {
    const auto mph = number(row);
    return mph ? std::optional(Speed::from_mph(*mph)) : std::nullopt;
  }

  /// For a field that is declared with a Member. `field` is its spec.
  FieldValue value(const FieldSpec& field, std::size_t row) const;

 private:
  template <class Wanted, class Stored>
  std::optional<Wanted> get(std::size_t row) const {
    const Cell cell = values_ ? (*values_)[row] : Cell{};
    if (is_null(cell)) return std::nullopt;
    return static_cast<Wanted>(std::get<Stored>(cell));
  }

  std::optional<Column> values_;
};

struct Ways;

/// One of the files that Records were read from.
struct RecordFile {
  std::string label;
  std::string preset;
  std::size_t rows_read = 0;
  std::size_t end = 0;                    ///< Its rows of the Records end before this one.
  std::vector<std::string> columns_read;  ///< Those behind a field, a position or an allow-list.
  bool has_own_crs = false;
  std::shared_ptr<const Ways> ways_not_kept;  ///< The lines that its preset has left out and reported.
};

/// An input translated into our fields. Rows that were left out are gone, and are in the findings.
struct Records {
  std::string input;          ///< "tracks"
  std::string label;          ///< The file or files, for messages.
  std::string preset;         ///< The preset that was used, or empty. If files differ, see file_of().
  Crs crs;                    ///< Known whenever a row has a geometry.
  std::size_t rows_read = 0;  ///< Before any was left out.
  std::vector<std::int64_t> features;
  /// One for each row. Never empty for Lines and Polygons, where it holds parts of that kind only.
  /// For Points it holds one point or none.
  std::vector<Geometry> geometry;
  std::shared_ptr<const std::vector<Column>> source_columns;
  std::map<std::string, FieldValues, std::less<>> fields;  ///< Every field of the spec.
  std::vector<RecordFile> files;  ///< In the order given. None if read_records() did not make these.

  std::size_t size() const { return features.size(); }
  const FieldValues& field(std::string_view name) const;
  const RecordFile& file_of(std::size_t row) const;
  /// For messages: "feature 12", or among several files "feature 12 of 2021.csv".
  std::string row_name(std::size_t row) const;
  /// The row's `id`, else its feature number. Among several files that is "2:12" for the second.
  std::string id(std::size_t row) const;
  /// A finding about a row, with its feature number, id and position filled in.
  Finding finding(std::size_t row, std::string code, Action action, std::string message) const;
};

/// Reads an input and translates it, by the user's `--field` choices, then our own names, then the preset
/// that its columns match. Logs the preset and the columns used. Inputs may be read side by side.
/// Several files are each translated in their own way, and joined in the CRS of the first that has one.
Records read_records(const InputSpec& spec, const Input& input, const Settings& settings, Findings& findings,
                     Feedback& feedback);

/// The settings that read_records() uses.
std::vector<SettingSpec> input_settings();

}  // namespace railrisk
