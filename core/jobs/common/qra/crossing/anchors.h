#pragma once

// Where a crossing's collisions a year come from, when they do not come from the trees.

#include <string>
#include <string_view>
#include <vector>

#include "railrisk/jobs/common/qra/crossing/crossing_qra_inputs.h"
#include "railrisk/models/regression/count_regression.h"

namespace railrisk {

struct Anchor {
  std::string_view name;
  std::string description;
  std::vector<RatePosterior> collisions_per_year;  ///< For each crossing.
};

struct Anchors {
  std::vector<Anchor> all;
  std::size_t chosen = 0;
};

std::vector<SettingSpec> anchor_settings();
bool is_anchored(const Settings& settings);

/// Gives the accident formula what only the fields of crossing-qra say: the device, road traffic and speed.
/// Call it before score_crossings().
void share_inputs_with_formula(CrossingSet& set, const std::vector<FilledCrossing>& filled,
                               const Settings& settings);

/// The traffic that scoring has used replaces the defaults of crossing-qra, so that a row shows what its
/// frequency came from.
void take_traffic_from_formula(const CrossingSet& set, std::vector<FilledCrossing>& filled);

/// For scored crossings. Throws UsageError if the settings choose a record that is not there.
Anchors find_anchors(const CrossingSet& set, JobContext& context);

}  // namespace railrisk
