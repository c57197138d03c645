#pragma once

// The job `report`, and charts as picture files: the parts of RailRisk that draw with Qt.
// Guarantees: a report needs only the results file, and no display. The same source builds with Qt 6 and with
// the Qt of QGIS.
// Does not handle: changing the results, or drawing with QGIS's styles and layouts (plugin/desktop).

namespace railrisk {

/// Adds the jobs of report/, each defined in a NAME_job.cpp, to all_jobs(). A front end calls it before it
/// asks for any job. It does not start Qt.
void add_drawing_jobs();

}  // namespace railrisk
