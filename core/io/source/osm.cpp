#include <ogrsf_frmts.h>

#include <filesystem>
#include <mutex>

#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/ogr_layer.h"

namespace railrisk {

namespace {

/// GDAL's own osmconf.ini drops some tags, makes areas of some closed ways, and may have been edited.
const char* config_path() {
  static constexpr const char* path = "/vsimem/railrisk/osmconf.ini";
  static std::string config =
      "closed_ways_are_polygons=building\n"
      "[points]\nosm_id=yes\nattributes=railway\n"
      "[lines]\nosm_id=yes\nattributes=railway\n"
      "[multipolygons]\nosm_id=yes\n[multilinestrings]\nosm_id=yes\n[other_relations]\nosm_id=yes\n";
  static std::once_flag written;
  std::call_once(written, [] {
    auto* bytes = reinterpret_cast<GByte*>(config.data());
    static_cast<void>(VSIFCloseL(VSIFileFromMemBuffer(path, bytes, config.size(), FALSE)));
  });
  return path;
}

int CPL_STDCALL keep_going(double /*share*/, const char* /*message*/, void* feedback) {
  return static_cast<const Feedback*>(feedback)->cancelled() ? FALSE : TRUE;
}

/// Unknown if the nodes are not in the order of their ids, which only the slower index can take.
std::optional<VectorLayer> read_with_index(const std::string& path, const std::string& name, bool fast_index,
                                           const ReadContext& context) {
  const ReadScope scope;
  const auto dataset = open_vectors(path, context,
                                    {std::string("CONFIG_FILE=") + config_path(),
                                     fast_index ? "USE_CUSTOM_INDEXING=YES" : "USE_CUSTOM_INDEXING=NO"});
  // Features of the other layers are then never built; for points, no node is indexed either.
  dataset->ExecuteSQL(("SET interest_layers = " + name).c_str(), nullptr, nullptr);
  OGRLayer& layer = *dataset->GetLayerByName(name.c_str());
  layer.SetAttributeFilter("railway IS NOT NULL");

  FeatureCollector collector(layer, context);
  // Asking the dataset, not the layer, reads in the file's order: nothing piles up in a large extract.
  OGRLayer* owner = nullptr;
  while (const OGRFeatureUniquePtr feature{
      dataset->GetNextFeature(&owner, nullptr, keep_going, &context.feedback)}) {
    if (owner == &layer) collector.add(*feature);
  }
  context.feedback.throw_if_cancelled();
  if (fast_index && scope.failure().find("OSM_USE_CUSTOM_INDEXING") != std::string::npos) return std::nullopt;
  scope.check(context);
  return collector.finish();
}

}  // namespace

VectorLayer read_osm(const std::string& path, const std::string& layer, const ReadContext& context) {
  // The node index of a large extract goes to disk, by default into the working folder.
  std::error_code unknown;
  const CPLConfigOptionSetter scratch("CPL_TMPDIR", std::filesystem::temp_directory_path(unknown).c_str(),
                                      true);
  auto result = read_with_index(path, layer, true, context);
  if (!result) result = read_with_index(path, layer, false, context);
  return std::move(result).value();
}

}  // namespace railrisk
