#include "railrisk/jobs/track_quality/study.h"

namespace railrisk {

namespace {

SettingSpec number(const std::string& name, double value, double min, double max, std::string help) {
  return {.key = "track_quality." + name,
          .default_value = value,
          .help = std::move(help),
          .min = min,
          .max = max};
}

SettingSpec breaks(const std::string& name, const std::vector<double>& values, std::string help) {
  return {.key = "track_quality." + name,
          .default_value = values,
          .help = std::move(help),
          .min = 0,
          .ascending = true,
          .count = values.size()};
}

SettingSpec alert_limit(const std::string& parameter) {
  return number(parameter + "_limit_mm", 0, 0, 200,
                "Your alert limit for " + parameter + ". With 0 it has no defects and no AAID.");
}

}  // namespace

std::vector<SettingSpec> track_quality_settings() {
  const AlignmentRules alignment;
  const DegradationRules degradation;
  return {number("years_between_runs", 0, 0, 100,
                 "The time from each run to the next, if they have no dates; 0 if unknown."),
          number("mgt", 0, 0, 1000,
                 "Million gross tonnes a year, where the characteristics give none; 0 if unknown."),
          number("nominal_gauge_mm", 0, 0, 3000,
                 "Taken from a gauge that is recorded in full. With 0, a gauge near 1435 is assumed to be "
                 "standard."),
          alert_limit("gauge"),
          alert_limit("level"),
          alert_limit("alignment"),
          alert_limit("twist"),
          number("defect_share_of_limit", degradation.defects.share_of_limit, 0.01, 1,
                 "A peak over this share of the alert limit is an isolated defect."),
          number("defect_spacing_m", degradation.defects.spacing_m, 0.25, 50,
                 "Peaks of one sign that are closer than this are one defect."),
          {.key = "track_quality.align_by",
           .default_value = std::string("gauge"),
           .help = "The parameter whose peaks align the runs.",
           .choices = {track_channel_names.begin(), track_channel_names.end()}},
          number("min_peak_mm", alignment.min_peak_mm, 0.001, 100,
                 "The smallest peak to align by, measured from the mean of the 25 m around it."),
          number("max_shift_m", alignment.max_shift_m, 1, 20000,
                 "The most by which the chainage of two runs differs at any place."),
          number("alignment_section_m", alignment.section_m, 250, 1e7,
                 "The longest stretch with one shift and stretch, where it has ten peaks or more."),
          number("min_correlation", alignment.min_correlation, 0.2, 1,
                 "Where aligned runs correlate less than this, the alignment is not trusted."),
          number("max_section_m", 200, 10, 1e7, "Longer homogeneous sections are cut evenly."),
          number("min_section_m", degradation.min_length_m, 0, 1e4,
                 "Shorter sections are left out of the statistics."),
          number("asset_margin_m", 10, 0.5, 1000,
                 "The track on each side of a special asset that counts as part of it."),
          number("improvement_share", degradation.improvement_share, 0, 1,
                 "A standard deviation that falls by more than this share, and by more than improvement_mm, "
                 "is taken for unrecorded maintenance. 1 turns that off."),
          number("improvement_mm", degradation.improvement_mm, 0, 100, "See improvement_share."),
          breaks("radius_breaks_m", {150, 650},
                 "Curvature class 3 is up to the first radius, and class 1 from the second."),
          breaks("slope_breaks_permille", {10, 30},
                 "Slope class 1 is up to the first, and class 3 from the second."),
          breaks("traffic_breaks_trains_per_day", {15, 40}, "The same for the traffic class."),
          breaks("traffic_breaks_mgt", {5, 20}, "The same, for characteristics without trains_per_day."),
          number("significance", 0.05, 0.0001, 0.5, "The level of the ANOVA and of Tukey's comparisons."),
          number("line_start_m", 0, -2e7, 2e7, "The chainage at the start of a line that has no from_m."),
          breaks("quality_levels_mm", {1, 1.5, 2, 3}, "The highest level_sd_mm of the map's levels 1 to 4."),
          breaks("degradation_levels_mm_per_mgt", {0.01, 0.05, 0.2, 0.5},
                 "The highest level_sd_per_mgt of the map's levels 1 to 4.")};
}

}  // namespace railrisk
