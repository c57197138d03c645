#include "railrisk/jobs/common/accidents/train_accidents.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

using Texts = std::vector<std::string>;

/// In the order of Form 54's codes, from 1.
const Texts& accident_types() {
  static const Texts types{"derailment",
                           "head_on_collision",
                           "rear_end_collision",
                           "side_collision",
                           "raking_collision",
                           "broken_train_collision",
                           "highway_rail_crossing",
                           "railroad_crossing",
                           "obstruction",
                           "explosion",
                           "fire",
                           "other_impact",
                           "other"};
  return types;
}

const Texts& track_types() {
  static const Texts types{"main", "yard", "siding", "industrial"};
  return types;
}

std::optional<int> whole_number(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Ranges of text that a field must lie in. An end stands for all that begins with it.
struct Filter {
  std::string field;
  std::string flag;
  std::vector<std::pair<std::string, std::string>> ranges;
  bool whole_words = true;

  bool holds(std::string_view value) const {
    return std::ranges::any_of(ranges, [&](const auto& range) {
      return value >= range.first &&
             (whole_words ? value : value.substr(0, range.second.size())) <= range.second;
    });
  }
};

/// Nothing if all are wanted.
Texts entries_of(const Settings& settings, const std::string& key) {
  const Texts& entries = settings.texts(key);
  return std::ranges::any_of(entries,
                             [](const std::string& entry) { return equal_ignoring_case(entry, "all"); })
             ? Texts{}
             : entries;
}

Filter choice_filter(Filter filter, const Texts& entries, const Texts& choices) {
  for (const std::string& entry : entries) {
    const std::optional<int> code = whole_number(entry);
    std::string name = code >= 1 && code <= std::ssize(choices) ? choices[*code - 1] : lower(entry);
    if (name == "industry") name = "industrial";
    if (std::ranges::count(choices, name) == 0)
      throw UsageError(fmt::format("--{}: '{}' is not one of {}, their numbers from 1, or all.", filter.flag,
                                   entry, join(choices, ", ")));
    filter.ranges.emplace_back(name, name);
  }
  return filter;
}

Filter range_filter(Filter filter, const Texts& entries, bool (*is_valid)(std::string_view),
                    std::string_view form) {
  for (std::string entry : entries) {
    if (const std::size_t dash = entry.find("–"); dash != std::string::npos)
      entry.replace(dash, std::string_view("–").size(), "-");
    const std::vector<std::string_view> ends = split(entry, '-');
    const std::string from = ends.empty() ? "" : upper(trim(ends.front()));
    const std::string to = ends.empty() ? "" : upper(trim(ends.back()));
    if (ends.size() > 2 || !is_valid(from) || !is_valid(to) || from.substr(0, to.size()) > to)
      throw UsageError(fmt::format("--{}: '{}' is not {}.", filter.flag, entry, form));
    filter.ranges.emplace_back(from, to);
  }
  return filter;
}

bool is_year(std::string_view text) { return text.size() == 4 && whole_number(text) >= 1000; }
bool is_cause(std::string_view text) {
  return !text.empty() && text.size() <= 4 && text[0] >= 'A' && text[0] <= 'Z' &&
         (text.size() == 1 || (text[1] >= '0' && text[1] <= '9'));
}

std::vector<Filter> filters_of(const Settings& settings) {
  std::vector<Filter> filters{
      range_filter({"year", "years"}, entries_of(settings, "rates.years"), is_year,
                   "a year, or a range such as 2011-2015"),
      choice_filter({"type", "accident-types"}, entries_of(settings, "rates.accident_types"),
                    accident_types()),
      choice_filter({"track_type", "track-types"}, entries_of(settings, "rates.track_types"), track_types()),
      range_filter({.field = "cause", .flag = "causes", .whole_words = false},
                   entries_of(settings, "rates.causes"), is_cause,
                   "a cause code, its beginning such as T3, or a range such as T301-T399")};
  std::erase_if(filters, [](const Filter& filter) { return filter.ranges.empty(); });
  return filters;
}

std::optional<int> year_of(const Records& records, std::size_t row) {
  const std::optional<int> year = records.field("year").whole(row);
  if (!year || *year >= 100) return year;
  return *year + (*year >= 75 ? 1900 : 2000);  // FRA's records begin in 1975.
}

std::optional<std::string> value_of(const Records& records, const std::string& field, std::size_t row) {
  if (field == "year") {
    const std::optional<int> year = year_of(records, row);
    return year ? std::optional(std::to_string(*year)) : std::nullopt;
  }
  if (field == "type" || field == "track_type") {
    const std::optional<int> choice = records.field(field).whole(row);
    return choice ? std::optional((field == "type" ? accident_types() : track_types()).at(*choice))
                  : std::nullopt;
  }
  const std::string_view text = trim(records.field(field).text(row).value_or(""));
  if (text.empty()) return std::nullopt;
  return field == "cause" ? upper(text) : std::string(text);
}

struct Reports {
  std::size_t row = 0;  ///< The report that speaks for the accident.
  int count = 1;
  std::vector<std::size_t> repeats;  ///< Later rows that are not marked as further reports.
};

/// Reports of one accident share the number that the railroad which maintains the track gave it.
std::vector<Reports> group_reports(const Records& records) {
  const FieldValues& primary = records.field("primary");
  std::vector<Reports> accidents;
  std::map<std::string, std::size_t> by_key;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::optional<std::string> shared = value_of(records, "accident_id", row);
    if (!shared && primary.flag(row) == false) continue;
    const std::optional<std::string> number = shared ? shared : value_of(records, "id", row);
    if (!number) {
      accidents.push_back({row});
      continue;
    }
    const std::string key = fmt::format(
        "{}\n{}\n{}\n{}", year_of(records, row).value_or(0), records.field("month").whole(row).value_or(0),
        upper(value_of(records, "railroad", row).value_or("")), upper(*number));
    const auto [entry, is_new] = by_key.try_emplace(key, accidents.size());
    if (is_new) {
      accidents.push_back({row});
      continue;
    }
    Reports& reports = accidents[entry->second];
    ++reports.count;
    if (primary.flag(row) == false) continue;
    if (primary.flag(reports.row) == false) {
      reports.row = row;
    } else {
      reports.repeats.push_back(row);
    }
  }
  return accidents;
}

/// An accident that fails no filter, but lacks a value for one, is reported.
bool passes(const Records& records, std::size_t row, const std::vector<Filter>& filters, Findings& findings) {
  const Filter* undecided = nullptr;
  for (const Filter& filter : filters) {
    const std::optional<std::string> value = value_of(records, filter.field, row);
    if (value && !filter.holds(*value)) return false;
    if (!value) undecided = &filter;
  }
  if (!undecided) return true;
  Finding finding = records.finding(row, "undecided_accident", Action::LeftOut,
                                    fmt::format("The accident has no usable {}, so it cannot pass --{}.",
                                                undecided->field, undecided->flag));
  finding.field = undecided->field;
  findings.add(std::move(finding));
  return false;
}

TrainAccident accident_of(const Records& records, const Reports& reports) {
  const std::size_t row = reports.row;
  const auto text = [&](const char* field) { return value_of(records, field, row); };
  const std::vector<Point>& points = records.geometry[row].points;
  return {.id = text("accident_id") ? text("accident_id") : text("id"),
          .railroad = text("railroad"),
          .year = year_of(records, row),
          .month = records.field("month").whole(row),
          .type = text("type"),
          .cause = text("cause"),
          .track_type = text("track_type"),
          .state = text("state"),
          .reports = reports.count,
          .position = points.empty() ? std::nullopt : std::optional(points.front()),
          .place = records.finding(row, "", Action::Noted, "")};
}

void report_repeat(const Records& records, const Reports& reports, std::size_t row, Findings& findings) {
  findings.add(records.finding(
      row, "repeated_accident", Action::LeftOut,
      fmt::format(
          "It has the number, railroad, year and month of row {}, and is taken for the same accident.",
          records.features[reports.row])));
}

/// A missing position is reported when the accident is placed, with what became of it.
void pass_on_findings(const Findings& of_file, const Records& records, const TrainAccidents& accidents,
                      Findings& findings) {
  std::set<std::pair<std::string, std::int64_t>> passed_over;
  for (std::size_t row = 0; row < records.size(); ++row)
    passed_over.emplace(records.files.size() > 1 ? records.file_of(row).label : "", records.features[row]);
  for (const TrainAccident& accident : accidents.chosen)
    passed_over.erase({accident.place.file, *accident.place.feature});
  for (Finding& finding : of_file.sorted()) {
    if (finding.code == "zero_position" || finding.code == "no_position") continue;
    if (!finding.feature || finding.code == "repeated_row" ||
        !passed_over.contains({finding.file, *finding.feature}))
      findings.add(std::move(finding));
  }
}

/// The years that the counts cover, which are those of the file where the filter asks for more.
void note_years(const Records& records, const std::vector<Filter>& filters, JobContext& context,
                Results& results) {
  const auto filter = std::ranges::find(filters, "year", &Filter::field);
  std::set<int> years;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::optional<int> year = year_of(records, row);
    if (year && (filter == filters.end() || filter->holds(std::to_string(*year)))) years.insert(*year);
  }
  if (years.empty()) return;
  const std::string list = fmt::to_string(fmt::join(years, ", "));
  results.notes.emplace_back("accident_years", list);
  if (filter == filters.end()) return;
  for (const auto& [from, to] : filter->ranges) {
    if (years.contains(*whole_number(from)) && years.contains(*whole_number(to))) continue;
    context.feedback().warn(
        fmt::format("{}: of the years asked for, it has accidents only in {}.", records.label, list));
    return;
  }
}

}  // namespace

InputSpec train_accidents_input() {
  using enum FieldType;
  return {
      .name = "accidents",
      .kind = InputKind::Table,
      .title = "Train accidents",
      .help =
          "FRA's Form 54 reports, or any list of accidents with positions or regions. It goes with results.",
      .fields =
          {{.name = "id", .help = "The number of the report."},
           {.name = "accident_id",
            .help = "The number that all reports of an accident share.",
            .fallback = "id"},
           {.name = "railroad", .help = "The railroad that gave that number."},
           {.name = "primary",
            .type = Flag,
            .help = "Whether this report speaks for its accident.",
            .fallback = "the first does"},
           {.name = "year", .type = Whole, .help = "The year. 75 to 99 are 1975 to 1999.", .max = 2200},
           {.name = "month",
            .type = Whole,
            .help = "The month. Railroads use a number again in other months.",
            .min = 1,
            .max = 12},
           {.name = "type", .type = Choice, .help = "The type of accident.", .choices = accident_types()},
           {.name = "cause", .help = "The code of the cause, such as T314."},
           {.name = "track_type", .type = Choice, .help = "The type of track.", .choices = track_types()},
           {.name = "state",
            .help = "The name or code of the region, for an accident that its position does not place."}},
      .repeatable = true};
}

std::vector<SettingSpec> accident_filter_settings() {
  return {{.key = "rates.years",
           .default_value = Texts{"all"},
           .help = "The years whose accidents count, such as 2011-2013,2015."},
          {.key = "rates.accident_types",
           .default_value = Texts{"derailment"},
           .help = "The types of accident that count, by name or by their number on Form 54, or all."},
          {.key = "rates.track_types",
           .default_value = Texts{"all"},
           .help = "The types of track whose accidents count: main, yard, siding, industrial, or all."},
          {.key = "rates.causes",
           .default_value = Texts{"T301-T399"},
           .help = "The causes that count: codes, ranges, beginnings such as T, or all. T301-T399 are FRA's "
                   "frogs, switches and track appliances."}};
}

TrainAccidents read_all_train_accidents(JobContext& context, const std::string& input) {
  Findings of_file;
  const Records records = read_records(context.spec(input), context.input(input), context.settings(), of_file,
                                       context.feedback());
  if (records.crs.known()) context.findings().set_crs(input, records.crs);
  TrainAccidents accidents{.label = records.label, .crs = records.crs};
  for (const Reports& reports : group_reports(records)) {
    accidents.chosen.push_back(accident_of(records, reports));
    for (const std::size_t row : reports.repeats) report_repeat(records, reports, row, context.findings());
  }
  pass_on_findings(of_file, records, accidents, context.findings());
  return accidents;
}

TrainAccidents read_train_accidents(JobContext& context, Results& results) {
  const std::vector<Filter> filters = filters_of(context.settings());
  Findings of_file;
  const Records records = read_records(context.spec("accidents"), context.input("accidents"),
                                       context.settings(), of_file, context.feedback());
  if (records.crs.known()) context.findings().set_crs("accidents", records.crs);
  for (const Filter& filter : filters) {
    if (records.field(filter.field).in_source()) continue;
    throw Error(
        fmt::format("{0} has no column for {1}. Name it with --field accidents.{1}=COLUMN, or count every "
                    "accident with --{2} all.",
                    records.label, filter.field, filter.flag));
  }

  TrainAccidents accidents{.label = records.label, .crs = records.crs};
  const std::vector<Reports> all = group_reports(records);
  for (const Reports& reports : all) {
    if (passes(records, reports.row, filters, context.findings()))
      accidents.chosen.push_back(accident_of(records, reports));
    for (const std::size_t row : reports.repeats) {
      if (passes(records, row, filters, context.findings()))
        report_repeat(records, reports, row, context.findings());
    }
  }
  if (accidents.chosen.empty())
    throw Error(fmt::format(
        "{}: none of its {} accidents passes --years, --accident-types, --track-types and --causes.",
        records.label, all.size()));
  pass_on_findings(of_file, records, accidents, context.findings());
  note_years(records, filters, context, results);
  results.summary.push_back(fmt::format("{} reports of {} accidents, of which {} pass the filters",
                                        records.size(), all.size(), accidents.chosen.size()));
  if (!records.preset.empty()) results.notes.emplace_back("accidents_preset", records.preset);
  results.notes.emplace_back("accidents_counted", std::to_string(accidents.chosen.size()));
  return accidents;
}

}  // namespace railrisk
