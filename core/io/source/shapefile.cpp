#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <array>

#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/ogr_layer.h"

namespace railrisk {

namespace {

/// The number of records of a dBASE file; unknown if the file is too short to hold them.
std::optional<std::uint64_t> whole_records(const std::string& dbf) {
  std::array<unsigned char, 12> header{};
  VSILFILE* file = VSIFOpenL(dbf.c_str(), "rb");
  if (file == nullptr) return std::nullopt;
  const bool has_header = VSIFReadL(header.data(), header.size(), 1, file) == 1;
  static_cast<void>(VSIFCloseL(file));
  VSIStatBufL status;
  if (!has_header || VSIStatL(dbf.c_str(), &status) != 0) return std::nullopt;

  const auto two_bytes = [&](std::size_t at) { return header[at] + std::uint64_t{256} * header[at + 1]; };
  const std::uint64_t records = two_bytes(4) + 65536 * two_bytes(6);
  const std::uint64_t size = two_bytes(8) + records * two_bytes(10);
  return size <= static_cast<std::uint64_t>(status.st_size) ? std::optional(records) : std::nullopt;
}

/// Null where the text is UTF-8 or must be guessed.
std::unique_ptr<Recoder> declared_recoder(OGRLayer& layer) {
  const auto item = [&layer](const char* key) {
    const char* value = layer.GetMetadataItem(key, "SHAPEFILE");
    return std::string(value ? value : "");
  };
  std::string encoding = item("ENCODING_FROM_CPG");
  // Language driver 87 means "the code page of the machine", and is written over UTF-8 too.
  if (encoding.empty() && item("LDID_VALUE") != "87") encoding = item("ENCODING_FROM_LDID");
  return encoding == "UTF-8" ? nullptr : Recoder::from(encoding);
}

}  // namespace

// GDAL passes over each of these faults in silence, and delivers features without their attributes.
void check_shapefile(OGRLayer& layer, const std::string& path, const ReadContext& context) {
  const auto dbf = sidecar(path, "dbf");
  if (!dbf) return;
  verify_if_zipped(*dbf, context);
  const auto records = whole_records(*dbf);
  if (!records) context.fail("its .dbf file is damaged or cut short.");
  if (const GIntBig shapes = layer.GetFeatureCount(); static_cast<std::uint64_t>(shapes) != *records) {
    context.fail(fmt::format(
        "it has {} shapes but its .dbf file has {} rows, so they do not belong together.", shapes, *records));
  }
}

VectorLayer read_shapefile(OGRLayer& layer, const std::string& path, const ReadContext& context) {
  check_shapefile(layer, path, context);
  if (!sidecar(path, "dbf")) {
    const std::string message = context.label + " has no .dbf file beside it, so it has no attributes.";
    context.feedback.warn(message);
    context.report("missing_attributes", Action::Assumed, message);
  }
  return read_ogr_layer(
      layer, context, context.encoding.empty() ? declared_recoder(layer) : Recoder::chosen(context.encoding));
}

}  // namespace railrisk
