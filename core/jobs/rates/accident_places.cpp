#include "railrisk/jobs/rates/accident_places.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/common/zones/region_keys.h"
#include "railrisk/network/cutting.h"

namespace railrisk {

namespace {

struct Whereabouts {
  ZoneIndex by_position;
  ZoneIndex by_state;
  ZoneIndex zone;
};

std::vector<Whereabouts> look_up(const TrainAccidents& accidents, const Zoning& zoning, Feedback& feedback) {
  const RegionKeys keys(*zoning.regions);
  const Crs crs = accidents.crs.known() ? accidents.crs : Crs::wgs84();
  const ZoneFinder regions(zoning.region_map(), crs);
  const ZoneFinder zones(zoning.zone_map(), crs);
  std::vector<Whereabouts> all;
  int agreement = 0;
  for (const TrainAccident& accident : accidents.chosen) {
    feedback.throw_if_cancelled();
    Whereabouts& found = all.emplace_back();
    if (accident.state) found.by_state = keys.find(*accident.state);
    if (accident.position) found.by_position = regions.at(*accident.position);
    if (found.by_position) found.zone = zones.at(*accident.position);
    if (found.by_position && found.by_state) agreement += found.by_position == found.by_state ? 1 : -1;
  }
  // District 20 is not Kansas, though that is its FIPS code.
  if (agreement < 0) {
    feedback.warn(fmt::format(
        "{}: most accidents lie in another region than their state names, so the states are not used.",
        accidents.label));
    for (Whereabouts& found : all) found.by_state.reset();
  }
  return all;
}

void report(const TrainAccident& accident, const Whereabouts& found, const Zoning& zoning,
            Findings& findings) {
  Finding finding = accident.place;
  if (!found.by_position) {
    finding.code = accident.position ? "outside_regions" : "no_position";
    finding.action = found.by_state ? Action::Assumed : Action::Noted;
    finding.message =
        accident.position ? "The accident lies outside every region" : "The accident has no coordinates";
    finding.message +=
        found.by_state
            ? fmt::format(". It counts for its state, {}, with the zone unknown.", *accident.region)
            : fmt::format(
                  ", and its state ({}) is none of the regions. It is counted in the row without a name.",
                  accident.state.value_or("unknown"));
  } else if (found.by_state && found.by_state != found.by_position) {
    finding.code = "state_mismatch";
    finding.message =
        fmt::format("The accident is reported for {}, but its coordinates lie in {}, where it counts.",
                    zoning.region_map()->name(*found.by_state), *accident.region);
  } else if (zoning.climate && !found.zone) {
    finding.code = "outside_zones";
    finding.message = fmt::format("The accident lies in no zone. It counts for {}, with the zone unknown.",
                                  *accident.region);
  } else {
    return;
  }
  findings.add(std::move(finding));
}

void require_same_zones(const TrainAccidents& accidents, const StoredZoning& stored) {
  if (!stored.exposure) return;
  for (const TrainAccident& accident : accidents.chosen) {
    if (!accident.zone || std::ranges::binary_search(stored.zones, *accident.zone)) continue;
    throw Error(fmt::format(
        "The climate has a zone '{}' in {}, which {} lacks, so the results were made with another climate. "
        "Give that one with --climate, or make the results anew.",
        *accident.zone, *accident.region, stored.exposure->label));
  }
}

struct AccidentCount {
  std::optional<std::string> region;
  std::optional<std::string> zone;
  int count = 0;
  int by_state = 0;
  int on_yard_track = 0;
};

const Layout<AccidentCount>& counts_layout() {
  using Row = AccidentCount;
  static const Layout<Row> layout =
      Layout<Row>("accident_counts", Shape::None,
                  "The accidents that pass the filters, by region and zone. Each is in one row.")
          .add("region", "Region", "Null for those in no region.", &Row::region)
          .add("zone", "Climate zone", "Null where it is unknown.", &Row::zone)
          .add("count", "Accidents", "Each counts once, however many reports it has.", &Row::count)
          .add("by_state", "Placed by state", "Those that their coordinates do not place.", &Row::by_state)
          .add("on_yard_track", "On yard track", "Those on yard or industrial track.", &Row::on_yard_track);
  return layout;
}

const Layout<TrainAccident>& accidents_layout() {
  using Row = TrainAccident;
  static const Layout<Row> layout =
      Layout<Row>("placed_accidents", Shape::Points,
                  "Each accident that passes the filters. One without coordinates has no geometry.")
          .add("id", "Accident", "The number that its reports share.", &Row::id)
          .add("railroad", "Railroad", "On Form 54, the one that maintains the track.", &Row::railroad)
          .add("year", "Year", "The year of the accident.", &Row::year)
          .add("type", "Type", "The type of accident.", &Row::type)
          .add("cause", "Cause", "The code of its cause.", &Row::cause)
          .add("track_type", "Track", "The type of track.", &Row::track_type)
          .add("state", "State as reported", "As the input has it.", &Row::state)
          .add("reports", "Reports", "The rows that the input has for it.", &Row::reports)
          .add("region", "Region", "The region that it counts for.", &Row::region)
          .add("zone", "Climate zone", "Null unless its coordinates lie in a region and a zone.", &Row::zone)
          .add("placed_by", "Placed by", "`coordinates`, `state` or `nothing`.", &Row::placed_by);
  return layout;
}

}  // namespace

void place_train_accidents(TrainAccidents& accidents, const StoredZoning& stored, JobContext& context,
                           Results& results) {
  const Zoning& zoning = stored.zoning;
  const std::vector<Whereabouts> all = look_up(accidents, zoning, context.feedback());
  std::map<std::string, int> placed;
  for (std::size_t i = 0; i < all.size(); ++i) {
    TrainAccident& accident = accidents.chosen[i];
    const Whereabouts& found = all[i];
    if (const ZoneIndex region = found.by_position ? found.by_position : found.by_state) {
      accident.region = zoning.region_map()->name(*region);
      accident.placed_by = found.by_position ? "coordinates" : "state";
    }
    if (found.zone) accident.zone = zoning.zone_map()->name(*found.zone);
    ++placed[accident.placed_by];
    report(accident, found, zoning, context.findings());
  }
  if (placed["nothing"] == std::ssize(all)) {
    throw Error(
        fmt::format("{}: none of the {} accidents that pass the filters lies in a region of {}, by its "
                    "coordinates or by its state.",
                    accidents.label, all.size(), stored.regions.label));
  }
  require_same_zones(accidents, stored);
  results.summary.push_back(fmt::format(
      "Accidents placed: {} by their coordinates, {} by their state with the zone unknown, {} in no region",
      placed["coordinates"], placed["state"], placed["nothing"]));
}

const LayerSpec& accident_counts_layer() { return counts_layout().spec(); }

const LayerSpec& placed_accidents_layer() { return accidents_layout().spec(); }

void add_accident_tables(Results& results, TrainAccidents accidents) {
  std::map<std::tuple<bool, std::string, bool, std::string>, AccidentCount> counts;  // The unknown come last.
  for (const TrainAccident& accident : accidents.chosen) {
    AccidentCount& row =
        counts[{!accident.region, accident.region.value_or(""), !accident.zone, accident.zone.value_or("")}];
    row.region = accident.region;
    row.zone = accident.zone;
    ++row.count;
    if (accident.placed_by == "state") ++row.by_state;
    if (accident.on_yard_track()) ++row.on_yard_track;
  }
  std::vector<AccidentCount> rows;
  rows.reserve(counts.size());
  for (auto& entry : counts) rows.push_back(std::move(entry.second));
  results.tables.push_back(counts_layout().bind(std::move(rows)));

  const auto chosen = std::make_shared<const std::vector<TrainAccident>>(std::move(accidents.chosen));
  ResultTable table = accidents_layout().bind(chosen);
  table.crs = accidents.crs.known() ? accidents.crs : Crs::wgs84();
  table.geometry = [chosen](std::size_t row, Geometry& out) {
    out = {};
    if ((*chosen)[row].position) out.points.push_back(*(*chosen)[row].position);
  };
  results.tables.push_back(std::move(table));
}

}  // namespace railrisk
