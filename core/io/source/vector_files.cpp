#include "railrisk/io/source/vector_files.h"

#include <ogrsf_frmts.h>

#include <filesystem>

#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/layer_choice.h"
#include "railrisk/io/source/local_file.h"
#include "railrisk/io/source/osm.h"
#include "railrisk/io/source/partial_download.h"
#include "railrisk/io/source/vrt.h"

namespace railrisk {

namespace {

void add_files_of(std::vector<FileRead>& files, const std::string& name, const std::string& layer) {
  const std::optional<std::string> file = local_file(name);
  if (!file) return;
  for (std::string& path : with_sidecars(*file)) {
    const bool has_layers = extension_of(path) == "gpkg";
    files.push_back({std::move(path), has_layers ? layer : ""});
  }
}

}  // namespace

std::vector<FileRead> files_behind(const std::string& name, const std::string& layer) {
  std::vector<FileRead> files;
  add_files_of(files, name, layer);
  try {
    if (extension_of(name) != "vrt") return files;
    for (const std::string& source : vrt_sources(name, name)) add_files_of(files, source, "");
  } catch (const Error&) {
    return files;  // Reading it will fail in the same way, before anything is written.
  }
  return files;
}

std::vector<FileRead> vector_files(const InputSpec& spec, const Input& input) {
  std::error_code error;
  const bool has_choice = std::filesystem::is_directory(input.path, error) ||
                          (extension_of(input.path) == "gpkg" && input.layer.empty());
  if (!has_choice || input.source) return files_behind(input.path, input.layer);
  try {
    const ReadScope scope;
    Findings findings;
    Feedback silent;
    const LayerChoice choice = choose_layer(input, spec, {spec.name, input.path, "", findings, silent});
    return files_behind(choice.file.path, choice.layer_name);
  } catch (const Error&) {
    return files_behind(input.path, input.layer);
  }
}

void verify_source_file(const std::string& path, const ReadContext& context) {
  const std::string driver = vector_driver(path);
  check_download(path, driver, context);
  if (driver != "ESRI Shapefile" || extension_of(path) != "shp") return;
  const GDALDatasetUniquePtr dataset = open_vectors(path, context);
  for (OGRLayer* layer : dataset->GetLayers()) check_shapefile(*layer, path, context);
}

void verify_vectors(const std::string& name, const std::string& layer, const std::string& label,
                    Feedback& feedback) {
  const ReadScope scope;
  Findings reported_by_reader;
  const ReadContext context{"the input", label, "", reported_by_reader, feedback};
  // GDAL reads these in ways of its own, with failures that lose nothing.
  if (is_text_table(name) || is_osm_file(name)) return;
  const GDALDatasetUniquePtr dataset = open_vectors(name, context);
  verify_if_zipped(name, context);
  for (const std::string& source : vrt_sources(name, label)) verify_source_file(source, context);
  verify_source_file(name, context);
  for (OGRLayer* each : dataset->GetLayers()) {
    if (!layer.empty() && layer != each->GetName()) continue;
    while (OGRFeatureUniquePtr(each->GetNextFeature())) feedback.throw_if_cancelled();
    scope.check(context);
  }
}

}  // namespace railrisk
