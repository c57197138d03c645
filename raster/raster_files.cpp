#include "railrisk/raster/raster_files.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/local_file.h"
#include "railrisk/io/source/vector_files.h"
#include "railrisk/io/source/vrt.h"

namespace railrisk {

namespace {

GDALDatasetUniquePtr try_to_open(const std::string& path, unsigned kind) {
  check_vrt(path, path);
  return GDALDatasetUniquePtr(GDALDataset::Open(path.c_str(), kind | GDAL_OF_READONLY));
}

bool holds_raster(const std::string& path) {
  const std::string extension = extension_of(path);
  for (const char* other :
       {"ovr", "msk", "aux", "rrd", "pdf", "csv", "kml", "kmz", "xml", "dbf", "prj", "stx", "clr"}) {
    if (extension == other) return false;
  }
  // A damaged file is to get the raster reader's message, and is not to be passed over for another.
  if (extension == "tif" || extension == "tiff") return true;
  const GDALDatasetUniquePtr dataset = try_to_open(path, GDAL_OF_RASTER);
  return dataset && (dataset->GetRasterCount() > 0 || dataset->GetMetadata("SUBDATASETS") != nullptr);
}

/// As GDAL shows an archive or a folder; empty for any other file.
std::string as_folder(const std::string& path) {
  const std::string name = lower(path);
  if (name.ends_with(".zip")) return "/vsizip/{" + path + "}";
  if (name.ends_with(".tar") || name.ends_with(".tgz") || name.ends_with(".tar.gz")) return "/vsitar/" + path;
  VSIStatBufL status;
  return VSIStatL(path.c_str(), &status) == 0 && VSI_ISDIR(status.st_mode) ? path : "";
}

std::vector<RasterFile> files_below(const std::string& folder) {
  constexpr int deepest = 8;
  std::vector<RasterFile> files;
  std::uint64_t unpacked_bytes = 0;
  std::vector<std::pair<std::string, int>> waiting{{"", 0}};
  for (std::size_t next = 0; next < waiting.size(); ++next) {
    const auto [prefix, depth] = waiting[next];
    const CPLStringList names(VSIReadDirEx(fmt::format("{}/{}", folder, prefix).c_str(),
                                           static_cast<int>(limits::archive_files) + 1));
    for (int i = 0; i < names.size(); ++i) {
      const std::string_view name = names[i];
      if (name.empty() || name.starts_with('.') || name == "__MACOSX") continue;
      const RasterFile file{fmt::format("{}/{}{}", folder, prefix, name), fmt::format("{}{}", prefix, name)};
      VSIStatBufL status;
      if (VSIStatL(file.path.c_str(), &status) != 0) continue;
      if (!VSI_ISDIR(status.st_mode)) {
        files.push_back(file);
        if (folder.starts_with("/vsi")) unpacked_bytes += static_cast<std::uint64_t>(status.st_size);
      } else if (depth < deepest) {
        waiting.emplace_back(file.member + "/", depth + 1);
      }
    }
    if (files.size() + waiting.size() > limits::archive_files)
      throw Error(
          fmt::format("{} holds more than {} files, which is the limit.", folder, limits::archive_files));
    if (unpacked_bytes > limits::unzipped_bytes)
      throw Error(fmt::format("{}: unpacked, it is larger than {} GB, which is the limit.", folder,
                              limits::unzipped_bytes / 1'000'000'000));
  }
  std::ranges::sort(files, {}, &RasterFile::member);
  return files;
}

std::vector<std::string> polygon_layers(const std::string& path) {
  std::vector<std::string> names;
  const std::string folder = as_folder(path);
  for (const RasterFile& file : folder.empty() ? std::vector<RasterFile>{{path, ""}} : files_below(folder)) {
    const std::string extension = extension_of(file.path);
    if (extension != "shp" && extension != "gpkg" && extension != "geojson") continue;
    if (refers_elsewhere(file.path)) continue;
    const GDALDatasetUniquePtr dataset = try_to_open(file.path, GDAL_OF_VECTOR);
    for (int i = 0; dataset && i < dataset->GetLayerCount(); ++i) {
      const OGRwkbGeometryType type = wkbFlatten(dataset->GetLayer(i)->GetGeomType());
      if (type == wkbUnknown || OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface))
        names.emplace_back(dataset->GetLayer(i)->GetName());
    }
  }
  return names;
}

/// False for a mere preview picture.
bool may_be_a_map(const RasterFile& file) {
  const GDALDatasetUniquePtr dataset = try_to_open(file.path, GDAL_OF_RASTER);
  std::array<double, 6> grid{};
  return !dataset || dataset->GetRasterCount() == 0 || dataset->GetGeoTransform(grid.data()) == CE_None;
}

}  // namespace

std::vector<RasterFile> raster_files(const std::string& path) {
  const ReadScope scope;
  if (holds_raster(path)) return {{path, ""}};
  const std::string folder = as_folder(path);
  if (folder.empty()) {
    const std::string unzipped = "/vsigzip/" + path;
    if (extension_of(path) == "gz" && holds_raster(unzipped)) return {{unzipped, ""}};
    return {};
  }
  std::vector<RasterFile> files = files_below(folder);
  std::erase_if(
      files, [](const RasterFile& file) { return refers_elsewhere(file.path) || !holds_raster(file.path); });
  if (std::ranges::any_of(files, may_be_a_map))
    std::erase_if(files, [](const RasterFile& file) { return !may_be_a_map(file); });
  return files;
}

std::optional<std::string> vrt_within(const std::string& path) {
  const ReadScope scope;
  const std::string folder = as_folder(path);
  for (const RasterFile& file : folder.empty() ? std::vector<RasterFile>() : files_below(folder)) {
    if (refers_elsewhere(file.path)) return file.member;
  }
  return std::nullopt;
}

void check_raster_file(const std::string& path, const std::string& label) {
  std::vector<std::string> rasters = vrt_sources(path, label);
  rasters.push_back(path);
  for (const std::string& raster : rasters) {
    if (!local_file(raster)) continue;
    // GDAL opens a mask or an overview with whichever driver takes it.
    for (const char* suffix : {".msk", ".MSK", ".ovr", ".OVR"}) {
      if (refers_elsewhere(raster + suffix))
        throw Error(fmt::format("{}: {}", label, describe_passed_over(raster + suffix)));
    }
  }
}

std::vector<std::string> legends_beside(const std::string& raster) {
  const std::string folder = std::string(CPLGetDirname(raster.c_str())) + '/';
  const std::string stem = folder + CPLGetBasename(raster.c_str());
  return {stem + "_legend.txt", stem + "_legend.csv",  stem + ".legend.txt", stem + ".legend.csv",
          stem + ".clr",        folder + "legend.txt", folder + "legend.csv"};
}

std::vector<FileRead> files_behind_raster(const Input& input, bool as_classes) {
  std::vector<FileRead> files;
  std::set<std::string> listed;
  const auto add = [&](const std::string& name) {
    for (FileRead& file : files_behind(name, input.layer)) {
      if (listed.insert(file.path).second) files.push_back(std::move(file));
    }
  };
  const GdalScope scope;
  for (const RasterFile& raster : raster_files(input.path)) {
    add(raster.path);
    check_raster_file(raster.path, input.path);
    // Some formats keep their cells in a file that a header names.
    const GDALDatasetUniquePtr dataset = try_to_open(raster.path, GDAL_OF_RASTER);
    const CPLStringList parts(dataset && !refers_elsewhere(raster.path) ? dataset->GetFileList() : nullptr);
    for (int i = 0; i < parts.size(); ++i) add(parts[i]);
    if (as_classes) std::ranges::for_each(legends_beside(raster.path), add);
  }
  if (files.empty()) add(input.path);
  return files;
}

bool is_raster(const std::string& name, const Input& input) {
  if (input.source) return false;
  const ReadScope scope;
  const std::vector<RasterFile> files = raster_files(input.path);
  if (files.empty()) return false;
  const std::vector<std::string> layers = polygon_layers(input.path);
  if (layers.empty()) return true;
  if (!may_be_a_map(files[0])) return false;
  if (input.layer.empty()) {
    const GDALDatasetUniquePtr first = try_to_open(files[0].path, GDAL_OF_RASTER);
    const char* table = first ? first->GetMetadataItem("IDENTIFIER") : nullptr;
    const std::string raster = files[0].member.empty() && table ? table : files[0].member;
    throw Error(fmt::format("{}: it holds a raster ({}) and polygons ({}). Choose with --layer {}=NAME.",
                            input.path, raster, join(layers, ", "), name));
  }
  const std::string extension = extension_of(input.layer);
  return extension != "shp" && extension != "geojson" && std::ranges::none_of(layers, [&](const auto& layer) {
           return equal_ignoring_case(layer, input.layer);
         });
}

}  // namespace railrisk
