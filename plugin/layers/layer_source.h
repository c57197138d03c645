#pragma once

#include <QString>
#include <memory>

#include "railrisk/io/vector_source.h"

class QgsVectorLayer;

namespace railrisk {

/// Which of a layer's features to read, beyond the layer's own filter.
struct FeatureChoice {
  bool selected_only = false;
  long long limit = -1;  ///< No limit if negative.
  QString expression;

  bool everything() const { return !selected_only && limit < 0 && expression.isEmpty(); }
};

/// A snapshot of the layer as the user sees it: filter, unsaved edits, joined and virtual fields, and CRS.
/// Make it on the layer's thread. It can be read on any thread, even after the layer is gone. Throws Error.
std::shared_ptr<VectorSource> layer_source(QgsVectorLayer& layer, const FeatureChoice& choice = {});

}  // namespace railrisk
