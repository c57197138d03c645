#pragma once

#include <qgsprocessingalgorithm.h>

#include "railrisk/jobs/job.h"

namespace railrisk {

/// What the values of a job's parameters ask for, all but the output. It takes snapshots of layers, so call
/// it before the worker thread starts. Throws Error.
Request request_from(const Job& job, const QgsProcessingAlgorithm& algorithm, const QVariantMap& values,
                     QgsProcessingContext& context);

}  // namespace railrisk
