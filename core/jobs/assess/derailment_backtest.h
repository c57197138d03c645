#pragma once

#include "railrisk/jobs/assess/derailment_record.h"

namespace railrisk {

LayerSpec derailment_backtest_layer();

/// Fits the running lines to the record's earlier years alone, and judges that forecast by its last years.
/// With a single year, or no derailment in the last ones, it says so and gives no table.
Results backtest_derailments(const Assessment& assessment, const DerailmentRecord& record,
                             const std::vector<Vec3>& line_ends, JobContext& context);

}  // namespace railrisk
