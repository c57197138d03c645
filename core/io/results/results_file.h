#pragma once

// Reads a results GeoPackage back: its layers, the record of each run, and the charts.
// Guarantees: a file that is not RailRisk's, or is of a newer format, is refused. Rows come in a fixed order.
// Does not handle: CSV results, the user's own layers, or what the columns mean (core/jobs/common/stored).

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "railrisk/base/chart.h"
#include "railrisk/base/result_table.h"
#include "railrisk/io/results/stored_layer.h"

namespace railrisk {

/// A layer that RailRisk wrote. Its columns have a name and a type; their labels are in its job's LayerSpec.
struct StoredLayerInfo {
  std::string name;
  std::string job;
  Shape shape = Shape::None;
  std::size_t rows = 0;
  std::vector<ColumnSpec> columns;

  bool has(std::string_view column) const;
};

/// A row of the table `run`.
struct RunEntry {
  std::string section;  ///< "run", "input", "setting" or "note"
  std::string key;
  std::string value;
  std::optional<bool> is_default;
};

/// Keeps the rows in which a column, or `fid`, has this value.
struct RowFilter {
  std::string column;
  std::variant<std::int64_t, double, std::string> value;
};

struct LayerQuery {
  std::vector<std::string> columns;  ///< Empty for all.
  bool geometry = false;
  std::vector<RowFilter> where;      ///< All must hold.
  std::vector<std::string> highest;  ///< Sorts by these columns, the highest first; then, as always, by fid.
  std::optional<std::size_t> limit;
};

/// A results GeoPackage, for reading. The file is open only during a call, so this may be kept, copied and
/// used from any thread. Failures are Errors that name the file.
class ResultsFile {
 public:
  /// Throws if the file is missing, is not RailRisk's, or is of a newer format.
  explicit ResultsFile(std::string path);

  const std::string& path() const { return path_; }
  /// In the order of writing. The user's own layers are left out.
  const std::vector<StoredLayerInfo>& layers() const { return layers_; }
  bool has(std::string_view name) const;
  const StoredLayerInfo& layer(std::string_view name) const;

  /// The jobs that have results here, the latest last.
  std::vector<std::string> jobs() const;
  /// What a job's layer is called now: its `run` becomes `assess_run` when another job writes to the file.
  std::optional<std::string> layer_of(std::string_view job, std::string_view name) const;

  /// The rows of a job's `run`; with no job, those of the latest run.
  std::vector<RunEntry> run(std::string_view job = {}) const;
  /// The charts of a job; with no job, those of all.
  std::vector<Chart> charts(std::string_view job = {}) const;

  /// Throws if the layer, or a column that the query names, is not there.
  StoredLayer read(std::string_view name, const LayerQuery& query = {}) const;
  /// The same, obeying a cancel.
  StoredLayer read(std::string_view name, const LayerQuery& query, Feedback& feedback) const;

 private:
  std::string path_;
  std::vector<StoredLayerInfo> layers_;
};

std::optional<std::string> run_value(const std::vector<RunEntry>& run, std::string_view section,
                                     std::string_view key);

}  // namespace railrisk
