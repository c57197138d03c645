#pragma once

// Turns QGIS layers into a job's inputs, and results files into groups of styled layers (result_layers.h).
// Guarantees: a vector layer is read as the user sees it, with its filter, unsaved edits and CRS. The input
// can be read on any thread, even after the layer is removed.
// Does not handle: matching columns to fields (core/io/fields), or any widget.

#include "railrisk/io/input.h"
#include "railrisk/plugin/layers/layer_source.h"

class QgsMapLayer;

namespace railrisk {

/// A job's input for a vector or raster layer. Call it on the layer's thread. Throws Error.
///
/// A file that QGIS shows unchanged is handed over as a file, which
/// the core reads better: it finds damage, encodings, coordinate columns and the right part of an extract.
Input layer_input(QgsMapLayer& layer, const FeatureChoice& choice = {});

/// The CRS that the layer has in QGIS, which the user may have set by hand.
Crs crs_of(const QgsMapLayer& layer);

}  // namespace railrisk
