#pragma once

#include <vector>

#include "railrisk/base/chart.h"
#include "railrisk/base/result_table.h"

namespace railrisk {

const LayerSpec& charts_layer();

ResultTable charts_table(std::vector<Chart> charts);

}  // namespace railrisk
