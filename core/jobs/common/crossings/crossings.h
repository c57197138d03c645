#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "railrisk/jobs/common/crossings/accidents.h"
#include "railrisk/jobs/common/crossings/crossing.h"
#include "railrisk/jobs/common/crossings/forecast.h"
#include "railrisk/jobs/common/crossings/local_fit.h"
#include "railrisk/jobs/job.h"

// Reads and scores level crossings. Each crossing counts once, and each input that entered its risk is given,
// or is marked as derived or assumed. Joining crossings to tracks is for `assess`. The steps of a job:
//
//   CrossingSet set = read_crossings(context);
//   ...  set each crossing's `place`, and call derive_from_tracks()
//   score_crossings(set, context);
//   ...  read each crossing's `risk` and `level`
//   add_crossing_results(std::move(set), results);
//
// None of them begins a phase of the progress: that is for the job to do.

namespace railrisk {

InputSpec crossings_input(bool required);
InputSpec accidents_input();
/// With the level settings, and without input_settings().
std::vector<SettingSpec> crossing_settings();
LayerSpec crossings_layer();

struct CrossingSet {
  Records records;                  ///< For the CRS, the source's columns and findings.
  std::vector<Crossing> crossings;  ///< Open road crossings at grade, each once, in the source's order.
  std::size_t merged_nodes = 0;     ///< OpenStreetMap nodes that became part of another's crossing.
  std::optional<AccidentHistory> history;

  // Set by scoring.
  LocalFit local_fit;
  ForecastSummary forecast;
};

/// Reads the input `crossings`, and `accidents` if it is given.
CrossingSet read_crossings(JobContext& context);

/// The same in two steps, for a job that reads tracks meanwhile. OpenStreetMap's nodes become crossings only
/// in the second, where the tracks, which may be null, tell what each node is on.
CrossingSet read_crossing_records(JobContext& context);
void settle_osm_crossings(CrossingSet& set, const Records* tracks, JobContext& context);

/// Counts each crossing's accidents, fills the unknown inputs, fits or calibrates the model, and sets
/// risks, levels and ranks.
void score_crossings(CrossingSet& set, JobContext& context);

/// Adds the tables, the summary lines, the counts of assumed inputs and the notes for scored crossings.
void add_crossing_results(CrossingSet set, Results& results);

/// The summary line and the notes on the accident file.
void describe_history(const AccidentHistory& history, Results& results);

/// The `crossings` layer, with the source's own columns.
ResultTable crossings_table(CrossingSet set);

}  // namespace railrisk
