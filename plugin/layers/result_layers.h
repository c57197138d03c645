#pragma once

#include <QStringList>
#include <vector>

#include "railrisk/io/results/results_file.h"
#include "railrisk/jobs/runner/run_job.h"

class QgsLayerTreeGroup;
class QgsLayerTreeLayer;
class QgsMapLayer;
class QgsProject;
class QgsVectorLayer;

namespace railrisk {

/// The source by which QGIS opens one layer of a result.
QString result_source(const QString& path, const std::string& layer);

QList<QgsVectorLayer*> layers_from(const QgsProject& project, const QString& path);

/// What the file is about, whichever job wrote to it last.
const StoredLayerInfo& main_layer_of(const ResultsFile& file);

/// Whether show_results() added it.
bool is_result_node(const QgsLayerTreeLayer& node);

/// The canonical paths of the GeoPackages that show_results() added, from the top of the Layers panel.
QStringList shown_results(const QgsProject& project);

/// A layer's styles: those saved with the results in their order, then the user's.
QStringList styles_in_order(const QgsMapLayer& layer);

/// Throws Error if a run to `path` would replace a layer that has unsaved edits.
void check_no_unsaved_results(const QgsProject& project, const QString& path, const Job& job);

/// Makes the project's layers from a file that was written again show what it now holds.
void refresh_results(QgsProject& project, const QString& path);

/// Adds a results file's layers, with all their saved styles, in one group. If the project has a group from
/// the same file, that is refilled, and keeps its place, its name and the user's choice of styles. Call it on
/// the project's thread. Throws Error.
QgsLayerTreeGroup* show_stored_results(QgsProject& project, const ResultsFile& file);

/// The same after a run, which may have written a CSV file.
QgsLayerTreeGroup* show_results(QgsProject& project, const QString& path, const QString& title,
                                const std::vector<WrittenLayer>& layers);

}  // namespace railrisk
