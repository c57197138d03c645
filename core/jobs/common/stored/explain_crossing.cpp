#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/stored/explanation.h"
#include "railrisk/jobs/common/stored/rescore.h"
#include "railrisk/styles/level_colours.h"

namespace railrisk {

namespace {

/// What a survey might find in place of an assumed input. The ranges are ours: wide, but not extreme.
struct Surveyed {
  CrossingField field;
  const char* name;
  const char* range;
  void (*low)(CrossingFactors&);
  void (*high)(CrossingFactors&);
};

void scale_trains(CrossingFactors& f, double by) {
  f.trains *= by;
  f.switching_trains *= by;
  f.day_through_trains *= by;
}

using F = CrossingFactors&;

const std::array<Surveyed, 9> surveys{{
    {CrossingField::Device, "device", "signs or gates", [](F f) { f.device = Device::Passive; },
     [](F f) { f.device = Device::Gates; }},
    {CrossingField::Aadt, "aadt", "a tenth or ten times the road traffic", [](F f) { f.aadt /= 10; },
     [](F f) { f.aadt *= 10; }},
    {CrossingField::Trains, "trains_per_day", "a fifth or five times the trains",
     [](F f) { scale_trains(f, 0.2); }, [](F f) { scale_trains(f, 5); }},
    {CrossingField::DayThroughTrains, "day_through_trains", "no through train by day, or all",
     [](F f) { f.day_through_trains = 0; },
     [](F f) { f.day_through_trains = f.trains - f.switching_trains; }},
    {CrossingField::MaxSpeed, "max_speed_mph", "10 or 79 mph", [](F f) { f.max_speed = Speed::from_mph(10); },
     [](F f) { f.max_speed = Speed::from_mph(79); }},
    {CrossingField::MainTracks, "main_tracks", "one main track or two", [](F f) { f.main_tracks = 1; },
     [](F f) { f.main_tracks = 2; }},
    {CrossingField::Lanes, "lanes", "one lane or four", [](F f) { f.lanes = 1; }, [](F f) { f.lanes = 4; }},
    {CrossingField::Paved, "paved", "an unpaved or a paved road", [](F f) { f.paved = false; },
     [](F f) { f.paved = true; }},
    {CrossingField::Accidents, "accidents", "no accident or one in five years",
     [](F f) {
       f.history = {0, 5};
     },
     [](F f) {
       f.history = {1, 5};
     }},
}};

std::string most_telling_unknown(const StoredCrossing& crossing, const CrossingModel& model) {
  const auto accidents_with = [&](void (*change)(CrossingFactors&)) {
    CrossingFactors factors = crossing.factors;
    change(factors);
    return risk_with_factors(crossing, factors, model).accidents_per_year;
  };
  std::string sentence;
  double widest = 0;
  for (const Surveyed& survey : surveys) {
    const bool no_history = survey.field == CrossingField::Accidents && crossing.factors.history.years == 0;
    if (!crossing.assumed.has(survey.field) && !no_history) continue;
    const double low = accidents_with(survey.low);
    const double high = accidents_with(survey.high);
    if (std::abs(high - low) <= widest) continue;
    widest = std::abs(high - low);
    sentence = fmt::format("Survey {} first: {} would give {:.2g} or {:.2g} accidents a year.", survey.name,
                           survey.range, low, high);
  }
  return sentence;
}

std::vector<ExplainedGroup> inputs_of(const StoredCrossing& crossing) {
  using enum CrossingField;
  const CrossingFactors& f = crossing.factors;
  const auto value = [&](const char* label, CrossingField field, std::string text) {
    const ValueSource source = crossing.assumed.has(field)   ? ValueSource::Assumed
                               : crossing.derived.has(field) ? ValueSource::Derived
                                                             : ValueSource::Given;
    return ExplainedValue{label, std::move(text), source};
  };
  const auto count = [&](const char* label, CrossingField field, double number) {
    return value(label, field, fmt::format("{:g}", number));
  };
  const auto speed = [&](const char* label, CrossingField field, Speed given) {
    return value(label, field, fmt::format("{:.0f} mph ({:.0f} km/h)", given.mph(), given.kmh()));
  };
  ExplainedGroup accidents{
      "Accidents, by the USDOT formula",
      fmt::format("{:.2g} a year without the history", crossing.risk.formula_accidents_per_year),
      {value("Warning device", Device,
             crossing.four_quadrant ? "four-quadrant gates" : std::string(name_of(f.device))),
       count("Road vehicles a day", Aadt, f.aadt), count("Trains a day", Trains, f.trains),
       count("Daylight through trains", DayThroughTrains, f.day_through_trains)}};
  if (f.device == Device::Passive) {
    accidents.values.insert(accidents.values.end(), {speed("Train speed", MaxSpeed, f.max_speed),
                                                     value("Paved road", Paved, f.paved ? "yes" : "no")});
  } else {
    accidents.values.insert(accidents.values.end(), {count("Main tracks", MainTracks, f.main_tracks),
                                                     count("Road lanes", Lanes, f.lanes)});
  }
  accidents.values.push_back(
      f.history.years > 0 ? value("History", crossing.assumed.has(HistoryYears) ? HistoryYears : Accidents,
                                  fmt::format("{:g} in {:g} years", f.history.accidents, f.history.years))
                          : ExplainedValue{"History", "none given"});
  return {
      accidents,
      {"Severity",
       fmt::format("{:.2g} casualty and {:.2g} fatal accidents a year",
                   crossing.risk.casualty_accidents_per_year, crossing.risk.fatal_accidents_per_year),
       {speed("Train speed", MaxSpeed, f.max_speed),
        count("Switching trains a day", SwitchingTrains, f.switching_trains),
        count("Main tracks", MainTracks, f.main_tracks), count("Other tracks", OtherTracks, f.other_tracks),
        value("Urban road", Urban, f.urban ? "yes" : "no")}},
      {"Derailment of a freight train",
       fmt::format("{:.2g} in an accident, {:.2g} a year", crossing.risk.p_derailment,
                   crossing.risk.derailments_per_year),
       {speed("Train speed", MaxSpeed, f.max_speed), speed("Road speed", RoadSpeed, f.road_speed),
        value("Trucks", TruckPercent, fmt::format("{:g} %", f.truck_percent))}}};
}

}  // namespace

Explanation explain_crossing(const ResultsFile& file, std::int64_t fid) {
  Feedback silent;
  const RowFilter filter{"fid", fid};
  const std::vector<StoredCrossing> found = load_crossings(file, filter, silent);
  if (found.empty()) throw Error(fmt::format("{} has no crossing with the fid {}.", file.path(), fid));
  const StoredCrossing& crossing = found.front();
  const StoredLayer row = file.read("crossings", {.columns = {"lc_level", "rank"}, .where = {filter}});
  const int level = static_cast<int>(std::clamp<std::int64_t>(row.whole("lc_level", 0).value_or(0), 0, 5));

  const double per_year = crossing.risk.accidents_per_year;
  std::string headline = fmt::format("{:.2g} accidents a year", per_year);
  if (per_year > 0 && per_year < 0.5) headline += fmt::format(", or one in {:.0f} years", 1 / per_year);
  headline += fmt::format(": level {} ({}).", level, lower(level_looks[level].word));
  if (const auto rank = row.whole("rank", 0)) headline += fmt::format(" Its rank is {}.", *rank);
  if (!crossing.is_public) headline += " It is private, and the formula was fitted to public crossings.";
  return {.title = "Crossing " + crossing.id,
          .level = level,
          .headline = headline,
          .survey_first =
              most_telling_unknown(crossing, crossing_model(stored_settings(file, crossings_job_of(file)))),
          .groups = inputs_of(crossing)};
}

}  // namespace railrisk
