#include "railrisk/io/output/spatial_reference.h"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "railrisk/base/text.h"
#include "railrisk/io/gdal_scope.h"

namespace railrisk::output {
namespace {

constexpr std::int32_t undefined_cartesian = -1;
constexpr std::int64_t first_own_id = 100'000;

OGRSpatialReference parse(const Crs& crs) {
  OGRSpatialReference reference;
  if (reference.SetFromUserInput(crs.definition.c_str(),
                                 OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE) {
    throw Error(fmt::format("Cannot write results in the unknown CRS '{}'.", crs.definition));
  }
  reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

/// Empty if the format cannot express the CRS.
std::string wkt_of(const OGRSpatialReference& reference, const char* format) {
  const std::array<const char*, 2> options{format, nullptr};
  char* text = nullptr;
  std::string wkt = reference.exportToWkt(&text, options.data()) == OGRERR_NONE ? text : "";
  CPLFree(text);
  return wkt;
}

/// Whatever the axis order: a GeoPackage always has longitude first.
bool same_crs(const OGRSpatialReference& a, const OGRSpatialReference& b) {
  const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                           "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
  return a.IsSame(&b, options.data()) != 0;
}

struct Authority {
  std::string name;
  std::int64_t code = 0;
};

/// Readers trust a code over the definition, so it is given only if the two agree.
std::optional<Authority> authority_of(const OGRSpatialReference& reference) {
  const char* name = reference.GetAuthorityName(nullptr);
  const char* code = reference.GetAuthorityCode(nullptr);
  if (!name || !code) return std::nullopt;
  Authority authority{upper(name), std::strtoll(code, nullptr, 10)};
  OGRSpatialReference official;
  const std::string urn = fmt::format("urn:ogc:def:crs:{}::{}", authority.name, authority.code);
  if (official.importFromURN(urn.c_str()) != OGRERR_NONE || !same_crs(reference, official)) {
    return std::nullopt;
  }
  return authority;
}

std::int64_t free_id(Database& database, const std::optional<Authority>& authority) {
  std::int64_t id = authority ? authority->code : first_own_id;
  while (database.integer("SELECT 1 FROM gpkg_spatial_ref_sys WHERE srs_id = ?", {id}) != 0) {
    id = std::max(id + 1, first_own_id);
  }
  return id;
}

}  // namespace

std::int32_t register_crs(Database& database, const Crs& crs) {
  if (!crs.known()) return undefined_cartesian;
  const GdalScope gdal;
  OGRSpatialReference reference = parse(crs);
  // The standard asks for WKT 1, which has no geographic CRS with heights. Results are flat anyway.
  if (wkt_of(reference, "FORMAT=WKT1").empty()) reference.DemoteTo2D(nullptr);
  if (const OGRSpatialReference wgs84 = parse(Crs::wgs84()); same_crs(reference, wgs84)) reference = wgs84;
  const std::string wkt2 = wkt_of(reference, "FORMAT=WKT2_2015");
  std::string wkt = wkt_of(reference, "FORMAT=WKT1");
  if (wkt.empty()) wkt = wkt_of(reference, "FORMAT=WKT2");

  const std::optional<Authority> authority = authority_of(reference);
  const std::string find = "SELECT srs_id FROM gpkg_spatial_ref_sys WHERE ";
  const auto known = authority
                         ? database.query(find + "upper(organization) = ? AND organization_coordsys_id = ?",
                                          {authority->name, authority->code})
                         : database.query(find + "definition = ?", {wkt});
  if (!known.empty()) return std::stoi(known[0][0]);

  const std::int64_t id = free_id(database, authority);
  const Authority stored = authority.value_or(Authority{"NONE", id});
  const std::string name = reference.GetName() ? reference.GetName() : "Unnamed";
  std::vector<Cell> values{name, id, stored.name, stored.code, wkt};
  // A file with the extension for WKT 2 requires that column too.
  const bool takes_wkt2 =
      std::ranges::count(database.columns_of("gpkg_spatial_ref_sys"), "definition_12_063") > 0;
  if (takes_wkt2) values.emplace_back(wkt2.empty() ? "undefined" : std::string_view(wkt2));
  database.query(fmt::format("INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
                             "organization_coordsys_id, definition{}) VALUES (?, ?, ?, ?, ?{})",
                             takes_wkt2 ? ", definition_12_063" : "", takes_wkt2 ? ", ?" : ""),
                 values);
  return static_cast<std::int32_t>(id);
}

std::function<std::optional<Point>(Point)> to_longitude_latitude(const Crs& crs) {
  if (!crs.known()) return {};
  const GdalScope gdal;
  const OGRSpatialReference from = parse(crs);
  const OGRSpatialReference to = parse(Crs::wgs84());
  const std::shared_ptr<OGRCoordinateTransformation> transformation(
      OGRCreateCoordinateTransformation(&from, &to), OGRCoordinateTransformation::DestroyCT);
  if (!transformation) return {};
  return [transformation](Point point) -> std::optional<Point> {
    const GdalScope quiet;
    if (!transformation->Transform(1, &point.x, &point.y)) return std::nullopt;
    return point;
  };
}

}  // namespace railrisk::output
