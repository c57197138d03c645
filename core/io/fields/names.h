#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

enum class Quantity { Speed, Length };

struct Unit {
  std::string_view name;  ///< As the ending of a field's name: "kmh".
  Quantity quantity;
  double si;  ///< Its size in metres, or metres a second.
};

/// The unit that is written "km/h", "MPH", "feet" and so on, or null.
const Unit* find_unit(std::string_view text);
/// The unit in which the name of a field ends, or null.
const Unit* unit_of_name(std::string_view name);
std::string_view name_without_unit(std::string_view name);
/// The name itself and, if it ends in a unit, its twin with the other unit.
std::vector<std::string> names_of_field(const std::string& name);

/// What is left of a name without its letter case and punctuation. A leading sign stays, because `:id` and
/// `_id` are row numbers of data portals.
std::string name_key(std::string_view name);

/// Whether a column's name looks like a slip for a field's: one letter off, or only some of its words.
bool is_near_miss(std::string_view column, std::string_view field);
bool one_slip_apart(std::string_view a, std::string_view b);

/// The names of a source's columns, found whatever their case and punctuation.
class ColumnNames {
 public:
  explicit ColumnNames(std::vector<std::string> names);

  /// The source's own spelling.
  std::optional<std::string> find(std::string_view name) const;
  std::optional<std::string> find_first(std::span<const std::string> names) const;
  const std::vector<std::string>& all() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::vector<std::string> keys_;
};

}  // namespace railrisk
