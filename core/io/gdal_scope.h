#pragma once

#include <optional>
#include <string>

namespace railrisk {

/// Hold one on each thread that calls GDAL. It registers the drivers once, and keeps GDAL's messages off
/// the terminal so that they can go into ours. GDAL leaves no index beside a gzip file meanwhile.
class GdalScope {
 public:
  GdalScope();
  ~GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;

  /// GDAL's last message on this thread.
  static std::string last_error();

 private:
  std::optional<std::string> earlier_index_option_;
};

}  // namespace railrisk
