#pragma once

// Reads the railways of an OpenStreetMap file: PBF, XML, or Overpass's JSON.
// Guarantees: nodes and ways may come in any order and more than once. What an editor has deleted is left
// out, and a way with missing nodes is reported. A download that the server gave up on is refused.
// Does not handle: relations, areas, history, or what a tag means.

#include <string>

#include "railrisk/io/source/osm_elements.h"

namespace railrisk {

/// Starts at the beginning of a file. Each layer is read in two passes, so that only the railways are held.
using OpenBlocks = std::function<NextBlock()>;

/// Tells by the first bytes, whatever the name.
bool is_osm_file(const std::string& path);

/// The "lines" or "points" that have a `railway` tag, with the columns `osm_id`, `railway` and `other_tags`.
/// A level crossing also has the names of the ways through it: `way_name`, `way_operator` and `highway_name`.
/// Throws Error or Cancelled.
VectorLayer read_osm(const std::string& path, const std::string& layer, const ReadContext& context);
VectorLayer read_osm(const OpenBlocks& open, const std::string& layer, const ReadContext& context);

/// For a layer that QGIS has read through GDAL: if `path` is OpenStreetMap XML, removes the features that an
/// editor has deleted, and throws Error if the file is incomplete or GDAL cannot have seen all of it.
void check_against_osm_file(VectorLayer& layer, const std::string& path, const ReadContext& context);

}  // namespace railrisk
