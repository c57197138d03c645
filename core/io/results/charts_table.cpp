#include "railrisk/io/results/charts_table.h"

#include "railrisk/base/layout.h"
#include "railrisk/io/results/chart_json.h"

namespace railrisk {

namespace {

const Layout<Chart>& layout() {
  static const Layout<Chart> charts =
      Layout<Chart>("charts", Shape::None, "The job's charts, if it has any, for the panel and the report.")
          .add("name", "Name", "A fixed name, which is also that of the chart's file.", &Chart::name)
          .add("title", "Title", "As shown above the chart.", &Chart::title)
          .add("json", "Content", "Axes and series as JSON, with a format version.", chart_to_json);
  return charts;
}

}  // namespace

const LayerSpec& charts_layer() { return layout().spec(); }

ResultTable charts_table(std::vector<Chart> charts) { return layout().bind(std::move(charts)); }

}  // namespace railrisk
