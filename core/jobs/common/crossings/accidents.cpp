#include "railrisk/jobs/common/crossings/accidents.h"

#include <fmt/format.h>

#include <charconv>
#include <unordered_map>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/history_window.h"
#include "railrisk/jobs/common/crossings/repeats.h"
#include "railrisk/jobs/common/crossings/us_states.h"

namespace railrisk {

namespace {

struct AccidentFields {
  const Records& records;
  const FieldValues& crossing_id = records.field("crossing_id");
  const FieldValues& date = records.field("date");
  const FieldValues& year = records.field("year");
  const FieldValues& month = records.field("month");
  const FieldValues& state = records.field("state");
  const FieldValues& report_id = records.field("report_id");
  const FieldValues& killed = records.field("killed");
  const FieldValues& injured = records.field("injured");
};

int number_in(std::string_view digits) {
  int number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

/// FRA's files give the year in two digits, and begin in 1975.
int full_year(int year) {
  if (year >= 100) return year;
  return year + (year >= 75 ? 1900 : 2000);
}

/// Nothing if the row has no year.
std::optional<Accident> accident_of(const AccidentFields& fields, std::size_t row) {
  Accident accident{.row = row,
                    .crossing_id = upper(fields.crossing_id.text(row).value_or("")),
                    .state = state_key(fields.state.text(row).value_or("")),
                    .killed = fields.killed.whole(row),
                    .injured = fields.injured.whole(row)};
  if (is_usdot_number(accident.crossing_id) && !us_postal_code(accident.state)) accident.state.clear();
  if (const auto date = fields.date.text(row)) {
    accident.year = number_in(date->substr(0, 4));
    accident.month = number_in(date->substr(5, 2));
  } else if (const auto year = fields.year.whole(row)) {
    accident.year = full_year(*year);
    accident.month = fields.month.whole(row);
  } else {
    return std::nullopt;
  }
  return accident;
}

/// The same for two rows of one accident; nothing if the row is too vague to tell. A report number is not
/// enough, since each railroad has its own series, nor is the day: a crossing can have two accidents on one.
std::optional<std::string> identity(const AccidentFields& fields, const Accident& accident) {
  const std::optional<std::string_view> date = fields.date.text(accident.row);
  if (const auto report = fields.report_id.text(accident.row)) {
    return fmt::format("{}\n{}-{}\n{}\n{}", accident.crossing_id, accident.year, accident.month.value_or(0),
                       date.value_or(""), upper(*report));
  }
  if (date) return row_fingerprint(fields.records, accident.row);
  return std::nullopt;
}

std::vector<Accident> each_accident_once(const Records& records, JobContext& context) {
  const AccidentFields fields{records};
  if (!fields.date.in_source() && !fields.year.in_source()) {
    throw Error(
        fmt::format("{}: no column gives the date or the year of an accident. Name one with --field "
                    "accidents.date=COLUMN or --field accidents.year=COLUMN.",
                    records.label));
  }
  std::vector<Accident> accidents;
  std::unordered_map<std::string, std::size_t> first_rows;
  for (std::size_t row = 0; row < records.size(); ++row) {
    context.feedback().throw_if_cancelled();
    std::optional<Accident> accident = accident_of(fields, row);
    if (!accident) {
      context.findings().add(
          records.finding(row, "undated_accident", Action::LeftOut, "The accident has no date and no year."));
      continue;
    }
    std::optional<std::string> key = identity(fields, *accident);
    const std::size_t first = key ? first_rows.try_emplace(std::move(*key), row).first->second : row;
    if (first == row) {
      accidents.push_back(std::move(*accident));
    } else {
      context.findings().add(
          records.finding(row, "repeated_accident", Action::LeftOut,
                          fmt::format("Repeats the accident of {}.", records.row_name(first))));
    }
  }
  return accidents;
}

SettingSpec year_setting(std::string key, std::string help) {
  return {.key = std::move(key),
          .default_value = 0.0,
          .help = std::move(help),
          .min = 1900,
          .max = 2200,
          .whole = true,
          .zero_turns_off = true};
}

}  // namespace

std::vector<SettingSpec> history_settings() {
  return {
      {.key = "crossings.history.years",
       .default_value = 5.0,
       .help = "How many years of the accident file count, unless first_year and last_year are both set.",
       .min = 1,
       .max = 100,
       .whole = true},
      year_setting("crossings.history.first_year", "The first year that counts; 0 finds it from the file."),
      year_setting("crossings.history.last_year", "The last year that counts; 0 finds it from the file."),
      {.key = "crossings.history.states",
       .default_value = std::vector<std::string>{},
       .help = "The states that the accident file covers in full. If empty, those that occur in it."},
  };
}

AccidentHistory read_accidents(JobContext& context) {
  AccidentHistory history{.records = context.read("accidents")};
  history.accidents = each_accident_once(history.records, context);
  history.window = history_window(history, context.settings(), context.findings());
  return history;
}

}  // namespace railrisk
