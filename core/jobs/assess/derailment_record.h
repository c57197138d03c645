#pragma once

// The input `train-accidents`, laid on the segments.
#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/common/accidents/train_accidents.h"
#include "railrisk/jobs/common/zones/zone_inputs.h"

namespace railrisk {

InputSpec derailment_record_input();
std::vector<SettingSpec> derailment_record_settings();

struct YearSpan {
  int first = 0;
  int last = 0;

  bool has(int year) const { return year >= first && year <= last; }
};

struct RecordedAccident {
  int year = 0;
  bool derailment = false;
  bool in_yard = false;
  ZoneIndex region;
  std::optional<Vec3> place;
  std::optional<std::size_t> segment;  ///< For a derailment on these tracks.
};

struct DerailmentRecord {
  std::vector<RecordedAccident> accidents;  ///< Of every type, within `span`.
  YearSpan span;
  std::map<int, double> share_of_year;  ///< How much of each year the record covers; absent for none.
  /// For each segment: the record speaks for its place. Elsewhere, no accident is no evidence.
  std::vector<bool> covers;

  double years_in(YearSpan years) const;
  /// By region, the share of these years' derailments that have coordinates. Without a key: that of all.
  std::map<ZoneIndex, double> located_shares(YearSpan years, bool in_yard) const;
};

/// Throws Error for a record without years or positions, or one that covers none of the tracks.
DerailmentRecord place_record(const TrainAccidents& accidents, const Assessment& assessment,
                              const Zoning& zoning, JobContext& context);

}  // namespace railrisk
