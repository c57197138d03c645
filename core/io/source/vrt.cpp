#include "railrisk/io/source/vrt.h"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/local_file.h"
#include "railrisk/io/source/plain_select.h"

namespace railrisk {

namespace {

bool is_for_drivers(const std::string& path, const char* const* drivers) {
  const ReadScope scope;
  return GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR, drivers, nullptr) != nullptr;
}

bool is_vrt(const std::string& path) {
  static constexpr std::array<const char*, 3> drivers{"VRT", "OGR_VRT", nullptr};
  return is_for_drivers(path, drivers.data());
}

/// Others run SQL (PRELUDE_STATEMENTS), or write or read further files.
bool is_harmless_option(const std::string& key) {
  const CPLStringList known(
      CSLTokenizeString("ADJUST_GEOM_TYPE ADJUST_TYPE ARRAY_AS_STRING DATE_AS_STRING EMPTY_STRING_AS_NULL "
                        "ENCODING FIELD_TYPES FLATTEN_NESTED_ATTRIBUTES GEOREF_SOURCES HEADERS "
                        "KEEP_GEOM_COLUMNS KEEP_SOURCE_COLUMNS LIST_ALL_TABLES MAX_LINE_SIZE MERGE_SEPARATOR "
                        "NESTED_ATTRIBUTE_SEPARATOR NUM_THREADS OVERVIEW_LEVEL QUOTED_FIELDS_AS_STRING "
                        "SEPARATOR TABLE ZOOM_LEVEL"));
  return key.ends_with("_POSSIBLE_NAMES") || key.starts_with("AUTODETECT_") ||
         known.FindString(key.c_str()) >= 0;
}

class VrtWalk {
 public:
  explicit VrtWalk(std::string_view label) : label_(label) {}

  void file(const std::string& path, int depth) {
    if (depth > max_depth) fail("its VRTs name each other in a circle, or lie too deep.");
    if (extension_of(path) != "vrt") {
      fail(
          fmt::format("{} is a VRT, which reads other files, under another name. If you trust it, rename it "
                      "to end in .vrt.",
                      CPLGetFilename(path.c_str())));
    }
    const std::string text = read_file(path, limits::vrt_bytes, label_, Feedback());
    const ReadScope scope;
    const CPLXMLTreeCloser tree(CPLParseXMLString(text.c_str()));
    if (!tree) fail("the file is damaged or cut short. GDAL says: " + scope.failure());
    std::vector<const CPLXMLNode*> waiting{tree.get()};
    while (!waiting.empty()) {
      const CPLXMLNode* node = waiting.back();
      waiting.pop_back();
      if (node->psNext) waiting.push_back(node->psNext);
      if (node->psChild) waiting.push_back(node->psChild);
      // GDAL takes an attribute for an element of the same name, in any letter case.
      if (node->eType == CXT_Element || node->eType == CXT_Attribute) visit(*node, path, depth);
    }
  }

  std::vector<std::string> sources;

 private:
  static constexpr int max_depth = 8;

  [[noreturn]] void fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", label_, cause)); }

  void visit(const CPLXMLNode& node, const std::string& vrt, int depth) {
    const std::string name = lower(node.pszValue);
    const std::string value = CPLGetXMLValue(&node, nullptr, "");
    if (name == "srcsql" || name == "attrfilter") {
      const SelectCheck select = check_select(name == "srcsql" ? value : "SELECT " + value);
      if (!select.fault.empty())
        fail(fmt::format("a VRT may only read, and its SQL {}: {:.100}", select.fault, value));
      for (const std::string& other : select.qualifiers) {
        if (local_file(other) || other.find_first_of(":</") != std::string::npos) source(other, true, depth);
      }
    } else if (name == "openoptions") {
      for (const CPLXMLNode* option = node.psChild; option; option = option->psNext) check_option(*option);
    } else if (name == "srcdatasource" || name == "sourcefilename" || name == "sourcedataset") {
      const bool relative = CPLTestBool(CPLGetXMLValue(&node, "relativeToVRT", "0"));
      source(relative ? beside(vrt, value) : value, name == "srcdatasource", depth);
    }
  }

  void check_option(const CPLXMLNode& option) const {
    if (option.eType != CXT_Element) return;
    // GDAL takes the first attribute for the key, whatever it is called.
    const CPLXMLNode* first = option.psChild;
    const std::string key = first && first->psChild ? upper(first->psChild->pszValue) : "";
    if (!is_harmless_option(key) || key.find_first_of("=:") != std::string::npos)
      fail(fmt::format("a VRT may only read, and its open option '{:.100}' is not known to do so.", key));
  }

  /// A relative name, which may follow a driver's prefix, starts from the VRT itself and not from a link to
  /// it.
  static std::string beside(const std::string& vrt, const std::string& name) {
    std::error_code error;
    const std::string real = std::filesystem::canonical(vrt, error).string();
    const std::string folder = CPLGetPath(error ? vrt.c_str() : real.c_str());
    const auto placed = [&](std::size_t from) {
      return name.substr(0, from) + CPLProjectRelativeFilename(folder.c_str(), name.substr(from).c_str());
    };
    for (const std::size_t from : {std::size_t{0}, name.find('"') + 1, name.find(':') + 1}) {
      if (local_file(placed(from))) return placed(from);
    }
    return placed(0);
  }

  void source(const std::string& name, bool is_vector, int depth) {
    const std::string path = upper(name).starts_with("CSV:") ? name.substr(4) : name;
    VSIStatBufL status;
    const bool is_file = local_file(path) && VSIStatL(path.c_str(), &status) == 0;
    // What is not in a file cannot be checked. A raster's variable or address runs no SQL.
    if (!is_file && (is_vector || path.find('<') != std::string::npos || lower(path).starts_with("vrt:")))
      fail(fmt::format("its source '{:.200}' is not a file on this machine, or is missing.", name));
    if (is_file && is_vrt(path)) {
      if (!checked_.contains(path)) file(path, depth + 1);
    } else if (is_file && is_vector && refers_elsewhere(path)) {
      fail(fmt::format("its source '{:.200}' describes a service, and is not data.", name));
    }
    if (checked_.insert(path).second) sources.push_back(path);
  }

  std::string_view label_;
  std::set<std::string> checked_;
};

}  // namespace

bool refers_elsewhere(const std::string& path) {
  static constexpr std::array<const char*, 13> drivers{"VRT",    "OGR_VRT", "GTI",  "GDALG", "MRF",
                                                       "WMS",    "WMTS",    "WCS",  "WFS",   "STACIT",
                                                       "STACTA", "OGCAPI",  nullptr};
  return is_for_drivers(path, drivers.data());
}

std::string describe_passed_over(const std::string& member) {
  return fmt::format(
      "{} is a VRT or the like, which reads other files. It is opened only if you name it itself.",
      guess_utf8(member));
}

void check_vrt(const std::string& path, std::string_view label) { vrt_sources(path, label); }

std::vector<std::string> vrt_sources(const std::string& path, std::string_view label) {
  if (!is_vrt(path)) return {};
  VrtWalk walk(label);
  walk.file(path, 0);
  return std::move(walk.sources);
}

}  // namespace railrisk
