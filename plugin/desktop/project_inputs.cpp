#include "railrisk/plugin/desktop/project_inputs.h"

#include <qgsiconutils.h>
#include <qgslayertree.h>
#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QFileInfo>
#include <array>

#include "railrisk/plugin/compat.h"
#include "railrisk/plugin/layers/layer_file.h"
#include "railrisk/plugin/layers/layer_input.h"
#include "railrisk/plugin/layers/result_layers.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {

namespace {

constexpr const char* project_scope = "railrisk";
constexpr long long preview_rows = 2000;

Shape shape_of_layer(const QgsVectorLayer& layer) {
  if (layer.geometryType() == compat::point_geometry) return Shape::Points;
  if (layer.geometryType() == compat::line_geometry) return Shape::Lines;
  return layer.geometryType() == compat::polygon_geometry ? Shape::Polygons : Shape::None;
}

QgsMapLayer& layer_with_id(const QString& id) {
  QgsMapLayer* layer = QgsProject::instance()->mapLayer(id);
  if (!layer) throw Error(Text::tr("A chosen layer is no longer in the project.").toStdString());
  return *layer;
}

QgsMapLayer* layer_showing(const QString& path) {
  for (QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
    if (same_file(file_behind(*layer).path, path)) return layer;
  }
  return nullptr;
}

std::unique_ptr<QgsMapLayer> open_sample(const QString& path, const QString& title) {
  std::unique_ptr<QgsMapLayer> layer;
  if (path.endsWith(".tif")) {
    layer = std::make_unique<QgsRasterLayer>(path, title);
  } else {
    layer = std::make_unique<QgsVectorLayer>(path, title);
  }
  if (!layer->isValid()) throw Error(Text::tr("QGIS cannot open %1.").arg(path).toStdString());
  return layer;
}

}  // namespace

std::vector<ProjectLayer> project_layers() {
  std::vector<ProjectLayer> found;
  for (const QgsLayerTreeLayer* node : QgsProject::instance()->layerTreeRoot()->findLayers()) {
    const QgsMapLayer* layer = node->layer();
    if (!layer || is_result_node(*node)) continue;
    const auto* vector = qobject_cast<const QgsVectorLayer*>(layer);
    if (!vector && layer->providerType() != "gdal") continue;
    ProjectLayer& entry = found.emplace_back(ProjectLayer{layer->id(), layer->name(),
                                                          QFileInfo(file_behind(*layer).path).fileName(),
                                                          QgsIconUtils::iconForLayer(layer), !vector});
    if (!vector) continue;
    entry.shape = shape_of_layer(*vector);
    for (const QString& name : vector->fields().names()) entry.columns.push_back(name.toStdString());
  }
  return found;
}

Input project_input(const QString& layer_id, bool selected_only) {
  return layer_input(layer_with_id(layer_id), {.selected_only = selected_only});
}

Input project_input_preview(const QString& layer_id) {
  Input whole = layer_input(layer_with_id(layer_id));
  return whole.source ? layer_input(layer_with_id(layer_id), {.limit = preview_rows}) : whole;
}

std::map<std::string, QString> add_sample_layers(const QString& folder) {
  struct Sample {
    const char* input;
    const char* file;
    QString title;
  };
  const std::array<Sample, 5> samples{{{"crossings", "crossings.shp", Text::tr("Sample crossings")},
                                       {"tracks", "tracks.shp", Text::tr("Sample tracks")},
                                       {"regions", "states.shp", Text::tr("Sample states")},
                                       {"dem", "dem.tif", Text::tr("Sample elevation")},
                                       {"climate", "climate.tif", Text::tr("Sample climate")}}};
  QgsProject& project = *QgsProject::instance();
  QgsLayerTreeGroup* group = nullptr;
  std::map<std::string, QString> ids;
  for (const Sample& sample : samples) {
    const QString path = folder + '/' + sample.file;
    QgsMapLayer* layer = layer_showing(path);
    if (!layer) {
      const bool first_layer = project.count() == 0;
      layer = project.addMapLayer(open_sample(path, sample.title).release(), false);
      if (first_layer) project.setCrs(layer->crs());
      if (!group) group = project.layerTreeRoot()->insertGroup(0, Text::tr("Sample inputs (made up)"));
      QgsLayerTreeLayer* node = group->addLayer(layer);
      node->setExpanded(false);
      // The climate makes a background. The results show the rest, in their own colours.
      const bool background = std::string_view(sample.input) == "climate";
      node->setItemVisibilityChecked(background);
      if (background) layer->setOpacity(0.35);
    }
    ids[sample.input] = layer->id();
  }
  if (group) group->setExpanded(false);
  return ids;
}

QString project_entry(const QString& key) { return QgsProject::instance()->readEntry(project_scope, key); }

void set_project_entry(const QString& key, const QString& value) {
  QgsProject::instance()->writeEntry(project_scope, key, value);
}

QString path_for_project(const QString& path) { return QgsProject::instance()->writePath(path); }

QString path_from_project(const QString& stored) { return QgsProject::instance()->readPath(stored); }

QString path_beside_project(const QString& typed) {
  const QString home = QgsProject::instance()->homePath();
  if (typed.startsWith("~/")) return QDir::home().filePath(typed.mid(2));
  return QDir(home.isEmpty() ? QDir::homePath() : home).absoluteFilePath(typed);
}

QString temporary_path(const QString& name) {
  QString path = QgsProcessingUtils::tempFolder() + '/' + name;
  QDir().mkpath(QFileInfo(path).path());
  return path;
}

bool is_temporary(const QString& path) {
  return path.startsWith(QFileInfo(QgsProcessingUtils::tempFolder()).canonicalFilePath() + '/');
}

}  // namespace railrisk
