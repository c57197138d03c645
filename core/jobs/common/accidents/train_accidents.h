#pragma once

// Reads a record of train accidents, in which each accident counts once however many railroads reported it.
// Putting the accidents in regions or on tracks is for the jobs.
#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"

namespace railrisk {

/// One accident, however many railroads reported it.
struct TrainAccident {
  std::optional<std::string> id;
  std::optional<std::string> railroad;
  std::optional<int> year;
  std::optional<int> month;
  std::optional<std::string> type;
  std::optional<std::string> cause;
  std::optional<std::string> track_type;
  std::optional<std::string> state;
  int reports = 1;
  std::optional<Point> position;
  Finding place;  ///< Where the input has it, for findings about it.

  std::optional<std::string> region;
  std::optional<std::string> zone;
  std::string placed_by = "nothing";

  bool on_yard_track() const { return track_type == "yard" || track_type == "industrial"; }
};

struct TrainAccidents {
  std::vector<TrainAccident> chosen;
  std::string label;
  Crs crs;
};

InputSpec train_accidents_input();
std::vector<SettingSpec> accident_filter_settings();

/// The accidents of the input `accidents` that pass the filters of the settings. Problems in other rows are
/// not reported. Throws Error if none passes.
TrainAccidents read_train_accidents(JobContext& context, Results& results);

/// Every accident of an input.
TrainAccidents read_all_train_accidents(JobContext& context, const std::string& input);

}  // namespace railrisk
