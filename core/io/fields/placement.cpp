#include "railrisk/io/fields/placement.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/io/fields/line_length.h"
#include "railrisk/io/fields/notation.h"

namespace railrisk {

namespace {

bool is_finite(Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }

/// About 10 m in degrees. Scaled placeholders are not exactly 0.
bool is_zero(double coordinate) { return std::abs(coordinate) < 1e-4; }
bool is_origin(Point point) { return is_zero(point.x) && is_zero(point.y); }

std::string written(Point point) { return fmt::format("{:.10g}, {:.10g}", point.x, point.y); }

template <class Test>
std::optional<Point> first_failing(const Geometry& geometry, const Test& test) {
  std::optional<Point> found;
  const auto search = [&](const Line& points) {
    const auto point = std::ranges::find_if_not(points, test);
    if (!found && point != points.end()) found = *point;
  };
  search(geometry.points);
  for (const Line& line : geometry.lines) search(line);
  for (const Polygon& polygon : geometry.polygons) std::ranges::for_each(polygon, search);
  return found;
}

std::optional<Point> first_outside(const Geometry& geometry, const CheckedCrs& crs) {
  return first_failing(geometry, [&crs](Point point) { return crs.holds(point); });
}

const char* shape_name(const Geometry& geometry) {
  return !geometry.polygons.empty() ? "a polygon" : !geometry.lines.empty() ? "a line" : "a point";
}

double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// Where most of a layer's points lie.
class Cluster {
 public:
  Cluster(const std::vector<Point>& points, double units_per_degree) {
    std::vector<double> values(points.size());
    std::ranges::transform(points, values.begin(), &Point::x);
    centre_.x = median(values);
    std::ranges::transform(points, values.begin(), &Point::y);
    centre_.y = median(values);
    std::ranges::transform(points, values.begin(), [this](Point point) { return distance(point); });
    // At least five degrees, because near the diagonal a true position resembles a swapped one.
    reach_ = 5 * std::max(median(values), units_per_degree);
  }

  bool is_far(Point point) const { return distance(point) > reach_; }
  bool is_swapped(Point point) const {
    const Point swapped{point.y, point.x};
    return is_far(point) && !is_far(swapped) && distance(point) > 4 * distance(swapped);
  }

 private:
  double distance(Point point) const {
    return std::max(std::abs(point.x - centre_.x), std::abs(point.y - centre_.y));
  }

  Point centre_;
  double reach_ = 0;
};

class Placer {
 public:
  Placer(const Placing& placing, VectorLayer& layer, Rows& rows, std::vector<RowProblem>& problems)
      : placing_(placing), kind_(placing.spec.kind), layer_(layer), rows_(rows), problems_(problems) {}

  Placement place() {
    if (std::ranges::none_of(rows_, [this](std::size_t row) { return has_geometry(row); })) {
      if (!rows_may_lack_geometry())
        throw Error(fmt::format("{} has no geometry. {}", layer_.label, needs()));
      return {placing_.declared.crs};
    }
    keep_right_shapes();
    const bool declared = placing_.declared.crs.known();
    const CheckedCrs crs = declared ? placing_.declared : CheckedCrs::wgs84();
    if (const auto misfit = misfit_of_layer(crs, declared || placing_.named_degrees)) {
      const std::string message = misfit_message(*misfit, crs, declared);
      if (kind_ != InputKind::Table) throw Error(message);
      for (Geometry& geometry : layer_.geometry) geometry = {};
      return {.warning = message + " The rows are used without positions."};
    }
    if (placing_.named_degrees && !crs.geographic && !misfit_of_layer(CheckedCrs::wgs84(), true)) {
      throw Error(fmt::format(
          "{}: its columns hold longitude and latitude, but --crs names {}, which is not in degrees.",
          layer_.label, crs.name));
    }
    check_positions(crs);
    if (kind_ == InputKind::Lines) check_line_lengths(layer_, rows_, crs);
    if (kind_ == InputKind::Polygons || kind_ == InputKind::Zones) check_border_lengths(layer_, rows_, crs);
    if (!rows_may_lack_geometry())
      std::erase_if(rows_, [this](std::size_t row) { return !has_geometry(row); });
    return {crs.crs, !declared && !placing_.named_degrees};
  }

 private:
  bool rows_may_lack_geometry() const { return kind_ == InputKind::Points || kind_ == InputKind::Table; }
  bool has_geometry(std::size_t row) const { return !layer_.geometry[row].empty(); }
  const char* wanted() const {
    return kind_ == InputKind::Lines ? "lines" : rows_may_lack_geometry() ? "points" : "polygons";
  }
  std::string needs() const { return fmt::format("--{} needs {}.", placing_.spec.name, wanted()); }

  void reject(std::size_t row, const char* code, const std::string& cause) {
    const bool stays = rows_may_lack_geometry();
    problems_.push_back({row, code, stays ? Action::Noted : Action::LeftOut,
                         cause + (stays ? " The row is used without a position." : "")});
    layer_.geometry[row] = {};
  }

  void drop_other_parts(Geometry& geometry) const {
    if (kind_ == InputKind::Table) return;
    if (kind_ != InputKind::Points) geometry.points.clear();
    if (kind_ != InputKind::Lines) geometry.lines.clear();
    if (kind_ == InputKind::Points || kind_ == InputKind::Lines) geometry.polygons.clear();
    std::erase_if(geometry.lines, [](const Line& line) { return line.size() < 2; });
    std::erase_if(geometry.polygons,
                  [](const Polygon& rings) { return rings.empty() || rings[0].size() < 3; });
  }

  void keep_right_shapes() {
    const char* other_shape = nullptr;
    bool any_right = false;
    for (const std::size_t row : rows_) {
      Geometry& geometry = layer_.geometry[row];
      if (geometry.empty()) {
        reject(row, rows_may_lack_geometry() ? "no_position" : "no_geometry", "It has no coordinates.");
        continue;
      }
      const char* shape = shape_name(geometry);
      const auto position = position_of(geometry);
      drop_other_parts(geometry);
      if (geometry.empty()) {
        other_shape = shape;
        reject(row, "wrong_geometry", fmt::format("It is {}, and has no usable {}.", shape, wanted()));
        problems_.back().position = position;
        continue;
      }
      any_right = true;
      if (first_failing(geometry, is_finite)) {
        reject(row, "bad_coordinates", "A coordinate is not a finite number.");
      } else if (geometry.points.size() > 1 && kind_ == InputKind::Points) {
        problems_.push_back(
            {row, "several_points", Action::Noted,
             fmt::format("It has {} points, of which the first is used.", geometry.points.size())});
        geometry.points.resize(1);
      }
    }
    if (!any_right) {
      throw Error(fmt::format("{} has no usable {}: it holds, for example, {}. {}", layer_.label, wanted(),
                              other_shape, needs()));
    }
  }

  /// A row that shows that the layer as a whole is not in this CRS. A mere guess needs a closer fit.
  std::optional<std::size_t> misfit_of_layer(const CheckedCrs& crs, bool stated) const {
    std::size_t inside = 0;
    Rows outside;
    for (const std::size_t row : rows_) {
      const Geometry& geometry = layer_.geometry[row];
      if (geometry.empty() || (!geometry.points.empty() && is_origin(geometry.points[0]))) continue;
      if (first_outside(geometry, crs)) {
        outside.push_back(row);
      } else {
        ++inside;
      }
    }
    const bool fits =
        stated ? inside > outside.size() : rows_may_lack_geometry() && inside >= 3 * outside.size();
    return outside.empty() || fits ? std::nullopt : std::optional(outside.front());
  }

  std::string misfit_message(std::size_t row, const CheckedCrs& crs, bool declared) const {
    const Point point = *first_outside(layer_.geometry[row], crs);
    const std::string& input = placing_.spec.name;
    std::string message = fmt::format(
        "{}: {} Name the right coordinate system with --crs {}=EPSG:n.", place_of_row(layer_, row),
        declared ? fmt::format("the coordinates {} cannot be in {}.", written(point), crs.name)
                 : fmt::format("no coordinate system is given, and {} cannot be longitude and latitude.",
                               written(point)),
        input);
    if (rows_may_lack_geometry() && crs.holds({point.y, point.x})) {
      message += fmt::format(
          " If the two columns are swapped, name them with --field {0}.longitude=COLUMN and --field "
          "{0}.latitude=COLUMN.",
          input);
    }
    return message;
  }

  std::optional<Cluster> cluster(const CheckedCrs& crs) const {
    std::vector<Point> points;
    for (const std::size_t row : rows_) {
      for (const Point point : layer_.geometry[row].points) {
        if (!is_origin(point) && crs.holds(point)) points.push_back(point);
      }
    }
    if (points.size() < 2) return std::nullopt;
    return Cluster(points, crs.units_per_degree);
  }

  void check_point(std::size_t row, const CheckedCrs& crs, const std::optional<Cluster>& others) {
    Point& point = layer_.geometry[row].points.front();
    const bool far = others && others->is_far(point);
    // In a projected CRS, the origin may well lie among the other rows.
    if ((is_origin(point) && crs.geographic) || (far && (is_zero(point.x) || is_zero(point.y)))) {
      reject(row, "zero_position",
             fmt::format("It lies at {}, where 0 stands for no position.", written(point)));
    } else if (far && others->is_swapped(point)) {
      problems_.push_back(
          {row, "swapped_coordinates", Action::Repaired,
           fmt::format("Its coordinates {} are swapped, to judge by the other rows. They were "
                       "swapped back.",
                       written(point))});
      std::swap(point.x, point.y);
    }
  }

  void check_positions(const CheckedCrs& crs) {
    const std::optional<Cluster> others = cluster(crs);
    for (const std::size_t row : rows_) {
      if (!layer_.geometry[row].points.empty()) check_point(row, crs, others);
      if (const auto outside = first_outside(layer_.geometry[row], crs)) {
        reject(row, "bad_coordinates",
               fmt::format("The coordinates {} cannot be in {}.", written(*outside), crs.name));
      }
    }
  }

  const Placing& placing_;
  InputKind kind_;
  VectorLayer& layer_;
  Rows& rows_;
  std::vector<RowProblem>& problems_;
};

}  // namespace

Placement place_rows(const Placing& placing, VectorLayer& layer, Rows& rows,
                     std::vector<RowProblem>& problems) {
  return Placer(placing, layer, rows, problems).place();
}

std::optional<Point> position_of(const Geometry& geometry) {
  const Line* points = &geometry.points;
  if (points->empty() && !geometry.lines.empty()) points = &geometry.lines.front();
  if (points->empty() && !geometry.polygons.empty() && !geometry.polygons[0].empty()) {
    points = &geometry.polygons[0].front();
  }
  if (points->empty()) return std::nullopt;
  const Point point = (*points)[points->size() / 2];
  return is_finite(point) ? std::optional(point) : std::nullopt;
}

}  // namespace railrisk
