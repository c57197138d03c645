#include "railrisk/io/source/data_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/osm.h"
#include "railrisk/io/source/vrt.h"

namespace railrisk {

namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, text) != choices.end();
}

bool is_geodatabase(const std::string& folder) {
  VSIStatBufL status;
  return extension_of(folder) == "gdb" && VSIStatL((folder + "/a00000001.gdbtable").c_str(), &status) == 0;
}

/// The folder as which GDAL shows an archive; empty for any other file.
std::string archive_root(const std::string& path) {
  const std::string name = lower(path);
  if (name.ends_with(".zip") || name.ends_with(".shz")) return "/vsizip/{" + path + "}";
  if (name.ends_with(".tar") || name.ends_with(".tgz") || name.ends_with(".tar.gz")) return "/vsitar/" + path;
  return {};
}

/// Companions of other files, and the papers that come with a download.
bool is_clutter(const std::string& path) {
  const std::string name = lower(CPLGetFilename(path.c_str()));
  const std::string extension = extension_of(name);
  if (extension == "dbf") return sidecar(path, "shp").has_value();
  return name.ends_with(".shp.xml") || name.ends_with(".aux.xml") || name.starts_with("readme") ||
         name.starts_with("licen") || name.starts_with("~$") ||
         is_one_of(extension, {"shx", "prj", "cpg", "sbn", "sbx", "qix", "xsd",  "gfs", "qml", "qmd", "mid",
                               "dat", "map", "id",  "ind", "pdf", "htm", "html", "svg", "mxd", "lyr"});
}

void check_unpacked_size(std::uint64_t bytes, std::uint64_t limit, const ReadContext& context) {
  if (bytes <= limit) return;
  context.fail(fmt::format("unpacked, it is larger than {} GB, which is the limit.", limit / 1'000'000'000));
}

/// A workbook or KMZ is a zip archive that GDAL unpacks into memory.
void check_packed_document(const std::string& path, const ReadContext& context) {
  if (!is_one_of(extension_of(path), {"xlsx", "xlsm", "ods", "kmz"})) return;
  const std::string root = "/vsizip/{" + path + "}";
  const CPLStringList parts(VSIReadDirRecursive(root.c_str()));
  std::uint64_t bytes = 0;
  for (int i = 0; i < parts.size(); ++i) {
    VSIStatBufL status;
    if (VSIStatL((root + '/' + parts[i]).c_str(), &status) == 0)
      bytes += static_cast<std::uint64_t>(status.st_size);
    check_unpacked_size(bytes, limits::table_bytes, context);
  }
}

/// Gathers the data files in and below a folder, archives within archives included.
class Walk {
 public:
  explicit Walk(const ReadContext& context) : context_(context) {}

  void folder(const std::string& path, const std::string& member, int depth) {
    const CPLStringList names(VSIReadDirEx(path.c_str(), static_cast<int>(limits::archive_files) + 1));
    entries_ += static_cast<std::size_t>(names.size());
    if (entries_ > limits::archive_files) {
      context_.fail(fmt::format("it holds more than {} files, which is the limit.", limits::archive_files));
    }
    for (int i = 0; i < names.size(); ++i) {
      context_.feedback.throw_if_cancelled();
      const std::string name = names[i];
      if (name.empty() || name.starts_with('.') || name == "__MACOSX") continue;
      entry(fmt::format("{}/{}", path, name), member.empty() ? name : fmt::format("{}/{}", member, name),
            depth);
    }
  }

  std::vector<DataFile> files;
  std::vector<std::string> passed_over;  ///< VRTs and their like.

 private:
  /// Ends a walk through links that lead in a circle, or an archive that holds itself.
  static constexpr int max_depth = 12;

  void entry(const std::string& path, const std::string& member, int depth) {
    VSIStatBufL status;
    if (VSIStatL(path.c_str(), &status) != 0) return;
    if (path.starts_with("/vsi")) unzipped_bytes_ += static_cast<std::uint64_t>(status.st_size);
    check_unpacked_size(unzipped_bytes_, limits::unzipped_bytes, context_);
    const std::string inside = VSI_ISDIR(status.st_mode) ? path : archive_root(path);
    if (is_geodatabase(path)) {
      files.push_back({path, member});
    } else if (!inside.empty()) {
      if (depth < max_depth) folder(inside, member, depth + 1);
    } else if (!is_clutter(path) && refers_elsewhere(path)) {
      passed_over.push_back(member);
    } else if (!is_clutter(path) && holds_data(path)) {
      check_packed_document(path, context_);
      files.push_back({path, member});
    }
  }

  /// Known extensions count even if GDAL cannot tell, so that a damaged file is not passed over for another.
  static bool holds_data(const std::string& path) {
    return is_text_table(path) || is_one_of(extension_of(path), {"shp", "gpkg", "geojson", "xlsx", "ods"}) ||
           is_osm_file(path) || !vector_driver(path).empty();
  }

  const ReadContext& context_;
  std::size_t entries_ = 0;
  std::uint64_t unzipped_bytes_ = 0;
};

}  // namespace

std::vector<DataFile> data_files(const std::string& given, const ReadContext& context) {
  std::string path = given;
  while (path.size() > 1 && path.ends_with('/')) path.pop_back();
  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) != 0) context.fail("there is no such file or folder.");
  const bool is_folder = VSI_ISDIR(status.st_mode);
  if (!is_folder && status.st_size == 0) context.fail("the file is empty.");
  if (is_geodatabase(path)) return {{path, ""}};
  check_packed_document(path, context);

  const std::string root = is_folder ? path : archive_root(path);
  if (root.empty()) return {{extension_of(path) == "gz" ? "/vsigzip/" + path : path, ""}};
  Walk walk(context);
  walk.folder(root, "", 0);
  if (!walk.passed_over.empty()) {
    const std::string cause = describe_passed_over(*std::ranges::min_element(walk.passed_over));
    if (walk.files.empty()) context.fail(cause);
    context.feedback.warn(fmt::format("{}: {}", context.label, cause));
  }
  if (walk.files.empty()) {
    if (!vector_driver(path).empty() && is_folder) return {{path, ""}};
    context.fail(is_folder ? "the folder holds no vector file or table."
                           : "the archive holds no vector file or table, or it is damaged or cut short.");
  }
  std::ranges::sort(walk.files, {}, &DataFile::member);
  return std::move(walk.files);
}

bool is_text_table(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == "gz") return is_text_table(path.substr(0, path.size() - 3));
  // MapInfo's tables are also called .tab.
  if (is_one_of(extension, {"tab", "dat", ""})) return vector_driver(path).empty();
  return is_one_of(extension, {"csv", "tsv", "psv", "txt"});
}

}  // namespace railrisk
