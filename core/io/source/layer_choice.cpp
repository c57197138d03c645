#include "railrisk/io/source/layer_choice.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/ogr_geometry.h"
#include "railrisk/io/source/osm.h"

namespace railrisk {

namespace {

using Choices = std::vector<LayerChoice>;

Format format_of(const std::string& driver) {
  if (driver == "ESRI Shapefile") return Format::Shapefile;
  return driver == "XLSX" || driver == "XLS" || driver == "ODS" ? Format::Sheet : Format::Gdal;
}

Choices layers_of(const DataFile& file, const ReadContext& whole) {
  if (is_osm_file(file.path)) return {{file, Format::Osm, "lines"}, {file, Format::Osm, "points"}};
  if (is_text_table(file.path)) return {{file, Format::Text, CPLGetBasename(file.path.c_str())}};
  ReadContext context = whole;
  if (!file.member.empty()) context.label += fmt::format(" ({})", file.member);
  const std::shared_ptr<GDALDataset> dataset = open_vectors(file.path, context);
  Choices choices;
  for (OGRLayer* layer : dataset->GetLayers()) {
    const std::string name = guess_utf8(layer->GetName());
    if (name == "layer_styles" || name == "qgis_projects") continue;
    choices.push_back({file, format_of(dataset->GetDriverName()), name, "", dataset, layer});
  }
  return choices;
}

Choices all_layers(const Input& input, const ReadContext& context) {
  std::vector<DataFile> files = data_files(input.path, context);
  // The other files need not be opened, or even be whole.
  const auto is_named = [&input](const DataFile& file) {
    return !file.member.empty() && (input.layer == file.member || input.layer.starts_with(file.member + ':'));
  };
  if (const auto named = std::ranges::find_if(files, is_named); named != files.end()) files = {*named};

  Choices all;
  for (const DataFile& file : files) {
    Choices layers = layers_of(file, context);
    for (LayerChoice& choice : layers) {
      choice.name = guess_utf8(file.member);
      if (file.member.empty() || layers.size() > 1)
        choice.name += (file.member.empty() ? "" : ":") + choice.layer_name;
      all.push_back(std::move(choice));
    }
  }
  if (all.empty()) context.fail("it holds no vector layer or table.");
  for (LayerChoice& choice : all) choice.one_of_several = all.size() > 1 || !choice.file.member.empty();
  return all;
}

/// From the layer's type, or from its first features where the format has no types.
std::set<Shape> shapes_of(const LayerChoice& choice) {
  if (choice.format == Format::Osm) return {choice.layer_name == "lines" ? Shape::Lines : Shape::Points};
  const OGRwkbGeometryType type = choice.layer ? wkbFlatten(choice.layer->GetGeomType()) : wkbNone;
  if (type == wkbNone) return {Shape::None};
  if (type == wkbPoint || type == wkbMultiPoint) return {Shape::Points};
  if (OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve)) return {Shape::Lines};
  if (OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface)) return {Shape::Polygons};

  std::set<Shape> shapes;
  choice.layer->ResetReading();
  for (int i = 0; i < 1000; ++i) {
    const OGRFeatureUniquePtr feature(choice.layer->GetNextFeature());
    if (!feature) break;
    const Geometry parts = feature->GetGeometryRef() ? flatten(*feature->GetGeometryRef()) : Geometry{};
    if (!parts.points.empty()) shapes.insert(Shape::Points);
    if (!parts.lines.empty()) shapes.insert(Shape::Lines);
    if (!parts.polygons.empty()) shapes.insert(Shape::Polygons);
  }
  return shapes.empty() ? std::set{Shape::None} : shapes;
}

bool is_empty(const LayerChoice& choice) {
  if (choice.layer == nullptr) return false;
  choice.layer->ResetReading();
  return !OGRFeatureUniquePtr(choice.layer->GetNextFeature());
}

/// From worst to best.
enum class Fit { No, Empty, Notes, Table, Yes, Named };

Fit fit_of(const LayerChoice& choice, const InputSpec& spec) {
  const Shape wanted = spec.kind == InputKind::Lines    ? Shape::Lines
                       : spec.kind == InputKind::Points ? Shape::Points
                                                        : Shape::Polygons;
  const std::set<Shape> shapes = shapes_of(choice);
  const bool has_shape = spec.kind == InputKind::Table || shapes.contains(wanted);
  // A table may have coordinates or WKT in its columns.
  if (!has_shape && !shapes.contains(Shape::None)) return Fit::No;
  if (equal_ignoring_case(choice.layer_name, spec.name)) return Fit::Named;
  if (is_empty(choice)) return Fit::Empty;
  if (extension_of(choice.file.path) == "txt") return Fit::Notes;
  return has_shape ? Fit::Yes : Fit::Table;
}

std::string listing(const Choices& choices) {
  constexpr std::array<std::string_view, 4> words{"table", "points", "lines", "polygons"};
  constexpr std::size_t most = 40;
  std::vector<std::string> items;
  for (std::size_t i = 0; i < std::min(most, choices.size()); ++i) {
    std::vector<std::string> shapes;
    for (const Shape shape : shapes_of(choices[i]))
      shapes.emplace_back(words[static_cast<std::size_t>(shape)]);
    items.push_back(fmt::format("'{}' ({})", choices[i].name, join(shapes, " and ")));
  }
  if (choices.size() > most) items.push_back(fmt::format("and {} more", choices.size() - most));
  return join(items, ", ");
}

/// Portals zip one data set in several formats. If that is what these are, the copy that loses least.
const LayerChoice* best_copy(const Choices& choices) {
  std::set<std::string> formats;
  for (const LayerChoice& choice : choices) {
    const auto stem = [](const LayerChoice& c) { return lower(CPLGetBasename(c.file.path.c_str())); };
    if (choice.layer == nullptr || stem(choice) != stem(choices[0]) ||
        !formats.insert(extension_of(choice.file.path)).second ||
        choice.layer->GetFeatureCount() != choices[0].layer->GetFeatureCount()) {
      return nullptr;
    }
  }
  static constexpr std::array<std::string_view, 6> preferred{"gpkg", "gdb", "fgb", "shp", "geojson", "gml"};
  return &*std::ranges::min_element(choices, {}, [](const LayerChoice& choice) {
    return std::ranges::find(preferred, extension_of(choice.file.path)) - preferred.begin();
  });
}

Choices named_layers(const Choices& all, const std::string& name, const ReadContext& context) {
  Choices named;
  std::vector<std::string> names;
  for (const LayerChoice& choice : all) {
    if (choice.name == name) return {choice};
    const std::array<std::string, 5> aliases{choice.name, choice.layer_name, choice.file.member,
                                             choice.file.member + ':' + choice.layer_name,
                                             CPLGetFilename(choice.file.member.c_str())};
    const auto matches = [&name](const std::string& alias) { return equal_ignoring_case(alias, name); };
    if (std::ranges::any_of(aliases, matches)) named.push_back(choice);
    names.push_back(choice.name);
  }
  if (named.empty()) {
    context.fail(
        fmt::format("it has no layer '{}', only {}.{}", name, listing(all), suggestion(name, names)));
  }
  return named;
}

}  // namespace

std::string list_layers(const Input& input, const ReadContext& context) {
  return listing(all_layers({.path = input.path}, context));
}

LayerChoice choose_layer(const Input& input, const InputSpec& spec, const ReadContext& context) {
  Choices all = all_layers(input, context);
  if (!input.layer.empty()) all = named_layers(all, input.layer, context);
  if (all.size() == 1) return all.front();

  // A sheet is parsed when it is first looked at, and reports damage only then.
  const ReadScope scope;
  Choices best;
  Fit best_fit = Fit::Empty;
  for (const LayerChoice& choice : all) {
    context.feedback.throw_if_cancelled();
    const Fit fit = fit_of(choice, spec);
    if (fit > best_fit) best.clear();
    if (fit >= best_fit) best.push_back(choice);
    best_fit = std::max(best_fit, fit);
  }
  scope.check(context);
  if (best.empty()) {
    context.fail(fmt::format("none of its layers can be the {}. It has {}.", spec.name, listing(all)));
  }
  if (best.size() == 1) return best.front();
  if (const LayerChoice* copy = best_copy(best)) return *copy;
  context.fail(fmt::format("several layers could be the {}: {}. Choose one with --layer {}=NAME.", spec.name,
                           listing(best), spec.name));
}

}  // namespace railrisk
