#include "railrisk/raster/picture/control_points.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/crs_check.h"
#include "railrisk/io/source/text_file.h"

namespace railrisk {

namespace {

/// Which cells of a line hold what.
struct PointColumns {
  char separator = ',';
  std::vector<std::string> headings;

  /// QGIS wrote pixelX before it wrote sourceX.
  explicit PointColumns(std::string_view header) {
    if (const std::size_t at = header.find_first_of(",;\t"); at != std::string_view::npos)
      separator = header[at];
    for (const std::string& cell : cells(header)) {
      headings.push_back(lower(cell));
      if (headings.back().starts_with("pixel")) headings.back().replace(0, 5, "source");
    }
  }

  std::vector<std::string> cells(std::string_view line) const {
    std::vector<std::string> result;
    for (const std::string_view part : split(line, separator)) {
      std::string cell(part);
      std::erase(cell, '"');
      result.emplace_back(trim(cell));
    }
    return result;
  }

  bool has(std::string_view heading) const { return std::ranges::count(headings, lower(heading)) > 0; }

  double number(const std::vector<std::string>& row, std::string_view heading) const {
    const std::size_t column = std::ranges::find(headings, lower(heading)) - headings.begin();
    std::string text = column < row.size() ? row[column] : "";
    std::ranges::replace(text, ',', '.');
    double value = NAN;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !(std::abs(value) < 1e12)) {
      throw Error(fmt::format("{} is '{:.40}', which is no number.", heading, text));
    }
    return value;
  }
};

/// QGIS counts rows downwards from 0 to minus the height, but uses the coordinates of a picture that has
/// some.
void to_pixels(ControlPoints& file, const MapPicture& picture) {
  std::vector<CellGrid> frames{{.placing = {0, 1, 0, 0, 0, -1}}, {.placing = {0, 1, 0, 0, 0, 1}}};
  if (picture.grid) frames.insert(frames.begin(), *picture.grid);
  const Bounds inside = CellGrid{picture.columns, picture.rows}.in_cells().grown(2);
  const CellGrid frame = std::ranges::max(frames, {}, [&](const CellGrid& candidate) {
    return std::ranges::count_if(file.points, [&](const ControlPoint& point) {
      return inside.contains(candidate.to_cells(point.pixel));
    });
  });
  for (ControlPoint& point : file.points) {
    if (!inside.contains(frame.to_cells(point.pixel))) {
      throw Error(
          fmt::format("{}, line {}: the point ({:g}, {:g}) is not in {}, which has {} by {} pixels. Were the "
                      "points set on another picture, or on another size of it?",
                      file.label, point.line, point.pixel.x, point.pixel.y, picture.label, picture.columns,
                      picture.rows));
    }
    point.pixel = frame.to_cells(point.pixel);
  }
}

}  // namespace

ControlPoints read_control_points(const std::string& path, const MapPicture& picture) {
  ControlPoints file{path};
  const std::string text = read_text_file(path);
  std::optional<PointColumns> columns;
  std::int64_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (trim(line).starts_with("#CRS:")) {
      file.crs = check_crs(std::string(trim(trim(line).substr(5))), "The CRS of " + path).crs;
    }
    if (line.find_first_not_of(",; \t") == std::string_view::npos) continue;
    if (!columns) {
      const PointColumns header(line);
      if (header.has("mapX") && header.has("mapY") && header.has("sourceX") && header.has("sourceY"))
        columns = header;
      continue;
    }
    try {
      const std::vector<std::string> row = columns->cells(line);
      if (row.size() > columns->headings.size())
        throw Error("it has more cells than there are headings. Write numbers without thousands separators.");
      const auto value = [&](std::string_view heading) { return columns->number(row, heading); };
      if (columns->has("enable") && value("enable") == 0) continue;
      file.points.push_back({{value("sourceX"), value("sourceY")}, {value("mapX"), value("mapY")}, number});
    } catch (const Error& error) {
      throw Error(fmt::format("{}, line {}: {}", path, number, error.what()));
    }
  }
  if (!columns) {
    throw Error(path +
                ": it has no line of headings with mapX, mapY, sourceX and sourceY, as the Georeferencer of "
                "QGIS saves them.");
  }
  to_pixels(file, picture);
  return file;
}

}  // namespace railrisk
