#pragma once

#include <memory>
#include <string>

#include "railrisk/io/input.h"
#include "railrisk/io/source/data_files.h"

class GDALDataset;
class OGRLayer;

namespace railrisk {

enum class Format { Gdal, Shapefile, Osm, Sheet, Text };

/// A layer, sheet or table that an input's path holds.
struct LayerChoice {
  DataFile file;
  Format format = Format::Gdal;
  std::string layer_name;
  std::string name;                      ///< What `--layer` calls it.
  std::shared_ptr<GDALDataset> dataset;  ///< Null for Osm and Text.
  OGRLayer* layer = nullptr;
  bool one_of_several = false;
};

/// "'lines' (lines), 'points' (points)". Call it in a ReadScope.
std::string list_layers(const Input& input, const ReadContext& context);

/// The layer that the user named, else the only one that fits the input.
/// Throws Error, listing the layers, if there is no such one. Call it in a ReadScope.
LayerChoice choose_layer(const Input& input, const InputSpec& spec, const ReadContext& context);

}  // namespace railrisk
