#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "railrisk/models/track_quality/recording.h"

namespace railrisk {

/// Marchetta, Table 4.21. AAID is the average amplitude of isolated defects.
enum class QualityIndex { GaugeMean, GaugeAaid, LevelSd, LevelAaid, AlignmentSd, AlignmentAaid, TwistAaid };

struct QualityIndexName {
  std::string_view field;
  std::string_view words;
};

inline constexpr std::array<QualityIndexName, 7> quality_index_names{
    {{"gauge_mean", "Mean gauge deviation"},
     {"gauge_aaid", "Gauge AAID"},
     {"level_sd", "Level standard deviation"},
     {"level_aaid", "Level AAID"},
     {"alignment_sd", "Alignment standard deviation"},
     {"alignment_aaid", "Alignment AAID"},
     {"twist_aaid", "Twist AAID"}}};

/// In the order of QualityIndex.
using QualityValues = std::array<std::optional<double>, quality_index_names.size()>;

inline std::optional<double> value_of(const QualityValues& values, QualityIndex index) {
  return values[static_cast<std::size_t>(index)];
}

/// A parameter without an alert limit has no AAID.
struct DefectRules {
  std::optional<double> gauge_limit_mm;
  std::optional<double> level_limit_mm;
  std::optional<double> alignment_limit_mm;
  std::optional<double> twist_limit_mm;
  double share_of_limit = 0.5;  ///< A peak over this is a defect.
  double spacing_m = 3;         ///< Of peaks closer than this, with one sign, the highest counts.
};

struct SectionQuality {
  QualityValues values;
  /// In all parameters that have a limit; unknown if none has.
  std::optional<int> defects;
  std::optional<int> over_limit;
};

/// From the run's own samples, since interpolating would smooth them. A channel that has values over less
/// than 95 % of the range gives no index, and if none has there is no result.
std::optional<SectionQuality> measure_quality(const Recording& run, ChainageRange range,
                                              const DefectRules& rules);

}  // namespace railrisk
