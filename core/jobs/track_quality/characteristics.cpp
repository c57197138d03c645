#include "railrisk/jobs/track_quality/characteristics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

/// The first run that is surely later than the maintenance; the last run if there is none or it cannot be
/// told.
std::size_t first_run_after(const Records& records, std::size_t row, const SurveyRuns& survey) {
  const std::vector<RunSource>& runs = survey.sources;
  const auto date = records.field("maintained_on").text(row);
  if (!date) return records.field("maintained").flag(row).value_or(false) ? runs.size() - 1 : 0;
  if (!std::ranges::all_of(runs, [](const RunSource& run) { return run.date.has_value(); }))
    return runs.size() - 1;
  if (*date > *runs.back().date) return 0;
  return std::min<std::size_t>(
      runs.size() - 1, std::ranges::count_if(runs, [&](const RunSource& run) { return *run.date <= *date; }));
}

std::string asset_of(const Records& records, std::size_t row) {
  const std::string asset(records.field("asset").text(row).value_or(""));
  constexpr std::array<std::string_view, 5> nothing{"no", "none", "false", "0", "-"};
  return std::ranges::count(nothing, lower(asset)) > 0 ? "" : asset;
}

TrackCharacter character_of(const Records& records, std::size_t row, const SurveyRuns& survey,
                            const Settings& settings) {
  const auto class_of = [&](std::optional<double> value, std::string_view key) -> std::optional<int> {
    if (!value) return std::nullopt;
    return class_between(std::abs(*value), settings.numbers(key)[0], settings.numbers(key)[1]);
  };
  TrackCharacter character{.slope_class = class_of(records.field("slope_permille").number(row),
                                                   "track_quality.slope_breaks_permille"),
                           .track_type = std::string(records.field("track_type").text(row).value_or("")),
                           .mgt = records.field("mgt").number(row),
                           .asset = asset_of(records, row),
                           .first_run = first_run_after(records, row, survey)};
  if (const auto radius_m = records.field("radius_m").number(row)) {
    character.curvature_class = *radius_m == 0 ? 1 : 4 - *class_of(radius_m, "track_quality.radius_breaks_m");
  }
  const FieldValues& trains = records.field("trains_per_day");
  character.traffic_class = trains.in_source()
                                ? class_of(trains.number(row), "track_quality.traffic_breaks_trains_per_day")
                                : class_of(character.mgt, "track_quality.traffic_breaks_mgt");
  return character;
}

}  // namespace

InputSpec track_characteristics_input() {
  constexpr auto number = FieldType::Number;
  return {
      .name = "characteristics",
      .kind = InputKind::Table,
      .title = "Characteristics of the line",
      .help = "Ranges of the earliest run's chainage. Rows may overlap, and each may give only some fields.",
      .fields = {{.name = "from_m",
                  .type = number,
                  .help = "Where the range begins.",
                  .min = -2e7,
                  .max = 2e7,
                  .required = true},
                 {.name = "to_m",
                  .type = number,
                  .help = "Where it ends. An asset may be a point.",
                  .min = -2e7,
                  .max = 2e7,
                  .required = true},
                 {.name = "radius_m",
                  .type = number,
                  .help = "The radius of the curve, with either sign; 0 for straight track.",
                  .min = -1e9},
                 {.name = "slope_permille",
                  .type = number,
                  .help = "The gradient, with either sign.",
                  .min = -500,
                  .max = 500},
                 {.name = "track_type", .help = "Any name for the kind of rail and sleeper."},
                 {.name = "trains_per_day",
                  .type = number,
                  .help = "Decides the traffic class.",
                  .max = 2000,
                  .fallback = "without this column, mgt decides"},
                 {.name = "mgt",
                  .type = number,
                  .help = "Million gross tonnes a year.",
                  .max = 1000,
                  .fallback = "the setting track_quality.mgt"},
                 {.name = "asset",
                  .help = "A bridge, tunnel, crossing, station or other special asset, to be left out."},
                 {.name = "maintained",
                  .type = FieldType::Flag,
                  .help = "Maintained between the runs, so to be left out."},
                 {.name = "maintained_on",
                  .type = FieldType::Date,
                  .help = "When it was maintained. Only later runs are compared."}},
      .repeatable = true};
}

std::vector<CharacterRange> read_track_characteristics(const SurveyRuns& survey, JobContext& context) {
  if (!context.has("characteristics")) return {};
  const Records records = context.read("characteristics");
  const ChainageRange extent = survey.aligned.runs.front().extent();
  std::vector<CharacterRange> entries;
  std::map<std::string, std::string> spellings;  // "Wood" and "wood" are one type.
  for (std::size_t row = 0; row < records.size(); ++row) {
    TrackCharacter character = character_of(records, row, survey, context.settings());
    character.track_type =
        spellings.try_emplace(lower(character.track_type), character.track_type).first->second;
    const auto from_m = records.field("from_m").number(row);
    auto to_m = records.field("to_m").number(row);
    if (!to_m && !character.asset.empty()) to_m = from_m;
    if (!from_m || !to_m || (*from_m == *to_m && character.asset.empty())) {
      context.findings().add(records.finding(row, "no_range", Action::LeftOut,
                                             "The row needs a from_m and a to_m that differ."));
      continue;
    }
    const ChainageRange range{std::min(*from_m, *to_m), std::max(*from_m, *to_m)};
    if (!character.asset.empty()) {
      const double margin_m = context.settings().number("track_quality.asset_margin_m");
      entries.push_back({{range.from_m - margin_m, range.to_m + margin_m}, {.asset = character.asset}});
    }
    entries.push_back({range, std::move(character)});
  }
  const auto on_run = [&](const CharacterRange& entry) {
    return entry.range.from_m < extent.to_m && entry.range.to_m > extent.from_m;
  };
  if (std::ranges::none_of(entries, on_run)) {
    throw Error(
        fmt::format("{}: none of its ranges lies on the earliest run, which covers {:.0f} to {:.0f} m. Are "
                    "from_m and to_m in metres?",
                    records.label, extent.from_m, extent.to_m));
  }
  return entries;
}

}  // namespace railrisk
