#include "railrisk/io/fields/repeated_rows.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/code_list.h"
#include "railrisk/io/fields/names.h"
#include "railrisk/io/fields/parse_date.h"
#include "railrisk/io/fields/parse_number.h"

namespace railrisk {

namespace {

/// Each export numbers its rows anew.
bool is_row_number(const std::string& key) {
  constexpr std::array<std::string_view, 8> names{"objectid", "objectid1", "fid", "ogcfid",
                                                  "oid",      ":id",       "_id", "rowid"};
  return std::ranges::count(names, key) > 0;
}

/// What a cell of an unused column may mean. Nothing settles its notation, and a spreadsheet that saves a
/// file again changes that: "01" becomes 1, and 2021-03-24 becomes 3/24/2021.
std::vector<std::string> possible_meanings(const Cell& cell) {
  constexpr std::size_t exact_digits = 15;
  if (has_no_value(cell)) return {""};
  const std::string text(trim(to_text(cell)));
  const auto digits = static_cast<std::size_t>(std::ranges::count_if(text, is_digit));
  const bool is_long_code = digits == text.size() && digits > exact_digits;
  if (digits == 0 || is_long_code) return {text};
  std::vector<std::string> meanings;
  for (const DecimalMark mark : {DecimalMark::Point, DecimalMark::Comma}) {
    const std::optional<ParsedNumber> number = parse_number(text, mark);
    if (number && number->suffix.empty()) meanings.push_back(to_text(number->value));
  }
  if (!meanings.empty()) return meanings;
  for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst}) {
    // A time of day would be lost.
    const auto date = text.find(':') == std::string::npos ? parse_date(text, order) : std::nullopt;
    if (date) meanings.push_back(*date);
  }
  if (meanings.empty()) meanings.push_back(text);
  return meanings;
}

bool may_be_equal(const Cell& a, const Cell& b) {
  if (a == b) return true;
  const std::vector<std::string> meanings = possible_meanings(a);
  return std::ranges::find_first_of(meanings, possible_meanings(b)) != meanings.end();
}

/// The same for all the possible meanings of a cell, which differ only in order, zeros and marks.
std::size_t loose_hash(const Cell& cell) {
  std::string signs = possible_meanings(cell).front();
  std::erase_if(signs, [](char c) { return c == '0' || c == '.'; });
  std::ranges::sort(signs);
  return std::hash<std::string>()(signs);
}

/// What the rows of one file are compared by.
class Comparable {
 public:
  Comparable(const Records& records, bool in_degrees)
      : records_(records),
        grid_(in_degrees ? 1e-7 : 1e-2),
        placed_(!std::ranges::all_of(records.geometry, &Geometry::empty)) {
    for (const auto& [name, values] : records.fields) {
      if (!values.in_source()) continue;
      fields_[name] = values.column();
      if (name == "id" || name.ends_with("_id")) ids_.push_back(values.column());
    }
    for (const Column& column : *records.source_columns) {
      const std::string key = name_key(column.name());
      if (!is_row_number(key) && std::ranges::count(records.files.front().columns_read, column.name()) == 0)
        unused_[key] = &column;
    }
  }

  /// Chooses what to hash: whatever every file has.
  void share_with(const std::vector<Comparable>& all) {
    for (const auto part : {&Comparable::fields_, &Comparable::unused_}) {
      for (const auto& entry : this->*part) {
        const auto has_it = [&](const Comparable& other) { return (other.*part).contains(entry.first); };
        if (!std::ranges::all_of(all, has_it)) continue;
        (part == &Comparable::fields_ ? hashed_fields_ : hashed_unused_).push_back(entry.second);
      }
    }
    hashes_place_ = std::ranges::all_of(all, &Comparable::placed_);
  }

  std::size_t hash(std::size_t row) const {
    std::size_t value = 0;
    const auto mix = [&value](const Cell& cell) { value = value * 1'000'003 + std::hash<Cell>()(cell); };
    for (const Column* column : hashed_fields_) mix((*column)[row]);
    for (const Column* column : hashed_unused_) mix(static_cast<std::int64_t>(loose_hash((*column)[row])));
    if (hashes_place_) {
      for (const double coordinate : rounded_place(row)) mix(coordinate);
    }
    return value;
  }

  bool same(std::size_t row, const Comparable& other, std::size_t other_row) const {
    bool one_layout = true;
    for (const auto part : {&Comparable::fields_, &Comparable::unused_}) {
      std::size_t shared = 0;
      for (const auto& [name, column] : this->*part) {
        const auto theirs = (other.*part).find(name);
        if (theirs == (other.*part).end()) continue;
        const Cell own = (*column)[row];
        const Cell their = (*theirs->second)[other_row];
        if (part == &Comparable::fields_ ? own != their : !may_be_equal(own, their)) return false;
        ++shared;
      }
      one_layout = one_layout && shared == (this->*part).size() && shared == (other.*part).size();
    }
    if (placed_ && other.placed_) {
      if (rounded_place(row) != other.rounded_place(other_row)) return false;
      if (!records_.geometry[row].empty()) return true;
    }
    const auto identifies = [&](const Column* id) {
      return !is_null((*id)[row]) && other.fields_.contains(id->name());
    };
    return (one_layout && placed_ == other.placed_) || std::ranges::any_of(ids_, identifies);
  }

 private:
  /// To about a centimetre, which hides the rounding of a change of CRS.
  std::vector<double> rounded_place(std::size_t row) const {
    constexpr double off_round_numbers = 0.381966;
    std::vector<double> place;
    const auto add = [&](const Line& points) {
      for (const Point& point : points) {
        for (const double value : {point.x, point.y})
          place.push_back(std::floor(value / grid_ + off_round_numbers));
      }
    };
    const Geometry& geometry = records_.geometry[row];
    add(geometry.points);
    std::ranges::for_each(geometry.lines, add);
    for (const Polygon& polygon : geometry.polygons) std::ranges::for_each(polygon, add);
    return place;
  }

  const Records& records_;
  double grid_;
  bool placed_;
  std::map<std::string, const Column*> fields_;
  std::map<std::string, const Column*> unused_;
  std::vector<const Column*> ids_;
  std::vector<const Column*> hashed_fields_;
  std::vector<const Column*> hashed_unused_;
  bool hashes_place_ = false;
};

/// The kept rows that have one hash.
struct AlikeRows {
  struct Entry {
    RowOfFile place;
    std::size_t last_file;  ///< The last file that was found to hold it.
  };
  std::vector<Entry> entries;
  std::size_t file = 0;   ///< The one being compared.
  std::size_t taken = 0;  ///< So many entries at the start are already matched in that file.
};

}  // namespace

std::vector<Repeats> repeated_rows(const std::vector<Records>& files, bool in_degrees,
                                   const Feedback& feedback) {
  std::vector<Comparable> tables;
  tables.reserve(files.size());
  for (const Records& records : files) tables.emplace_back(records, in_degrees);
  for (Comparable& table : tables) table.share_with(tables);

  std::vector<Repeats> repeats(files.size());
  std::unordered_map<std::size_t, AlikeRows> by_hash;
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (std::size_t row = 0; row < files[file].size(); ++row) {
      if (row % 256 == 0) feedback.throw_if_cancelled();
      AlikeRows& alike = by_hash[tables[file].hash(row)];
      if (alike.file != file) alike.taken = 0;
      alike.file = file;
      while (alike.taken < alike.entries.size() && alike.entries[alike.taken].last_file == file)
        ++alike.taken;
      std::optional<RowOfFile>& first = repeats[file].emplace_back();
      for (std::size_t i = alike.taken; !first && i < alike.entries.size(); ++i) {
        AlikeRows::Entry& entry = alike.entries[i];
        if (entry.place.file == file) break;
        if (entry.last_file == file || !tables[file].same(row, tables[entry.place.file], entry.place.row))
          continue;
        entry.last_file = file;
        first = entry.place;
      }
      if (!first) alike.entries.push_back({{file, row}, file});
    }
  }
  return repeats;
}

}  // namespace railrisk
