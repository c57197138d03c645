#include "railrisk/io/gdal_scope.h"

#include <cpl_error.h>
#include <gdal.h>

#include <mutex>

namespace railrisk {

GdalScope::GdalScope() {
  static std::once_flag registered;
  // QGIS has registered the drivers already, less those that its user turned off.
  std::call_once(registered, [] {
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  CPLPushErrorHandler(CPLQuietErrorHandler);
  CPLErrorReset();
}

GdalScope::~GdalScope() { CPLPopErrorHandler(); }

std::string GdalScope::last_error() { return CPLGetLastErrorMsg(); }

}  // namespace railrisk
