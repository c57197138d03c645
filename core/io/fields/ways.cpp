#include "railrisk/io/fields/ways.h"

#include <fmt/format.h>

#include <numeric>

#include "railrisk/io/fields/read_field.h"
#include "railrisk/io/source/file_source.h"

namespace railrisk {

namespace {

class OnlyCancelling : public Feedback {
 public:
  explicit OnlyCancelling(const Feedback& run) : run_(run) {}
  bool cancelled() const override { return run_.cancelled(); }

 private:
  const Feedback& run_;
};

std::optional<VectorLayer> lines_beside(const Input& points, const InputSpec& spec,
                                        const Feedback& feedback) {
  OnlyCancelling quiet(feedback);
  Findings unheard;
  // A file that GDAL has converted from OpenStreetMap has lines in several layers.
  for (const char* layer : {"", "lines"}) {
    try {
      return file_source({.path = points.path, .layer = layer, .encoding = points.encoding})
          ->read(spec, unheard, quiet);
    } catch (const Error&) {
      feedback.throw_if_cancelled();
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Way> ways_not_kept(const VectorLayer& layer, const std::vector<RowProblem>& problems) {
  std::vector<Way> ways;
  for (const RowProblem& problem : problems) {
    if (problem.code != "not_kept" || problem.row >= layer.geometry.size()) continue;
    for (const Line& line : layer.geometry[problem.row].lines)
      ways.push_back(
          {line, fmt::format("feature {}, whose {}", layer.features[problem.row], problem.message)});
  }
  return ways;
}

std::optional<Ways> read_ways_beside(const Input& points, const Settings& settings,
                                     const Feedback& feedback) {
  const InputSpec spec{.name = "tracks", .kind = InputKind::Lines};
  std::optional<VectorLayer> layer =
      points.path.empty() ? std::nullopt : lines_beside(points, spec, feedback);
  if (!layer || layer->geometry.empty()) return std::nullopt;
  SourceTable table(*layer, feedback);
  const FieldPlan plan = plan_fields(spec, table.names(), settings, {}, false, &table);
  if (!plan.preset.starts_with("osm")) return std::nullopt;
  table.unpack_tags(plan.columns_read());
  Rows rows(layer->size());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<RowProblem> problems;
  for (const KeepRule& keep : plan.keep) apply_allow_list(keep, table, rows, problems);

  Ways ways{points.crs.empty() ? layer->crs : Crs{points.crs}, ways_not_kept(*layer, problems)};
  for (const std::size_t row : rows) {
    for (Line& line : layer->geometry[row].lines) ways.all.push_back({std::move(line), ""});
  }
  return ways.all.empty() ? std::nullopt : std::optional(std::move(ways));
}

}  // namespace railrisk
