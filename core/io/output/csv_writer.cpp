#include "railrisk/io/output/csv_writer.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <list>

#include "railrisk/base/text.h"
#include "railrisk/io/output/partial_feedback.h"
#include "railrisk/io/output/spatial_reference.h"
#include "railrisk/io/output/staged_file.h"

namespace railrisk::output {
namespace {

namespace fs = std::filesystem;

/// Without it, Excel reads UTF-8 as the local code page.
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::size_t block_bytes = std::size_t{1} << 20;

/// Where a table goes; empty if a CSV output leaves it out.
std::string path_for(const Destination& destination, std::size_t position, const std::string& layer) {
  if (position == 0) return destination.path;
  if (layer != "findings" && layer != "run") return {};
  return fs::path(destination.path).replace_extension(layer + ".csv").string();
}

fs::path checked_target(const Destination& destination, const std::string& path) {
  check_not_read(path, destination.inputs);
  return writable_target(path);
}

bool is_signed_number(std::string_view text) {
  if (text.size() < 2 || (text[0] != '-' && text[0] != '+')) return false;
  if (text[1] != '.' && (text[1] < '0' || text[1] > '9')) return false;
  double value = 0;
  return std::from_chars(text.data() + 1, text.data() + text.size(), value).ptr == text.data() + text.size();
}

bool looks_like_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  const std::string_view core = trim(text);
  return core.find_first_of("=+-@") == 0 && !is_signed_number(core);
}

void append_text(std::string& out, std::string_view text) {
  // Semicolons and tabs separate cells in some spreadsheets.
  const bool quoted = text.find_first_of(",;\t\"\r\n") != std::string_view::npos || trim(text) != text;
  if (quoted) out += '"';
  if (looks_like_formula(text)) out += '\'';
  for (const char c : text) {
    if (c == '"') out += '"';
    out += c == '\0' ? ' ' : c;
  }
  if (quoted) out += '"';
}

void append_cell(std::string& out, const Cell& cell, ColumnType type) {
  const auto end = std::back_inserter(out);
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
    fmt::format_to(end, FMT_COMPILE("{}"), *whole);
  } else if (const auto* real = std::get_if<double>(&cell)) {
    if (!std::isnan(*real)) fmt::format_to(end, FMT_COMPILE("{}"), *real);
  } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
    if (type != ColumnType::Blob) return append_text(out, *text);
    for (const char byte : *text) fmt::format_to(end, "{:02X}", static_cast<unsigned char>(byte));
  }
}

/// Nine decimals of a degree are a tenth of a millimetre.
double without_noise(double coordinate) { return std::round(coordinate * 1e9) / 1e9; }

std::string unused_name(const LayerSpec& spec, std::string name) {
  const auto has_name = [&](const ColumnSpec& column) { return equal_ignoring_case(column.name, name); };
  while (std::ranges::any_of(spec.columns, has_name)) name.insert(0, "point_");
  return name;
}

/// A CSV file has no CRS, so points are given in longitude and latitude where that can be done.
void write_table(StagedFile& file, const ResultTable& table, Feedback& feedback) {
  const LayerSpec& spec = table.spec;
  const bool has_points = spec.shape == Shape::Points && table.geometry;
  const auto to_degrees = has_points ? to_longitude_latitude(table.crs) : nullptr;

  std::string out(byte_order_mark);
  const auto add = [&](const Cell& cell, ColumnType type = ColumnType::Text) {
    append_cell(out, cell, type);
    out += ',';
  };
  const auto end_row = [&] {
    if (out.ends_with(',')) out.pop_back();
    out += "\r\n";
  };
  for (const ColumnSpec& column : spec.columns) add(column.name);
  if (has_points) {
    add(unused_name(spec, to_degrees ? "longitude" : "x"));
    add(unused_name(spec, to_degrees ? "latitude" : "y"));
  }
  end_row();

  Geometry geometry;
  std::string scratch;
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t i = 0; i < spec.columns.size(); ++i)
      add(table.readers[i](row, scratch), spec.columns[i].type);
    if (has_points) {
      table.geometry(row, geometry);
      std::optional<Point> point;
      if (!geometry.points.empty()) point = to_degrees ? to_degrees(geometry.points[0]) : geometry.points[0];
      add(point ? Cell(without_noise(point->x)) : Cell());
      add(point ? Cell(without_noise(point->y)) : Cell());
    }
    end_row();
    if (out.size() < block_bytes) continue;
    feedback.throw_if_cancelled();
    feedback.progress(static_cast<double>(row) / static_cast<double>(table.rows));
    file.append(out);
    file.start_flush();
    out.clear();
  }
  file.append(out);
  file.flush();
}

}  // namespace

void check_csv(const Destination& destination, const std::vector<std::string>& layers) {
  checked_target(destination, destination.path);
  for (std::size_t i = 1; i < layers.size(); ++i) {
    const std::string path = path_for(destination, i, layers[i]);
    if (!path.empty()) checked_target(destination, path);
  }
}

void write_csv(const Destination& destination, const std::vector<ResultTable>& tables, Feedback& feedback) {
  std::list<StagedFile> files;
  std::vector<std::string> left_out;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    const std::string path = path_for(destination, i, tables[i].spec.name);
    if (path.empty()) {
      left_out.push_back(tables[i].spec.name);
      continue;
    }
    PartialFeedback part(feedback, i == 0 ? 0 : 1, 1);
    write_table(files.emplace_front(checked_target(destination, path), path), tables[i], part);
  }
  feedback.throw_if_cancelled();
  // The main table comes last, so that whoever sees it new finds the others new too.
  for (StagedFile& file : files) file.publish();
  feedback.progress(1);
  if (!left_out.empty()) {
    feedback.info(
        fmt::format("A CSV file holds one table. Write a GeoPackage to get {} too.", join(left_out, ", ")));
  }
}

}  // namespace railrisk::output
