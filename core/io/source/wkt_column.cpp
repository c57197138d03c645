#include <fmt/format.h>
#include <ogr_geometry.h>

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/io/gdal_scope.h"
#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/ogr_geometry.h"

namespace railrisk {

namespace {

struct Wkt {
  Geometry geometry;
  std::string srid;  ///< From PostGIS's prefix "SRID=4326;".
};

std::optional<Wkt> parse_wkt(const Cell& cell) {
  std::string text = to_text(cell);
  Wkt result;
  if (const std::size_t end = text.find(';'); text.starts_with("SRID=") && end != std::string::npos) {
    result.srid = text.substr(5, end - 5);
    text.erase(0, end + 1);
  }
  std::ranges::replace(text, '\n', ' ');
  const char* rest = text.c_str();
  OGRGeometry* parsed = nullptr;
  OGRGeometryFactory::createFromWkt(&rest, nullptr, &parsed);
  const OGRGeometryUniquePtr geometry(parsed);
  if (!geometry || !trim(rest).empty()) return std::nullopt;
  result.geometry = flatten(*geometry);
  return result;
}

/// Judged by its first values, of which some may be broken.
bool holds_wkt(const Column& column) {
  if (column.type() != ColumnType::Text) return false;
  int tried = 0;
  for (std::size_t row = 0; row < column.size() && tried < 10; ++row) {
    if (is_null(column[row])) continue;
    if (parse_wkt(column[row])) return true;
    ++tried;
  }
  return false;
}

bool has_geometry_name(const Column& column) {
  constexpr std::array<std::string_view, 6> names{"wkt", "geometry", "geom", "the_geom", "wkt_geom", "shape"};
  return std::ranges::find(names, lower(column.name())) != names.end();
}

}  // namespace

void take_wkt_geometry(VectorLayer& table, const ReadContext& context) {
  const GdalScope scope;
  auto column = std::ranges::find_if(table.columns,
                                     [](const Column& c) { return has_geometry_name(c) && holds_wkt(c); });
  if (column == table.columns.end()) column = std::ranges::find_if(table.columns, holds_wkt);
  if (column == table.columns.end()) return;

  std::string srid;
  std::size_t vertices = 0;
  table.geometry.resize(table.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    context.feedback.throw_if_cancelled();
    const Cell cell = (*column)[row];
    if (is_null(cell)) continue;
    auto wkt = parse_wkt(cell);
    if (!wkt) {
      context.report(
          "unreadable_geometry", Action::Assumed,
          fmt::format("The value in '{}' is not WKT, or is cut short: {:.60}", column->name(), to_text(cell)),
          table.features[row]);
      continue;
    }
    if (srid.empty()) srid = wkt->srid;
    if (!wkt->srid.empty() && wkt->srid != srid) {
      context.fail(fmt::format("line {} has SRID {} and earlier lines have {}. One input needs one CRS.",
                               table.features[row], wkt->srid, srid));
    }
    vertices += vertex_count(wkt->geometry);
    context.check_size(0, 0, vertices);
    table.geometry[row] = std::move(wkt->geometry);
  }
  if (!srid.empty() && srid != "0") table.crs = {"EPSG:" + srid};
  table.columns.erase(column);
}

}  // namespace railrisk
