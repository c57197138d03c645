#include "railrisk/io/fields/several_files.h"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/crs_check.h"
#include "railrisk/io/fields/repeated_rows.h"
#include "railrisk/io/fields/source_table.h"
#include "railrisk/io/gdal_scope.h"

namespace railrisk {

namespace {

/// Moves the rows and the findings of one file into another CRS.
void move_to_crs(const Crs& crs, Records& part, std::vector<Finding>& found) {
  if (!part.crs.known() || part.crs == crs) return;
  const GdalScope gdal;
  const auto reference_of = [](const Crs& each) {
    OGRSpatialReference reference;
    reference.SetFromUserInput(each.definition.c_str(),
                               OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get());
    reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return reference;
  };
  const OGRSpatialReference from = reference_of(part.crs);
  const OGRSpatialReference to = reference_of(crs);
  const std::unique_ptr<OGRCoordinateTransformation> way(OGRCreateCoordinateTransformation(&from, &to));
  const auto moved = [&way](Point& point) { return way && way->Transform(1, &point.x, &point.y) != 0; };
  for (std::size_t row = 0; row < part.size(); ++row) {
    const auto move_all = [&](Line& points) {
      if (std::ranges::all_of(points, moved)) return;
      throw Error(fmt::format(
          "{}, feature {}: it has no place in the coordinate system of the first file of {}. Convert the "
          "files to one system.",
          part.label, part.features[row], part.input));
    };
    Geometry& geometry = part.geometry[row];
    move_all(geometry.points);
    std::ranges::for_each(geometry.lines, move_all);
    for (Polygon& polygon : geometry.polygons) std::ranges::for_each(polygon, move_all);
  }
  for (Finding& finding : found) {
    if (finding.position && !moved(*finding.position)) finding.position.reset();
  }
  part.crs = crs;
}

/// The type that holds the cells of both.
ColumnType wider_type(ColumnType a, ColumnType b) {
  if (a == b) return a;
  const auto numeric = [](ColumnType type) {
    return type == ColumnType::Integer || type == ColumnType::Real || type == ColumnType::Flag;
  };
  if (a == ColumnType::Blob || b == ColumnType::Blob) return ColumnType::Blob;
  if (!numeric(a) || !numeric(b)) return ColumnType::Text;
  return a == ColumnType::Real || b == ColumnType::Real ? ColumnType::Real : ColumnType::Integer;
}

/// The kept rows of a column of each file, one file after the other. Null stands for a file without it.
std::optional<Column> stacked(const std::vector<const Column*>& columns, const std::vector<Rows>& kept) {
  std::optional<Column> result;
  for (const Column* column : columns) {
    if (column == nullptr) continue;
    result = result ? Column(result->name(), wider_type(result->type(), column->type()))
                    : Column(column->name(), column->type());
  }
  for (std::size_t file = 0; result && file < columns.size(); ++file) {
    for (const std::size_t row : kept[file]) result->push(columns[file] ? (*columns[file])[row] : Cell{});
  }
  return result;
}

/// Columns are matched in any letter case, as a GeoPackage does.
std::vector<Column> stacked_source_columns(const std::vector<Records>& parts, const std::vector<Rows>& kept) {
  std::map<std::string, std::size_t> places;
  std::vector<std::vector<const Column*>> alike;
  for (std::size_t file = 0; file < parts.size(); ++file) {
    std::set<std::string> seen;
    for (const Column& column : *parts[file].source_columns) {
      std::string key = lower(column.name());
      while (!seen.insert(key).second) key += '\n';
      const auto [place, is_new] = places.try_emplace(key, alike.size());
      if (is_new) alike.emplace_back(parts.size());
      alike[place->second][file] = &column;
    }
  }
  std::vector<Column> columns;
  columns.reserve(alike.size());
  for (const std::vector<const Column*>& each : alike) columns.push_back(stacked(each, kept).value());
  return columns;
}

Records joined_records(std::vector<Records>& parts, const std::vector<Rows>& kept) {
  Records all{.input = parts.front().input};
  std::vector<std::string> labels;
  std::vector<std::string> presets;
  for (std::size_t file = 0; file < parts.size(); ++file) {
    Records& part = parts[file];
    for (const std::size_t row : kept[file]) {
      all.features.push_back(part.features[row]);
      all.geometry.push_back(std::move(part.geometry[row]));
    }
    all.rows_read += part.rows_read;
    all.files.emplace_back(part.files.front()).end = all.size();
    labels.push_back(part.label);
    if (!part.preset.empty() && std::ranges::count(presets, part.preset) == 0) presets.push_back(part.preset);
  }
  all.label = join(labels, ", ");
  all.preset = join(presets, ", ");
  for (const auto& entry : parts.front().fields) {
    std::vector<const Column*> columns;
    columns.reserve(parts.size());
    for (const Records& part : parts) columns.push_back(part.field(entry.first).column());
    std::optional<Column> values = stacked(columns, kept);
    all.fields[entry.first] = values ? FieldValues(std::move(*values)) : FieldValues();
  }
  all.source_columns = std::make_shared<const std::vector<Column>>(stacked_source_columns(parts, kept));
  return all;
}

class FileSeries {
 public:
  FileSeries(const InputSpec& spec, const Input& input, Feedback& feedback)
      : spec_(spec), files_(each_file(input)), feedback_(feedback) {}

  Records read(const Settings& settings, Findings& findings) {
    for (std::size_t file = 0; file < files_.size(); ++file) read_one(file, settings);
    refuse_mixed_drawing();
    question_shared_crs();
    const auto placed = std::ranges::find_if(parts_, [](const Records& part) { return part.crs.known(); });
    const Crs crs = placed == parts_.end() ? Crs{} : placed->crs;
    for (std::size_t file = 0; file < parts_.size(); ++file) move_to_crs(crs, parts_[file], found_[file]);
    const std::vector<Rows> kept = rows_to_keep(crs);
    findings.set_crs(spec_.name, crs);
    for (std::size_t file = 0; file < parts_.size(); ++file) pass_on_findings(file, findings);
    Records records = joined_records(parts_, kept);
    records.crs = crs;
    return records;
  }

 private:
  void read_one(std::size_t index, const Settings& settings) {
    Findings findings;
    try {
      parts_.push_back(read_one_file(spec_, *files_[index], numbered_input(spec_.name, index), settings,
                                     findings, feedback_));
    } catch (const UsageError&) {
      throw;
    } catch (const Error& error) {
      throw Error(fmt::format("{} In a flag, {} stands for all its files, and {} for this one.", error.what(),
                              spec_.name, numbered_input(spec_.name, index)));
    }
    found_.push_back(findings.sorted());
  }

  /// Jobs treat an inventory as a whole by how it is drawn, and OpenStreetMap has a feature for each track.
  void refuse_mixed_drawing() const {
    const auto from_osm = [](const Records& part) { return part.preset.starts_with("osm"); };
    const auto osm = std::ranges::find_if(parts_, from_osm);
    const auto other = std::ranges::find_if_not(parts_, from_osm);
    if (osm == parts_.end() || other == parts_.end()) return;
    throw Error(fmt::format(
        "--{}: {} is from OpenStreetMap and {} is not. They are drawn in different ways, and what both hold "
        "would count twice. Run them one at a time.",
        spec_.name, osm->label, other->label));
  }

  /// A --crs that is meant for the file without one also replaces the CRS of the others.
  void question_shared_crs() const {
    for (std::size_t bare = 0; bare < parts_.size(); ++bare) {
      if (parts_[bare].files.front().has_own_crs || files_[bare]->crs.empty()) continue;
      for (std::size_t file = 0; file < parts_.size(); ++file) {
        if (!parts_[file].files.front().has_own_crs || files_[file]->crs != files_[bare]->crs) continue;
        feedback_.warn(fmt::format(
            "{}: --crs replaces its own coordinate system too. For {} alone, write --crs {}={}.",
            parts_[file].label, parts_[bare].label, numbered_input(spec_.name, bare), files_[bare]->crs));
      }
      return;
    }
  }

  std::vector<Rows> rows_to_keep(const Crs& crs) {
    const std::vector<Repeats> repeats =
        repeated_rows(parts_, check_crs(crs.definition, "The CRS of " + spec_.name).geographic, feedback_);
    std::vector<Rows> kept(parts_.size());
    for (std::size_t file = 0; file < parts_.size(); ++file) {
      std::set<std::int64_t> gone;
      std::vector<Finding> left_out;
      for (std::size_t row = 0; row < parts_[file].size(); ++row) {
        const std::optional<RowOfFile>& first = repeats[file][row];
        if (!first) {
          kept[file].push_back(row);
          continue;
        }
        const Records& earlier = parts_[first->file];
        gone.insert(parts_[file].features[row]);
        left_out.push_back(parts_[file].finding(row, "repeated_row", Action::LeftOut,
                                                fmt::format("Repeats feature {} of {}, and counts once.",
                                                            earlier.features[first->row], earlier.label)));
      }
      // The row that is kept has the same faults.
      std::erase_if(found_[file],
                    [&](const Finding& each) { return each.feature && gone.contains(*each.feature); });
      std::ranges::move(left_out, std::back_inserter(found_[file]));
    }
    return kept;
  }

  void pass_on_findings(std::size_t file, Findings& findings) {
    const Records& part = parts_[file];
    const bool has_ids = part.fields.contains("id") && part.field("id").in_source();
    for (Finding& finding : found_[file]) {
      finding.file = part.label;
      if (!has_ids && finding.feature && !finding.feature_id.empty())
        finding.feature_id = fmt::format("{}:{}", file + 1, *finding.feature);
      findings.add(std::move(finding));
    }
  }

  const InputSpec& spec_;
  std::vector<const Input*> files_;
  Feedback& feedback_;
  std::vector<Records> parts_;               ///< Of each file.
  std::vector<std::vector<Finding>> found_;  ///< Of each file.
};

}  // namespace

Records read_several_files(const InputSpec& spec, const Input& input, const Settings& settings,
                           Findings& findings, Feedback& feedback) {
  return FileSeries(spec, input, feedback).read(settings, findings);
}

}  // namespace railrisk
