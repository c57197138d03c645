#pragma once

#include <vector>

#include "railrisk/base/findings.h"
#include "railrisk/base/result_table.h"

namespace railrisk {

const LayerSpec& findings_layer();

/// The layer `findings` of the `sorted` ones. Their inputs may differ in CRS, so the layer is in WGS 84.
ResultTable findings_table(std::vector<Finding> sorted, const Findings& findings);

}  // namespace railrisk
