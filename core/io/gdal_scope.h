#pragma once

#include <string>

namespace railrisk {

/// Hold one on each thread that calls GDAL. It registers the drivers once, and keeps GDAL's messages off
/// the terminal so that they can go into ours.
class GdalScope {
 public:
  GdalScope();
  ~GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;

  /// GDAL's last message on this thread.
  static std::string last_error();
};

}  // namespace railrisk
