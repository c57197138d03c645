#include <fmt/format.h>

#include <algorithm>

#include "railrisk/report/content/map_maker.h"
#include "railrisk/report/content/sections.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

constexpr std::size_t most_columns = 8;

std::string without_code_marks(std::string text) {
  std::erase(text, '`');
  return text;
}

/// The column that says how bad a row is; empty if there is none.
std::string grade_column(const LayerSpec& spec) {
  for (const ColumnSpec& column : spec.columns) {
    if (column.name == "verdict" ||
        (column.type == ColumnType::Integer && (column.name == "level" || column.name.ends_with("_level"))))
      return column.name;
  }
  return "";
}

void add_plain_layer(JobPages& pages, const std::string& layer) {
  const LayerSpec spec = pages.spec(layer);
  const std::string grade = grade_column(spec);
  const bool by_level = !grade.empty() && grade != "verdict";
  const StoredLayer shown = pages.read(
      layer,
      {.highest = by_level ? std::vector{grade} : std::vector<std::string>(), .limit = pages.most_rows()});
  if (spec.shape != Shape::None) {
    const StoredLayer shapes = pages.read(layer, {.columns = {grade}, .geometry = true});
    MapMaker map(shapes, pages.feedback());
    if (grade.empty()) map.classify({{}}, [](std::size_t /*row*/) { return 0; });
    if (grade == "verdict") map.by_verdict(grade);
    if (by_level) map.by_level(grade, "None");
    map.add_regions(pages.file());
    pages.add_map(map.finish(wording::in_words(layer)));
  }
  const rows_of::Rows rows = rows_of::all(shown);
  std::vector<ShownColumn> columns;
  for (const ColumnSpec& column : spec.columns) {
    const bool has_room =
        columns.size() < most_columns && column.name != "assumed" && column.type != ColumnType::Blob;
    if ((has_room || column.name == grade) && rows_of::any_known(shown, column.name, rows))
      columns.push_back({column.name});
  }
  pages.add(pages.table(
      layer, shown, rows, columns, wording::in_words(layer),
      pages.rest_note(rows.size(), pages.info(layer).rows, layer) + without_code_marks(spec.help)));
}

}  // namespace

void add_plain_layers(JobPages& pages, const std::vector<std::string>& layers) {
  for (const std::string& layer : layers) {
    if (pages.has(layer) && !pages.was_read(layer)) add_plain_layer(pages, layer);
  }
}

void mention_layers(JobPages& pages, const std::vector<std::string>& layers) {
  std::vector<std::string> names;
  for (const std::string& layer : layers) {
    if (!pages.has(layer)) continue;
    pages.pass_over(layer);
    names.push_back(fmt::format("“{}”", pages.info(layer).name));
  }
  if (!names.empty())
    pages.add_remark(fmt::format("The results hold more detail in {}.", wording::listed(names)));
}

void add_other_results(JobPages& pages) {
  std::vector<std::string> layers = pages.layers();
  const bool any_shown =
      std::ranges::any_of(layers, [&](const std::string& layer) { return pages.was_read(layer); });
  std::erase_if(layers, [&](const std::string& layer) { return pages.was_read(layer) || !pages.has(layer); });
  if (layers.empty() && !pages.has_charts()) return;
  const std::string title =
      any_shown ? fmt::format("Further results of the {} run", pages.job()) : pages.job_title();
  pages.open(title);
  pages.add_charts();
  std::vector<std::string> counts;
  for (const std::string& layer : layers) {
    add_plain_layer(pages, layer);
    counts.push_back(fmt::format("{} of “{}”", wording::count_of(pages.info(layer).rows, "row"), layer));
  }
  if (!any_shown && !counts.empty())
    pages.finding(fmt::format("The section “{}” shows the {} run, which gave {}.", title, pages.job(),
                              wording::listed(counts)));
}

}  // namespace railrisk
