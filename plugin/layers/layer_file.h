#pragma once

#include <QString>
#include <QVariantMap>

class QgsMapLayer;

namespace railrisk {

/// The file behind a layer.
struct LayerFile {
  QString path;       ///< Empty for a scratch layer, a database or a service.
  QString layer;      ///< The name inside the file, if the layer's source gives one.
  QVariantMap parts;  ///< Every part of the source, as its provider names them.

  /// The file's path within the archive `path`; else empty.
  QString member() const;
  /// The name by which GDAL opens the file.
  QString gdal_name() const;
};

LayerFile file_behind(const QgsMapLayer& layer);

/// Whether both paths lead to one existing file.
bool same_file(const QString& a, const QString& b);

}  // namespace railrisk
