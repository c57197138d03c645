#include "railrisk/io/fields/records.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "railrisk/io/fields/placement.h"

namespace railrisk {

FieldValue FieldValues::value(const FieldSpec& field, std::size_t row) const {
  const Cell cell = values_ ? (*values_)[row] : Cell{};
  if (const auto* number = std::get_if<double>(&cell)) return value_from_number(field, *number);
  if (const auto* whole = std::get_if<std::int64_t>(&cell))
    return value_from_number(field, static_cast<double>(*whole));
  if (const auto* words = std::get_if<std::string_view>(&cell)) return *words;
  return {};
}

const FieldValues& Records::field(std::string_view name) const {
  const auto found = fields.find(name);
  if (found == fields.end()) throw std::logic_error(input + " declares no field " + std::string(name));
  return found->second;
}

const RecordFile& Records::file_of(std::size_t row) const {
  const auto found = std::ranges::upper_bound(files, row, {}, &RecordFile::end);
  if (found == files.end()) throw std::logic_error(fmt::format("no file of {} has the row {}", input, row));
  return *found;
}

std::string Records::row_name(std::size_t row) const {
  return fmt::format("feature {}{}", features[row], files.size() > 1 ? " of " + file_of(row).label : "");
}

std::string Records::id(std::size_t row) const {
  const auto ids = fields.find("id");
  const auto text = ids == fields.end() ? std::nullopt : ids->second.text(row);
  if (text) return std::string(*text);
  if (files.size() < 2) return std::to_string(features[row]);
  return fmt::format("{}:{}", &file_of(row) - files.data() + 1, features[row]);
}

Finding Records::finding(std::size_t row, std::string code, Action action, std::string message) const {
  return {.input = input,
          .code = std::move(code),
          .action = action,
          .message = std::move(message),
          .feature = features[row],
          .feature_id = id(row),
          .position = row < geometry.size() ? position_of(geometry[row]) : std::nullopt,
          .file = files.size() > 1 ? file_of(row).label : ""};
}

std::vector<SettingSpec> input_settings() {
  return {
      {.key = "input.presets",
       .default_value = std::vector<std::string>{},
       .help = "Presets to use in place of those recognised from the columns, such as [\"tracks=narn\"]. "
               "\"tracks=none\" turns them off for one input, and \"none\" for all."},
      // The choices are in the order of DecimalMark and DateOrder.
      {.key = "input.decimal_mark",
       .default_value = std::string("auto"),
       .help = "The decimal mark of columns with numbers such as 1.234, which can be read in two ways.",
       .choices = {"auto", "point", "comma"}},
      {.key = "input.date_order",
       .default_value = std::string("auto"),
       .help = "The order of day and month in dates such as 3/4/2021.",
       .choices = {"auto", "day_first", "month_first"}},
      {.key = "input.cut_speed_unit",
       .default_value = std::string("auto"),
       .help =
           "The unit of a speed whose name a shapefile has cut short, such as max_speed_. With auto it is "
           "that of the field's full name, and a finding says so.",
       .choices = {"auto", "mph", "kmh"}},
      {.key = "input.cut_length_unit",
       .default_value = std::string("auto"),
       .help =
           "The unit of a distance whose name a shapefile has cut short, such as elevation_. With auto it "
           "is that of the field's full name, and a finding says so.",
       .choices = {"auto", "m", "ft"}},
  };
}

}  // namespace railrisk
