#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/job.h"
#include "railrisk/jobs/what_if/what_if.h"
#include "railrisk/network/measured_line.h"

namespace railrisk {

namespace {

Layout<ChangedSegment> segments_layout() {
  using S = const ChangedSegment&;
  Layout<ChangedSegment> layout("what_if_segments", Shape::Lines,
                                "Each segment, or part of one, that the scenario changes.");
  layout.add("segment_fid", "Segment", "The fid of its row in segments.", &ChangedSegment::fid)
      .add("track_id", "Track", "The track's id.", &ChangedSegment::track_id)
      .add("from_m", "From (m)", "Distance along the track.", &ChangedSegment::from_m)
      .add("to_m", "To (m)", "Distance along the track.", &ChangedSegment::to_m)
      .add("changes", "Changes", "What the scenario sets here.",
           [](S s) { return describe_change(s.change); })
      .add("ata_index_before", "ATA index, before", "As in segments.",
           [](S s) { return s.scores.before.index; })
      .add("ata_index", "ATA index", "With the changes.", [](S s) { return s.scores.after.index; })
      .add("ata_level_before", "ATA level, before", "As in segments.", &ChangedSegment::level_before)
      .add("ata_level", "ATA level", "With the changes.", &ChangedSegment::level_after)
      .add("assumed", "Assumed inputs", "As in segments.", &ChangedSegment::assumed)
      .add("ata_km_before", "ATA total, before (points × km)",
           "Its part of the corridor's total, with that of derailments on unchanged neighbours.",
           [](S s) { return s.ata_km(s.scores.before); })
      .add("ata_km", "ATA total (points × km)", "The same with the changes.",
           [](S s) { return s.ata_km(s.scores.after); })
      .add("ata_status", "Adjacent tracks are", "As in segments, before the changes.", [](S s) {
        return s.ata_unknown ? "unknown" : s.scores.before.index > 0 ? "assessed" : "absent";
      });
  for (const bool after : {false, true}) {
    const auto figure = [after](double SegmentFrequencies::*member) {
      return [after, member](S s) {
        const std::optional<SegmentFrequencies>& figures = after ? s.frequencies_after : s.frequencies_before;
        const bool known = figures && !(s.ata_unknown && member == &SegmentFrequencies::collisions);
        return known ? std::optional(*figures.*member) : std::nullopt;
      };
    };
    const std::string suffix = after ? "" : "_before";
    const std::string when = after ? "" : ", before";
    layout
        .add("derailments_per_year" + suffix, "Derailments a year" + when, "On this part of the segment.",
             figure(&SegmentFrequencies::derailments))
        .add("adjacent_collisions_per_year" + suffix, "Adjacent-track collisions a year" + when,
             "After derailments on this part, and on unchanged neighbours beside it.",
             figure(&SegmentFrequencies::collisions));
  }
  return layout;
}

Layout<ChangedCrossing> crossings_layout() {
  using C = const ChangedCrossing&;
  Layout<ChangedCrossing> layout("what_if_crossings", Shape::Points,
                                 "Each crossing that the scenario changes.");
  layout.add("id", "Crossing", "As in crossings.", &ChangedCrossing::id)
      .add("changes", "Changes", "What the scenario sets here.",
           [](C c) { return describe_change(c.change); })
      .add("lc_level_before", "Crossing level, before", "As in crossings.", &ChangedCrossing::level_before)
      .add("lc_level", "Crossing level", "With the changes.", &ChangedCrossing::level_after)
      .add("assumed", "Assumed inputs", "As in crossings.", &ChangedCrossing::assumed);
  const auto add_both = [&](const std::string& name, const std::string& label, double CrossingRisk::*figure) {
    layout.add(name + "_before", label + ", before", "As in crossings.",
               [figure](C c) { return c.before.*figure; });
    layout.add(name, label, "With the changes.", [figure](C c) { return c.after.*figure; });
  };
  add_both("accidents_per_year", "Accidents a year", &CrossingRisk::accidents_per_year);
  add_both("casualty_accidents_per_year", "Casualty accidents a year",
           &CrossingRisk::casualty_accidents_per_year);
  add_both("fatal_accidents_per_year", "Fatal accidents a year", &CrossingRisk::fatal_accidents_per_year);
  add_both("derailments_per_year", "Derailments a year", &CrossingRisk::derailments_per_year);
  return layout;
}

Geometry shape_of(const ChangedCrossing& /*crossing*/, Geometry stored, const Measurer& /*measurer*/) {
  return stored;
}

Geometry shape_of(const ChangedSegment& part, Geometry stored, const Measurer& measurer) {
  if (stored.lines.size() != 1 || (part.from_share == 0 && part.to_share == 1)) return stored;
  if (const std::optional<MeasuredLine> line = measurer.measure(stored.lines[0]))
    line->piece(part.from_share * line->length_m(), part.to_share * line->length_m(), stored.lines[0]);
  return stored;
}

template <class Row>
ResultTable drawn_as_stored(const Layout<Row>& layout, const std::vector<Row>& rows, const ResultsFile& file,
                            const std::string& layer, Feedback& feedback) {
  ResultTable table = layout.bind(rows);
  if (file.layer(layer).shape == Shape::None) {
    table.spec.shape = Shape::None;
    return table;
  }
  const StoredLayer stored = file.read(layer, {.columns = {"assumed"}, .geometry = true}, feedback);
  const Measurer measurer(stored.crs);
  const auto shapes = std::make_shared<std::vector<Geometry>>();
  for (const Row& row : rows) {
    const std::size_t at = std::ranges::lower_bound(stored.features, row.fid) - stored.features.begin();
    shapes->push_back(shape_of(row, stored.geometry.at(at), measurer));
  }
  table.crs = stored.crs;
  table.geometry = [shapes](std::size_t row, Geometry& out) { out = (*shapes)[row]; };
  return table;
}

Results run_what_if(JobContext& context) {
  Feedback& feedback = context.feedback();
  feedback.phase("Scoring the scenario", 0, 0.6);
  const ResultsFile file(context.input("results").path);
  const Scenario scenario = read_scenario(context.input("scenario").path);
  const WhatIf changed = what_if(file, scenario, feedback);

  Results results{.notes = {{"scenario", scenario_text(scenario)}}};
  if (!changed.segments.empty())
    results.tables.push_back(
        drawn_as_stored(segments_layout(), changed.segments, file, "segments", feedback));
  if (!changed.crossings.empty())
    results.tables.push_back(
        drawn_as_stored(crossings_layout(), changed.crossings, file, "crossings", feedback));
  for (const WhatIfTotal& total : changed.totals) {
    results.summary.push_back(
        fmt::format("{}: {:.4g} before, {:.4g} after", total.label, total.before, total.after));
    results.notes.emplace_back(total.key + "_before", fmt::format("{}", total.before));
    results.notes.emplace_back(total.key, fmt::format("{}", total.after));
  }
  for (const std::string& caution : changed.cautions)
    context.findings().add(
        {.input = "scenario", .code = "scenario_caution", .action = Action::Noted, .message = caution});
  return results;
}

}  // namespace

Job what_if_job() {
  return {.name = "what-if",
          .title = "Try a scenario",
          .help =
              "Scores tracks and crossings again with changes in place, and gives the risk before and after. "
              "The models take the settings of the run that wrote the results.",
          .inputs = {{.name = "results",
                      .kind = InputKind::File,
                      .title = "Results",
                      .help = "A GeoPackage written by assess or crossings.",
                      .required = true},
                     {.name = "scenario",
                      .kind = InputKind::File,
                      .title = "Scenario",
                      .help = "A TOML file of changes, written by hand or saved from the panel.",
                      .required = true}},
          .outputs = {segments_layout().spec(), crossings_layout().spec()},
          .run = run_what_if};
}

}  // namespace railrisk
