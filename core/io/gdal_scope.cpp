#include "railrisk/io/gdal_scope.h"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <gdal.h>

#include <mutex>

namespace railrisk {

namespace {

constexpr const char* gzip_index_option = "CPL_VSIL_GZIP_WRITE_PROPERTIES";

}  // namespace

GdalScope::GdalScope() {
  static std::once_flag registered;
  // QGIS has registered the drivers already, less those that its user turned off.
  std::call_once(registered, [] {
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  if (const char* earlier = CPLGetThreadLocalConfigOption(gzip_index_option, nullptr))
    earlier_index_option_ = earlier;
  CPLSetThreadLocalConfigOption(gzip_index_option, "NO");
  CPLPushErrorHandler(CPLQuietErrorHandler);
  CPLErrorReset();
}

GdalScope::~GdalScope() {
  CPLPopErrorHandler();
  CPLSetThreadLocalConfigOption(gzip_index_option,
                                earlier_index_option_ ? earlier_index_option_->c_str() : nullptr);
}

std::string GdalScope::last_error() { return CPLGetLastErrorMsg(); }

}  // namespace railrisk
