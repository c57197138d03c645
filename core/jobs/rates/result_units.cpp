// Units from the regions of earlier results, with their counts from a list of accidents.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/jobs/rates/accident_places.h"
#include "railrisk/jobs/rates/rate_units.h"

namespace railrisk {

namespace {

/// The column of the results behind a factor of the exposure.
std::string stored_name(const StoredLayer& layer, const std::string& factor) {
  std::string wanted = equal_ignoring_case(factor, "turnouts_assumed") ? "turnouts" : factor;
  for (const Column& column : layer.columns) {
    if (equal_ignoring_case(column.name(), wanted)) return column.name();
  }
  return wanted;
}

bool has_numbers(const StoredLayer& layer, const std::string& factor) {
  const std::string name = stored_name(layer, factor);
  for (std::size_t row = 0; row < layer.size(); ++row) {
    if (layer.number(name, row)) return true;
  }
  return false;
}

void require_factors(const RateUnits& units, const StoredLayer& layer) {
  for (const std::string& factor : units.factors) {
    if (has_numbers(layer, factor)) continue;
    std::vector<std::string> usable;
    for (const Column& column : layer.columns) {
      if (has_numbers(layer, column.name())) usable.push_back(column.name());
    }
    throw Error(fmt::format("--exposure: {} has no numbers for '{}'. It has them for: {}.", layer.label,
                            factor, join(usable, ", ")));
  }
}

/// The results' spelling of the zone that was asked for, if one was.
std::optional<std::string> chosen_zone(const StoredZoning& stored, JobContext& context) {
  const std::string& wanted = context.settings().text("rates.zone");
  const std::string& path = context.input("results").path;
  if (stored.exposure && !stored.zoning.climate) {
    const std::string message = fmt::format(
        "The climate that {} was made with is not found, so the accidents' zones are unknown. Give it with "
        "--climate.",
        path);
    if (!wanted.empty()) throw Error(message);
    context.feedback().warn(message);
  }
  if (wanted.empty()) return std::nullopt;
  if (!stored.exposure) throw Error(fmt::format("--zone: {} was made without a climate.", path));
  if (std::ranges::count(stored.zones, wanted) > 0) return wanted;
  for (const std::string& zone : stored.zones) {
    if (equal_ignoring_case(zone, wanted)) return zone;
  }
  throw Error(
      fmt::format("--zone: {} has no zone '{}'. Its zones are: {}.", path, wanted, join(stored.zones, ", ")));
}

/// What the results assumed of the columns in the exposure.
std::string assumed_in(const RateUnits& units, const StoredLayer& layer, std::size_t row, bool in_zone) {
  std::vector<std::string> assumed;
  for (const std::string& factor : units.factors) {
    const std::string name = stored_name(layer, factor);
    if (name == "turnouts" || name.ends_with("_assumed") || (in_zone && name == "exposure") ||
        name == layer.text("assumed", row))
      assumed.push_back(factor);
  }
  return join(assumed, ", ");
}

void add_units(RateUnits& units, const StoredZoning& stored, const std::optional<std::string>& zone) {
  const StoredLayer& layer = zone ? *stored.exposure : stored.regions;
  const NamedPolygons& regions = *stored.zoning.regions;
  std::map<std::string, const MultiPolygon*> outlines;
  for (std::size_t i = 0; i < regions.outlines.size(); ++i)
    outlines[regions.map->name(static_cast<int>(i))] = &regions.outlines[i];

  for (std::size_t row = 0; row < layer.size(); ++row) {
    const std::string name = layer.text(zone ? "region" : "name", row);
    if (!outlines.contains(name) || (zone && layer.text("zone", row) != *zone)) continue;
    RateUnit& unit = units.all.emplace_back(
        RateUnit{.name = name,
                 .count = 0,
                 .geometry = {.polygons = *outlines[name]},
                 .place = {.input = "results", .feature = layer.features[row], .feature_id = name}});
    multiply_exposures(unit, units, [&](const std::string& factor) {
      const std::optional<double> value = layer.number(stored_name(layer, factor), row);
      if (value && *value < 0)
        throw Error(
            fmt::format("{}: {} of '{}' is {}, but cannot be negative.", layer.label, factor, name, *value));
      return value;
    });
    unit.assumed = assumed_in(units, layer, row, zone.has_value());
    if (stored.zoning.climate) unit.count_zone_unknown = 0;
  }
}

/// Returns the accidents that were counted for a region.
std::vector<const TrainAccident*> count_accidents(RateUnits& units, const TrainAccidents& accidents,
                                                  const std::optional<std::string>& zone) {
  std::map<std::string, RateUnit*> by_name;
  for (RateUnit& unit : units.all) by_name[*unit.name] = &unit;
  std::vector<const TrainAccident*> counted;
  int outside = 0;
  for (const TrainAccident& accident : accidents.chosen) {
    if (!accident.region) ++outside;
    const auto found = by_name.find(accident.region.value_or(""));
    if (found == by_name.end()) continue;
    RateUnit& unit = *found->second;
    if (!accident.zone && unit.count_zone_unknown) ++*unit.count_zone_unknown;
    if (zone && accident.zone != zone) continue;
    ++*unit.count;
    counted.push_back(&accident);
  }
  if (outside > 0 && !zone) units.all.push_back({.count = outside});
  return counted;
}

/// Accidents in yards over the exposure of main lines make a rate that means little.
void question_yards(const std::vector<const TrainAccident*>& counted, const StoredLayer& regions,
                    JobContext& context) {
  if (!has_numbers(regions, "yard_km")) return;
  double yard_km = 0;
  double track_km = 0;
  for (std::size_t row = 0; row < regions.size(); ++row) {
    yard_km += regions.number("yard_km", row).value_or(0);
    track_km += regions.number("track_km", row).value_or(0);
  }
  const auto in_yards = std::ranges::count_if(counted, &TrainAccident::on_yard_track);
  // A few stray yard arcs in a main-line network do not stand for its yards.
  if (in_yards == 0 || yard_km > 0.02 * track_km) return;
  warn_of_rates(
      context, "no_yard_track",
      fmt::format(
          "{} of the {} accidents are on yard or industry track, but the tracks of the results hold {}. Give "
          "tracks with their yards, or count only the others with --track-types main,siding.",
          in_yards, counted.size(),
          yard_km > 0 ? fmt::format("next to none ({:.1f} of {:.0f} km)", yard_km, track_km) : "none"));
}

}  // namespace

RateUnits units_from_results(JobContext& context, Results& results) {
  const StoredZoning stored = read_stored_zoning(context, results);
  const std::optional<std::string> zone = chosen_zone(stored, context);
  const StoredLayer& layer = zone ? *stored.exposure : stored.regions;
  RateUnits units{.label = layer.label, .shape = Shape::Polygons, .crs = stored.regions.crs};
  choose_exposure(units, context.settings(),
                  [&](const std::string& factor) { return has_numbers(layer, factor); });
  require_factors(units, layer);
  add_units(units, stored, zone);
  for (std::size_t row = 0; row < layer.size() && std::ranges::count(units.factors, "exposure") > 0; ++row) {
    const std::string basis = layer.text("exposure_basis", row);
    if (basis.empty()) continue;
    results.notes.emplace_back("exposure_basis", basis);
    results.summary.push_back("Exposure is " + basis);
    break;
  }

  TrainAccidents accidents = read_train_accidents(context, results);
  place_train_accidents(accidents, stored, context, results);
  const std::vector<const TrainAccident*> counted = count_accidents(units, accidents, zone);
  question_yards(counted, stored.regions, context);
  if (zone) {
    results.summary.push_back(fmt::format("{} accidents lie in zone {}", counted.size(), *zone));
    int unknown = 0;
    for (const RateUnit& unit : units.all) unknown += unit.count_zone_unknown.value_or(0);
    if (unknown > 0) {
      warn_of_rates(
          context, "zone_unknown",
          fmt::format("{} accidents in the regions that reach into zone {} have no known zone and are not in "
                      "its counts, so its rates may be too low. count_zone_unknown gives them by region.",
                      unknown, *zone));
    }
  }
  add_accident_tables(results, std::move(accidents));
  return units;
}

}  // namespace railrisk
