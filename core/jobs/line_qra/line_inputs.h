#pragma once

#include <vector>

#include "railrisk/jobs/job.h"

namespace railrisk {

InputSpec line_sections_input();
/// Tracks as `assess` reads them, with the fields of on_board_fields().
InputSpec line_tracks_input();
InputSpec assessed_results_input();

/// What a line section and a track may both say of the people on board.
std::vector<FieldSpec> on_board_fields();

/// All that the line model reads, the criteria included.
std::vector<SettingSpec> line_settings();

}  // namespace railrisk
