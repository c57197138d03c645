#include "railrisk/raster/class_names.h"

#include <fmt/format.h>
#include <ogr_api.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "railrisk/base/text.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/raster/raster_files.h"

namespace railrisk {

namespace {

/// Names in the file belong to stored values, and a Legend to scaled ones.
void add_name(Legend& legend, const RasterBand& band, double stored, std::string_view name) {
  const double value = band.scaled(stored);
  if (!trim(name).empty() && std::abs(value) < 2e9 && std::abs(value - std::round(value)) < 1e-6)
    legend.emplace(static_cast<int>(std::round(value)), guess_utf8(trim(name)));
}

Legend from_categories(const RasterBand& band) {
  Legend legend;
  CSLConstList names = GDALGetRasterCategoryNames(band.source().band);
  for (int value = 0; names && names[value]; ++value) add_name(legend, band, value, names[value]);
  return legend;
}

/// The items CLASS_1 and so on, which unlike categories are stored within a GeoTIFF.
Legend from_class_items(const RasterBand& band) {
  Legend legend;
  for (int value = 0; value < 256; ++value) {
    const char* name =
        GDALGetMetadataItem(band.source().band, fmt::format("CLASS_{}", value).c_str(), nullptr);
    if (name) add_name(legend, band, value, name);
  }
  return legend;
}

/// The CF convention of NetCDF.
Legend from_flags(const RasterBand& band) {
  const auto words = [&](const char* key) {
    const char* text = GDALGetMetadataItem(band.source().band, key, nullptr);
    return CPLStringList(CSLTokenizeString2(text ? text : "", "{}, ", 0));
  };
  const CPLStringList values = words("flag_values");
  const CPLStringList names = words("flag_meanings");
  Legend legend;
  for (int i = 0; values.size() == names.size() && i < values.size(); ++i)
    add_name(legend, band, CPLAtof(values[i]), names[i]);
  return legend;
}

struct AttributeColumn {
  std::string heading;
  bool is_text = false;
  GDALRATFieldUsage usage = GFU_Generic;
  std::vector<std::string> cells;
};
using AttributeTable = std::vector<AttributeColumn>;

AttributeTable own_table(const RasterBand& band) {
  GDALRasterAttributeTableH source = GDALGetDefaultRAT(band.source().band);
  if (!source) return {};
  AttributeTable table;
  for (int i = 0; i < GDALRATGetColumnCount(source); ++i) {
    table.push_back({GDALRATGetNameOfCol(source, i), GDALRATGetTypeOfCol(source, i) == GFT_String,
                     GDALRATGetUsageOfCol(source, i)});
    for (int row = 0; row < GDALRATGetRowCount(source); ++row)
      table.back().cells.emplace_back(GDALRATGetValueAsString(source, row, i));
  }
  return table;
}

/// ArcGIS keeps the table in a file of its own.
AttributeTable table_beside(const RasterBand& band) {
  const std::string path = band.source().file + ".vat.dbf";
  const std::array<const char*, 2> only{"ESRI Shapefile", nullptr};
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, only.data()));
  OGRLayerH layer = dataset ? GDALDatasetGetLayer(dataset.get(), 0) : nullptr;
  if (!layer) return {};
  AttributeTable table;
  for (int i = 0; i < OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer)); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), i);
    table.push_back({OGR_Fld_GetNameRef(field), OGR_Fld_GetType(field) == OFTString});
  }
  using Feature = std::unique_ptr<void, decltype(&OGR_F_Destroy)>;
  while (const Feature feature{OGR_L_GetNextFeature(layer), OGR_F_Destroy}) {
    for (std::size_t i = 0; i < table.size(); ++i)
      table[i].cells.emplace_back(OGR_F_GetFieldAsString(feature.get(), static_cast<int>(i)));
  }
  return table;
}

const AttributeColumn* first_column(const AttributeTable& table,
                                    const std::function<bool(const AttributeColumn&)>& fits) {
  const auto found = std::ranges::find_if(table, fits);
  return found == table.end() ? nullptr : &*found;
}

const AttributeColumn* headed(const AttributeTable& table, std::string_view heading) {
  return first_column(table,
                      [&](const auto& column) { return equal_ignoring_case(column.heading, heading); });
}

const AttributeColumn* name_column(const AttributeTable& table) {
  const AttributeColumn* names = headed(table, "zone");
  if (!names) names = first_column(table, [](const auto& column) { return column.usage == GFU_Name; });
  if (!names) names = headed(table, "name");
  return names ? names : first_column(table, [](const auto& column) { return column.is_text; });
}

ClassNames from_table(const std::string& input, const RasterBand& band, const std::string& heading) {
  AttributeTable table = own_table(band);
  if (table.empty()) table = table_beside(band);
  const AttributeColumn* names = heading.empty() ? name_column(table) : headed(table, heading);
  if (!names && !heading.empty()) {
    std::vector<std::string> headings;
    for (const AttributeColumn& column : table) headings.push_back(column.heading);
    throw Error(fmt::format("{}: --field {}.zone={}: the raster has no attribute table with that column.{}",
                            band.label(), input, heading, suggestion(heading, headings)));
  }
  const AttributeColumn* values =
      first_column(table, [](const auto& column) { return column.usage == GFU_MinMax; });
  if (!values) values = headed(table, "value");
  // A table of ranges does not name single values.
  const bool ranges =
      first_column(table, [](const auto& column) { return column.usage == GFU_Min; }) != nullptr;
  if (!names || (!values && ranges)) return {};
  double first = 0;
  double step = 1;
  if (GDALRasterAttributeTableH own = GDALGetDefaultRAT(band.source().band))
    GDALRATGetLinearBinning(own, &first, &step);
  ClassNames result{.source = fmt::format("the column {} of its attribute table", names->heading)};
  for (std::size_t row = 0; row < names->cells.size(); ++row) {
    const double value =
        values ? CPLAtof(values->cells[row].c_str()) : first + step * static_cast<double>(row);
    add_name(result.legend, band, value, names->cells[row]);
  }
  return result;
}

ClassNames from_file_beside(const std::string& input, const RasterBand& band, Findings& findings) {
  for (const std::string& path : legends_beside(band.source().file)) {
    const std::string name = CPLGetFilename(path.c_str());
    VSIStatBufL status;
    if (VSIStatL(path.c_str(), &status) != 0) continue;
    try {
      ClassNames names = read_legend_file(path);
      if (name.starts_with("legend.")) {
        findings.add(
            {input, "legend_assumed", Action::Assumed,
             fmt::format("{} is taken for the legend of {}, because it lies beside it. Name the legend "
                         "with --legend.",
                         name, band.label())});
      }
      return names;
    } catch (const Error& error) {
      // A palette of colours alone is no fault.
      if (!name.ends_with(".clr")) findings.add({input, "unreadable_legend", Action::Noted, error.what()});
    }
  }
  return {};
}

}  // namespace

ClassNames read_legend_file(const std::string& path) {
  return {parse_legend(read_text_file(path), path), path};
}

ClassNames find_class_names(const std::string& input, const RasterBand& band, const std::string& column,
                            Findings& findings) {
  const GdalScope scope;
  if (!column.empty()) return from_table(input, band, column);
  ClassNames names{from_categories(band), "its categories"};
  if (names.legend.empty()) names = from_table(input, band, "");
  if (names.legend.empty()) names = {from_flags(band), "its flag meanings"};
  if (names.legend.empty()) names = {from_class_items(band), "its metadata"};
  if (names.legend.empty()) names = from_file_beside(input, band, findings);
  return names;
}

}  // namespace railrisk
