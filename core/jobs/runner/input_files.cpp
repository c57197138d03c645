#include "railrisk/jobs/runner/input_files.h"

#include <algorithm>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/results/recorded_input.h"
#include "railrisk/io/source/vector_files.h"
#include "railrisk/raster/raster_files.h"

namespace railrisk {

namespace {

bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code error;
  return std::filesystem::equivalent(a, b, error);
}

bool reads_as_raster(const InputSpec& spec, const Input& input) {
  try {
    return spec.kind == InputKind::Raster || (spec.kind == InputKind::Zones && is_raster(spec.name, input));
  } catch (const Error&) {
    return false;  // The job will fail in the same way, before anything is written.
  }
}

std::vector<FileRead> files_of_input(const InputSpec& spec, const Input& input) {
  if (input.path.empty()) return {};
  if (spec.kind == InputKind::File) return files_behind(input.path, input.layer);
  if (reads_as_raster(spec, input)) return files_behind_raster(input, spec.kind == InputKind::Zones);
  return vector_files(spec, input);
}

/// Only a GeoPackage that the user named may get layers added to it.
void protect(std::vector<ProtectedLayer>& all, const std::vector<FileRead>& files, const std::string& named) {
  for (const FileRead& file : files)
    all.push_back({file.path, file.layer, is_same_file(file.path, named) ? "" : named});
}

/// A job that takes results and a climate finds the climate in the results if it is not given.
void protect_recorded(std::vector<ProtectedLayer>& all, const Job& job, const Request& request) {
  const auto results = request.inputs.find("results");
  if (results == request.inputs.end() || request.inputs.contains("climate") ||
      std::ranges::count(job.inputs, "climate", &InputSpec::name) == 0)
    return;
  const ResultsFile file(results->second.path);
  if (!file.has("regions")) return;
  const std::vector<RunEntry> run = file.run(file.layer("regions").job);
  for (const InputSpec& spec :
       {InputSpec{"climate", InputKind::Zones}, InputSpec{"legend", InputKind::File}}) {
    if (const auto input = recorded_input(run, spec.name))
      protect(all, files_of_input(spec, *input), file.path());
  }
}

}  // namespace

std::vector<ProtectedLayer> protected_files(const Job& job, const Request& request) {
  std::vector<ProtectedLayer> all;
  for (const InputSpec& spec : job.inputs) {
    const auto given = request.inputs.find(spec.name);
    if (given == request.inputs.end()) continue;
    for (const Input* file : each_file(given->second)) {
      protect(all, files_of_input(spec, *file), file->path);
      for (const auto& [path, layer] : file->joined) protect(all, files_behind(path, layer), path);
    }
  }
  if (!request.settings_path.empty())
    protect(all, files_behind(request.settings_path), request.settings_path);
  protect_recorded(all, job, request);
  return all;
}

std::string input_layer(const InputSpec& spec, const Input& input) {
  if (!input.layer.empty() || !lower(input.path).ends_with(".gpkg")) return input.layer;
  const std::vector<FileRead> files = files_of_input(spec, input);
  return files.empty() ? "" : files.front().layer;
}

std::string input_checksum(const InputSpec& spec, const Input& input) {
  return checksum_of(files_of_input(spec, input));
}

}  // namespace railrisk
