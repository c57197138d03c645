#include "railrisk/jobs/what_if/what_if.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/models/ata/track_class.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

/// Each filtered read scans the table, so beyond this many one read of all is quicker.
constexpr std::size_t most_filtered_reads = 12;

/// Distances in a scenario may have been rounded, and must not leave slivers of the segments beside.
constexpr double sliver_m = 0.01;

template <class Edit>
using EditsById = std::map<std::string, std::vector<const Edit*>>;

template <class Edit>
EditsById<Edit> by_id(const std::vector<Edit>& edits) {
  EditsById<Edit> groups;
  for (const Edit& edit : edits) groups[edit.id].push_back(&edit);
  return groups;
}

template <class Edit, class Load>
auto load_named(const EditsById<Edit>& edits, const std::string& column, const Load& load) {
  if (edits.size() > most_filtered_reads) return load(std::nullopt);
  decltype(load(std::nullopt)) all;
  for (const auto& entry : edits)
    std::ranges::move(load(RowFilter{column, entry.first}), std::back_inserter(all));
  std::ranges::sort(all, {}, [](const auto& stored) { return stored.fid; });
  return all;
}

template <class Edit>
std::string place_of(const Edit& edit) {
  return edit.place.empty() ? "" : edit.place + ": ";
}

bool covers(const TrackEdit& edit, const StoredSegment& segment, double m) {
  return edit.feature.value_or(segment.feature) == segment.feature && edit.from_m.value_or(m) <= m &&
         m <= edit.to_m.value_or(m);
}

std::vector<ChangedSegment> changed_parts(const StoredSegment& segment,
                                          const std::vector<const TrackEdit*>& edits,
                                          std::set<const TrackEdit*>& used) {
  std::set<double> ends_m{segment.from_m, segment.to_m};
  for (const TrackEdit* edit : edits) {
    for (const std::optional<double>& m : {edit->from_m, edit->to_m}) {
      if (m && *m > segment.from_m + sliver_m && *m < segment.to_m - sliver_m && covers(*edit, segment, *m))
        ends_m.insert(*m);
    }
  }
  std::vector<ChangedSegment> parts;
  for (auto from = ends_m.begin(), to = std::next(from); to != ends_m.end(); ++from, ++to) {
    ChangedSegment part{segment.fid,
                        segment.track_id,
                        *from,
                        *to,
                        (*from - segment.from_m) / segment.length_m(),
                        (*to - segment.from_m) / segment.length_m()};
    for (const TrackEdit* edit : edits) {
      if (!covers(*edit, segment, (*from + *to) / 2)) continue;
      part.change = combined(part.change, edit->change);
      used.insert(edit);
    }
    if (part.change != TrackChange{}) parts.push_back(std::move(part));
  }
  return parts;
}

bool too_fast_for_class(const StoredSegment& segment, const TrackChange& change) {
  if (segment.pairs.empty() || (!change.max_speed && !change.track_class)) return false;
  const AtaTrack& track = segment.pairs.front().ata.own;
  return lowest_class_for(change.max_speed.value_or(track.speed), true) >
         change.track_class.value_or(track.track_class);
}

void add_track_totals(WhatIf& result) {
  WhatIfTotal total{"ata_km", "ATA total (index points × km)"};
  WhatIfTotal worst{"ata_index", "Highest ATA index"};
  for (const ChangedSegment& part : result.segments) {
    total.before += part.ata_km(part.scores.before);
    total.after += part.ata_km(part.scores.after);
    worst.before = std::max<double>(worst.before, part.scores.before.index);
    worst.after = std::max<double>(worst.after, part.scores.after.index);
  }
  // A total of 0 over track whose neighbours are unknown would pass for safe.
  const bool ata_known = !std::ranges::all_of(result.segments, &ChangedSegment::ata_unknown);
  if (ata_known) result.totals.insert(result.totals.end(), {total, worst});
  WhatIfTotal derailments{"track_derailments_per_year", "Derailments a year"};
  WhatIfTotal collisions{"adjacent_collisions_per_year", "Adjacent-track collisions a year"};
  for (const ChangedSegment& part : result.segments) {
    if (!part.frequencies_before || !part.frequencies_after) return;
    derailments.before += part.frequencies_before->derailments;
    derailments.after += part.frequencies_after->derailments;
    collisions.before += part.frequencies_before->collisions;
    collisions.after += part.frequencies_after->collisions;
  }
  result.totals.push_back(derailments);
  if (ata_known) result.totals.push_back(collisions);
}

void change_tracks(const ResultsFile& file, const std::vector<TrackEdit>& all_edits, WhatIf& result,
                   Feedback& feedback) {
  const EditsById<TrackEdit> edits = by_id(all_edits);
  const std::vector<StoredSegment> segments = load_named(
      edits, "track_id",
      [&](const std::optional<RowFilter>& filter) { return load_segments(file, filter, feedback); });
  std::set<const TrackEdit*> used;
  std::vector<const StoredSegment*> stored;
  for (const StoredSegment& segment : segments) {
    const auto found = edits.find(segment.track_id);
    if (found == edits.end()) continue;
    std::ranges::move(changed_parts(segment, found->second, used), std::back_inserter(result.segments));
    stored.resize(result.segments.size(), &segment);
  }
  for (const TrackEdit& edit : all_edits) {
    if (used.contains(&edit)) continue;
    const bool known = std::ranges::count(segments, edit.id, &StoredSegment::track_id) > 0;
    throw Error(fmt::format("{}{} has no {}track '{}'.", place_of(edit), file.path(),
                            known ? "such part of the " : "", edit.id));
  }

  const Settings settings = stored_settings(file, "assess");
  const std::vector<double>& breaks = settings.numbers("levels.ata_index");
  const PresenceFrom presence = presence_from(settings);
  // Pairs are known by the segment, so a neighbour counts as changed if its middle is.
  std::map<std::int64_t, const TrackChange*> at_middle;
  for (const ChangedSegment& part : result.segments) {
    if (part.from_share <= 0.5 && part.to_share > 0.5) at_middle[part.fid] = &part.change;
  }
  const auto of_neighbours = [&](std::int64_t fid) {
    const auto found = at_middle.find(fid);
    return found == at_middle.end() ? nullptr : found->second;
  };
  std::size_t too_fast = 0;
  std::size_t alone = 0;
  std::size_t unknown = 0;
  const CollisionModel collision = collision_model(settings);
  const TrackChange no_change;
  const auto not_yet_changed = [&](std::int64_t fid) {
    return at_middle.contains(fid) ? &no_change : nullptr;
  };
  for (std::size_t i = 0; i < stored.size(); ++i) {
    feedback.throw_if_cancelled();
    ChangedSegment& part = result.segments[i];
    part.scores = rescore_segment(*stored[i], part.change, of_neighbours, presence);
    part.assumed = stored[i]->assumed;
    part.level_before = ata_level(part.scores.before.index, breaks);
    part.level_after = ata_level(part.scores.after.index, breaks);
    too_fast += too_fast_for_class(*stored[i], part.change) ? 1 : 0;
    part.ata_unknown = stored[i]->ata_unknown;
    if (stored[i]->pairs.empty()) ++(part.ata_unknown ? unknown : alone);
    const auto of_part = [&](std::optional<SegmentFrequencies> whole) {
      const double share = part.to_share - part.from_share;
      return whole ? std::optional(SegmentFrequencies{whole->derailments * share, whole->collisions * share})
                   : whole;
    };
    part.frequencies_before = of_part(segment_frequencies(*stored[i], no_change, not_yet_changed, collision));
    part.frequencies_after = of_part(segment_frequencies(*stored[i], part.change, of_neighbours, collision));
  }
  if (too_fast > 0)
    result.cautions.push_back(
        fmt::format("Segments whose track class does not allow the speed: {}.", too_fast));
  if (alone > 0)
    result.cautions.push_back(
        fmt::format("Segments with no neighbour, and so no ATA risk to change: {}.", alone));
  if (unknown > 0)
    result.cautions.push_back(fmt::format(
        "Segments whose neighbours are unknown, so that their ATA risk is left out: {}.", unknown));
  add_track_totals(result);
}

void add_crossing_total(WhatIf& result, WhatIfTotal total, double CrossingRisk::*figure) {
  for (const ChangedCrossing& crossing : result.crossings) {
    total.before += crossing.before.*figure;
    total.after += crossing.after.*figure;
  }
  result.totals.push_back(std::move(total));
}

void change_crossings(const ResultsFile& file, const std::vector<CrossingEdit>& all_edits, WhatIf& result,
                      Feedback& feedback) {
  const Settings settings = stored_settings(file, crossings_job_of(file));
  const CrossingModel model = crossing_model(settings);
  const std::vector<double>& breaks = settings.numbers("levels.accidents_per_year");
  const EditsById<CrossingEdit> edits = by_id(all_edits);
  std::map<std::string, int> matches;
  std::size_t needless = 0;
  for (const StoredCrossing& crossing : load_named(edits, "id", [&](const std::optional<RowFilter>& filter) {
         return load_crossings(file, filter, feedback);
       })) {
    const auto found = edits.find(crossing.id);
    if (found == edits.end()) continue;
    if (++matches[crossing.id] == 2)
      result.cautions.push_back(
          fmt::format("Several crossings have the id '{}', and all are changed.", crossing.id));
    CrossingChange change;
    for (const CrossingEdit* edit : found->second) change = combined(change, edit->change);
    if (change.upgrade &&
        !upgrade_reduction(crossing.factors.device, crossing.four_quadrant(), *change.upgrade))
      ++needless;
    const CrossingRisk after = rescore_crossing(crossing, change, model);
    result.crossings.push_back({crossing.fid, crossing.id, change, crossing.risk, after,
                                crossing_level(crossing.risk.accidents_per_year, breaks),
                                crossing_level(after.accidents_per_year, breaks),
                                join(crossing.assumed.names(), ",")});
  }
  for (const CrossingEdit& edit : all_edits) {
    if (!matches.contains(edit.id))
      throw Error(fmt::format("{}{} has no crossing '{}'.", place_of(edit), file.path(), edit.id));
  }
  if (needless > 0)
    result.cautions.push_back(
        fmt::format("Crossings that have this device or a better one already: {}.", needless));
  add_crossing_total(result, {"accidents_per_year", "Crossing accidents a year"},
                     &CrossingRisk::accidents_per_year);
  add_crossing_total(result, {"casualty_accidents_per_year", "Casualty accidents a year"},
                     &CrossingRisk::casualty_accidents_per_year);
  add_crossing_total(result, {"derailments_per_year", "Crossing derailments a year"},
                     &CrossingRisk::derailments_per_year);
}

/// Calls `use(layer, row)` for the rows with these fids, in their order in the file.
template <class Use>
void for_each_row(const ResultsFile& file, const std::string& name, const std::vector<std::string>& columns,
                  const std::vector<std::int64_t>& fids, const Use& use) {
  const std::set<std::int64_t> wanted(fids.begin(), fids.end());
  const auto read = [&](std::vector<RowFilter> where) {
    const StoredLayer layer = file.read(name, {.columns = columns, .where = std::move(where)});
    for (std::size_t row = 0; row < layer.size(); ++row) {
      if (wanted.contains(layer.features[row])) use(layer, row);
    }
  };
  if (wanted.size() > most_filtered_reads) return read({});
  for (const std::int64_t fid : wanted) read({{"fid", fid}});
}

}  // namespace

WhatIf what_if(const ResultsFile& file, const Scenario& scenario, Feedback& feedback) {
  WhatIf result;
  if (!scenario.tracks.empty()) change_tracks(file, scenario.tracks, result, feedback);
  if (!scenario.crossings.empty()) change_crossings(file, scenario.crossings, result, feedback);
  return result;
}

Scenario scenario_for(const ResultsFile& file, const std::vector<std::int64_t>& segment_fids,
                      const TrackChange& track_change, const std::vector<std::int64_t>& crossing_fids,
                      const CrossingChange& crossing_change) {
  Scenario scenario;
  const auto add_segment = [&](const StoredLayer& layer, std::size_t row) {
    TrackEdit edit{layer.text("track_id", row), layer.whole("track_feature", row),
                   layer.number("from_m", row), layer.number("to_m", row), track_change};
    std::vector<TrackEdit>& edits = scenario.tracks;
    if (!edits.empty() && edits.back().feature == edit.feature && edits.back().to_m == edit.from_m) {
      edits.back().to_m = edit.to_m;
    } else {
      edits.push_back(std::move(edit));
    }
  };
  if (track_change != TrackChange{})
    for_each_row(file, "segments", {"track_id", "track_feature", "from_m", "to_m"}, segment_fids,
                 add_segment);
  if (crossing_change != CrossingChange{}) {
    for_each_row(file, "crossings", {"id"}, crossing_fids, [&](const StoredLayer& layer, std::size_t row) {
      scenario.crossings.push_back({layer.text("id", row), crossing_change});
    });
  }
  return scenario;
}

}  // namespace railrisk
