#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "railrisk/base/geometry.h"
#include "support/files.h"

#if __has_include("railrisk/jobs/runner/run_job.h")
#include "railrisk/jobs/runner/run_job.h"
#endif

namespace railrisk {

/// A row of a written layer, as GDAL reads it. Asking for a column that is not there throws.
struct OutputRow {
  using Value = std::variant<std::monostate, double, std::string>;
  std::map<std::string, Value> values;
  std::vector<Point> points;  ///< Every vertex, part after part.

  bool null(const std::string& column) const;
  /// Throws for null. A flag is 0 or 1.
  double number(const std::string& column) const;
  /// Empty for null.
  std::string text(const std::string& column) const;
  bool operator==(const OutputRow&) const = default;
};

struct OutputLayer {
  std::vector<std::string> columns;
  std::vector<OutputRow> rows;
  std::string crs;  ///< Such as "EPSG:4326"; empty if it has no code.

  std::size_t size() const { return rows.size(); }
  const OutputRow& operator[](std::size_t row) const { return rows.at(row); }
  /// Of the values that are not null.
  double sum(const std::string& column) const;
  std::vector<double> numbers(const std::string& column) const;
  std::vector<std::string> texts(const std::string& column) const;
  /// The rows whose column, as text, has this value.
  OutputLayer where(const std::string& column, const std::string& value) const;
  /// Throws unless exactly one row has this value.
  OutputRow only(const std::string& column, const std::string& value) const;
};

/// Throws if the file or the layer is not there.
OutputLayer read_output(const std::string& path, const std::string& layer);
std::vector<std::string> output_layer_names(const std::string& path);

#if __has_include("railrisk/jobs/runner/run_job.h")

/// Runs a job into a GeoPackage in a folder of its own. Throws what run_job() throws.
///
///     const JobRun run("assess", {{"tracks", path}}, {"segments.max_length_m=0"}, {"tracks.mgt=DENSITY"});
///     EXPECT_NEAR(run.layer("segments").sum("length_m"), 1000, 0.01);
class JobRun {
 public:
  JobRun(std::string_view job, const std::map<std::string, std::string>& paths,
         const std::vector<std::string>& assignments = {}, const std::vector<std::string>& fields = {}) {
    Request request{.assignments = assignments};
    for (const auto& [input, path] : paths) request.inputs[input].path = path;
    for (const std::string& field : fields) choose_field(find_job(job), request, field);
    run(find_job(job), std::move(request));
  }

  /// For all else that a request can say. Its output may be left empty.
  JobRun(const Job& job, Request request) { run(job, std::move(request)); }

  const std::string& path() const { return path_; }
  OutputLayer layer(const std::string& name) const { return read_output(path_, name); }
  const Outcome& outcome() const { return outcome_; }
  /// The value of a key in the table `run`.
  std::string run_value(const std::string& key) const { return layer("run").only("key", key).text("value"); }

 private:
  void run(const Job& job, Request request) {
    if (request.output.empty()) request.output = folder_.path("out.gpkg");
    path_ = request.output;
    Feedback silent;
    outcome_ = run_job(job, request, silent);
  }

  TempDir folder_;
  std::string path_;
  Outcome outcome_;
};

#endif

}  // namespace railrisk
