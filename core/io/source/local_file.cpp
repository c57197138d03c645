#include "railrisk/io/source/local_file.h"

#include <cpl_string.h>

#include <algorithm>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/source/gdal_file.h"

namespace railrisk {

namespace {

bool is_on_disk(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::exists(path, error);
}

/// What follows the prefix of an archive; empty for any other name.
std::string_view behind_archive_prefix(std::string_view name) {
  for (const std::string_view prefix : {"/vsizip/", "/vsitar/", "/vsigzip/", "/vsi7z/", "/vsirar/"}) {
    if (name.starts_with(prefix)) return name.substr(prefix.size());
  }
  return name.starts_with("/vsisubfile/") ? name.substr(name.find(',') + 1) : std::string_view();
}

std::optional<std::string> archive_of(std::string_view inner) {
  if (inner.starts_with('{')) return local_file(std::string(inner.substr(1, inner.rfind('}') - 1)));
  if (!behind_archive_prefix(inner).empty() && behind_archive_prefix(inner).size() < inner.size())
    return local_file(std::string(inner));
  std::error_code error;
  for (std::filesystem::path path = inner; path.has_relative_path(); path = path.parent_path()) {
    if (std::filesystem::is_regular_file(path, error)) return path.string();
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> local_file(const std::string& name) {
  constexpr std::size_t longest_name = 4096;
  if (name.size() > longest_name) return std::nullopt;
  if (is_on_disk(name)) return name;
  if (const std::string_view inner = behind_archive_prefix(name); !inner.empty()) return archive_of(inner);
  const char separator = name.find('"') != std::string::npos ? '"' : ':';
  if (name.find(separator) == std::string::npos) return std::nullopt;
  const std::vector<std::string_view> parts = split(name, separator);
  for (std::size_t i = 1; i < parts.size(); ++i) {
    if (auto file = local_file(std::string(parts[i]))) return file;
  }
  return std::nullopt;
}

std::vector<std::string> with_sidecars(const std::string& path) {
  std::vector<std::string> files;
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    for (std::filesystem::directory_iterator it(path, error), end; !error && it != end; it.increment(error))
      files.push_back(it->path().string());
    std::ranges::sort(files);
    return files;
  }
  files.push_back(path);
  const std::string own = extension_of(path);
  if (own == "gpkg") return files;
  std::vector<const char*> extensions{"prj", "csvt", "xsd", "gfs", "hdr", "wld", "tfw", "jgw", "pgw", "aux"};
  if (own == "shp" || own == "dbf")
    extensions.insert(extensions.end(), {"shp", "shx", "dbf", "cpg", "qix", "sbn", "sbx"});
  if (own == "tab" || own == "mif") extensions.insert(extensions.end(), {"dat", "map", "id", "ind", "mid"});
  for (const char* extension : extensions) {
    if (const auto other = sidecar(path, extension); other && *other != path) files.push_back(*other);
  }
  for (const char* suffix : {".aux.xml", ".ovr", ".msk", ".vat.dbf", ".vat.cpg"}) {
    if (is_on_disk(path + suffix)) files.push_back(path + suffix);
  }
  return files;
}

}  // namespace railrisk
