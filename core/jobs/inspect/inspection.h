#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/fields/suggest/survey.h"
#include "railrisk/jobs/job.h"

namespace railrisk {

struct InspectedColumn {
  std::string name;
  bool used = false;
  double share_filled = 0;
  std::string samples;  ///< The most common values, in words.
};

/// What reading an input as a run does has shown.
struct TrialRead {
  std::string error;  ///< Why a run would stop, if it would.
  std::size_t rows_used = 0;
  Crs crs;
  std::optional<std::pair<Point, Point>> extent;  ///< South-west and north-east, in that CRS.
  std::map<std::string, double> share_filled;     ///< By field.
  std::vector<Finding> findings;
  std::vector<std::string> warnings;  ///< Those that are not findings too.
};

struct InspectedFile {
  std::string label;
  std::string layers;  ///< Empty for a layer of QGIS.
  std::size_t rows = 0;
  ColumnSurvey survey;
  std::string users_preset;  ///< Its name, if one is in use.
  std::vector<InspectedColumn> columns;
  TrialRead trial;
};

struct Inspection {
  std::string input;
  std::vector<InspectedFile> files;
  std::optional<TrialRead> together;  ///< If there are several files.

  const TrialRead& whole() const { return together ? *together : files.front().trial; }
};

/// Throws Error only if a file cannot be opened, or a column that the user named is not there.
Inspection inspect_input(const Job& job, const std::string& input, const JobContext& context);

/// The fields that an unused column is suggested for, in words.
std::string looks_like(const InspectedFile& file, const std::string& column);

/// What was found, as text for the user.
std::string describe_inspection(const Inspection& inspection);

/// A preset for each file, as TOML. Files with the same columns share one.
std::string presets_for(const std::vector<Inspection>& inspections);

}  // namespace railrisk
