#include "railrisk/io/fields/crs_check.h"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/units.h"
#include "railrisk/io/gdal_scope.h"

namespace railrisk {

bool CheckedCrs::holds(Point point) const {
  constexpr double rounding = 1e-6;
  const double x = std::abs(point.x) / units_per_degree;
  const double y = std::abs(point.y) / units_per_degree;
  // Some grids put the number of their zone before the easting: up to 64,500 km.
  return geographic ? x <= 360 + rounding && y <= 90 + rounding : x <= 1000 && y <= 1000;
}

CheckedCrs check_crs(const std::string& definition, const std::string& what) {
  std::string text(trim(definition));
  if (text.empty()) return {};
  if (text.find_first_not_of("0123456789") == std::string::npos) text.insert(0, "EPSG:");
  if (lower(text).starts_with("epsg:")) text = upper(text);
  if (text == Crs::wgs84().definition) return CheckedCrs::wgs84();

  const GdalScope gdal;
  OGRSpatialReference reference;
  if (reference.SetFromUserInput(text.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
      OGRERR_NONE) {
    throw UsageError(
        fmt::format("{} is not a known coordinate system. Give a code such as EPSG:4326.", what));
  }
  if (reference.IsLocal()) return {};
  constexpr double metres_per_degree = 111'000;
  const bool geographic = reference.IsGeographic() != 0;
  return {{text},
          reference.GetName() ? reference.GetName() : text,
          geographic,
          geographic ? radians_per_degree / reference.GetAngularUnits()
                     : metres_per_degree / reference.GetLinearUnits()};
}

}  // namespace railrisk
