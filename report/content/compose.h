#pragma once

// Decides what a report says: turns a results file into a ReportDocument of text, tables, charts and maps.
// Guarantees: every job in the file is covered. Nothing here uses Qt.
// Does not handle: page layout and drawing (pages/).

#include "railrisk/base/settings.h"
#include "railrisk/io/results/results_file.h"
#include "railrisk/report/content/document.h"

namespace railrisk {

std::vector<SettingSpec> report_settings();

/// The report on all the results in a file. Throws Error or Cancelled.
ReportDocument compose_report(const ResultsFile& file, const Settings& settings, Feedback& feedback);

}  // namespace railrisk
