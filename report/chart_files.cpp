#include "railrisk/report/chart_files.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/output/staged_file.h"
#include "railrisk/report/charts/pictures.h"
#include "railrisk/report/offscreen.h"

namespace railrisk {

namespace {

namespace fs = std::filesystem;

/// A chart may be named after a user's site, and so hold anything.
std::string file_name(const Chart& chart, const std::vector<std::string>& taken) {
  std::string stem = chart.name.empty() ? "chart" : chart.name.substr(0, 100);
  std::ranges::replace_if(
      stem,
      [](char c) {
        return !((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-');
      },
      '_');
  std::string name = stem + ".svg";
  for (int number = 2; std::ranges::count(taken, name) > 0; ++number)
    name = fmt::format("{}_{}.svg", stem, number);
  return name;
}

}  // namespace

void check_chart_folder(const std::string& folder, const std::vector<ProtectedLayer>& inputs) {
  std::error_code error;
  fs::path existing = fs::absolute(folder, error);
  while (!fs::exists(existing, error) && existing.has_relative_path()) existing = existing.parent_path();
  if (!fs::is_directory(existing, error))
    throw Error(fmt::format("Cannot write charts to {}: {} is not a folder.", folder, existing.string()));
  if (access(existing.c_str(), W_OK) != 0)
    throw Error(fmt::format("Cannot write charts to {}: {} is read-only.", folder, existing.string()));
  // The charts' names are known only when the results have been written.
  for (fs::directory_iterator it(fs::weakly_canonical(folder, error), error), end; !error && it != end;
       it.increment(error)) {
    if (lower(it->path().extension().string()) == ".svg") check_not_read(it->path().string(), inputs);
  }
}

std::vector<std::string> write_chart_files(const std::vector<Chart>& charts, const std::string& folder) {
  std::vector<std::string> names;
  if (charts.empty()) return names;
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error(fmt::format("Cannot make the folder {}: {}.", folder, error.message()));
  const OffscreenQt qt;
  for (const Chart& chart : charts) {
    names.push_back(file_name(chart, names));
    write_whole_file((fs::path(folder) / names.back()).string(), to_svg(chart_picture(chart)).toStdString());
  }
  return names;
}

void write_whole_file(const std::string& path, const std::string& bytes) {
  output::StagedFile file(output::writable_target(path), path);
  file.append(bytes);
  file.flush();
  file.publish();
}

}  // namespace railrisk
