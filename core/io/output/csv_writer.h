#pragma once

#include "railrisk/io/output/write_results.h"

namespace railrisk::output {

void check_csv(const Destination& destination, const std::vector<std::string>& layers);

/// Writes the first table to NAME.csv, and `findings` and `run` to NAME.findings.csv and NAME.run.csv.
void write_csv(const Destination& destination, const std::vector<ResultTable>& tables, Feedback& feedback);

}  // namespace railrisk::output
