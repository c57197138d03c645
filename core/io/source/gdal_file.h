#pragma once

#include <gdal_priv.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/gdal_scope.h"
#include "railrisk/io/source/read_context.h"

namespace railrisk {

/// While it lives, GDAL on this thread writes nothing beside an input, gives a spreadsheet's cells as they
/// are, and has its first failure kept: many drivers report one and then carry on as if the file had ended.
class ReadScope {
 public:
  ReadScope();
  ~ReadScope();
  ReadScope(const ReadScope&) = delete;
  ReadScope& operator=(const ReadScope&) = delete;

  /// Empty if nothing has failed.
  const std::string& failure() const { return failure_; }
  /// Throws Error if something has failed.
  void check(const ReadContext& context) const;

 private:
  GdalScope gdal_;
  std::string failure_;
  std::vector<std::optional<std::string>> earlier_options_;
};

/// In lower case, without the dot.
std::string extension_of(const std::string& path);
/// The name of the driver that takes the file for vectors, or empty.
std::string vector_driver(const std::string& path);
/// Opens for reading. Throws Error, also for a VRT that fails check_vrt().
GDALDatasetUniquePtr open_vectors(const std::string& path, const ReadContext& context,
                                  const std::vector<std::string>& options = {});

/// Hands over a file's bytes piece by piece. False if it cannot be opened.
bool for_each_block(const std::string& path, const Feedback& feedback,
                    const std::function<void(std::string_view)>& visit);
/// A whole file, which may be in an archive. Throws Error, whose message begins with `label`.
std::string read_file(const std::string& path, std::uint64_t max_bytes, std::string_view label,
                      const Feedback& feedback);
/// Throws Error if the file is in a zip archive and fails its checksum, which GDAL tests only at the file's
/// end.
void verify_if_zipped(const std::string& path, const ReadContext& context);
/// The file that differs from `path` in its extension alone, in either letter case.
std::optional<std::string> sidecar(const std::string& path, std::string_view extension);

}  // namespace railrisk
