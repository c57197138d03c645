#pragma once

// Small inputs for `assess`, drawn in metres and handed to the real job as GeoJSON files.
#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "railrisk/base/text.h"
#include "railrisk/network/transform.h"
#include "support/drawing.h"
#include "support/job_run.h"

namespace railrisk {

/// `properties` is the inside of a JSON object. One vertex makes a point.
struct Drawn {
  std::string properties;
  std::vector<Line> parts;
};

inline Line box(double west, double south, double east, double north) {
  return {{west, south}, {east, south}, {east, north}, {west, north}, {west, south}};
}

struct Sketch {
  std::vector<Drawn> tracks;
  std::vector<Drawn> crossings;
  std::vector<Drawn> regions;
  std::vector<Drawn> climate;
  std::vector<std::string> settings;
  Crs stored_in = drawing_crs;
  std::map<std::string, Input> other_inputs;

  JobRun assess() const {
    const TempDir folder;
    Request request{.inputs = other_inputs, .assignments = settings};
    const auto add = [&](const std::string& input, const std::vector<Drawn>& features, bool polygons) {
      if (features.empty()) return;
      request.inputs[input] = {.path = folder.write(input + ".geojson", geojson(features, polygons)),
                               .crs = stored_in.definition};
    };
    add("tracks", tracks, false);
    add("crossings", crossings, false);
    add("regions", regions, true);
    add("climate", climate, true);
    return {find_job("assess"), request};
  }

 private:
  std::string geojson(const std::vector<Drawn>& features, bool polygons) const {
    const Transform to_stored(drawing_crs, stored_in);
    std::vector<std::string> written;
    for (const Drawn& feature : features) {
      std::vector<std::string> parts;
      std::vector<std::string> vertices;
      for (Line part : feature.parts) {
        to_stored.apply(part);
        vertices.clear();
        for (const Point& p : part) vertices.push_back(fmt::format("[{},{}]", p.x, p.y));
        parts.push_back("[" + join(vertices, ",") + "]");
      }
      const bool point = vertices.size() == 1;
      written.push_back(fmt::format(
          R"({{"type":"Feature","properties":{{{}}},"geometry":{{"type":"{}","coordinates":{}}}}})",
          feature.properties,
          point      ? "Point"
          : polygons ? "Polygon"
                     : "MultiLineString",
          point ? vertices[0] : "[" + join(parts, ",") + "]"));
    }
    return R"({"type":"FeatureCollection","features":[)" + join(written, ",") + "]}";
  }
};

/// The corridor's ATA total, in index points times metres.
inline double ata_total(const OutputLayer& segments) {
  double total = 0;
  for (const OutputRow& row : segments.rows) total += row.number("ata_initiating") * row.number("length_m");
  return total;
}

}  // namespace railrisk
