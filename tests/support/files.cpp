#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace railrisk {

TempDir::TempDir() {
  std::string pattern = std::filesystem::temp_directory_path() / "railrisk-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string TempDir::path(std::string_view name) const { return folder_ / name; }

std::string TempDir::write(std::string_view name, std::string_view bytes) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string read_bytes(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string project_file(std::string_view name) { return std::filesystem::path(RAILRISK_SOURCE_DIR) / name; }

std::string shared_data(std::string_view name) {
  return (std::filesystem::path(RAILRISK_SOURCE_DIR) / "../shared/data" / name).lexically_normal();
}

}  // namespace railrisk
