#pragma once

#include "railrisk/base/settings.h"
#include "railrisk/io/results/results_file.h"
#include "railrisk/report/content/document.h"

namespace railrisk {

std::vector<SettingSpec> report_settings();

/// The report on all the results in a file. Throws Error or Cancelled.
ReportDocument compose_report(const ResultsFile& file, const Settings& settings, Feedback& feedback);

}  // namespace railrisk
