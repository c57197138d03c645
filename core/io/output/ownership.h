#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/output/database.h"

// A layer is ours if the table `railrisk_layers` lists it and its definition holds `maker_mark`. The mark
// goes when the table does, so a layer that a user later makes under the same name is not taken for ours.

namespace railrisk::output {

inline constexpr std::string_view maker_mark = "/* made by RailRisk */";

/// What a run means to do to a GeoPackage.
struct Intent {
  std::string job;
  std::vector<std::string> layers;
  std::vector<std::string> input_layers;  ///< Layers of this file that the run read; empty text if unknown.
};

struct OwnLayer {
  std::string name;
  std::string job;
  std::string columns;  ///< As it was written, one a line.
};

/// How room is made for a run's layers.
struct Clearance {
  std::vector<OwnLayer> dropped;
  /// Layers of another job that are in the way, while the rest of that job's results stay.
  std::vector<OwnLayer> set_aside;
  std::vector<OwnLayer> kept;
  std::int64_t user_layers = 0;
};

/// "assess_run" for the layer `run` of the job `assess`.
std::string name_aside(const OwnLayer& layer);

/// Changes nothing. Throws Error if the file is no GeoPackage, is of a newer format, or the run would
/// destroy an input or something of the user's.
Clearance plan_clearance(Database& database, const Intent& intent);

void carry_out(Database& database, const Clearance& clearance, const Intent& intent);

/// Records a layer that has just been written.
void claim_layer(Database& database, const std::string& layer, const std::string& job);

}  // namespace railrisk::output
