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
#include "railrisk/io/source/osm.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/io/source/vrt.h"

namespace railrisk {

namespace {

/// QGIS and GDAL save the CRS of a text table in a .prj file.
Crs crs_beside(const std::string& path) {
  const auto prj = sidecar(path, "prj");
  OGRSpatialReference reference;
  if (!prj || reference.importFromWkt(read_text_file(*prj).c_str()) != OGRERR_NONE) return {};
  return crs_of(&reference);
}

VectorLayer read_text_table(const std::string& path, const ReadContext& context) {
  VectorLayer table =
      read_delimited(read_file(path, limits::table_bytes, context.label, context.feedback), context);
  table.crs = crs_beside(path);
  return table;
}

VectorLayer read_choice(const LayerChoice& choice, const ReadContext& context) {
  const std::string& path = choice.file.path;
  if (choice.format != Format::Text) verify_if_zipped(path, context);
  switch (choice.format) {
    case Format::Text:
      return read_text_table(path, context);
    case Format::Sheet:
      return read_sheet(*choice.layer, path, context);
    case Format::Osm:
      return read_osm(path, choice.layer_name, context);
    case Format::Shapefile:
      return read_shapefile(*choice.layer, path, context);
    case Format::Gdal:
      break;
  }
  verify_source_file(path, context);
  for (const std::string& source : vrt_sources(path, context.label)) {
    ReadContext of_source = context;
    of_source.label += fmt::format(" ({})", guess_utf8(source));
    verify_source_file(source, of_source);
  }
  const bool recode = !context.encoding.empty() && !choice.layer->TestCapability(OLCStringsAsUTF8);
  return read_ogr_layer(*choice.layer, context, recode ? Recoder::chosen(context.encoding) : nullptr);
}

class FileSource : public VectorSource {
 public:
  explicit FileSource(Input input) : input_(std::move(input)) {}

  VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) override {
    feedback.throw_if_cancelled();
    const ReadScope scope;
    ReadContext context{spec.name, guess_utf8(input_.path), input_.encoding, findings, feedback};
    const LayerChoice choice = choose_layer(input_, spec, context);
    if (choice.one_of_several) context.label += fmt::format(" ({})", choice.name);
    VectorLayer layer = read_choice(choice, context);
    if (layer.geometry.empty()) take_wkt_geometry(layer, context);
    return layer;
  }

 private:
  Input input_;
};

}  // namespace

std::string layers_in_words(const Input& input, Feedback& feedback) {
  const ReadScope scope;
  Findings ignored;
  return list_layers(input, {"", guess_utf8(input.path), input.encoding, ignored, feedback});
}

std::unique_ptr<VectorSource> file_source(const Input& input) { return std::make_unique<FileSource>(input); }

}  // namespace railrisk
