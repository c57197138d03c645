#include <gmock/gmock.h>

#include <cmath>

#include "railrisk/jobs/common/trees/tree_input.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;
using Inputs = std::map<std::string, std::string>;

// The sums of Table 4.6; for derailment, with our three causes of the open line.
constexpr double derailment_rate = 4.6645e-9 + 3.06e-10;
constexpr double collision_rate = 4.989e-9;
constexpr double fire_rate = 4.219e-9;
/// Of 0.01 degrees along the equator.
constexpr double step_km = 1.1131949;

const std::string header =
    "id,length_km,track_count,trains_per_day,speed_kmh,passengers_per_train,tunnel_length_m\n";

MATCHER_P2(IsWithin, share, expected, "") { return std::abs(arg - expected) <= share * expected; }
auto about(double expected) { return IsWithin(2e-5, expected); }

class LineQra : public testing::Test {
 protected:
  /// Each file is given as its text.
  Inputs files(const Inputs& texts) {
    Inputs paths;
    for (const auto& [input, text] : texts)
      paths[input] =
          folder_.write(input + std::to_string(++written_) + (input == "trees" ? ".toml" : ".csv"), text);
    return paths;
  }

  OutputLayer risk(const Inputs& texts, const std::vector<std::string>& settings = {}) {
    return JobRun("line-qra", files(texts), settings).layer("line_risk");
  }

  std::string refusal(const Inputs& texts) {
    return error_of([&] { risk(texts); });
  }

  TempDir folder_;
  int written_ = 0;
};

TEST_F(LineQra, DoubleTrackMatchesAHandCalculation) {
  const JobRun run(
      "line-qra",
      files({{"sections",
              "id,length_km,track_count,spacing_ft,trains_per_day,speed_mph,passengers_per_train,tunnel\n"
              "A,10,2,15,100,80,200,no\n"}}));
  const OutputLayer scenarios = run.layer("scenarios");
  EXPECT_THAT(scenarios.texts("scenario"),
              ElementsAre("DER2", "DER3", "DER5", "DER6", "DER7", "COL2", "COL3", "COL4", "FIR3", "FIR4"));
  // 80 mph is 35.7632 m/s and 128.748 km/h. Each of the other track's 50 trains is too near for
  // 200 / 35.7632 + 60 + 35.7632 / 1.6 = 87.944 s. A derailment passes 15 ft with 0.83008.
  const double adjacent = 0.5 * 0.83008 * (1 - std::exp(-50 * 87.944 / 86400));
  const double second = 1 - (1 - adjacent) * (1 - 0.00214);
  const double train_km = 100 * 365 * 10;
  const double derailed = 200 * 0.0157495;
  const double collided = derailed + (400 - derailed) * 0.0214682;
  const OutputRow der3 = scenarios.only("scenario", "DER3");
  EXPECT_THAT(der3.number("frequency_per_year"), about(train_km * derailment_rate * 0.118 * second * 0.9999));
  EXPECT_THAT(der3.number("fwi"), about(collided));
  const double by_the_fire = collided * (1 + 2.2 * 0.1);
  EXPECT_THAT(scenarios.only("scenario", "DER2").number("fwi"),
              about(by_the_fire + (400 - by_the_fire) * 0.001));
  EXPECT_THAT(scenarios.only("scenario", "FIR3").number("fwi_per_year"),
              about(train_km * fire_rate * 0.086 * 0.2));

  const OutputRow section = run.layer("line_risk")[0];
  // The curve's highest point is at the serious collision, which only DER3 and two rare fires pass.
  EXPECT_THAT(section.number("fn_product"),
              IsWithin(1e-4, train_km / 20 * (collision_rate * 0.125 + derailment_rate * 0.118 * second) *
                                 400 * 0.0214682));
  EXPECT_THAT(section.number("individual_risk"), about(section.number("fwi_per_year") / (train_km * 200)));
  EXPECT_EQ(section.text("assumed"), "fire_lethality");
  EXPECT_EQ(section.text("derived"), "passengers_per_year");
  EXPECT_THAT(run.layer("line_causes").only("cause", "C_H3").number("accidents_per_year"),
              about(train_km * 4.2e-9));
}

TEST_F(LineQra, TheCutChangesNoVerdictAndNoClass) {
  // A rate this high would lift the whole 300 km, but not 100 m of it, into another EN 50126 class.
  const std::string rated = "id,length_km,track_count,trains_per_day,derailment_rate\n";
  const OutputLayer pieces =
      risk({{"sections", rated + "whole,300,2,200,1\nshort,0.1,2,200,1\nrest,299.9,2,200,1\n"}});
  for (const char* column : {"verdict", "fn_verdict", "frequency_class", "risk_class"})
    EXPECT_THAT(pieces.texts(column), Each(pieces[0].text(column))) << column;
  for (const char* column : {"fn_product", "individual_risk", "fwi_per_km_year"})
    EXPECT_THAT(pieces.numbers(column), Each(about(pieces[0].number(column)))) << column;
  EXPECT_THAT(pieces.sum("fwi_per_year"), about(2 * pieces[0].number("fwi_per_year")));
  EXPECT_THAT(pieces[0].number("passenger_derailments_per_year"), about(200 * 365 * 300 / 1.609344e6));
}

TEST_F(LineQra, ATunnelIsNotHiddenInALongSection) {
  const OutputLayer whole = risk({{"sections", header + "A,50,1,43,50,252,2000\n"}});
  const OutputLayer cut = risk({{"sections", header + "open,48,1,43,50,252,0\ntunnel,2,1,43,50,252,2000\n"}});
  EXPECT_THAT(whole.texts("id"), ElementsAre("A", "A (tunnels)"));
  EXPECT_THAT(whole.texts("fn_verdict"), ElementsAre("acceptable", "tolerable"));
  EXPECT_THAT(whole.numbers("rank"), ElementsAre(2, 1));
  for (const std::size_t i : {0, 1})
    EXPECT_THAT(whole[i].number("fwi_per_year"), about(cut[i].number("fwi_per_year")));

  const OutputRow tunnel =
      JobRun("tunnel-qra", files({{"tunnels", "id,length_km\nT,2\n"}})).layer("tunnel_risk")[0];
  for (const char* column : {"collision_fwi_per_year", "fire_fwi_per_year"})
    EXPECT_THAT(whole[1].number(column), about(tunnel.number(column))) << column;
}

TEST_F(LineQra, AnUnknownTrackCountIsNotASingleTrack) {
  const JobRun run(
      "line-qra",
      files({{"sections", header + "one,5,1,50,90,99,0\nblank,7,,50,90,99,0\ntwo,5,2,100,90,99,0\n"}}));
  const OutputLayer sections = run.layer("line_risk");
  EXPECT_EQ(sections[0].number("p_adjacent_train"), 0);
  EXPECT_THAT(sections[1].number("p_adjacent_train"), about(sections[2].number("p_adjacent_train")));
  EXPECT_THAT(sections.texts("assumed"), ElementsAre("fire_lethality", "fire_lethality,spacing_m,track_count",
                                                     "fire_lethality,spacing_m"));
  EXPECT_THAT(run.outcome().summary,
              Contains(HasSubstr("On 7.0 km of track the number of tracks is unknown")));

  const OutputLayer lone = risk({{"tracks", "id,WKT\nA,\"LINESTRING(0 0,0.01 0)\"\n"}});
  EXPECT_GT(lone[0].number("p_adjacent_train"), 0);
  EXPECT_THAT(lone[0].text("assumed"), HasSubstr("track_count,trains_passenger,trains_per_day"));
}

TEST_F(LineQra, TableCentreLineSingleTracksAndAssessedSegmentsAgree) {
  const OutputRow table =
      risk({{"sections",
             "id,track_count,spacing_m,trains_per_day,speed_kmh,passengers_per_train,WKT\n"
             "A,2,4,80,160,90,\"LINESTRING(0 0,0.03 0)\"\n"}})[0];
  EXPECT_THAT(table.number("track_km"), about(6 * step_km));
  const std::string columns =
      "id,track_count,spacing_m,ZUEGE,passenger_only,max_speed_kmh,passengers_per_train,WKT\n";
  for (const char* rows : {"A,2,4,40,yes,160,90,\"LINESTRING(0 0,0.03 0)\"\n",
                           "up,1,4,40,yes,160,90,\"LINESTRING(0 0,0.03 0)\"\n"
                           "down,1,4,40,yes,160,90,\"LINESTRING(0.03 0.000036,0 0.000036)\"\n"}) {
    const Inputs tracks = files({{"tracks", columns + rows}});
    const JobRun assess("assess", tracks, {"segments.max_length_m=200"}, {"tracks.trains_per_day=ZUEGE"});
    for (const OutputLayer& layer :
         {JobRun("line-qra", tracks, {}, {"tracks.trains_per_day=ZUEGE"}).layer("line_risk"),
          JobRun("line-qra", {{"results", assess.path()}}, {"line.assessed_derailments=false"})
              .layer("line_risk")}) {
      EXPECT_LE(layer.size(), 2);
      EXPECT_THAT(layer.sum("fwi_per_year"), about(table.number("fwi_per_year")));
      EXPECT_THAT(layer.numbers("fn_product"), Each(about(table.number("fn_product"))));
    }
  }
}

TEST_F(LineQra, FreightDerailmentsKillNoPassengers) {
  // The FRA report's 0.795 and 0.098, weighted by 30 freight and 10 passenger trains, make 0.62075.
  const Inputs tracks = files({{"tracks",
                                "id,kind,track_count,trains_per_day,trains_passenger,derailment_rate,WKT\n"
                                "mixed,main,1,40,10,0.62075,\"LINESTRING(0 0,0.01 0)\"\n"
                                "freight,main,1,40,0,,\"LINESTRING(0 1,0 1.01)\"\n"
                                "yard,yard,1,,,,\"LINESTRING(1 0,1.01 0)\"\n"}});
  const JobRun assess("assess", tracks);
  for (const Inputs& input : {tracks, Inputs{{"results", assess.path()}}}) {
    const JobRun run("line-qra", input);
    const OutputLayer sections = run.layer("line_risk");
    ASSERT_THAT(sections.texts("id"), ElementsAre("mixed"));
    EXPECT_THAT(sections[0].number("passenger_derailments_per_year"),
                about(0.098 * 10 * 365 * step_km / 1.609344e6));
    EXPECT_THAT(run.outcome().summary,
                Contains(HasSubstr("1.1 km of yard and industrial track; 1.1 km without passenger")));
    EXPECT_THAT(run.outcome().summary, Contains(HasSubstr("freight trains run too")));
  }
}

TEST_F(LineQra, AssessedDerailmentsGiveThePassengerRateWhateverTheFreight) {
  // Signalled class 4 track has the national rate. Table D-1 doubles it for class 3.
  const JobRun assess("assess", files({{"tracks",
                                        "id,track_class,signalled,trains_per_day,trains_passenger,WKT\n"
                                        "light,4,yes,12,10,\"LINESTRING(0 0,0.01 0)\"\n"
                                        "heavy,4,yes,70,10,\"LINESTRING(1 0,1.01 0)\"\n"
                                        "unknown,4,yes,10,,\"LINESTRING(2 0,2.01 0)\"\n"
                                        "poor,3,yes,12,10,\"LINESTRING(3 0,3.01 0)\"\n"}}));
  const OutputLayer sections = JobRun("line-qra", {{"results", assess.path()}}).layer("line_risk");
  const double national = 0.098 * 10 * 365 * step_km / 1.609344e6;
  EXPECT_THAT(sections.numbers("passenger_derailments_per_year"),
              ElementsAre(about(national), about(national), about(national), about(2 * national)));
  EXPECT_THAT(sections.texts("derailments_from"), Each("assess"));
}

TEST_F(LineQra, WhatAssessTookFromTheCrossingsIsUsed) {
  const JobRun assess(
      "assess", files({{"tracks", "id,WKT\nA,\"LINESTRING(0 0,0.01 0)\"\n"},
                       {"crossings",
                        "id,main_tracks,through_trains,max_speed_mph,WKT\nx,2,30,79,\"POINT(0.005 0)\"\n"}}));
  const OutputRow section = JobRun("line-qra", {{"results", assess.path()}}).layer("line_risk")[0];
  EXPECT_EQ(section.number("track_count"), 2);
  EXPECT_EQ(section.number("trains_per_day"), 30);
  EXPECT_THAT(section.number("speed_kmh"), about(127.138));
  EXPECT_EQ(section.text("derived"), "speed_kmh,track_count");
  EXPECT_THAT(section.text("assumed"), HasSubstr("trains_passenger"));
}

TEST_F(LineQra, ResultsFromFilesWithDifferentLayoutsAreRefused) {
  Request request;
  Input& tracks = request.inputs["tracks"];
  tracks.path = folder_.write("a.csv", "id,N,WKT\nA,2,\"LINESTRING(0 0,0.01 0)\"\n");
  tracks.fields = {{"track_count", "N"}};
  tracks.further.push_back({.path = folder_.write("b.csv", "id,N,WKT\nB,9,\"LINESTRING(1 0,1.01 0)\"\n"),
                            .fields = {{"trains_per_day", "N"}}});
  const JobRun assess(find_job("assess"), request);
  EXPECT_THAT(error_of([&] {
                const JobRun run("line-qra", {{"results", assess.path()}});
              }),
              HasSubstr("different layouts"));
}

TEST_F(LineQra, ReferenceRatesAndFactorsCalibrate) {
  const JobRun run("line-qra",
                   files({{"sections", header + "A,10,1,100,90,200,0\nB,10,1,100,90,200,0\n"},
                          {"reference", "hazard,year,events,exposure\nderailment,2020,30,1000000000\n"},
                          {"factors", "site_id,cause,scenario,factor\nB,C_H3,,3\n,,COL3,0.5\n"}}));
  const OutputLayer sections = run.layer("line_risk");
  EXPECT_THAT(sections.numbers("passenger_derailments_per_year"), Each(about(365'000 * 3e-8)));
  EXPECT_THAT(sections.numbers("passenger_collisions_per_year"),
              ElementsAre(about(365'000 * collision_rate), about(365'000 * (collision_rate + 2 * 4.2e-9))));
  EXPECT_THAT(run.layer("scenarios").where("scenario", "COL3").numbers("fwi"),
              Each(about(400 * 0.015 * 0.5)));
  EXPECT_THAT(run.outcome().summary, Contains(HasSubstr("The rates of collision, fire start from")));
}

TEST_F(LineQra, PassengersFollowFromEitherNumber) {
  const JobRun run("line-qra",
                   files({{"sections",
                           "id,length_km,trains_per_day,passengers_per_train,passengers_per_year\n"
                           "yearly,1,10,,146000\nboth,1,10,200,146000\n"}}));
  const OutputLayer sections = run.layer("line_risk");
  EXPECT_THAT(sections.numbers("passengers_per_train"), ElementsAre(40, 200));
  EXPECT_THAT(sections[1].number("individual_risk"), about(5 * sections[0].number("individual_risk")));
  EXPECT_EQ(run.layer("findings").only("code", "passengers_differ").text("feature_id"), "both");
}

TEST_F(LineQra, EditedTreesAreUsedOrRefusedByName) {
  const std::string section = header + "A,10,1,100,90,200,0\n";
  std::string trees(shipped_data("line_trees.toml"));
  trees.replace(trees.find("probability = 0.125"), 19, "probability = 0.500");
  EXPECT_THAT(risk({{"sections", section}, {"trees", trees}})[0].number("collision_fwi_per_year"),
              IsWithin(1e-4, 365'000 * collision_rate * 0.5 * 400 * 0.015));
  EXPECT_THAT(refusal({{"sections", section}, {"trees", std::string(shipped_data("tunnel_trees.toml"))}}),
              HasSubstr("in_tunnel"));
}

TEST_F(LineQra, BadRowsAreReported) {
  const JobRun run(
      "line-qra",
      files(
          {{"sections", header + "A,1,1,9,90,99,0\nA,1,1,9,90,99,5000\nB,,1,9,90,99,0\nC,1,1,0,90,99,0\n"}}));
  EXPECT_THAT(run.layer("line_risk").texts("id"), ElementsAre("A/1", "A/2"));
  EXPECT_THAT(
      run.layer("findings").texts("code"),
      UnorderedElementsAre("repeated_id", "tunnel_longer_than_section", "no_length", "no_passenger_trains"));
  EXPECT_THAT(refusal({{"sections", "id,trains_per_day\nA,5\n"}}),
              HasSubstr("no row has both a length and passenger trains"));
  EXPECT_THAT(refusal({}), HasSubstr("needs one of --sections, --tracks and --results"));
}

}  // namespace

}  // namespace railrisk
