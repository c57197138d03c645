// OpenStreetMap's ways and nodes, and lines that overlap.
#include <gmock/gmock.h>

#include "assess_sketch.h"
#include "support/errors.h"

namespace railrisk {
namespace {

Drawn osm_way(int id, const std::string& tags, const Line& line) {
  return {fmt::format(R"("@id":"way/{}",{})", id, tags), {line}};
}

Drawn osm_node(int id, Point at, const std::string& tags = "") {
  return {fmt::format(R"("@id":"node/{}","railway":"level_crossing"{})", id, tags), {{at}}};
}

const std::string main_way = R"("railway":"rail","usage":"main")";
const std::string double_way = main_way + R"(,"tracks":"2")";

std::vector<std::string> ids_found(const JobRun& run, const std::string& code) {
  return run.layer("findings").where("code", code).texts("feature_id");
}

/// A railway with a crossing, a tramway 15 m beside it with gates, and two dead tracks.
std::string extract_with_dead_ways() {
  std::string xml = "<osm>";
  int id = 0;
  for (const auto& [lat, tags] : std::vector<std::pair<double, std::string>>{
           {50, "<tag k='railway' v='rail'/>"},
           {50.000135, "<tag k='railway' v='tram'/>"},
           {50.01, "<tag k='railway' v='rail'/><tag k='disused' v='yes'/>"},
           {50.02, "<tag k='abandoned:railway' v='rail'/>"}}) {
    ++id;
    xml += fmt::format(
        "<node id='{0}' lat='{1}' lon='8'><tag k='railway' v='level_crossing'/>{3}</node>"
        "<node id='-{0}' lat='{1}' lon='8.01'/><way id='{0}'><nd ref='{0}'/><nd ref='-{0}'/>{2}</way>",
        id, lat, tags, id == 2 ? "<tag k='crossing:barrier' v='half'/>" : "");
  }
  return xml + "</osm>";
}

TEST(OsmCrossings, ThoseOnTramwaysAndDeadTrackAreLeftOutInBothJobs) {
  const TempDir folder;
  const std::string path = folder.write("a.osm", extract_with_dead_ways());
  const auto check = [](const JobRun& run) {
    const OutputLayer crossings = run.layer("crossings");
    EXPECT_THAT(crossings.texts("id"), testing::ElementsAre("1"));
    EXPECT_THAT(crossings.texts("device"), testing::ElementsAre("passive"));
    EXPECT_THAT(ids_found(run, "off_the_railway"), testing::ElementsAre("2", "3", "4"));
  };
  check(JobRun("crossings", {{"crossings", path}}));
  check(JobRun("assess", {{"tracks", path}, {"crossings", path}}));
  EXPECT_EQ(JobRun("crossings", {{"crossings", path}}, {"crossings.on_way_m=0"}).layer("crossings").size(),
            3U);
}

TEST(OsmCrossings, InALayerOfTheirOwnTheyGoByTheTracksThatAreGiven) {
  const JobRun run =
      Sketch{.tracks = {osm_way(1, main_way, straight(0, 1000, 0)),
                        osm_way(2, R"("railway":"tram")", straight(0, 1000, 15)),
                        osm_way(3, R"("railway":"tram")", {{800, -50}, {800, 50}}),
                        osm_way(4, main_way, straight(700, 1000, -12))},
             .crossings = {osm_node(1, {200, 15}), osm_node(2, {500, 8}), osm_node(3, {800, 0})}}
          .assess();
  const OutputLayer crossings = run.layer("crossings");
  EXPECT_THAT(ids_found(run, "off_the_railway"), testing::ElementsAre("node/1"));
  EXPECT_TRUE(crossings.only("id", "node/2").null("track_id"));
  EXPECT_EQ(crossings.only("id", "node/3").text("track_id"), "way/1");
  EXPECT_EQ(crossings.only("id", "node/3").number("main_tracks"), 1);
}

TEST(OsmCrossings, WithoutAnyWaysTheDoubtIsReported) {
  const TempDir folder;
  const std::string path = folder.write("a.csv", "@id,@lat,@lon,railway\n1,50,8,level_crossing\n");
  const JobRun run("crossings", {{"crossings", path}});
  EXPECT_EQ(run.layer("crossings")[0].points, (Line{{8, 50}}));
  EXPECT_THAT(run.layer("findings").texts("code"), testing::ElementsAre("ways_unknown"));
}

TEST(OsmCrossings, AnExtractWithoutAnyStillHasItsTracksAssessed) {
  const TempDir folder;
  for (const std::string tag : {"", "<tag k='railway' v='signal'/>"}) {
    const std::string path = folder.write(
        "a.osm", "<osm><node id='1' lat='0' lon='8'>" + tag +
                     "</node><node id='2' lat='0' lon='8.01'/>"
                     "<way id='1'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way></osm>");
    const JobRun run("assess", {{"tracks", path}, {"crossings", path}});
    EXPECT_NEAR(run.layer("segments").sum("length_m"), 1113.19, 0.01);
    EXPECT_EQ(run.layer("crossings").size(), 0U);
    EXPECT_THAT(error_of([&] {
                  JobRun("crossings", {{"crossings", path}});
                }),
                testing::AllOf(testing::HasSubstr("has no"), testing::Not(testing::HasSubstr("=none"))));
  }
}

TEST(OsmTrackCount, TwoTracksScoreTheSameHoweverTheyAreDrawnAndTagged) {
  const auto total = [](const std::vector<Drawn>& ways) {
    return ata_total(Sketch{.tracks = ways}.assess().layer("segments"));
  };
  const Line south = straight(0, 2000, 0);
  const Line north = straight(0, 2000, 4.27);
  const double drawn = total({osm_way(1, main_way, south), osm_way(2, main_way, north)});
  ASSERT_GT(drawn, 0);
  EXPECT_NEAR(total({osm_way(1, double_way, south)}), drawn, 1);
  EXPECT_NEAR(total({osm_way(1, double_way, south), osm_way(2, double_way, reversed(north))}), drawn, 1);
  EXPECT_NEAR(total({osm_way(1, double_way, south), osm_way(2, main_way, north)}), drawn, 1);
  EXPECT_NEAR(total({osm_way(1, double_way, south), osm_way(2, main_way, straight(500, 1200, 4.27))}), drawn,
              0.01 * drawn);
}

TEST(OsmTrackCount, ASidingDoesNotShareItAndTheUsersCountStands) {
  const auto shared = [](const std::string& first, const std::string& second) {
    return ids_found(
        Sketch{.tracks = {osm_way(1, first, straight(0, 1000, 0)), osm_way(2, second, straight(0, 1000, 7))}}
            .assess(),
        "track_count_shared");
  };
  EXPECT_THAT(shared(double_way, main_way), testing::ElementsAre("way/1"));
  EXPECT_THAT(shared(double_way, R"("railway":"rail","service":"siding")"), testing::IsEmpty());
  EXPECT_THAT(shared(main_way + R"(,"track_count":2)", main_way), testing::IsEmpty());
}

TEST(OverlappingLines, EachIsReportedWithItsLengthAndTheTotalCountsEachMetreOnce) {
  const JobRun run = Sketch{.tracks = {{R"("id":"a")", {straight(0, 1000, 0)}},
                                       {R"("id":"b")", {{{1600, 0}, {900, 0}, {700, 0}}}},
                                       {R"("id":"c","tunnel":true)", {straight(800, 850, 0)}},
                                       {R"("id":"d")", {straight(1200, 2000, 0.5)}}}}
                         .assess();
  const OutputLayer found = run.layer("findings").where("code", "overlapping_line");
  EXPECT_THAT(found.texts("feature_id"), testing::ElementsAre("b", "c", "c", "d"));
  EXPECT_THAT(found[0].text("message"), testing::HasSubstr("300 m the line lies on that of track a"));
  EXPECT_EQ(run.run_value("overlap_km"), "0.750");
  EXPECT_THAT(run.outcome().summary,
              testing::Contains(testing::StartsWith("0.75 km lie on part of another")));
}

TEST(OverlappingLines, TurnoutsJointsAndDiamondsAreNone) {
  const JobRun run = Sketch{.tracks = {{"", {straight(0, 1000, 0)}},
                                       {"", {straight(1000, 2000, 0)}},
                                       {"", {arc({100, 0}, 7000, 600, 20)}},
                                       {"", {{{1400, -10}, {1600, 10}}}}}}
                         .assess();
  EXPECT_THAT(ids_found(run, "overlapping_line"), testing::IsEmpty());
}

}  // namespace
}  // namespace railrisk
