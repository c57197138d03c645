// Measures against adjacent-track accidents, on stretches of line.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/stored/rescore.h"
#include "railrisk/jobs/treat/appraisal.h"
#include "railrisk/jobs/treat/line_sites.h"

namespace railrisk {

namespace {

/// Adds what a measure does to a track. No measure makes a track worse than it is.
void apply(const CatalogueMeasure& measure, const AtaTrack& track, TrackChange& change) {
  if (measure.effect == "guard_rail" && !track.guard_rail) change.guard_rail = true;
  if (measure.effect == "parapet" && !track.parapet) change.parapet = true;
  if (measure.effect == "intrusion_detection" && !track.idw) change.idw = true;
  if (measure.effect == "track_class") {
    const int wanted = static_cast<int>(measure.parameters.at("track_class"));
    if (track.track_class < wanted) change.track_class = wanted;
  }
  if (measure.effect == "speed_limit") {
    const Speed limit = Speed::from_mph(measure.parameters.at("speed_mph"));
    if (above_limit(track.speed, limit)) change.max_speed = limit;
  }
}

bool lies_between_tracks(const CatalogueMeasure& measure) {
  return measure.effect == "barrier" || measure.effect == "spacing";
}

bool is_nearest_on_its_side(const StoredSegment& segment, const StoredPair& pair) {
  return std::ranges::none_of(segment.pairs, [&](const StoredPair& other) {
    return other.lane == pair.lane && other.on_the_left == pair.on_the_left &&
           other.ata.spacing_m < pair.ata.spacing_m;
  });
}

/// The sides of the segment's tracks that face a gap which lacks the measure.
int sides_lacking(const StoredSegment& segment, const CatalogueMeasure& measure) {
  constexpr double near_enough_m = 0.01;
  return static_cast<int>(std::ranges::count_if(segment.pairs, [&](const StoredPair& pair) {
    const bool lacks = measure.effect == "barrier"
                           ? !pair.ata.own.barrier && !pair.ata.other.barrier
                           : pair.ata.spacing_m < measure.parameters.at("spacing_m") - near_enough_m;
    return lacks && is_nearest_on_its_side(segment, pair);
  }));
}

/// A gap is paid for once: half by the track on each side.
double km_needed(const StoredSegment& segment, const CatalogueMeasure& measure) {
  const double km = segment.length_m() / 1000;
  if (lies_between_tracks(measure)) return km * sides_lacking(segment, measure) / 2;
  TrackChange change;
  apply(measure, segment.pairs.front().ata.own, change);
  std::set<int> lanes;
  for (const StoredPair& pair : segment.pairs) lanes.insert(pair.lane);
  return change == TrackChange() ? 0 : km * static_cast<double>(lanes.size());
}

/// The segment's part of the corridor's total, with the measures on it and on its neighbours.
double index_km(const StoredSegment& segment, const MeasureList& measures, PresenceFrom presence) {
  TrackChange own;
  for (const CatalogueMeasure* measure : measures) {
    apply(*measure, segment.pairs.front().ata.own, own);
    if (!lies_between_tracks(*measure) || sides_lacking(segment, *measure) == 0) continue;
    if (measure->effect == "barrier") own.barrier = Barrier::Both;
    if (measure->effect == "spacing") own.spacing_m = measure->parameters.at("spacing_m");
  }
  TrackChange theirs;
  const auto of_neighbour = [&](std::int64_t fid) {
    const auto pair = std::ranges::find(segment.pairs, fid, &StoredPair::neighbour_fid);
    theirs = {};
    for (const CatalogueMeasure* measure : measures) apply(*measure, pair->ata.other, theirs);
    return &theirs;
  };
  return rescore_segment(segment, own, of_neighbour, presence).after.initiating * segment.length_m() / 1000;
}

void add_once(std::vector<std::string>& list, std::string_view name) {
  if (!name.empty() && std::ranges::find(list, name) == list.end()) list.emplace_back(name);
}

/// Labels the stretch, and returns the ids by which a catalogue knows it.
std::vector<std::string> label_stretch(const std::vector<const StoredSegment*>& members, SiteLabel& label) {
  const StoredSegment& lead = *members.front();
  label.id = stretch_id(lead.track_id, lead.from_m, lead.to_m);
  label.length_m = lead.length_m();
  std::vector<std::string> tracks;
  std::vector<std::string> assumed;
  for (const StoredSegment* segment : members) {
    label.fids.push_back(segment->fid);
    add_once(tracks, segment->track_id);
    for (const std::string_view field : split(segment->assumed, ',')) {
      if (!field.starts_with("neighbour.")) add_once(assumed, field);
    }
  }
  label.assumed = join(assumed, ",");
  if (tracks.size() > 1)
    label.notes.emplace_back(~MeasureSet{0}, fmt::format("Covers the tracks {}.", join(tracks, ", ")));
  tracks.insert(tracks.begin(), label.id);
  return tracks;
}

Appraisal appraise_tracks(const Appraiser& appraiser) {
  const ResultsFile& file = appraiser.file();
  Feedback& feedback = appraiser.context().feedback();
  const PresenceFrom presence = presence_from(stored_settings(file, "assess"));
  const std::vector<StoredSegment> segments = load_segments(file, std::nullopt, feedback);
  const std::vector<std::vector<std::size_t>> stretches = stretches_of_line(segments);
  Appraisal appraisal{.layer = file.layer_of("assess", "segments").value_or("segments"),
                      .shape = Shape::Lines};
  StoredLayer lines = file.read(appraisal.layer, {.columns = {"track_id"}, .geometry = true}, feedback);
  appraisal.crs = lines.crs;
  appraisal.sites.resize(stretches.size());
  appraisal.labels.resize(stretches.size());

  parallel_for(stretches.size(), feedback, [&](std::size_t i) {
    std::vector<const StoredSegment*> members;
    for (const std::size_t member : stretches[i]) members.push_back(&segments[member]);
    const auto offer = [&](const CatalogueMeasure& measure) {
      double km = 0;
      for (const StoredSegment* segment : members) km += km_needed(*segment, measure);
      return km > 0 ? MeasureOffer{.km = km} : MeasureOffer::unless(true);
    };
    const auto risk_with = [&](const MeasureList& measures) {
      double total = 0;
      for (const StoredSegment* segment : members) total += index_km(*segment, measures, presence);
      return total;
    };
    appraisal.labels[i].geometry = take_geometry(lines, stretches[i].front());
    appraisal.sites[i] = appraiser.appraise({.ids = label_stretch(members, appraisal.labels[i]),
                                             .risk = risk_with({}),
                                             .offer = offer,
                                             .risk_with = risk_with});
  });
  for (const StoredSegment& segment : segments) appraisal.known_ids.insert(segment.track_id);
  for (const SiteLabel& label : appraisal.labels) appraisal.known_ids.insert(label.id);
  return appraisal;
}

}  // namespace

TreatedHazard track_hazard() {
  return {.section = {.name = "tracks",
                      .effects = {{.name = "barrier"},
                                  {.name = "guard_rail"},
                                  {.name = "parapet"},
                                  {.name = "intrusion_detection"},
                                  {.name = "spacing", .parameters = {{"spacing_m", 2.5, 100}}},
                                  {.name = "track_class", .parameters = {{"track_class", 1, 9, true, true}}},
                                  {.name = "speed_limit", .parameters = {{"speed_mph", 1, 250}}}},
                      .by_length = true},
          .objective = "ata_km",
          .risk_name = "ATA index points × km",
          .sites_name = "adjacent tracks",
          .found_in = [](const ResultsFile& file) { return has_rows(file, "track_pairs"); },
          .appraise = appraise_tracks};
}

}  // namespace railrisk
