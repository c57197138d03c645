#pragma once

#include <QString>
#include <vector>

#include "railrisk/jobs/runner/run_job.h"

class QgsLayerTreeGroup;
class QgsProject;

namespace railrisk {

/// The source by which QGIS opens one layer of a result.
QString result_source(const QString& path, const std::string& layer);

/// Throws Error if a run to `path` would replace a layer that has unsaved edits.
void check_no_unsaved_results(const QgsProject& project, const QString& path, const Job& job);

/// Makes the project's layers from a file that was written again show what it now holds.
void refresh_results(QgsProject& project, const QString& path);

/// Adds a run's layers, with all their saved styles, in one group. If the project has a group from the same
/// file, that is refilled, and keeps its place, its name and the user's choice of styles. Call it on the
/// project's thread. Throws Error.
QgsLayerTreeGroup* show_results(QgsProject& project, const QString& path, const QString& title,
                                const std::vector<WrittenLayer>& layers);

}  // namespace railrisk
