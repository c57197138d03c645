#pragma once

#include <qgsprocessingprovider.h>

#include <memory>

namespace railrisk {

/// The provider `railrisk`, with an algorithm for each job.
std::unique_ptr<QgsProcessingProvider> make_provider(const QString& icon_path);

}  // namespace railrisk
