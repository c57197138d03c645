#include "railrisk/io/source/file_source.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include "railrisk/io/limits.h"
#include "railrisk/io/source/delimited.h"
#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/layer_choice.h"
#include "railrisk/io/source/ogr_geometry.h"
#include "railrisk/io/source/ogr_layer.h"
#include "railrisk/io/source/text_file.h"

namespace railrisk {

namespace {

/// QGIS and GDAL save the CRS of a text table in a .prj file.
Crs crs_beside(const std::string& path) {
  const auto prj = sidecar(path, "prj");
  OGRSpatialReference reference;
  if (!prj || reference.importFromWkt(read_text_file(*prj).c_str()) != OGRERR_NONE) return {};
  return crs_of(&reference);
}

VectorLayer read_text_table(const std::string& path, const Reading& reading) {
  VectorLayer table =
      read_delimited(read_file(path, limits::table_bytes, reading.label, reading.feedback), reading);
  table.crs = crs_beside(path);
  return table;
}

VectorLayer read_choice(const LayerChoice& choice, const Reading& reading) {
  const std::string& path = choice.file.path;
  if (choice.format != Format::Text) verify_if_zipped(path, reading);
  switch (choice.format) {
    case Format::Text:
      return read_text_table(path, reading);
    case Format::Sheet:
      return read_sheet(*choice.layer, path, reading);
    case Format::Osm:
      return read_osm(path, choice.layer_name, reading);
    case Format::Shapefile:
      return read_shapefile(*choice.layer, path, reading);
    case Format::Gdal:
      break;
  }
  const bool recode = !reading.encoding.empty() && !choice.layer->TestCapability(OLCStringsAsUTF8);
  return read_ogr_layer(*choice.layer, reading, recode ? Recoder::chosen(reading.encoding) : nullptr);
}

class FileSource : public VectorSource {
 public:
  explicit FileSource(Input input) : input_(std::move(input)) {}

  VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) override {
    feedback.throw_if_cancelled();
    const ReadScope scope;
    Reading reading{spec.name, guess_utf8(input_.path), input_.encoding, findings, feedback};
    const LayerChoice choice = choose_layer(input_, spec, reading);
    if (choice.one_of_several) reading.label += fmt::format(" ({})", choice.name);
    VectorLayer layer = read_choice(choice, reading);
    if (layer.geometry.empty()) take_wkt_geometry(layer, reading);
    return layer;
  }

 private:
  Input input_;
};

}  // namespace

std::unique_ptr<VectorSource> file_source(const Input& input) { return std::make_unique<FileSource>(input); }

}  // namespace railrisk
