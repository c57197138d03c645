#include "railrisk/jobs/zones/zone_rows.h"

#include <algorithm>

#include "railrisk/models/exposure/exposure.h"

namespace railrisk {

namespace {

struct NoneLast {
  bool operator()(ZoneIndex a, ZoneIndex b) const { return a && (!b || *a < *b); }
};

/// The area and the track of a region, or of its part in one zone.
struct Holding {
  double area_m2 = 0;
  TrackTotal track;

  void add(const TrackTotal& more) {
    track.length_m += more.length_m;
    track.turnouts += more.turnouts;
    track.ata_km += more.ata_km;
    track.lc_accidents += more.lc_accidents;
    track.lc_derailments += more.lc_derailments;
    track.crossings += more.crossings;
    track.risk_level = std::max(track.risk_level, more.risk_level);
  }
};

struct RegionHoldings {
  Holding whole;
  std::map<ZoneIndex, Holding, NoneLast> by_zone;
};

std::map<ZoneIndex, RegionHoldings, NoneLast> holdings_of(const std::vector<RegionArea>& areas,
                                                          const std::optional<TrackFigures>& tracks) {
  std::map<ZoneIndex, RegionHoldings, NoneLast> holdings;
  for (std::size_t i = 0; i < areas.size(); ++i) {
    RegionHoldings& region = holdings[static_cast<int>(i)];
    region.whole.area_m2 = areas[i].total_m2;
    for (const auto& [zone, area_m2] : areas[i].in_zone_m2) region.by_zone[zone].area_m2 = area_m2;
  }
  if (!tracks) return holdings;
  for (const TrackTotal& total : tracks->totals) {
    holdings[total.region].whole.add(total);
    holdings[total.region].by_zone[total.zone].add(total);
  }
  return holdings;
}

struct FigureRules {
  const std::optional<TrackFigures>& tracks;
  const RegionTraffic& traffic;
  double miles_per_turnout;

  ZoneFigures figures(ZoneIndex region, const Holding& part, const Holding& whole) const {
    ZoneFigures result;
    if (region) result.area_km2 = part.area_m2 / 1e6;
    if (region && !traffic.empty()) result.traffic = traffic[*region];
    if (!tracks) return result;
    result.track_km = part.track.length_m / 1000;
    result.turnouts_counted = part.track.turnouts;
    if (tracks->has_ata) result.ata_km = part.track.ata_km;
    if (tracks->has_ata || tracks->has_crossings) result.risk_level = part.track.risk_level;
    if (tracks->has_crossings) {
      result.crossings = part.track.crossings;
      result.lc_accidents = part.track.lc_accidents;
      result.lc_derailments = part.track.lc_derailments;
    }
    if (const std::optional<double> weight = exposure_weight(part.area_m2, whole.area_m2)) {
      result.turnouts = assumed_turnouts(*weight, whole.track.length_m, miles_per_turnout);
      // Among regions with traffic, one without it has no exposure that could be compared.
      if (traffic.empty() || result.traffic) {
        result.exposure = zone_exposure(*weight, whole.track.length_m, result.traffic.value_or(1));
        result.exposure_basis = result.traffic ? "weight × rail miles × traffic" : "weight × rail miles";
      }
    }
    return result;
  }
};

std::optional<std::string> name_in(const ZoneMap* map, ZoneIndex index) {
  if (!map || !index) return std::nullopt;
  return map->name(*index);
}

ZoneIndex largest_zone(const RegionHoldings& region) {
  ZoneIndex largest;
  double most_m2 = 0;
  for (const auto& [zone, part] : region.by_zone) {
    if (!zone || part.area_m2 <= most_m2) continue;
    largest = zone;
    most_m2 = part.area_m2;
  }
  return largest;
}

}  // namespace

ZoneRows zone_rows(const Zoning& zoning, const std::vector<RegionArea>& areas,
                   const std::optional<TrackFigures>& tracks, const RegionTraffic& traffic,
                   double miles_per_turnout) {
  const FigureRules rules{tracks, traffic, miles_per_turnout};
  ZoneRows rows;
  for (const auto& [region, holdings] : holdings_of(areas, tracks)) {
    const Holding& whole = holdings.whole;
    const std::optional<std::string> name = name_in(zoning.region_map(), region);
    std::optional<int> features;
    if (region) features = static_cast<int>(zoning.regions->rows[*region].size());
    rows.regions.push_back({rules.figures(region, whole, whole), region, name, features,
                            name_in(zoning.zone_map(), largest_zone(holdings))});
    for (const auto& [zone, part] : holdings.by_zone) {
      rows.exposure.push_back({rules.figures(region, part, whole), name, name_in(zoning.zone_map(), zone),
                               exposure_weight(part.area_m2, whole.area_m2),
                               exposure_weight(part.track.length_m, whole.track.length_m)});
    }
  }
  return rows;
}

}  // namespace railrisk
