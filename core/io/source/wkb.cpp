#include "railrisk/io/source/wkb.h"

#include <ogr_geometry.h>

#include "railrisk/base/error.h"
#include "railrisk/io/gdal_scope.h"
#include "railrisk/io/source/ogr_geometry.h"

namespace railrisk {

Geometry geometry_from_wkb(std::span<const unsigned char> wkb) {
  const GdalScope scope;
  OGRGeometry* parsed = nullptr;
  if (!wkb.empty()) OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &parsed, wkb.size());
  const OGRGeometryUniquePtr geometry(parsed);
  if (!geometry) throw Error("The geometry is not valid WKB.");
  return flatten(*geometry);
}

}  // namespace railrisk
