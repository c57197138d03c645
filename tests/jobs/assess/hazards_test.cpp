#include <gmock/gmock.h>

#include <set>

#include "jobs/assess/assess_sketch.h"

namespace railrisk {

namespace {

using testing::AllOf;
using testing::Contains;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr double mile = 1609.344;

// 3,650 train-miles at 0.795 a million, of which 0.84434 pass 15 ft at 60 mph.
constexpr double intrusions_of_ten_trains = 3650 * 0.795e-6 * 0.84434;

TEST(Intrusions, ACentreLineAndItsTracksGiveTheHandFigure) {
  const std::string traffic = R"("trains_per_day":10,"mgt":30,"max_speed_mph":60,"spacing_m":4.572)";
  const JobRun centre =
      Sketch{.tracks = {{traffic + R"(,"track_count":2)", {straight(0, mile, 0)}}}}.assess();
  const JobRun apart =
      Sketch{.tracks = {{traffic, {straight(0, mile, 0)}}, {traffic, {straight(mile, 0, 4.572)}}}}.assess();
  for (const JobRun* run : {&centre, &apart}) {
    const OutputLayer segments = run->layer("segments");
    EXPECT_NEAR(segments.sum("intrusions_per_year"), 2 * intrusions_of_ten_trains, 1e-7);
    EXPECT_THAT(segments.numbers("spacing_needed_m"), Each(DoubleNear(96.81 * 0.3048, 0.002)));
    EXPECT_THAT(segments.texts("assumed"), Each(Not(HasSubstr("trains_per_day"))));
    const OutputLayer causes = run->layer("accident_causes");
    EXPECT_NEAR(causes.sum("accidents_per_year"), 7300 * 0.843e-6, 1e-8);
    EXPECT_EQ(causes[0].text("code"), "08T");
  }
  EXPECT_NEAR(centre.layer("track_pairs").sum("intrusions_per_year"), 2 * intrusions_of_ten_trains, 1e-7);
}

TEST(Intrusions, SayWhatWasAssumedOrCappedAndGiveNoRateToAYard) {
  const JobRun run =
      Sketch{.tracks = {{R"("id":"fast","passenger_only":true,"trains_per_day":10,"max_speed_mph":125)",
                         {straight(0, mile, 0)}},
                        {R"("id":"yard","kind":"yard","spacing_m":4.572)", {straight(0, mile, 4.572)}},
                        {R"("id":"tons","mgt":23.725,"max_speed_mph":60,"track_count":2,"spacing_m":4.572)",
                         {straight(0, mile, 900)}}},
             .settings = {"segments.max_length_m=0", "derailments.method=flat"}}
          .assess();
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments.only("track_id", "fast").number("intrusions_per_year"), 3650 * 0.098e-6 * 0.83008,
              1e-8);
  EXPECT_THAT(segments.numbers("speed_capped"), ElementsAre(1, 0, 0));
  EXPECT_TRUE(segments.only("track_id", "yard").null("intrusions_per_year"));
  // 23.725 MGT are ten trains of 6,500 tons a day.
  EXPECT_NEAR(segments.only("track_id", "tons").number("intrusions_per_year"), 2 * intrusions_of_ten_trains,
              1e-7);
  EXPECT_THAT(segments.only("track_id", "tons").text("assumed"), HasSubstr("trains_per_day"));
  EXPECT_THAT(run.layer("accident_causes").texts("assumed"), Each("trains_per_day"));
}

TEST(FlyingBallast, FollowsTableFourAndIsNotExtrapolated) {
  const auto at = [](const std::string& properties, double y) {
    return Drawn{properties, {straight(0, 364, y)}};
  };
  const JobRun run = Sketch{
      .tracks = {
          at(R"("max_speed_kmh":300)", 0),
          at(R"("max_speed_kmh":350,"ballastless":false,"bed_height_m":-0.04,"shoulder_height_m":0.15)", 100),
          at(R"("max_speed_kmh":300,"ballastless":true)", 200), at(R"("max_speed_kmh":249)", 300),
          at(R"("max_speed_kmh":420)",
             400)}}.assess();
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments[0].number("ballast_per_train"), 65 / 2.0, 1e-4);
  EXPECT_THAT(segments[0].text("assumed"), AllOf(HasSubstr("ballastless"), HasSubstr("bed_height_m")));
  EXPECT_NEAR(segments[1].number("ballast_per_train"), 23 / 2.0, 1e-4);
  EXPECT_NEAR(segments[1].number("ballast_shoulder_per_train"), 24 / 2.0, 1e-4);
  EXPECT_THAT(segments[1].text("assumed"), Not(HasSubstr("height_m")));
  EXPECT_EQ(segments[2].number("ballast_per_train"), 0);
  EXPECT_TRUE(segments[3].null("ballast_per_train"));
  EXPECT_TRUE(segments[4].null("ballast_per_train"));
  EXPECT_EQ(run.layer("findings").where("code", "outside_ballast_table").size(), 1U);
}

std::map<std::string, std::string> statuses(const OutputLayer& hazards, const std::string& track) {
  std::map<std::string, std::string> found;
  for (const OutputRow& row : hazards.where("track_id", track).rows)
    found[row.text("hazard")] = row.null("needs") ? row.text("status") : row.text("needs");
  return found;
}

TEST(HazardRegister, PlacesEachHazardOrNamesTheFieldThatWouldTell) {
  const OutputLayer hazards =
      Sketch{
          .tracks =
              {{R"("id":"express","passenger_only":true,"max_speed_mph":125,"electrified":true,"idw":true,"bridge":true,"poor_drainage":false,"fuel_nearby":false)",
                {straight(0, 2500, 0)}},
               {R"("id":"freight","passenger_only":false,"hazmat":true,"max_speed_mph":50)",
                {straight(0, 2500, 8)}},
               {R"("id":"single","track_count":1)", {straight(0, 500, 900)}}}}
          .assess()
          .layer("hazards");
  const std::map<std::string, std::string> on_express{{"derailment", "present"},
                                                      {"shifted_load", "present"},
                                                      {"aerodynamic", "present"},
                                                      {"vibration", "present"},
                                                      {"maintenance_intrusion", "present"},
                                                      {"obstruction", "crossings"},
                                                      {"evacuation", "present"},
                                                      {"hazmat", "present"},
                                                      {"fire", "flammables"},
                                                      {"emi", "present"}};
  EXPECT_EQ(statuses(hazards, "express"), on_express);
  const auto on_freight = statuses(hazards, "freight");
  EXPECT_FALSE(on_freight.contains("shifted_load") || on_freight.contains("hazmat"));
  EXPECT_EQ(on_freight.at("drainage"), "poor_drainage");
  EXPECT_THAT(statuses(hazards, "single"), IsEmpty());

  const OutputRow derailment = hazards.where("track_id", "express").only("hazard", "derailment");
  EXPECT_NEAR(derailment.number("to_m") - derailment.number("from_m"), 2500, 0.01);
  EXPECT_EQ(derailment.number("last_segment_fid") - derailment.number("first_segment_fid"), 2);
  EXPECT_EQ(derailment.number("priority"), 1);
  EXPECT_EQ(derailment.number("spacing_m"), 8);
  EXPECT_EQ(derailment.number("speed_mph"), 125);
  EXPECT_TRUE(derailment.null("equipment"));
  EXPECT_THAT(derailment.text("assumed"), AllOf(HasSubstr("control"), Not(HasSubstr("speed"))));
  EXPECT_THAT(derailment.text("remedies"), AllOf(HasSubstr("barrier"), Not(HasSubstr("detection"))));
}

TEST(HazardRegister, AnObstructionLiesAroundEachCrossingAndALoneLineMayBeTwo) {
  const OutputLayer hazards =
      Sketch{.tracks = {{R"("id":"a","track_count":2)", {straight(0, 3000, 0)}},
                        {R"("id":"lone")", {straight(0, 500, 900)}}},
             .crossings = {{"", {{{50, 0}}}}, {"", {{{2000, 0}}}}, {"", {{{2150, 0}}}}}}
          .assess()
          .layer("hazards");
  const OutputLayer obstructions = hazards.where("hazard", "obstruction");
  EXPECT_THAT(obstructions.numbers("from_m"), ElementsAre(0, DoubleNear(1900, 0.01)));
  EXPECT_THAT(obstructions.numbers("to_m"), ElementsAre(DoubleNear(150, 0.01), DoubleNear(2250, 0.01)));
  EXPECT_EQ(hazards.only("track_id", "lone").text("needs"), "track_count");
}

TEST(HazardRegister, TheSlabTrackFromErfurtToHalle) {
  SKIP_WITHOUT_SHARED_DATA();
  const JobRun run("assess", {{"tracks", shared_data("osm/erfurt_halle.osm.pbf")}});
  double slab_m = 0;
  for (const OutputRow& row : run.layer("segments").rows) {
    if (!row.null("ballast_per_train") && row.number("ballast_per_train") == 0)
      slab_m += row.number("length_m");
  }
  EXPECT_NEAR(slab_m / 1000, 148, 0.5);
  const std::vector<std::string> present = run.layer("hazards").where("status", "present").texts("hazard");
  EXPECT_GE(std::set(present.begin(), present.end()).size(), 5U);
  EXPECT_THAT(present, Contains("aerodynamic"));
}

}  // namespace

}  // namespace railrisk
