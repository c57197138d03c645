#pragma once

// Offers each job as a Processing algorithm, for the toolbox, the modeller and qgis_process.
// Guarantees: parameters come from the job's declaration, and the job runs through the same run_job() as on
// the command line.
// Does not handle: the panel. Nothing here needs the QGIS window.

#include <qgsprocessingprovider.h>

#include <memory>

namespace railrisk {

/// The provider `railrisk`, with an algorithm for each job.
std::unique_ptr<QgsProcessingProvider> make_provider(const QString& icon_path);

}  // namespace railrisk
