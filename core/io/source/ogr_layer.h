#pragma once

#include <memory>
#include <string>

#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/read_context.h"

class OGRFeature;
class OGRLayer;

namespace railrisk {

/// Gathers the features of a GDAL layer.
class FeatureCollector {
 public:
  /// `recoder` is for a layer whose text GDAL passes on as raw bytes; it may be null.
  FeatureCollector(OGRLayer& layer, const ReadContext& context, std::unique_ptr<Recoder> recoder = nullptr);

  void add(const OGRFeature& feature);
  VectorLayer finish();

 private:
  Cell cell(const OGRFeature& feature, int field);
  Geometry geometry(const OGRFeature& feature) const;
  /// Valid until the next call.
  std::string_view as_utf8(std::string_view bytes);

  const ReadContext& context_;
  std::unique_ptr<Recoder> recoder_;
  VectorLayer result_;
  int field_count_ = 0;  ///< A column after these holds the feature number.
  bool has_geometry_ = false;
  bool north_first_ = false;
  bool encoding_guessed_ = false;
  std::size_t vertices_ = 0;
  std::string formatted_;
  std::string recoded_;
};

/// All of a layer. Throws Error if GDAL fails at any feature.
VectorLayer read_ogr_layer(OGRLayer& layer, const ReadContext& context,
                           std::unique_ptr<Recoder> recoder = nullptr);

}  // namespace railrisk
