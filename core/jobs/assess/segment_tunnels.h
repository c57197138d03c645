#pragma once

#include "railrisk/jobs/assess/assessment.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_risk.h"

namespace railrisk {

/// Adds the input `tunnels`, the tunnel settings, layers and columns to the job `assess`.
void declare_segment_tunnels(Job& assess);

/// Assesses the tunnels on the tracks and shares their risk among their segments by length.
/// Does nothing unless `tunnels` is given or `tunnel.on_segments` is set.
void assess_segment_tunnels(Assessment& assessment, JobContext& context, QraResults& qra);

}  // namespace railrisk
