#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "railrisk/base/layout.h"
#include "railrisk/report/content/chained_lines.h"
#include "railrisk/report/content/compose.h"
#include "railrisk/report/content/wording.h"
#include "railrisk/report/pages/draw_map.h"
#include "railrisk/report/pages/page_flow.h"
#include "railrisk/report/pages/write_report.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

ReportDocument report_on(const std::string& path) {
  Feedback silent;
  return compose_report(ResultsFile(path), default_settings(), silent);
}

template <class Block>
std::vector<Block> blocks_of(const ReportDocument& document) {
  std::vector<Block> found;
  for (const DocSection& section : document.sections) {
    for (const DocBlock& block : section.blocks) {
      if (const auto* one = std::get_if<Block>(&block)) found.push_back(*one);
    }
  }
  return found;
}

std::vector<std::string> texts_of(const std::vector<DocCell>& row) {
  std::vector<std::string> texts(row.size());
  std::ranges::transform(row, texts.begin(), &DocCell::text);
  return texts;
}

/// A job that the report has never heard of, with a site at each of these places.
Job unknown_job(const std::vector<Point>& places) {
  const Layout<int> layout = Layout<int>("wash_outs", Shape::Points, "")
                                 .add("id", "", "", [](int i) { return "W" + std::to_string(i); })
                                 .add("depth_m", "", "", [](int i) { return 0.5 + i; })
                                 .add("flood_level", "", "", [](int i) { return i == 1 ? 5 : 1; })
                                 .add("assumed", "", "", [](int i) { return i == 1 ? "depth_m" : ""; });
  return {.name = "floods", .outputs = {layout.spec()}, .run = [layout, places](JobContext& /*context*/) {
            std::vector<int> rows(places.size());
            std::iota(rows.begin(), rows.end(), 0);
            ResultTable table = layout.bind(rows);
            table.crs = Crs::wgs84();
            table.geometry = [places](std::size_t row, Geometry& out) { out = {.points = {places[row]}}; };
            return Results{.tables = {table}, .charts = {{"depths", "Depths"}}};
          }};
}

TEST(Wording, FiguresKeepThreeDigitsAndEveryWholeOne) {
  EXPECT_EQ(wording::figure(0), "0");
  EXPECT_EQ(wording::figure(0.012345), "0.0123");
  EXPECT_EQ(wording::figure(9.996), "10.0");
  EXPECT_EQ(wording::figure(99.96), "100");
  EXPECT_EQ(wording::figure(-1234567.8), "−1,234,568");
  EXPECT_EQ(wording::figure(0.00009996), "1.00×10⁻⁴");
  EXPECT_EQ(wording::figure(2.5e13), "2.50×10¹³");
}

TEST(Wording, AShareIsNeverRoundedToNoneOrAll) {
  EXPECT_EQ(wording::percent(0), "0%");
  EXPECT_EQ(wording::percent(0.0001), "<1%");
  EXPECT_EQ(wording::percent(0.999), ">99%");
  EXPECT_EQ(wording::percent(1), "100%");
}

TEST(Wording, ALongTextIsCutBetweenLetters) { EXPECT_EQ(wording::shortened("Doña", 3), "Do…"); }

TEST(Pages, AHeadingMovesWithItsTextAndATablesHeadRepeats) {
  const std::vector<PagePiece> pieces{{.height = 70},
                                      {.height = 20, .space_above = 5, .keep_with_next = true},
                                      {.height = 40, .header_back = 1},
                                      {.height = 40, .header_back = 2},
                                      {.height = 40, .header_back = 3}};
  std::vector<std::vector<std::size_t>> pages;
  for (const std::vector<PlacedPiece>& page : paginate(pieces, 100)) {
    pages.emplace_back();
    for (const PlacedPiece& placed : page) pages.back().push_back(placed.piece);
  }
  EXPECT_THAT(pages, ElementsAre(ElementsAre(0), ElementsAre(1, 2, 3), ElementsAre(1, 4)));
}

TEST(Pages, AFigureShrinksALittleToFitButNotMuch) {
  EXPECT_DOUBLE_EQ(paginate({{.height = 55}, {.height = 50, .least_scale = 0.85}}, 100).at(0).at(1).scale,
                   0.9);
  EXPECT_EQ(paginate({{.height = 60}, {.height = 50, .least_scale = 0.85}}, 100).at(1).at(0).scale, 1);
}

TEST(Report, AnUnknownJobGetsItsChartAMapAndATableWithTheWorstFirst) {
  const JobRun run(unknown_job({{10, 50}, {10.1, 50}}), {});
  const ReportDocument report = report_on(run.path());
  EXPECT_EQ(report.sections.at(1).title, "Floods");
  EXPECT_EQ(blocks_of<Chart>(report).at(0).title, "Depths");
  EXPECT_EQ(blocks_of<DocMap>(report).at(0).classes.size(), 2U);
  const DocTable table = blocks_of<DocTable>(report).at(0);
  EXPECT_THAT(texts_of(table.rows.at(0)), ElementsAre("W1", "1.50*", "Very high"));
  EXPECT_THAT(texts_of(table.rows.at(1)), ElementsAre("W0", "0.500", "Very low"));
  EXPECT_THAT(blocks_of<DocList>(report).at(0).items, Contains(HasSubstr("2 rows of “wash_outs”")));
}

TEST(Report, AMapAcrossThe180thMeridianIsTrueToScale) {
  const JobRun run(unknown_job({{179.5, 0}, {-179.5, 0}}), {});
  const DocMap map = blocks_of<DocMap>(report_on(run.path())).at(0);
  // A degree of the equator, with the eastern point to the right.
  EXPECT_NEAR(map.classes.at(1).shapes.points.at(0).x - map.classes.at(0).shapes.points.at(0).x, 111'319.5,
              20);
  EXPECT_LT(map.view.width(), 150'000);
}

TEST(Report, OneStrayPointDoesNotShrinkTheMapAndIsCounted) {
  std::vector<Point> places{{0, 0}};
  for (int i = 0; i < 200; ++i) places.push_back({-97 + i * 0.001, 31});
  const JobRun run(unknown_job(places), {});
  const DocMap map = blocks_of<DocMap>(report_on(run.path())).at(0);
  EXPECT_LT(map.view.width(), 30'000);
  EXPECT_THAT(map.note, HasSubstr("far from the rest: 1 feature."));
}

TEST(Report, ACrowdedMapStaysSmallAndItsWorstSegmentShows) {
  DocMap map{.view = {0, 0, 1000, 500},
             .classes = {{"", ChartColour::Level1, 1}, {"", ChartColour::Level5, 5}}};
  for (int i = 0; i < 10'000; ++i) {
    const Point start{std::fmod(i * 618.034, 1000), i * 0.05};
    map.classes[0].shapes.lines.push_back({start, {start.x + 3, start.y + 1}});
  }
  map.classes[1].shapes.lines.push_back({{500, 250}, {500.01, 250}});
  const Picture picture = map_picture(map, 400, light_theme());
  const QByteArray svg = to_svg(picture);
  EXPECT_LT(svg.count("<polyline"), 10);
  EXPECT_LT(svg.size(), 1'000'000);
  const QImage image = to_image(picture);
  int dark = 0;
  for (int y = 0; y < image.height(); ++y)
    dark += image.pixelColor(200, y) == light_theme().colour(ChartColour::Level5) ? 1 : 0;
  EXPECT_GT(dark, 0);
}

TEST(Report, UnknownTrackStaysDashedWhenItsSegmentsAreShorterThanAPixel) {
  std::vector<Line> pieces;
  for (int i = 0; i < 1000; ++i) {
    const double west = i * 7 % 1000 * 100;  // Out of order, and every third one reversed.
    Line& piece = pieces.emplace_back(Line{{west, 25'000}, {west + 100, 25'000}});
    if (i % 3 == 0) std::ranges::reverse(piece);
  }
  const std::vector<Line> chains = chained_lines(pieces);
  ASSERT_EQ(chains.size(), 1U);
  EXPECT_EQ(chains[0].size(), 1001U);
  const DocMap map{.view = {0, 0, 100'000, 50'000},
                   .classes = {{"", ChartColour::Neutral, 1, {.lines = chains}, Known::No}}};
  const QImage image = to_image(map_picture(map, 400, light_theme()));
  int dashed = 0;
  for (int x = 100; x < 300; ++x) {
    bool dark = false;
    for (int y = image.height() / 4; y < 3 * image.height() / 4; ++y)
      dark = dark || image.pixelColor(x, y).red() < 110;
    dashed += dark ? 1 : 0;
  }
  EXPECT_GT(dashed, 60);
  EXPECT_LT(dashed, 150);
}

TEST(Report, MarkupStaysTextInEveryKindOfBlock) {
  const std::string text = "<x a=\"&amp;\">{}%1";
  const ReportDocument document{
      text,
      text,
      {{text,
        {DocHeading{text}, DocText{text}, DocList{{text}}, DocNumbers{{{text, text}}},
         DocTable{text, {{text}}, {{text}, {{text, ChartColour::Level1}}}, text},
         DocTable{text, {{text}}, {{text}, {{text, ChartColour::Level1}}}, text, true}, Chart{.title = text},
         DocStrip{text},
         DocMap{text,
                text,
                {0, 0, 1000, 500},
                {},
                {{text, {.polygons = {{Bounds{0, 0, 900, 400}.ring()}}}}},
                {{text}}}}}}};
  Feedback silent;
  const std::string html = report_html(document, silent);
  EXPECT_EQ(html.find("<x"), std::string::npos);
  EXPECT_THAT(html, HasSubstr("<p>&lt;x a=&quot;&amp;amp;&quot;&gt;{}%1</p>"));
  EXPECT_TRUE(report_pdf(document, Paper::Letter, silent).find("MediaBox [0 0 612") != std::string::npos);
}

TEST(Report, ACancelLeavesTheEarlierFile) {
  struct CancelWhileDrawing : Feedback {
    void phase(std::string_view name, double /*from*/, double /*to*/) override {
      drawing = name == "Drawing";
    }
    bool cancelled() const override { return drawing; }
    bool drawing = false;
  } feedback;
  const JobRun run(unknown_job({{10, 50}}), {});
  const TempDir folder;
  const Request request{.inputs = {{"results", {run.path()}}},
                        .output = folder.write("report.pdf", "earlier")};
  EXPECT_THROW(run_job(find_job("report"), request, feedback), Cancelled);
  EXPECT_EQ(read_bytes(request.output), "earlier");
}

}  // namespace

}  // namespace railrisk
