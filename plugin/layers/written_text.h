#pragma once

#include <qgsfeature.h>
#include <qgsfields.h>

#include <QHash>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// The cells of a delimited-text layer as the file has them. QGIS guesses types, and so turns "01" into 1.
struct WrittenText {
  QgsFields fields;
  QHash<QgsFeatureId, QgsAttributes> rows;  ///< By line, with the lines that QGIS left out of the layer.
};

/// Reads the layer's source again, with the user's delimiter and encoding, but with no types or geometry.
WrittenText read_written_text(const QString& layer_source, Feedback& feedback);

/// The commonest delimiter in the first line of a text table; 0 for any other file.
char delimiter_of(const QString& path);

}  // namespace railrisk
