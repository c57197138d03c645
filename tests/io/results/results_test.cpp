#include <gmock/gmock.h>
#include <sqlite3.h>

#include <cmath>

#include "railrisk/base/layout.h"
#include "railrisk/io/output/write_results.h"
#include "railrisk/io/results/chart_json.h"
#include "railrisk/io/results/charts_table.h"
#include "railrisk/io/results/results_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Site {
  std::string name;
  int route = 0;
  std::optional<double> risk;
};

ResultTable sites() {
  ResultTable table = Layout<Site>("sites", Shape::Points, "")
                          .add("name", "Name", "", &Site::name)
                          .add("route", "Route", "", &Site::route)
                          .add("risk", "Risk (a year)", "", &Site::risk)
                          .bind(std::vector<Site>{{"Doña Ana", 1, 0.5}, {"O'Hare", 2}, {"01", 2, 0.75}});
  table.crs = Crs::wgs84();
  table.geometry = [](std::size_t row, Geometry& out) { out = {.points = {{10.0 + double(row), 50}}}; };
  return table;
}

ResultTable run_of(const std::string& job) {
  return Layout<RunEntry>("run", Shape::None, "")
      .add("section", "Section", "", &RunEntry::section)
      .add("key", "Key", "", &RunEntry::key)
      .add("value", "Value", "", &RunEntry::value)
      .add("is_default", "Default", "", &RunEntry::is_default)
      .bind(std::vector<RunEntry>{{"run", "job", job}, {"setting", "a.b", "1", false}});
}

class StoredResults : public testing::Test {
 protected:
  StoredResults() {
    write_results({.path = path, .job = "first"}, {sites(), charts_table({{.name = "a"}}), run_of("first")},
                  feedback);
  }

  void execute(const char* sql) const {
    sqlite3* database = nullptr;
    sqlite3_open(path.c_str(), &database);
    EXPECT_EQ(sqlite3_exec(database, sql, nullptr, nullptr, nullptr), SQLITE_OK);
    sqlite3_close(database);
  }

  TempDir folder;
  std::string path = folder.path("out.gpkg");
  Feedback feedback;
};

TEST_F(StoredResults, ListsLayersWithShapesRowsAndTypes) {
  const ResultsFile file(path);
  ASSERT_EQ(file.layers().size(), 3U);
  EXPECT_EQ(file.layer("sites").shape, Shape::Points);
  EXPECT_EQ(file.layer("sites").rows, 3U);
  EXPECT_EQ(file.layer("sites").columns.at(2).type, ColumnType::Real);
  EXPECT_EQ(file.run().at(0).is_default, std::nullopt);
  EXPECT_EQ(file.run().at(1).is_default, false);
}

TEST_F(StoredResults, FilterKeepsFidsNullsAndLongitudeFirst) {
  const StoredLayer rows =
      ResultsFile(path).read("sites", {.columns = {"risk"}, .geometry = true, .where = {{"route", 2}}});
  EXPECT_THAT(rows.features, ElementsAre(2, 3));
  EXPECT_EQ(rows.columns.size(), 1U);
  EXPECT_EQ(rows.number("risk", 0), std::nullopt);
  EXPECT_EQ(rows.number("risk", 1), 0.75);
  EXPECT_EQ(rows.geometry.at(1).points.at(0), (Point{12, 50}));
  EXPECT_TRUE(rows.crs.known());
}

TEST_F(StoredResults, QuotesEmptySelectionsAndOrder) {
  const ResultsFile file(path);
  EXPECT_THAT(file.read("sites", {.where = {{"name", "O'Hare"}}}).features, ElementsAre(2));
  EXPECT_EQ(file.read("sites", {.where = {{"fid", 1}}}).text("name", 0), "Doña Ana");
  const StoredLayer none = file.read("sites", {.geometry = true, .where = {{"route", 9}}});
  EXPECT_EQ(none.size(), 0U);
  EXPECT_EQ(none.columns.size(), 3U);
  EXPECT_THAT(file.read("sites", {.highest = {"risk"}, .limit = 2}).features, ElementsAre(3, 1));
}

TEST_F(StoredResults, SecondJobLeavesTheRunAndChartsOfTheFirstReadable) {
  write_results({.path = path, .job = "second"}, {charts_table({{.name = "b"}}), run_of("second")}, feedback);
  const ResultsFile file(path);
  EXPECT_THAT(file.jobs(), ElementsAre("first", "second"));
  EXPECT_EQ(run_value(file.run(), "run", "job"), "second");
  EXPECT_EQ(run_value(file.run("first"), "run", "job"), "first");
  EXPECT_EQ(file.charts().size(), 2U);
  EXPECT_EQ(file.charts("first").at(0).name, "a");
}

TEST_F(StoredResults, ErrorsNameThePlaceAndTheCause) {
  const auto opening = [](const std::string& name) { return error_of([&] { ResultsFile{name}; }); };
  EXPECT_THAT(opening(folder.path("none.gpkg")), HasSubstr("none.gpkg: there is no such file"));
  EXPECT_THAT(opening(folder.write("a.csv", "a,b\n1,2\n")), HasSubstr("not a GeoPackage of RailRisk"));
  EXPECT_THAT(error_of([&] { ResultsFile(path).read("rates"); }), HasSubstr("no layer 'rates'"));
  EXPECT_THAT(error_of([&] { ResultsFile(path).read("sites", {.columns = {"cost"}}); }),
              HasSubstr("layer 'sites': it has no column 'cost'"));
  execute("UPDATE charts SET json = '{'");
  EXPECT_THAT(error_of([&] { ResultsFile(path).charts(); }), HasSubstr("chart 'a': the chart is not valid"));
  execute("UPDATE railrisk_layers SET format_version = 2");
  EXPECT_THAT(opening(path), HasSubstr("format version 2"));
  execute("DROP TABLE railrisk_layers");
  EXPECT_THAT(opening(path), HasSubstr("not a GeoPackage of RailRisk"));
}

TEST(ChartJson, TinyAbsentAndInfiniteValuesAndQuotesComeBack) {
  const Chart chart = chart_from_json(chart_to_json(
      {.title = "\"Doña\" <a/b>",
       .x = {.categories = {"a", "b"}},
       .y = {.scale = AxisScale::Log, .min = 1e-12},
       .series = {{.kind = SeriesKind::Band,
                   .points = {{.x = 1.0 / 3, .y = 3e-300, .high = INFINITY, .colour = level_colour(5)},
                              {.y = NAN, .low = 0, .label = "ab"}}}},
       .horizontal = true}));
  EXPECT_EQ(chart.title, "\"Doña\" <a/b>");
  EXPECT_THAT(chart.x.categories, ElementsAre("a", "b"));
  EXPECT_EQ(chart.y.scale, AxisScale::Log);
  EXPECT_EQ(chart.y.min, 1e-12);
  EXPECT_EQ(chart.y.max, std::nullopt);
  EXPECT_TRUE(chart.horizontal);
  EXPECT_EQ(chart.series.at(0).kind, SeriesKind::Band);
  const std::vector<ChartPoint>& points = chart.series[0].points;
  EXPECT_EQ(points.at(0).x, 1.0 / 3);
  EXPECT_EQ(points[0].y, 3e-300);
  EXPECT_EQ(points[0].low, std::nullopt);
  EXPECT_EQ(points[0].high, INFINITY);
  EXPECT_EQ(points[0].colour, ChartColour::Level5);
  EXPECT_TRUE(std::isnan(points.at(1).y));
  EXPECT_EQ(points[1].low, 0);
  EXPECT_EQ(points[1].label, "ab");
}

TEST(ChartJson, NewerFormatAndUnevenListsAreRefused) {
  EXPECT_THAT(error_of([] { chart_from_json(R"({"format_version":2})"); }), HasSubstr("newer RailRisk"));
  EXPECT_THAT(error_of([] {
                chart_from_json(R"({"format_version":1,"x":{"scale":"log"},"y":{"scale":"log"},
                    "series":[{"kind":"line","colour":"neutral","x":[1,2],"y":[1]}]})");
              }),
              HasSubstr("differ in length"));
}

}  // namespace
}  // namespace railrisk
