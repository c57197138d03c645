#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace railrisk {

/// A folder that is removed with its contents at the end of the test.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  std::string path(std::string_view name) const;
  /// Writes the file and returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

std::string read_bytes(const std::string& path);
/// A file of the checkout.
std::string project_file(std::string_view name);
/// A file of the real data sets, which lie beside the checkout and are not part of it.
std::string shared_data(std::string_view name);

#define SKIP_WITHOUT_SHARED_DATA() \
  if (!std::filesystem::exists(shared_data(""))) GTEST_SKIP() << "../shared/data is not there"

}  // namespace railrisk
