#include "railrisk/raster/cell_cover.h"

// The outline is cut into pieces that each lie in one cell. By Green's theorem, a piece adds the strip
// between itself and the end of its row, with the sign of its direction; what lies outside the shape cancels.
// Each covered part then counts with the cell area at its own centroid.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "railrisk/network/polygons/longitudes.h"
#include "railrisk/raster/cell_areas.h"

namespace railrisk {

namespace {

constexpr double rounding = 1e-12;

/// A piece of the outline, in the coordinates of its cell: from 0 to 1.
struct OutlinePiece {
  int row = 0;
  int column = 0;
  Point a;
  Point b;
};

/// A signed part of a cell, with its moments about the cell's origin.
struct CellPart {
  double area = 0;
  double moment_x = 0;
  double moment_y = 0;

  void add_strip_beyond(Point a, Point b) {
    const double height = b.y - a.y;
    const Point middle = point_between(a, b, 0.5);
    area += height * (1 - middle.x);
    moment_x += height * (1 - (a.x * a.x + a.x * b.x + b.x * b.x) / 3) / 2;
    moment_y += height * (middle.y * (1 - middle.x) - (b.x - a.x) * height / 12);
  }

  Point centroid() const {
    return {std::clamp(moment_x / area, 0.0, 1.0), std::clamp(moment_y / area, 0.0, 1.0)};
  }
};

/// The rings on the raster, in cell coordinates, each turned so that its strips add up to its signed area.
std::vector<Line> rings_in_cells(const MultiPolygon& shape, const RasterBand& band) {
  const CellGrid& grid = band.grid();
  const bool wraps = band.ground().in_degrees();
  Bounds on_map = grid.on_map();
  // Some global rasters repeat their first column at the end.
  if (wraps) on_map.east = std::min(on_map.east, on_map.west + 360);
  std::vector<Line> rings;
  const auto add = [&](Line ring, double shift, bool is_hole) {
    for (Point& point : ring) point.x += shift;
    ring = clipped_ring(ring, on_map);
    for (Point& point : ring) point = grid.to_cells(point);
    ring = clipped_ring(ring, grid.in_cells());
    if ((signed_plane_area(ring) < 0) == is_hole) std::ranges::reverse(ring);
    if (!ring.empty()) rings.push_back(std::move(ring));
  };
  for (const Polygon& polygon : shape) {
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Bounds bounds = bounds_of(polygon[i]);
      if (wraps) {
        for_each_turn(bounds.west, bounds.east, on_map, [&](double shift) { add(polygon[i], shift, i > 0); });
      } else {
        add(polygon[i], 0, i > 0);
      }
    }
  }
  return rings;
}

/// Adds the pieces of an edge that lie in the rows from `first_row` up to `end_row`.
void cut_edge(Point a, Point b, int first_row, int end_row, int columns, std::vector<OutlinePiece>& pieces) {
  const bool falls = a.y > b.y;
  if (falls) std::swap(a, b);
  if (a.y == b.y) return;
  const auto at_y = [&](double y) { return Point{a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y}; };
  const auto column_of = [&](double x) { return static_cast<int>(std::clamp(x, 0.0, columns - 1.0)); };
  for (int row = std::max(first_row, static_cast<int>(a.y)); row < end_row && row < b.y; ++row) {
    Point from = a.y >= row ? a : at_y(row);
    const Point end = b.y <= row + 1 ? b : at_y(row + 1);
    const Point start = from;
    const int last = column_of(end.x);
    const int step = last >= column_of(start.x) ? 1 : -1;
    for (int column = column_of(start.x); column != last + step; column += step) {
      const double side = step > 0 ? column + 1 : column;
      const Point to = column == last ? end : point_between(start, end, (side - start.x) / (end.x - start.x));
      const Point p{from.x - column, from.y - row};
      const Point q{to.x - column, to.y - row};
      pieces.push_back({row, column, falls ? q : p, falls ? p : q});
      from = to;
    }
  }
}

/// Sums up one band of rows, tile by tile, so that each tile is fetched once.
class BandSweep {
 public:
  BandSweep(const TileCache<int>& codes, const CellAreas& areas, std::map<int, double>& sums_m2)
      : reader_(codes), areas_(areas), sums_m2_(sums_m2) {}

  void sweep(std::vector<OutlinePiece>& pieces, Feedback& feedback) {
    if (pieces.empty()) return;
    std::ranges::stable_sort(pieces, {}, [](const OutlinePiece& piece) {
      return std::tuple(piece.column / tile_side, piece.row, piece.column);
    });
    const int first_row = pieces[0].row / tile_side * tile_side;
    std::vector<CellPart> strips(
        tile_side);  // What the pieces so far cover of each further cell of their row.
    auto next = pieces.begin();
    for (int tile = next->column / tile_side; next != pieces.end(); ++tile) {
      feedback.throw_if_cancelled();
      for (int row = first_row; row < first_row + tile_side; ++row) {
        CellPart& strip = strips[row - first_row];
        int column = tile * tile_side;
        while (next != pieces.end() && next->row == row && next->column / tile_side == tile) {
          add_cells(row, column, next->column, strip);
          column = next->column;
          CellPart part = strip;
          for (; next != pieces.end() && next->row == row && next->column == column; ++next) {
            part.add_strip_beyond(next->a, next->b);
            strip.add_strip_beyond({0, next->a.y}, {0, next->b.y});
          }
          add_cells(row, column, column + 1, part);
          ++column;
        }
        add_cells(row, column, (tile + 1) * tile_side, strip);
      }
    }
  }

 private:
  /// Adds the same part of each cell from `column` up to `end`, all in one tile.
  void add_cells(int row, int column, int end, const CellPart& part) {
    if (column >= end || part.area < rounding) return;
    const Point centroid = part.centroid();
    const int* code = reader_.cell(column, row);
    while (column < end) {
      const int most = std::min(end - column, areas_.even_run());
      int count = 1;
      while (count < most && code[count] == code[0]) ++count;
      sums_m2_[code[0]] +=
          count * part.area * areas_.m2_at({column + (count - 1) / 2.0 + centroid.x, row + centroid.y});
      column += count;
      code += count;
    }
  }

  TileCache<int>::Reader reader_;
  const CellAreas& areas_;
  std::map<int, double>& sums_m2_;
};

}  // namespace

CellCover cover_cells(const MultiPolygon& shape, const RasterBand& band, const TileCache<int>& codes,
                      Feedback& feedback) {
  const CellGrid& grid = band.grid();
  const std::vector<Line> rings = rings_in_cells(shape, band);
  Bounds window;
  double cells = 0;
  for (const Line& ring : rings) {
    window.add(ring);
    cells -= signed_plane_area(ring);
  }
  if (!(window.width() > 0 && window.height() > 0)) return {};

  CellCover cover{.complete = cells * std::abs(grid.signed_cell_area()) >= plane_area(shape) * (1 - 1e-9)};
  const CellAreas areas(grid, band.ground(), window);
  BandSweep sweep(codes, areas, cover.area_m2);
  std::vector<OutlinePiece> pieces;
  for (int tile_row = static_cast<int>(window.south) / tile_side;
       static_cast<double>(tile_row) * tile_side < window.north; ++tile_row) {
    const int first_row = tile_row * tile_side;
    const int end_row = first_row + std::min(tile_side, grid.rows - first_row);
    pieces.clear();
    for (const Line& ring : rings) {
      for (std::size_t i = 1; i < ring.size(); ++i)
        cut_edge(ring[i - 1], ring[i], first_row, end_row, grid.columns, pieces);
    }
    sweep.sweep(pieces, feedback);
  }
  return cover;
}

}  // namespace railrisk
