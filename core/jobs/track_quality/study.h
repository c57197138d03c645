#pragma once

// The job `track-quality`: aligns recording runs, cuts the line into sections, and gives each its quality and
// degradation.
// Guarantees: an index or a level that the runs cannot give is unknown, not 0.
// Does not handle: the joint effect of characteristics, which are tested one at a time. Sections are on the
// map only if the track's line is given.

#include <memory>
#include <string>
#include <vector>

#include "railrisk/jobs/track_quality/survey_runs.h"
#include "railrisk/models/track_quality/anova.h"

namespace railrisk {

struct QualitySection : SectionHistory {
  std::size_t number = 0;
  std::string latest_name;
  std::optional<int> quality_level;
  std::optional<int> degradation_level;
  std::string assumed;
  Line line;  ///< Empty if it is not on the map.

  SectionQuality latest() const { return latest_run ? *by_run[*latest_run] : SectionQuality(); }
};

/// One index against the classes of one characteristic.
struct ClassComparison {
  std::string basis;               ///< "condition", "change" or "per_mgt"
  std::optional<std::string> run;  ///< For a condition.
  std::size_t index = 0;
  std::string factor;
  std::vector<std::string> classes;  ///< One for each group.
  Anova anova;
};

struct QualityStudy {
  SurveyRuns survey;
  std::vector<QualitySection> sections;
  std::vector<ClassComparison> comparisons;
  std::optional<Crs> crs;  ///< If the track's line is given.
};

std::vector<SettingSpec> track_quality_settings();

/// Over the sections that are used: each run's condition, and the change per MGT, or else the plain change.
std::vector<ClassComparison> compare_track_classes(const QualityStudy& study, JobContext& context);

std::vector<LayerSpec> track_quality_layers();
std::vector<ResultTable> track_quality_tables(QualityStudy study);
std::vector<Chart> track_quality_charts(const QualityStudy& study, double significance);

}  // namespace railrisk
