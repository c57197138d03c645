#include "railrisk/jobs/assess/derailment_record.h"

#include <fmt/format.h>

#include <set>

#include "railrisk/base/error.h"
#include "railrisk/base/parallel.h"
#include "railrisk/jobs/common/zones/region_keys.h"
#include "railrisk/network/place_grid.h"

namespace railrisk {

namespace {

/// In a record with this many accidents a year, a year or a few months without any are missing, not quiet.
constexpr double dense_record = 36;

void settle_years(DerailmentRecord& record, const TrainAccidents& accidents, JobContext& context) {
  const Settings& settings = context.settings();
  std::map<int, std::pair<int, int>> months;
  for (const TrainAccident& accident : accidents.chosen) {
    if (!accident.year) continue;
    auto& [first, last] = months.try_emplace(*accident.year, 12, 1).first->second;
    first = std::min(first, accident.month.value_or(1));
    last = std::max(last, accident.month.value_or(12));
  }
  if (months.empty())
    throw Error(
        fmt::format("{} gives no accident's year. Name its column with --field train-accidents.year=COLUMN.",
                    accidents.label));
  const int first = settings.whole("derailments.first_year");
  const int last = settings.whole("derailments.last_year");
  record.span = {first > 0 ? first : months.begin()->first, last > 0 ? last : months.rbegin()->first};
  const bool dense =
      static_cast<double>(accidents.chosen.size()) >= dense_record * static_cast<double>(months.size());
  for (int year = record.span.first; year <= record.span.last; ++year) {
    const auto found = months.find(year);
    if (dense && found == months.end()) continue;
    const int from = dense && year == months.begin()->first ? found->second.first : 1;
    const int to = dense && year == months.rbegin()->first ? found->second.second : 12;
    record.share_of_year[year] = (to - from + 1) / 12.0;
  }
  constexpr int longest_quiet = 4;
  for (auto at = months.begin(), next = std::next(at); !dense && next != months.end(); at = next++) {
    if (next->first - at->first <= longest_quiet || !record.span.has(at->first) ||
        !record.span.has(next->first))
      continue;
    context.feedback().warn(
        fmt::format("{} has no accident between {} and {}, and those years count as quiet. If it does not "
                    "cover them, set derailments.first_year and last_year.",
                    accidents.label, at->first, next->first));
  }
  if (record.share_of_year.empty()) {
    throw Error(fmt::format(
        "{} holds the years {} to {}, and derailments.first_year and last_year leave none of them.",
        accidents.label, months.begin()->first, months.rbegin()->first));
  }
}

/// The region that each accident is reported for, unless the names prove to mean other regions.
std::vector<ZoneIndex> regions_of(const TrainAccidents& accidents, const Crs& crs, const Zoning& zoning) {
  std::vector<ZoneIndex> by_position(accidents.chosen.size());
  if (!zoning.regions) return by_position;
  const RegionKeys keys(*zoning.regions);
  const ZoneFinder regions(zoning.region_map(), crs);
  std::vector<ZoneIndex> reported(by_position.size());
  int agreement = 0;
  for (std::size_t i = 0; i < reported.size(); ++i) {
    const TrainAccident& accident = accidents.chosen[i];
    if (accident.position) by_position[i] = regions.at(*accident.position);
    reported[i] = accident.state ? keys.find(*accident.state) : std::nullopt;
    if (by_position[i] && reported[i]) agreement += by_position[i] == reported[i] ? 1 : -1;
    if (!reported[i]) reported[i] = by_position[i];
  }
  return agreement < 0 ? by_position : reported;
}

/// The nearest track of the kind that the report names. A yard's derailment is not the main line's.
std::optional<std::size_t> segment_of(const Assessment& all, const TrainAccident& accident, Vec3 place,
                                      double snap_m) {
  std::optional<Approach> best;
  for (const Approach& near : all.network->index.tracks_near(place, snap_m)) {
    const Track& track = all.network->tracks[near.track];
    const bool fits = !accident.track_type || (track.yard == accident.on_yard_track() &&
                                               track.main == (accident.track_type == "main"));
    if (fits && (!best || near.distance_m < best->distance_m)) best = near;
  }
  return best ? std::optional(all.segments.position_at(best->track, best->at_m)) : std::nullopt;
}

std::vector<bool> covered_segments(const DerailmentRecord& record, const Assessment& all, bool has_regions,
                                   JobContext& context) {
  constexpr double reach_m = 100'000;
  std::vector<bool> covers(all.segments.all.size(), true);
  if (context.settings().text("derailments.record_covers") == "everywhere") return covers;
  std::set<ZoneIndex> regions;
  std::vector<Vec3> outside;
  for (const RecordedAccident& accident : record.accidents) {
    regions.insert(accident.region);
    if (accident.place && !accident.region) outside.push_back(*accident.place);
  }
  // A few strays across a border do not make it a record of the neighbouring country.
  if (has_regions && 10 * outside.size() < record.accidents.size()) outside.clear();
  const PlaceGrid grid(outside, reach_m);
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const Segment& segment = all.segments.all[i];
    covers[i] =
        segment.region ? regions.contains(segment.region) : grid.count_near(all.middle_of(segment), 1) > 0;
  }
  for (const RecordedAccident& accident : record.accidents) {
    if (accident.segment && all.segments.all[*accident.segment].region) covers[*accident.segment] = true;
  }
  return covers;
}

}  // namespace

InputSpec derailment_record_input() {
  InputSpec input = train_accidents_input();
  input.name = "train-accidents";
  input.help =
      "FRA's Form 54 reports, or any list of accidents with positions and years. The derailment forecast is "
      "fitted to it.";
  return input;
}

std::vector<SettingSpec> derailment_record_settings() {
  return {{.key = "derailments.snap_m",
           .default_value = 250.0,
           .help = "A recorded derailment belongs to the nearest track of its kind within this distance.",
           .min = 1,
           .max = 20000},
          {.key = "derailments.first_year",
           .default_value = 0.0,
           .help = "The first year of the record that counts. 0 takes that of its first accident.",
           .min = 1800,
           .max = 2200,
           .whole = true,
           .zero_turns_off = true},
          {.key = "derailments.last_year",
           .default_value = 0.0,
           .help = "The last year of the record that counts. 0 takes that of its last accident.",
           .min = 1800,
           .max = 2200,
           .whole = true,
           .zero_turns_off = true},
          {.key = "derailments.record_covers",
           .default_value = "auto",
           .help = "auto takes the record to cover the regions that it has accidents in, or without regions "
                   "the track within 100 km of one.",
           .choices = {"auto", "everywhere"}}};
}

double DerailmentRecord::years_in(YearSpan years) const {
  double sum = 0;
  for (const auto& [year, share] : share_of_year) sum += years.has(year) ? share : 0;
  return sum;
}

std::map<ZoneIndex, double> DerailmentRecord::located_shares(YearSpan years, bool in_yard) const {
  struct Count {
    double located = 0;
    double all = 0;
  };
  Count total;
  std::map<ZoneIndex, Count> by_region;
  for (const RecordedAccident& accident : accidents) {
    if (!accident.derailment || accident.in_yard != in_yard || !years.has(accident.year)) continue;
    for (Count* count : {&total, &by_region[accident.region]}) {
      count->located += accident.place ? 1 : 0;
      count->all += 1;
    }
  }
  const double overall = total.all > 0 ? total.located / total.all : 1;
  // Rows with neither coordinates nor a region are missing from all regions alike.
  const Count nowhere = by_region[std::nullopt];
  const double in_regions = total.located > 0 ? 1 - (nowhere.all - nowhere.located) / total.all : 1;
  // A region with few derailments stays near the share of all.
  constexpr double weight = 10;
  std::map<ZoneIndex, double> shares;
  for (const auto& [region, count] : by_region)
    shares[region] = (count.located * in_regions + weight * overall) / (count.all + weight);
  shares[std::nullopt] = overall;
  return shares;
}

DerailmentRecord place_record(const TrainAccidents& accidents, const Assessment& assessment,
                              const Zoning& zoning, JobContext& context) {
  DerailmentRecord record;
  settle_years(record, accidents, context);
  const Crs crs = accidents.crs.known() ? accidents.crs : Crs::wgs84();
  const Measurer measurer(crs);
  const std::vector<ZoneIndex> regions = regions_of(accidents, crs, zoning);
  const double snap_m = context.settings().number("derailments.snap_m");
  const bool has_types =
      std::ranges::any_of(accidents.chosen, [](const TrainAccident& a) { return a.type.has_value(); });
  if (!has_types)
    context.feedback().warn(accidents.label +
                            " gives no accident's type, so every row counts as a derailment.");
  const auto report = [&](const TrainAccident& accident, const char* code, Action action,
                          const char* message) {
    Finding finding = accident.place;
    finding.code = code;
    finding.action = action;
    finding.message = message;
    context.findings().add(std::move(finding));
  };
  for (std::size_t i = 0; i < accidents.chosen.size(); ++i) {
    context.feedback().throw_if_cancelled();
    const TrainAccident& accident = accidents.chosen[i];
    if (!accident.year || (has_types && !accident.type)) {
      report(accident, "undecided_accident", Action::LeftOut, "The accident has no usable year or type.");
      continue;
    }
    if (!record.span.has(*accident.year)) continue;
    RecordedAccident& placed = record.accidents.emplace_back(RecordedAccident{
        *accident.year, !has_types || accident.type == "derailment", accident.on_yard_track(), regions[i],
        accident.position ? measurer.place(*accident.position) : std::nullopt});
    if (!placed.derailment) continue;
    if (placed.place) {
      placed.segment = segment_of(assessment, accident, *placed.place, snap_m);
      if (!placed.segment) continue;
      const Segment& segment = assessment.segments.all[*placed.segment];
      placed.in_yard = assessment.track_of(segment).yard;
      if (segment.running.starting_derailments == 0) {
        report(accident, "derailment_without_traffic", Action::LeftOut,
               "The derailment lies on a track that is given no trains, or a derailment_rate of 0.");
      }
    } else {
      report(accident, "no_position", Action::Assumed,
             "The derailment has no coordinates. The forecast is raised for the share of such rows.");
    }
  }
  if (!record.accidents.empty() &&
      std::ranges::none_of(record.accidents, [](const RecordedAccident& a) { return a.place.has_value(); }))
    throw Error(fmt::format("{}: none of its accidents has coordinates, so none can be put on a track.",
                            accidents.label));
  record.covers = covered_segments(record, assessment, zoning.regions != nullptr, context);
  if (std::ranges::count(record.covers, true) == 0) {
    throw Error(
        fmt::format("{} has no accident in the tracks' regions or within 100 km of them. If it does cover "
                    "the tracks, set derailments.record_covers=everywhere.",
                    accidents.label));
  }
  return record;
}

}  // namespace railrisk
