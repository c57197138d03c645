#pragma once

// The open project, as the page Set up needs it.

#include <QIcon>
#include <QString>
#include <map>
#include <vector>

#include "railrisk/io/input.h"

namespace railrisk {

/// A layer of the project that could be an input.
struct ProjectLayer {
  QString id;
  QString name;
  QString file;  ///< Its name, without the folder.
  QIcon icon;
  bool raster = false;
  Shape shape = Shape::None;
  std::vector<std::string> columns;
};

/// In the order of the Layers panel, without RailRisk's results.
std::vector<ProjectLayer> project_layers();

/// These throw Error. A preview may have only the first rows.
Input project_input(const QString& layer_id, bool selected_only);
Input project_input_preview(const QString& layer_id);

/// Adds the made-up corridor in a group of its own, unless it is there. Returns the layers' ids by input.
std::map<std::string, QString> add_sample_layers(const QString& folder);

/// Text that is saved with the project.
QString project_entry(const QString& key);
void set_project_entry(const QString& key, const QString& value);
/// A path as the project stores it, which may be relative to it, and back.
QString path_for_project(const QString& path);
QString path_from_project(const QString& stored);

/// Makes a typed path absolute: from the project's folder, or else the home folder.
QString path_beside_project(const QString& typed);

/// In a folder that QGIS removes when it quits.
QString temporary_path(const QString& name);
bool is_temporary(const QString& path);

}  // namespace railrisk
