#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "railrisk/models/track_quality/quality_indexes.h"
#include "railrisk/models/track_quality/run_alignment.h"
#include "railrisk/models/track_quality/sectioning.h"

namespace railrisk {

/// Runs of one track, the earliest first. It is the reference, whose chainage all results have.
struct AlignedRuns {
  std::vector<Recording> runs;
  std::vector<RunAlignment> alignments;  ///< Of each run but the first.
  std::vector<double> years;             ///< When each was made, since the first. Empty if unknown.
};

struct DegradationRules {
  DefectRules defects;
  double min_length_m = 25;
  /// A standard deviation that falls by more than both of these betrays maintenance. A share of 1 finds none.
  double improvement_share = 0.2;
  double improvement_mm = 0.2;
};

/// Whether a section enters the statistics, or else the first reason why not.
enum class SectionStatus { Used, Asset, Maintained, Short, Unaligned, Gap, Improved };

std::string_view name_of(SectionStatus status);

struct SectionHistory : CharacterRange {
  SectionStatus status = SectionStatus::Used;
  std::vector<std::optional<SectionQuality>> by_run;
  std::optional<std::size_t> latest_run;  ///< The last that has values here.
  /// The rest is over the runs since the last maintenance, and only for a section that is used or an asset.
  std::size_t runs_compared = 0;
  std::optional<double> mgt_carried;
  QualityValues change;   ///< From the first of those runs to the last.
  QualityValues per_mgt;  ///< The least-squares slope against tonnage.
};

SectionHistory follow_section(const CharacterRange& section, const AlignedRuns& aligned,
                              const DegradationRules& rules);

}  // namespace railrisk
