#include "railrisk/io/source/gdal_file.h"

#include <fmt/format.h>

#include <array>
#include <memory>

#include "railrisk/base/text.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/vrt.h"

namespace railrisk {

namespace {

constexpr std::array<std::pair<const char*, const char*>, 8> read_options{{
    {"GDAL_PAM_ENABLED", "NO"},
    {"GML_SKIP_RESOLVE_ELEMS", "ALL"},  // Resolving links writes a copy of the file.
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_XLSX_FIELD_TYPES", "STRING"},
    {"OGR_XLS_HEADERS", "DISABLE"},
    {"OGR_XLS_FIELD_TYPES", "STRING"},
    {"OGR_ODS_HEADERS", "DISABLE"},
    {"OGR_ODS_FIELD_TYPES", "STRING"},
}};

constexpr std::size_t block_bytes = 1 << 18;

struct CloseFile {
  void operator()(VSILFILE* file) const { static_cast<void>(VSIFCloseL(file)); }
};
using File = std::unique_ptr<VSILFILE, CloseFile>;

void CPL_STDCALL keep_first_failure(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  auto& failure = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
  if (level >= CE_Failure && failure.empty()) failure = guess_utf8(trim(message));
}

void add_driver_options(const std::string& driver, CPLStringList& options) {
  if (driver == "GML") {
    options.SetNameValue("WRITE_GFS", "NO");
    options.SetNameValue("DOWNLOAD_SCHEMA", "NO");
  } else if (driver == "GeoJSON") {
    options.SetNameValue("DATE_AS_STRING", "YES");  // Else an id such as "12-01-03" may become a date.
  } else if (driver == "ESRI Shapefile") {
    options.SetNameValue("ENCODING", "");  // We decode: GDAL drops the letters that it cannot convert.
  }
}

}  // namespace

ReadScope::ReadScope() {
  for (const auto& [key, value] : read_options) {
    const char* earlier = CPLGetThreadLocalConfigOption(key, nullptr);
    earlier_options_.push_back(earlier ? std::optional<std::string>(earlier) : std::nullopt);
    CPLSetThreadLocalConfigOption(key, value);
  }
  CPLPushErrorHandlerEx(keep_first_failure, &failure_);
}

ReadScope::~ReadScope() {
  CPLPopErrorHandler();
  for (std::size_t i = 0; i < read_options.size(); ++i) {
    const auto& earlier = earlier_options_[i];
    CPLSetThreadLocalConfigOption(read_options[i].first, earlier ? earlier->c_str() : nullptr);
  }
}

void ReadScope::check(const ReadContext& context) const {
  if (!failure_.empty())
    context.fail(fmt::format("the file is damaged or cut short. GDAL says: {}", failure_));
}

std::string extension_of(const std::string& path) { return lower(CPLGetExtension(path.c_str())); }

std::string vector_driver(const std::string& path) {
  const ReadScope scope;
  GDALDriverH driver = GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr);
  return driver ? GDALGetDriverShortName(driver) : "";
}

GDALDatasetUniquePtr open_vectors(const std::string& path, const ReadContext& context,
                                  const std::vector<std::string>& options) {
  if (extension_of(path) == "shp" && !sidecar(path, "shx")) {
    context.fail("its .shx file is missing. A shapefile needs its .shp, .shx and .dbf files side by side.");
  }
  check_vrt(path, context.label);
  CPLStringList all_options;
  add_driver_options(vector_driver(path), all_options);
  for (const std::string& option : options) all_options.AddString(option.c_str());

  const ReadScope scope;
  GDALDatasetUniquePtr dataset(
      GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, nullptr, all_options.List()));
  scope.check(context);
  if (dataset) return dataset;
  if (GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER, nullptr, nullptr) != nullptr) {
    context.fail(fmt::format("it holds a raster, but {} needs vectors or a table.", context.input));
  }
  context.fail("it is not a vector file or table that GDAL can read, or it is damaged.");
}

bool for_each_block(const std::string& path, const Feedback& feedback,
                    const std::function<void(std::string_view)>& visit) {
  const File file(VSIFOpenL(path.c_str(), "rb"));
  if (!file) return false;
  std::vector<char> block(block_bytes);
  while (const std::size_t count = VSIFReadL(block.data(), 1, block.size(), file.get())) {
    feedback.throw_if_cancelled();
    visit({block.data(), count});
  }
  return true;
}

std::string read_file(const std::string& path, std::uint64_t max_bytes, std::string_view label,
                      const Feedback& feedback) {
  const ReadScope scope;
  const auto error = [label](std::string_view cause) { return Error(fmt::format("{}: {}", label, cause)); };
  const auto check_size = [&](std::uint64_t size) {
    if (size <= max_bytes) return;
    throw error(fmt::format("it is larger than {} MB, which is the limit.", max_bytes / 1'000'000));
  };
  std::uint64_t stated_size = 0;
  if (path.starts_with("/vsigzip/")) {
    // A gzip file does not state its size. Counting first keeps one that is too large out of memory.
    for_each_block(path, feedback, [&](std::string_view block) { check_size(stated_size += block.size()); });
  } else {
    VSIStatBufL status;
    if (VSIStatL(path.c_str(), &status) != 0) throw error("there is no such file.");
    if (VSI_ISDIR(status.st_mode)) throw error("it is a folder, not a file.");
    stated_size = static_cast<std::uint64_t>(status.st_size);
    check_size(stated_size);
  }
  std::string bytes;
  bytes.reserve(stated_size);
  const bool opened =
      for_each_block(path, feedback, [&](std::string_view block) { check_size(bytes.append(block).size()); });
  if (!opened) throw error("it cannot be opened. Check that you may read it.");
  if (!scope.failure().empty() || bytes.size() < stated_size)
    throw error("the file is damaged or cut short.");
  return bytes;
}

void verify_if_zipped(const std::string& path, const ReadContext& context) {
  if (!path.starts_with("/vsizip/")) return;
  const ReadScope scope;
  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) == 0 && VSI_ISDIR(status.st_mode)) {
    const CPLStringList names(VSIReadDir(path.c_str()));
    for (int i = 0; i < names.size(); ++i) verify_if_zipped(path + '/' + names[i], context);
    return;
  }
  for_each_block(path, context.feedback, [](std::string_view) {});
  scope.check(context);
}

std::optional<std::string> sidecar(const std::string& path, std::string_view extension) {
  for (const std::string& spelling : {lower(extension), upper(extension)}) {
    std::string other = CPLResetExtension(path.c_str(), spelling.c_str());
    VSIStatBufL status;
    if (VSIStatExL(other.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0) return other;
  }
  return std::nullopt;
}

}  // namespace railrisk
