#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "railrisk/base/text.h"
#include "railrisk/report/content/map_maker.h"
#include "railrisk/report/content/publications.h"
#include "railrisk/report/content/sections.h"
#include "railrisk/report/content/sections/track_pairs.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

using namespace rows_of;
using namespace wording;

constexpr int high = 4;
constexpr double same_place_m = 250;

/// Segments that follow one another on a route at one ATA level.
struct Place {
  Rows peaks;  ///< The rows with the highest index.
  double length_m = 0;

  std::size_t peak() const { return peaks[peaks.size() / 2]; }
};

double km_of(const StoredLayer& segments, const Rows& rows) { return sum(segments, "length_m", rows) / 1000; }

std::vector<Place> places_of(const StoredLayer& segments, const Rows& counted) {
  struct Stretch {
    double route;
    double from_m;
    double to_m;
    std::size_t row;
  };
  std::vector<Stretch> stretches;
  for (const std::size_t row : counted) {
    if (value(segments, "ata_index", row) <= 0) continue;
    const double a = value(segments, "route_from_m", row);
    const double b = value(segments, "route_to_m", row);
    stretches.push_back({value(segments, "route", row), std::min(a, b), std::max(a, b), row});
  }
  std::ranges::stable_sort(stretches, {}, [](const Stretch& s) { return std::pair(s.route, s.from_m); });
  std::vector<Place> places;
  const Stretch* last = nullptr;
  for (const Stretch& next : stretches) {
    const bool continues = last != nullptr && last->route == next.route && next.from_m - last->to_m < 1 &&
                           level(segments, "ata_level", last->row) == level(segments, "ata_level", next.row);
    if (!continues) places.emplace_back();
    Place& place = places.back();
    place.length_m += value(segments, "length_m", next.row);
    const double rise = place.peaks.empty() ? 0
                                            : value(segments, "ata_index", next.row) -
                                                  value(segments, "ata_index", place.peak());
    if (rise > 0) place.peaks.clear();
    if (rise >= 0) place.peaks.push_back(next.row);
    last = &next;
  }
  std::ranges::stable_sort(places, std::greater(), [&](const Place& p) {
    return std::pair(value(segments, "ata_index", p.peak()), p.length_m);
  });
  return places;
}

/// Tracks that lie side by side share their risk, and would fill the list with one place.
std::vector<Place> worst_places(const StoredLayer& segments, const Rows& counted, const MapMaker& map,
                                std::size_t most) {
  std::vector<Place> worst;
  std::vector<Point> taken;
  for (const Place& place : places_of(segments, counted)) {
    if (worst.size() == most) break;
    if (const std::optional<Point> at = map.position(place.peak())) {
      if (std::ranges::any_of(taken, [&](Point other) {
            return std::hypot(other.x - at->x, other.y - at->y) < same_place_m;
          }))
        continue;
      taken.push_back(*at);
    }
    worst.push_back(place);
  }
  return worst;
}

Rows peaks_of(const std::vector<Place>& places) {
  Rows rows;
  for (const Place& place : places) rows.push_back(place.peak());
  return rows;
}

std::string km_along(const StoredLayer& segments, std::size_t row) {
  return fmt::format("{:.2f}", (value(segments, "from_m", row) + value(segments, "to_m", row)) / 2000);
}

DocTable places_table(JobPages& pages, const StoredLayer& segments, const std::vector<Place>& places) {
  const Rows rows = peaks_of(places);
  const auto length = [&](std::size_t row) {
    return fmt::format("{:.2f}", std::ranges::find(places, row, &Place::peak)->length_m / 1000);
  };
  const auto index = [&](std::size_t row) {
    return DocCell(figure(value(segments, "ata_index", row)),
                   level_colour(level(segments, "ata_level", row)));
  };
  const auto range = [&](std::size_t row) {
    const double low = value(segments, "ata_index_min", row);
    const double most = value(segments, "ata_index_max", row);
    return low == most ? "" : figure(low) + "–" + figure(most);
  };
  return pages.table(
      "segments", segments, rows,
      {numbering(rows),
       {"track_id"},
       {"region"},
       {"", "At km", [&](std::size_t row) { return km_along(segments, row); }, true},
       {"", "Length (km)", length, true},
       {"", "ATA index", index},
       {"", "Range", range, true},
       {"", "Why",
        [&](std::size_t row) {
          const double neighbours = value(segments, "adjacent_tracks", row);
          return (neighbours > 1 ? fmt::format("{} adjacent tracks. ", neighbours) : "") +
                 reason_for_index(pages, segments.features[row]);
        }}},
      "The worst places for adjacent-track accidents",
      fmt::format("A place is a stretch at one level, given at its highest index, in km along its track. Of "
                  "places within {} m of each other only the worst is listed. “Range” is what the assumed "
                  "inputs allow. “Why” names the heaviest factors of the worst pair of tracks. Light traffic "
                  "(MGT, million gross tons a year) counts against a track.",
                  same_place_m));
}

DocTable levels_table(const JobPages& pages, const StoredLayer& segments, const Rows& counted) {
  const std::vector<std::string> ranges = level_ranges(pages.setting_numbers("levels.ata_index"), true);
  const bool has_crossings = sum(segments, "lc_level", counted) > 0 ||
                             sum(segments, "risk_level", counted) > sum(segments, "ata_level", counted);
  const double total_km = km_of(segments, counted);
  DocTable table{"Length of line at each level",
                 {{"Level"}, {"ATA index"}, {"Adjacent-track accidents (km)", true}}};
  if (has_crossings)
    table.columns.insert(table.columns.end(), {{"Level crossings (km)", true}, {"Overall (km)", true}});
  table.columns.push_back({"Share of the line", true});
  for (int at = 5; at >= 0; --at) {
    const auto km_at = [&](std::string_view column) {
      return km_of(segments,
                   where(counted, [&](std::size_t row) { return level(segments, column, row) == at; }));
    };
    std::vector<DocCell> cells{level_cell(at),
                               at == 0 ? "no adjacent track" : (ranges.empty() ? "" : ranges[at - 1]),
                               figure(km_at("ata_level"))};
    if (has_crossings) cells.insert(cells.end(), {figure(km_at("lc_level")), figure(km_at("risk_level"))});
    cells.emplace_back(percent(km_at("risk_level") / total_km));
    table.rows.push_back(std::move(cells));
  }
  if (has_crossings)
    table.note =
        "A segment takes the level of the worst crossing at its ends. Its overall level is the highest of "
        "its hazards, and the share is by that.";
  return table;
}

void add_strips(JobPages& pages, const StoredLayer& segments) {
  const auto wanted = static_cast<std::size_t>(pages.report_settings().whole("report.routes"));
  if (wanted == 0 || pages.info("segments").name != "segments" ||
      !pages.has("segments", {"route", "route_from_m", "route_to_m", "ata_index_min", "ata_index_max", "zone",
                              "lc_accidents", "duplicate_of"}))
    return;
  std::vector<RouteSummary> routes = read_routes(pages.file());
  std::erase_if(routes, [](const RouteSummary& route) { return route.worst_level == 0; });
  if (routes.empty()) return;
  routes.resize(std::min(routes.size(), wanted));
  pages.add(DocHeading{"Along the line"});
  pages.add(
      DocText{"A route is a chain of tracks that continue one another. Those with the greatest sum of index "
              "times length come first. A crossing is marked on the route of its nearest track."});
  for (const RouteSummary& route : routes) {
    pages.feedback().throw_if_cancelled();
    RouteProfile profile = read_route_profile(pages.file(), route.route);
    if (profile.segments.empty()) continue;
    const auto track = [&](const RouteSegment& segment) {
      return shortened(segments.text("track_id", std::ranges::lower_bound(segments.features, segment.fid) -
                                                     segments.features.begin()),
                       40);
    };
    const std::string from = track(profile.segments.front());
    const std::string to = track(profile.segments.back());
    pages.add(DocStrip{fmt::format("Route {}, {} km: track {}{}", route.route, figure(route.length_m / 1000),
                                   from, from == to ? "" : " to " + to),
                       std::move(profile)});
  }
}

/// Where the level could be another, and what to survey to find out.
void add_uncertainty(JobPages& pages, const StoredLayer& segments, const Rows& counted) {
  const std::vector<double> breaks = pages.setting_numbers("levels.ata_index");
  if (breaks.size() != 4 || !segments.has("ata_index_max")) return;
  const Rows open = where(counted, [&](std::size_t row) {
    return value(segments, "ata_index_max", row) > breaks[2] && level(segments, "ata_level", row) < high;
  });
  if (open.empty()) return;
  std::vector<Group> inputs = grouped(segments, "survey_first", open);
  std::erase_if(inputs, [](const Group& group) { return group.name.empty(); });
  const auto most =
      std::ranges::max_element(inputs, {}, [&](const Group& group) { return km_of(segments, group.rows); });
  pages.finding(fmt::format(
      "On {} km that score below high for adjacent-track accidents, missing data leave room for a high or "
      "very high level.{}",
      figure(km_of(segments, open)),
      most == inputs.end() ? "" : fmt::format(" The input to survey first is “{}”.", most->name)));
}

void add_tracks_findings(JobPages& pages, const StoredLayer& segments, const Rows& counted,
                         const std::vector<Place>& places) {
  const double total_km = km_of(segments, counted);
  const auto km_from = [&](std::string_view column, int least) {
    return km_of(segments,
                 where(counted, [&](std::size_t row) { return level(segments, column, row) >= least; }));
  };
  const double high_km = km_from("risk_level", high);
  pages.headline(figure(total_km) + " km", "of line assessed");
  pages.headline(figure(high_km) + " km", "at high or very high risk");
  pages.finding(high_km > 0
                    ? fmt::format("Of {} km of line, {} km ({}) are at high or very high risk: {} km for "
                                  "adjacent-track accidents and {} km at level crossings{}.",
                                  figure(total_km), figure(high_km), percent(high_km / total_km),
                                  figure(km_from("ata_level", high)), figure(km_from("lc_level", high)),
                                  km_from("ata_level", high) + km_from("lc_level", high) > high_km * 1.001
                                      ? ", some for both"
                                      : "")
                    : fmt::format("None of the {} km of line scores high or very high.", figure(total_km)));
  const Rows raised = where(counted, [&](std::size_t row) {
    return level(segments, "risk_level", row) >= high &&
           std::max(level(segments, "ata_level", row), level(segments, "lc_level", row)) < high;
  });
  if (!raised.empty())
    pages.finding(fmt::format("{} km of that are high only by the verdict on a crossing or tunnel.",
                              figure(km_of(segments, raised))));
  if (places.empty()) {
    pages.finding("No track has a known neighbour, so none scores for adjacent-track accidents.");
  } else {
    const std::size_t row = places.front().peak();
    const double lowest = segments.number("ata_index_min", row).value_or(value(segments, "ata_index", row));
    const std::string region = shortened(segments.text("region", row), 60);
    pages.finding(fmt::format(
        "{} km lie beside another track. The worst place for an adjacent-track accident is on track {} at km "
        "{}{}, with an index of {} ({}).{}",
        figure(km_from("ata_level", 1)), shortened(segments.text("track_id", row), 60),
        km_along(segments, row), region.empty() ? "" : " in " + region,
        figure(value(segments, "ata_index", row)), lower(level_word(level(segments, "ata_level", row))),
        lowest < value(segments, "ata_index", row)
            ? fmt::format(" That rests on assumed inputs, and could be as low as {}.", figure(lowest))
            : ""));
  }
  add_uncertainty(pages, segments, counted);
}

}  // namespace

void add_track_risk(JobPages& pages) {
  if (!pages.has("segments", {"track_id", "length_m", "ata_index", "ata_level", "lc_level", "risk_level"}))
    return;
  const StoredLayer segments = pages.read(
      "segments",
      {.columns = {"track_id", "from_m", "to_m", "length_m", "region", "ata_index", "ata_index_min",
                   "ata_index_max", "ata_level", "lc_level", "risk_level", "assumed", "survey_first",
                   "adjacent_tracks", "duplicate_of", "route", "route_from_m", "route_to_m"},
       .geometry = true});
  const Rows counted =
      where(all(segments), [&](std::size_t row) { return segments.text("duplicate_of", row).empty(); });
  MapMaker map(segments, pages.feedback());
  const std::vector<Place> places = worst_places(segments, counted, map, pages.most_rows());
  add_tracks_findings(pages, segments, counted, places);

  pages.open("Risk along the tracks");
  const double repeated_km = km_of(segments, all(segments)) - km_of(segments, counted);
  pages.add(DocText{
      fmt::format("In an adjacent-track accident (ATA) a train derails, intrudes on the next track and is "
                  "struck there. The tracks were cut into {}, and each has a level for that hazard and for "
                  "the level crossings at its ends.{}",
                  count_of(segments.size(), "segment"),
                  counted.size() < segments.size()
                      ? fmt::format(" Lines that repeat others, {} km, enter no total.", figure(repeated_km))
                      : "")});
  map.by_level("risk_level", "No hazard found");
  map.add_regions(pages.file());
  map.call_out(peaks_of(places));
  pages.add_map(map.finish("Overall risk level",
                           places.empty() ? "" : "The numbers are those of the table of the worst places."));
  pages.add(levels_table(pages, segments, counted));
  pages.add(places_table(pages, segments, places));
  pages.add(ata_matrix(pages, segments, counted));
  add_strips(pages, segments);

  if (const std::optional<double> total = pages.number_note("ata_km"); total > 0)
    pages.add(
        DocText{fmt::format("To compare this corridor with another, or with itself after a change: its ATA "
                            "total is {} index points × km.",
                            figure(*total))});
  pages.note("track_km");
  pages.cite(publication::adjacent_track);
  pages.limit(
      "The ATA index ranks places. It is no probability, and twice the index is not twice the risk. Its "
      "factors are largely engineering judgement, made for North American corridors.");
  pages.limit(
      "The publications set no risk levels. The limits between the five levels are RailRisk's own, and are "
      "settings.");
}

}  // namespace railrisk
