#include "railrisk/raster/raster_choice.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/io/gdal_scope.h"
#include "railrisk/io/source/vrt.h"
#include "railrisk/raster/raster_files.h"

namespace railrisk {

namespace {

using Dataset = std::shared_ptr<void>;

Dataset try_to_open(const std::string& path) {
  GDALDatasetH dataset = GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR,
                                    nullptr, nullptr, nullptr);
  if (!dataset) return nullptr;
  return {dataset, [](void* handle) {
            const GdalScope scope;
            GDALClose(handle);
          }};
}

bool is_placed(const Dataset& dataset) {
  std::array<double, 6> grid{};
  return dataset && GDALGetRasterCount(dataset.get()) > 0 &&
         GDALGetGeoTransform(dataset.get(), grid.data()) == CE_None;
}

bool could_be_classes(GDALRasterBandH band) {
  return GDALDataTypeIsInteger(GDALGetRasterDataType(band)) != 0 && GDALGetRasterScale(band, nullptr) == 1;
}

bool is_picture(GDALDatasetH dataset) {
  return GDALGetRasterCount(dataset) >= 3 &&
         GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset, 1)) == GCI_RedBand;
}

struct Candidate {
  std::vector<std::string> names;  ///< Any of them chooses it. The first is the one to show.
  bool usable = true;
  bool fits = true;
};

Candidate named(const char* name) { return {.names = {std::string(name)}}; }

/// Goes from the path down to one band, and uses up the user's choice on the way.
class Chooser {
 public:
  Chooser(const std::string& name, const Input& input, RasterUse use, Findings& findings)
      : name_(name), wanted_(input.layer), label_(input.path), use_(use), findings_(findings) {}

  ChosenBand choose(const std::string& path) {
    const std::string file = choose_file(path);
    check_raster_file(file, label_);
    Dataset dataset = open(file);
    if (GDALGetRasterCount(dataset.get()) == 0) dataset = open(choose_variable(dataset));
    if (const char* table = GDALGetMetadataItem(dataset.get(), "IDENTIFIER", nullptr)) take({named(table)});
    GDALRasterBandH band = choose_band(dataset.get());
    if (!wanted_.empty())
      fail(fmt::format("it holds nothing called '{}'. Leave out --layer {}.", wanted_, name_));
    return {dataset, band, file, label_};
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw Error(label_ + ": " + cause); }

  Dataset open(const std::string& path) const {
    Dataset dataset = try_to_open(path);
    if (!dataset) fail("it cannot be read as a raster. " + GdalScope::last_error());
    return dataset;
  }

  /// The candidate with whose name the user's choice begins.
  std::optional<std::size_t> take(const std::vector<Candidate>& candidates) {
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      for (const std::string& name : candidates[i].names) {
        if (name.empty() || !lower(wanted_ + ":").starts_with(lower(name + ":"))) continue;
        wanted_.erase(0, name.size() + 1);
        return i;
      }
    }
    return std::nullopt;
  }

  std::size_t pick(const std::vector<Candidate>& candidates, std::string_view kind) {
    if (candidates.empty()) fail(fmt::format("it holds no {}.", kind));
    std::optional<std::size_t> chosen = take(candidates);
    if (candidates.size() == 1) return 0;
    if (!chosen && wanted_.empty()) chosen = only_one_that_fits(candidates, kind);
    if (!chosen) fail(list_of(candidates, kind));
    label_ += fmt::format(" ({})", candidates[*chosen].names[0]);
    chosen_ += candidates[*chosen].names[0] + ":";
    return *chosen;
  }

  std::optional<std::size_t> only_one_that_fits(const std::vector<Candidate>& candidates,
                                                std::string_view kind) {
    if (std::ranges::count_if(candidates, &Candidate::usable) == 1)
      return std::ranges::find_if(candidates, &Candidate::usable) - candidates.begin();
    const auto fits = [](const Candidate& candidate) { return candidate.usable && candidate.fits; };
    if (use_ != RasterUse::Classes || std::ranges::count_if(candidates, fits) != 1) return std::nullopt;
    const auto found = std::ranges::find_if(candidates, fits);
    findings_.add(
        {.input = name_,
         .code = "layer_assumed",
         .action = Action::Assumed,
         .message = fmt::format("Of the {} of {}, only '{}' holds whole numbers, so it is taken for the "
                                "classes. Choose with --layer {}=NAME.",
                                kind, label_, found->names[0], name_)});
    return found - candidates.begin();
  }

  std::string list_of(const std::vector<Candidate>& candidates, std::string_view kind) const {
    constexpr std::size_t most_shown = 30;
    std::vector<std::string> names;
    for (const Candidate& candidate : candidates) {
      if (names.size() < most_shown) names.push_back(candidate.names[0]);
    }
    return fmt::format("{}it holds {} {}: {}{}. Choose with --layer {}={}NAME.",
                       wanted_.empty() ? "" : fmt::format("there is no '{}'; ", wanted_), candidates.size(),
                       kind, join(names, ", "), candidates.size() > most_shown ? " and more" : "", name_,
                       chosen_);
  }

  std::string choose_file(const std::string& path) {
    const std::vector<RasterFile> files = raster_files(path);
    if (files.empty()) {
      VSIStatBufL status;
      if (VSIStatL(path.c_str(), &status) != 0) fail("there is no such file or folder.");
      if (const auto member = vrt_within(path)) fail(describe_passed_over(*member));
      return path;
    }
    std::vector<Candidate> candidates;
    candidates.reserve(files.size());
    for (const RasterFile& file : files) {
      const char* member = file.member.c_str();
      candidates.push_back({.names = {file.member, CPLGetFilename(member), CPLGetBasename(member)}});
    }
    return files[pick(candidates, "rasters")].path;
  }

  std::string choose_variable(const Dataset& dataset) {
    CSLConstList metadata = GDALGetMetadata(dataset.get(), "SUBDATASETS");
    std::vector<std::string> paths;
    std::vector<Candidate> candidates;
    while (const char* path =
               CSLFetchNameValue(metadata, fmt::format("SUBDATASET_{}_NAME", paths.size() + 1).c_str())) {
      const std::string& full = paths.emplace_back(path);
      Candidate candidate{
          .names = {full.substr(full.rfind(':') + 1), full.substr(full.find_last_of(":/") + 1)}};
      if (wanted_.empty()) {
        const Dataset variable = try_to_open(full);
        candidate.usable = is_placed(variable);
        candidate.fits = candidate.usable && could_be_classes(GDALGetRasterBand(variable.get(), 1));
      }
      candidates.push_back(std::move(candidate));
    }
    return paths[pick(candidates, "variables")];
  }

  GDALRasterBandH choose_band(GDALDatasetH dataset) {
    if (use_ == RasterUse::Picture) return GDALGetRasterBand(dataset, 1);
    if (wanted_.empty() && is_picture(dataset)) {
      fail(fmt::format(
          "it is a colour picture (red, green and blue bands), and colours are no {}. Use a raster "
          "with one value in each cell; if a band does hold such values, choose it with "
          "--layer {}={}1.{}",
          use_ == RasterUse::Classes ? "classes" : "measurements", name_, chosen_,
          use_ == RasterUse::Classes ? " The job climate-map turns a picture into classes." : ""));
    }
    std::vector<Candidate> candidates;
    for (int number = 1; number <= GDALGetRasterCount(dataset); ++number) {
      GDALRasterBandH band = GDALGetRasterBand(dataset, number);
      const char* variable = GDALGetMetadataItem(band, "NETCDF_VARNAME", nullptr);
      if (number == 1 && variable) take({named(variable)});
      Candidate candidate{.names = {std::to_string(number), GDALGetDescription(band)},
                          .usable = GDALGetRasterColorInterpretation(band) != GCI_AlphaBand,
                          .fits = could_be_classes(band)};
      if (!candidate.names[1].empty()) std::swap(candidate.names[0], candidate.names[1]);
      candidates.push_back(std::move(candidate));
    }
    return GDALGetRasterBand(dataset, static_cast<int>(pick(candidates, "bands")) + 1);
  }

  const std::string& name_;
  std::string wanted_;
  std::string chosen_;
  std::string label_;
  RasterUse use_;
  Findings& findings_;
};

}  // namespace

ChosenBand choose_band(const std::string& name, const Input& input, RasterUse use, Findings& findings) {
  return Chooser(name, input, use, findings).choose(input.path);
}

}  // namespace railrisk
