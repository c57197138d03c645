#include <gmock/gmock.h>

#include <fstream>

#include "jobs/assess/assess_sketch.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::AllOf;
using testing::Contains;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr double ft = 0.3048;

auto near(double value) { return DoubleNear(value, 0.01); }

/// A track with every input given. `changed` overrides the plain values.
std::string surveyed(const std::string& id, std::map<std::string, std::string> changed) {
  changed.insert({{"kind", R"("main")"},
                  {"trains_per_day", "20"},
                  {"track_class", "4"},
                  {"mgt", "30"},
                  {"avg_speed_mph", "60"},
                  {"control", R"("typical")"},
                  {"idw", "0"},
                  {"equipment", R"("traditional")"},
                  {"hazmat", "0"},
                  {"barrier", R"("no")"},
                  {"guard_rail", "0"},
                  {"parapet", "0"},
                  {"structure", R"("none")"},
                  {"on_gradient", "0"},
                  {"elevation_m", "100.0"}});
  std::string properties = fmt::format(R"("id":"{}")", id);
  for (const auto& [name, value] : changed) properties += fmt::format(R"(,"{}":{})", name, value);
  return properties;
}

/// The three sites of the report's Table D-17, ten kilometres apart. Curves and spacing come from the lines.
Sketch fra_sites() {
  const std::map<std::string, std::string> site_1{
      {"mgt", "65"},   {"avg_speed_mph", "45"},        {"idw", "1"},
      {"hazmat", "1"}, {"structure", R"("discrete")"}, {"guard_rail", "1"},
      {"parapet", "1"}};
  const std::map<std::string, std::string> site_2{{"structure", R"("single")"}};
  const std::map<std::string, std::string> site_3{{"structure", R"("continuous")"}, {"on_gradient", "1"}};
  const auto at = [](const auto& site, std::map<std::string, std::string> own) {
    own.insert(site.begin(), site.end());
    return own;
  };
  const double outer = (800 + 14 * ft) / 800;
  return {
      .tracks = {
          {surveyed("1", at(site_1, {{"track_class", "7"}, {"elevation_m", "103.048"}})),
           {arc({0, 14 * ft}, 800, 901, 20)}},
          {surveyed("main 2", at(site_1, {{"track_class", "5"}})),
           {arc({0, 0}, 800 * outer, 901 * outer, 20 * outer)}},
          {surveyed("2",
                    at(site_2,
                       {{"track_class", "6"}, {"mgt", "45"}, {"avg_speed_mph", "55"}, {"guard_rail", "1"}})),
           {straight(0, 900, 10000)}},
          {surveyed(
               "siding",
               at(site_2,
                  {{"kind", R"("siding")"}, {"track_class", "2"}, {"mgt", "25"}, {"avg_speed_mph", "25"}})),
           {straight(0, 900, 10000 + 14 * ft)}},
          {surveyed("3", at(site_3, {{"track_class", "6"},
                                     {"mgt", "65"},
                                     {"avg_speed_mph", "55"},
                                     {"idw", "1"},
                                     {"barrier", R"("yes")"},
                                     {"guard_rail", "1"},
                                     {"parapet", "1"}})),
           {straight(0, 900, 20000)}},
          {surveyed("commuter", at(site_3, {{"track_class", "5"},
                                            {"passenger_only", "1"},
                                            {"avg_speed_mph", "65"},
                                            {"idw", "1"},
                                            {"control", R"("advanced")"},
                                            {"equipment", R"("reinforced")"},
                                            {"barrier", R"("yes")"},
                                            {"elevation_m", "103.048"}})),
           {straight(0, 900, 20000 + 25 * ft)}},
          {surveyed("freight",
                    at(site_3,
                       {{"mgt", "10"}, {"avg_speed_mph", "35"}, {"control", R"("dark")"}, {"hazmat", "1"}})),
           {straight(900, 0, 20000 - 165 * ft)}},
      }};
}

std::vector<double> site_indexes(const OutputLayer& segments) {
  return {segments.only("track_id", "1").number("ata_index"),
          segments.only("track_id", "2").number("ata_index"),
          segments.only("track_id", "3").number("ata_index")};
}

TEST(Assess, TheThreeFraSitesDrawnAsGeometry) {
  Sketch sketch = fra_sites();
  EXPECT_THAT(site_indexes(sketch.assess().layer("segments")), ElementsAre(20, 11, 11));
  sketch.settings = {"ata.presence_from=initiating"};
  const JobRun run = sketch.assess();
  EXPECT_THAT(site_indexes(run.layer("segments")), ElementsAre(20, 12, 9));
  EXPECT_THAT(run.layer("track_pairs").where("track_id", "3").numbers("ata_index"), ElementsAre(2, 2, 3, 2));
  EXPECT_THAT(run.layer("track_pairs").where("track_id", "1").texts("derived"), Each("spacing_m,curved"));
  for (const OutputRow& row : run.layer("segments").rows) {
    EXPECT_EQ(row.text("assumed"), "");
    EXPECT_EQ(row.number("ata_index_min"), row.number("ata_index_max"));
  }
}

// Defaults, by hand: accident 4 x 2 = 8 (level 2), intrusion 5 x 1.2 = 6 (4), presence 2 x 1.3 x 2 x 2 = 10.4
// (3); 24 is probability level 3; consequence 16 (5). So 15 each way.
TEST(Assess, ABareDoubleTrackIsScoredOnDefaultsAndSaysSo) {
  const OutputRow row =
      Sketch{.tracks = {{R"("track_count":2)", {straight(0, 500, 0)}}}}.assess().layer("segments")[0];
  EXPECT_EQ(row.number("ata_index"), 30);
  EXPECT_EQ(row.number("ata_initiating"), 30);
  EXPECT_EQ(row.number("ata_index_min"), 2);
  EXPECT_EQ(row.number("ata_index_max"), 50);
  EXPECT_THAT(row.text("assumed"), AllOf(HasSubstr("spacing_m"), HasSubstr("mgt"), HasSubstr("on_gradient"),
                                         Not(HasSubstr("curved"))));
}

TEST(Assess, ALoneLineWithoutACountMayBeDoubleTrack) {
  const OutputLayer segments =
      Sketch{.tracks = {{"", {straight(0, 500, 0)}}, {R"("track_count":1)", {straight(0, 500, 900)}}}}
          .assess()
          .layer("segments");
  EXPECT_THAT(segments.numbers("ata_index"), ElementsAre(0, 0));
  EXPECT_THAT(segments.numbers("ata_index_max"), ElementsAre(50, 0));
  EXPECT_THAT(segments.texts("assumed"),
              ElementsAre(HasSubstr("track_count"), Not(HasSubstr("track_count"))));
}

TEST(Assess, CutsWhereASidingLastsButNotForAStub) {
  const Sketch sketch{.tracks = {{R"("id":"main")", {straight(0, 990, 0)}},
                                 {R"("id":"a")", {straight(200, 400, 5)}},
                                 {R"("id":"b")", {straight(400, 600, 5)}},
                                 {R"("id":"stub")", {straight(800, 830, -5)}}}};
  const OutputLayer main = sketch.assess().layer("segments").where("track_id", "main");
  EXPECT_THAT(main.numbers("to_m"), ElementsAre(near(200), near(600), near(990)));
  EXPECT_THAT(main.numbers("adjacent_tracks"), ElementsAre(0, 1, 0));
}

TEST(Assess, ABarrierOnOneSideShieldsThatSideFromBothTracks) {
  const Sketch sketch{.tracks = {{surveyed("middle", {{"barrier", R"("left")"}}), {straight(0, 500, 0)}},
                                 {surveyed("north", {}), {straight(500, 0, 40)}},
                                 {surveyed("south", {}), {straight(0, 500, -40)}}}};
  const OutputLayer pairs = sketch.assess().layer("track_pairs");
  EXPECT_THAT(pairs.where("neighbour_id", "north").numbers("intrusion_containment"), ElementsAre(0.7, 0.7));
  EXPECT_THAT(pairs.where("track_id", "north").numbers("intrusion_containment"), ElementsAre(0.7, 0.7));
  EXPECT_THAT(pairs.where("track_id", "south").numbers("intrusion_containment"), ElementsAre(1, 1));
}

TEST(Assess, AStatedSpacingWinsOverTheDrawingOnBothTracksAndIsReported) {
  const JobRun run =
      Sketch{.tracks = {{R"("spacing_m":12)", {straight(0, 500, 0)}}, {"", {straight(0, 500, 4)}}}}.assess();
  EXPECT_THAT(run.layer("segments").numbers("spacing_m"), ElementsAre(12, 12));
  EXPECT_THAT(run.layer("findings").texts("code"), Contains("spacing_differs"));
}

TEST(Assess, RouteTotalsAreSharedAmongTheTracks) {
  const Sketch sketch{.tracks = {{R"("track_count":2,"mgt":70)", {straight(0, 500, 0)}}},
                      .settings = {"tracks.traffic_is_route_total=true"}};
  EXPECT_THAT(sketch.assess().layer("track_pairs").numbers("mgt"), ElementsAre(35, 35));
}

TEST(Assess, TheDemGivesGradientAndHeightOnlyWhereItsCellsCan) {
  // Cells of 5 m on ground that rises 1 % to the east and 20 % to the north.
  const TempDir folder;
  std::string grid = "ncols 240\nnrows 20\nxllcorner -100\nyllcorner -50\ncellsize 5\n";
  for (int row = 0; row < 20; ++row) {
    for (int column = 0; column < 240; ++column) grid += fmt::format("{:.2f} ", 100.0 + 0.05 * column - row);
    grid += '\n';
  }
  const Sketch sketch{
      .tracks = {{R"("id":"main")", {straight(0, 900, 0)}},
                 {R"("id":"uphill")", {straight(0, 900, 30)}},
                 {R"("id":"close")", {straight(0, 900, -4)}}},
      .other_inputs = {{"dem", {.path = folder.write("dem.asc", grid), .crs = drawing_crs.definition}}}};
  const OutputLayer pairs = sketch.assess().layer("track_pairs").where("track_id", "main");
  EXPECT_THAT(pairs.numbers("intrusion_alignment"), Each(1.1));
  EXPECT_THAT(pairs.where("neighbour_id", "uphill").numbers("intrusion_elevation"), ElementsAre(0.7, 1.3));
  EXPECT_THAT(pairs.where("neighbour_id", "uphill").texts("assumed"), Each(Not(HasSubstr("elevation_m"))));
  EXPECT_THAT(pairs.where("neighbour_id", "close").texts("assumed"),
              ElementsAre(HasSubstr("elevation_m"), HasSubstr("elevation_m")));
}

TEST(Assess, ARepeatedLineKeepsItsSegmentsButEntersNoTotal) {
  Sketch sketch{.tracks = {{R"("id":"a")", {straight(0, 500, 0)}},
                           {R"("id":"b")", {straight(0, 500, 4)}},
                           {R"("id":"again")", {straight(500, 0, 0)}}},
                .crossings = {{R"("id":"x")", {{{250, 2}}}}},
                .regions = {{R"("name":"all")", {box(-100, -100, 600, 100)}}}};
  const JobRun run = sketch.assess();
  const OutputLayer again = run.layer("segments").where("track_id", "again");
  EXPECT_THAT(again.texts("duplicate_of"), ElementsAre("a"));
  EXPECT_EQ(again.sum("lc_accidents"), 0);
  EXPECT_NEAR(ata_total(run.layer("segments")), 30 * 500, 1);
  EXPECT_NEAR(run.layer("regions").sum("track_km"), 1, 1e-6);
}

TEST(Assess, ACrossingIsSharedByTheEndsThatMeetThereAndKeepsItsLevel) {
  const Sketch sketch{.tracks = {{R"("id":"a","kind":"main","max_speed_mph":49)", {straight(0, 500, 0)}},
                                 {R"("id":"b","kind":"main")", {straight(0, 500, 4)}}},
                      .crossings = {{R"("id":"on","aadt":20000,"trains_per_day":50)", {{{200, 1}}}},
                                    {R"("id":"off")", {{{200, 2000}}}}}};
  const JobRun run = sketch.assess();
  const OutputRow joined = run.layer("crossings").only("id", "on");
  EXPECT_EQ(joined.text("track_id"), "a");
  EXPECT_NEAR(joined.number("offset_m"), 1, 1e-3);
  EXPECT_NEAR(joined.number("max_speed_mph"), 49, 1e-6);
  EXPECT_EQ(joined.number("main_tracks"), 2);
  const OutputLayer segments = run.layer("segments");
  ASSERT_EQ(segments.size(), 4U);
  EXPECT_THAT(segments.numbers("lc_accidents"),
              Each(DoubleNear(joined.number("accidents_per_year") / 4, 1e-12)));
  EXPECT_THAT(segments.numbers("lc_level"), Each(joined.number("lc_level")));
  EXPECT_TRUE(run.layer("crossings").only("id", "off").null("track_id"));
  EXPECT_GT(run.layer("crossings").only("id", "off").number("accidents_per_year"), 0);
  EXPECT_EQ(run.layer("findings").only("code", "no_track_in_reach").text("feature_id"), "off");
}

TEST(AssessPitfall, CrossingsOffTheLineByARoundingErrorAMillimetreApartAndAtItsEnd) {
  const Sketch sketch{
      .tracks = {{"", {straight(0, 100, 0)}}},
      .crossings = {
          {R"("id":"a")", {{{40, 1e-9}}}}, {R"("id":"b")", {{{40.001, 0}}}}, {R"("id":"c")", {{{100, 0}}}}}};
  const JobRun run = sketch.assess();
  EXPECT_THAT(run.layer("segments").numbers("length_m"), ElementsAre(near(40), near(60)));
  ASSERT_EQ(run.layer("crossings").size(), 3U);
  EXPECT_NEAR(run.layer("segments").sum("lc_accidents"), run.layer("crossings").sum("accidents_per_year"),
              1e-12);
}

TEST(AssessPitfall, TwoBordersACentimetreApartMakeOneCut) {
  const Sketch sketch{
      .tracks = {{"", {straight(0, 100, 0)}}},
      .regions = {{R"("name":"W")", {box(-10, -10, 50, 10)}}, {R"("name":"E")", {box(50, -10, 110, 10)}}},
      .climate = {{R"("zone":"1")", {box(-10, -10, 50.01, 10)}},
                  {R"("zone":"2")", {box(50.01, -10, 110, 10)}}}};
  const OutputLayer segments = sketch.assess().layer("segments");
  EXPECT_THAT(segments.texts("region"), ElementsAre("W", "E"));
  EXPECT_THAT(segments.texts("zone"), ElementsAre("1", "2"));
}

TEST(AssessPitfall, ATrackAlongABorderIsCountedOnce) {
  const Sketch sketch{
      .tracks = {{"", {straight(0, 100, 0)}}},
      .regions = {{R"("name":"N")", {box(-10, 0, 110, 10)}}, {R"("name":"S")", {box(-10, -10, 110, 0)}}}};
  const JobRun run = sketch.assess();
  EXPECT_THAT(run.layer("segments").texts("region"), ElementsAre(testing::AnyOf("N", "S")));
  EXPECT_NEAR(run.layer("regions").sum("track_km"), 0.1, 1e-6);
}

TEST(AssessPitfall, ALineThatDoublesBackOrCrossesItselfIsWhole) {
  const Sketch sketch{.tracks = {{"", {{{0, 0}, {300, 0}, {100, 0}}}},
                                 {"", {{{0, 900}, {200, 900}, {200, 1000}, {100, 1000}, {100, 800}}}}}};
  EXPECT_THAT(sketch.assess().layer("segments").numbers("length_m"), ElementsAre(near(500), near(600)));
}

TEST(AssessPitfall, EachPartOfAMultipartLineKeepsItsDirection) {
  const OutputLayer segments =
      Sketch{.tracks = {{"", {straight(0, 100, 0), straight(700, 500, 0)}}}}.assess().layer("segments");
  EXPECT_THAT(segments.numbers("to_m"), ElementsAre(near(100), near(300)));
  EXPECT_EQ(segments[1].points, straight(700, 500, 0));
}

TEST(AssessPitfall, ALineThatLeavesAZoneAndReturnsStaysInOrder) {
  const Sketch sketch{.tracks = {{"", {{{0, 0}, {200, 0}, {200, 100}, {0, 100}}}}},
                      .climate = {{R"("zone":"A")", {box(-10, -10, 100, 110)}}}};
  const OutputLayer segments = sketch.assess().layer("segments");
  EXPECT_THAT(segments.texts("zone"), ElementsAre("A", "", "A"));
  EXPECT_THAT(segments.numbers("to_m"), ElementsAre(near(100), near(400), near(500)));
  EXPECT_EQ(segments[1].points.back(), segments[2].points.front());
  EXPECT_EQ(segments[2].points.back(), (Point{0, 100}));
}

TEST(AssessPitfall, ColumnsNamedLikeOursAndRepeatedIdsAreKept) {
  const Sketch sketch{.tracks = {{R"("id":"same","fid":7,"Length_m":"long")", {straight(0, 1500, 0)}},
                                 {R"("id":"same","fid":7,"Length_m":"short")", {straight(0, 100, 500)}}}};
  const OutputLayer segments = sketch.assess().layer("segments");
  EXPECT_THAT(segments.texts("source_Length_m"), ElementsAre("long", "long", "short"));
  EXPECT_THAT(segments.numbers("source_fid"), Each(7));
}

TEST(AssessPitfall, InputsThatDoNotOverlapAreAnError) {
  Sketch sketch{.tracks = {{"", {straight(0, 100, 0)}}},
                .regions = {{R"("name":"far")", {box(2e5, 2e5, 3e5, 3e5)}}}};
  EXPECT_THAT(error_of([&] { sketch.assess(); }),
              AllOf(HasSubstr("tracks.geojson"), HasSubstr("regions.geojson"), HasSubstr("-100")));
  sketch.regions.clear();
  sketch.crossings = {{"", {{{2e5, 2e5}}}}};
  EXPECT_THAT(error_of([&] { sketch.assess(); }),
              AllOf(HasSubstr("tracks.geojson"), HasSubstr("crossings.geojson"), HasSubstr("-100")));
}

TEST(Assess, SizesPastTheLimitsAreRefused) {
  Sketch sketch{.tracks = {{"", {straight(0, 100, 0)}}}, .settings = {"segments.max_length_m=0.001"}};
  EXPECT_THAT(error_of([&] { sketch.assess(); }), HasSubstr("segments.max_length_m"));
  sketch.settings = {"segments.max_length_m=5"};
  sketch.tracks.assign(200, {"", {straight(-1e6, 1e6, 0)}});
  EXPECT_THAT(error_of([&] { sketch.assess(); }), HasSubstr("million segments"));
}

}  // namespace

}  // namespace railrisk
