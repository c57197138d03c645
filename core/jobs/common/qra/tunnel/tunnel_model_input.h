#pragma once

#include <string>
#include <string_view>

#include "railrisk/jobs/common/qra/accident_risk.h"
#include "railrisk/models/tunnel/tunnel_model.h"

namespace railrisk {

/// Reads and checks the TOML of tunnel_measures.toml. Throws Error, naming `file` and the line.
TunnelMeasures parse_tunnel_measures(const std::string& file, std::string_view text);

InputSpec tunnel_measures_input();

/// From the shipped files or, with `own_files`, the inputs `trees` and `measures` where they are given. Notes
/// both files, and the model's assumptions, for `run`.
TunnelModel load_tunnel_model(const JobContext& context, Results& results, bool own_files);

}  // namespace railrisk
