#include <fmt/format.h>
#include <gmock/gmock.h>

#include "railrisk/io/results/results_file.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;
using testing::UnorderedElementsAre;
using Texts = std::vector<std::string>;

Texts chart_names(const JobRun& run) {
  Texts names;
  for (const Chart& chart : ResultsFile(run.path()).charts()) names.push_back(chart.name);
  return names;
}

/// Features from their properties and their geometry as WKT.
std::string layer_file(const TempDir& dir, const std::string& name, const std::string& header,
                       const std::vector<std::pair<std::string, std::string>>& rows) {
  std::string text = header + ",WKT\n";
  for (const auto& [values, wkt] : rows) text += fmt::format("{},\"{}\"\n", values, wkt);
  return dir.write(name + ".csv", text);
}

std::string strip_wkt(int west, int east) {
  return fmt::format("POLYGON (({0} 10,{1} 10,{1} 12,{0} 12,{0} 10))", west, east);
}

TEST(RatesOfZone4A, AllEightPairingsAreRankedInOneRun) {
  const JobRun run(
      "rates", {{"table", project_file("sample_layers/zone_4a_states.csv")}},
      {"rates.unit=state", "rates.count=derailments", "rates.exposure=mgt_measured,turnouts_counted"});
  const OutputRow kansas = run.layer("rates").only("unit", "Kansas");
  EXPECT_EQ(kansas.number("exposure"), 50510.0 * 2914);
  EXPECT_DOUBLE_EQ(kansas.number("raw_rate"), 25 / (50510.0 * 2914));
  EXPECT_NEAR(kansas.number("rate"), 1.7552e-7, 1e-11);  // These come from SciPy, as in the model's tests.
  EXPECT_NEAR(kansas.number("predicted_sd"), 7.189, 0.001);
  EXPECT_EQ(kansas.number("rank"), 18);
  EXPECT_EQ(kansas.number("rate_level"), 2);  // 0.52 times 108 / 317.8 million.
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("not_proportional"));
  const OutputLayer pairings = run.layer("pairings");
  EXPECT_THAT(pairings.numbers("rank"), ElementsAre(4, 8, 2, 6, 3, 7, 1, 5));
  EXPECT_THAT(pairings.numbers("loo_score"),
              testing::Pointwise(testing::DoubleNear(0.003), {-60.1008, -69.7337, -57.0692, -65.7340,
                                                              -57.7665, -65.9306, -55.4369, -63.8195}));
  EXPECT_NEAR(
      run.layer("pairing_predictions").where("pairing", "X1").only("unit", "Kansas").number("predicted_mean"),
      25.55, 0.1);  // Table 7
  EXPECT_THAT(chart_names(run), IsSupersetOf({"rate_shrinkage", "rate_predictions", "rate_pairings"}));
}

class RatesOfATable : public testing::Test {
 protected:
  JobRun run(const std::string& text, const Texts& settings = {}) {
    paths["table"] = dir.write("table.csv", text);
    return {"rates", paths, settings};
  }
  std::string error(const std::string& text, const Texts& settings = {}) {
    return error_of([&] { run(text, settings); });
  }

  TempDir dir;
  std::map<std::string, std::string> paths;
};

TEST_F(RatesOfATable, AUnitWithoutExposureKeepsItsRowAndChangesNoOther) {
  const JobRun with = run("unit,count,exposure\nA,4,10\nB,0,0\nC,3,0\nD,,5\nE,2,\nF,1,20\n");
  const OutputLayer rates = with.layer("rates");
  for (const char* unit : {"B", "C", "D", "E"}) EXPECT_TRUE(rates.only("unit", unit).null("rate")) << unit;
  EXPECT_THAT(
      with.layer("findings").texts("code"),
      UnorderedElementsAre("zero_exposure", "count_without_exposure", "unknown_count", "unknown_exposure"));
  EXPECT_EQ(rates.only("unit", "A"),
            run("unit,count,exposure\nA,4,10\nF,1,20\n").layer("rates").only("unit", "A"));
}

TEST_F(RatesOfATable, WhatHasNoAnswerIsAClearError) {
  EXPECT_THAT(error("unit,count,exposure\nA,0,10\nB,0,20\n"),
              AllOf(HasSubstr("count of 0"), HasSubstr("below 0.0999")));
  EXPECT_THAT(error("unit,count,exposure\nA,1,0\n"), HasSubstr("no unit has both"));
  EXPECT_THAT(error("unit,count,exposure\nA,1,10\nB,-2,20\n"), HasSubstr("line 3: the count is -2"));
  EXPECT_THAT(error("unit,count,a,b\nA,1,-10,-2\n", {"rates.exposure=a,b"}), HasSubstr("line 2: a is -10"));
  EXPECT_THAT(error("unit,count,miles\nA,1,10\n", {"rates.exposure=mile"}),
              HasSubstr("Did you mean 'miles'"));
  EXPECT_THAT(error("unit,count,miles\nA,1,10\n"), HasSubstr("--exposure COLUMN"));
  EXPECT_THAT(error("unit,count,exposure\nA,1,10\n", {"rates.pairing=X3"}), HasSubstr("no mgt_assumed"));
  EXPECT_THAT(error("unit,count,exposure\nA,1,10\n", {"rates.years=2015"}), HasSubstr("--years does not go"));
}

TEST_F(RatesOfATable, RowsOfOneUnitAddUpAfterTheirColumnsAreMultiplied) {
  const JobRun result = run("Line;Faults;Km;Trains assumed\nA;3;1,5;10\nA;5;2,5;2\n",
                            {"rates.unit=line", "rates.count=faults", "rates.exposure=km,trains_assumed"});
  const OutputRow row = result.layer("rates").only("unit", "A");
  EXPECT_EQ(row.number("exposure"), 20);
  EXPECT_NEAR(row.number("rate"), 0.4, 1e-4);
  EXPECT_EQ(row.text("assumed"), "trains_assumed");
  EXPECT_THAT(result.layer("findings").texts("code"), ElementsAre("repeated_unit"));
}

TEST_F(RatesOfATable, RegionsPutItOnTheMapByNameOrCode) {
  paths["regions"] =
      layer_file(dir, "regions", "name", {{"Kansas", strip_wkt(10, 11)}, {"Iowa", strip_wkt(11, 12)}});
  const JobRun result = run("unit,count,exposure\nKS,4,10\n19,1,10\nNarnia,2,10\n");
  const OutputLayer rates = result.layer("rates");
  EXPECT_THAT(rates.only("unit", "19").points, Contains(Point{12, 10}));
  EXPECT_TRUE(rates.only("unit", "Narnia").points.empty());
  EXPECT_EQ(result.layer("findings").only("code", "unmatched_region").text("feature_id"), "Narnia");
  EXPECT_THAT(result.layer("layer_styles").where("f_table_name", "rates").texts("styleName"),
              UnorderedElementsAre("Rate", "Evidence"));
}

TEST_F(RatesOfATable, TheLinesOfAUnitAreJoined) {
  const std::string path = layer_file(dir, "lines", "unit,count,exposure",
                                      {{"A,1,1", "LINESTRING (2 5,3 5)"},
                                       {"A,1,1", "LINESTRING (4 5,3 5)"},
                                       {"A,1,1", "LINESTRING (1 5,2 5)"}});
  EXPECT_THAT(JobRun("rates", {{"table", path}}).layer("rates")[0].points,
              ElementsAre(Point{1, 5}, Point{2, 5}, Point{3, 5}, Point{4, 5}));
}

TEST_F(RatesOfATable, TheSamplerReportsOnItselfAndWarnsOfTooFewDraws) {
  const JobRun result = run("unit,count,exposure\nA,40,10\nB,1,20\nC,9,5\n",
                            {"rates.method=sampler", "rates.draws=1000", "rates.warmup=100"});
  EXPECT_THAT(result.layer("sampler").texts("parameter"), ElementsAre("log_alpha", "log_mu"));
  EXPECT_GT(result.layer("rates")[0].number("rate_mcse"), 0);
  EXPECT_THAT(result.layer("findings").texts("code"), Contains("sampler_unsettled"));
  EXPECT_THAT(chart_names(result), Contains("rate_trace_log_mu"));
}

/// Kansas lies from 10° to 12° east, in the zones A and B; Iowa from there to 14°, in B.
class RatesOfResults : public testing::Test {
 protected:
  void SetUp() override {
    inputs = {
        {"regions",
         layer_file(dir, "regions", "name", {{"Kansas", strip_wkt(10, 12)}, {"Iowa", strip_wkt(12, 14)}})},
        {"climate", layer_file(dir, "climate", "zone", {{"A", strip_wkt(10, 11)}, {"B", strip_wkt(11, 14)}})},
        {"tracks", layer_file(dir, "tracks", "kind", {{"main", "LINESTRING (10 11,14 11)"}})}};
    accidents = dir.write("form54.csv",
                          "RAILROAD,INCDTNO,RR3,INCDTNO3,JOINTCD,YEAR4,MONTH,TYPE,CAUSE,ACCAUSE,STATE,TYPTRK,"
                          "Latitude,Longitud\n"
                          "KCS,x,UP,a,2,2011,01,01,H702,T314,20,2,11,13.5\n"
                          "UP,a,UP,a,1,2011,01,01,T314,T314,20,1,11,10.5\n"
                          "UP,a,UP,a,1,2011,01,01,T314,T314,20,1,11,10.5\n"
                          "UP,a,UP,a,1,2011,02,01,T301,T301,20,2,11,11.5\n"
                          "UP,b,UP,b,1,2012,01,01,T399,T399,20,4,0,0\n"
                          "UP,c,UP,c,1,2012,01,01,T311,T311,19,1,11,14.1\n"
                          "ARR,d,ARR,d,1,2013,01,01,T311,T311,02,1,12.5,15\n"
                          "UP,e,UP,e,1,2013,01,01,T311,T311,20,3,11,12.5\n"
                          "KCS,y,UP,f,2,2013,01,01,T311,H702,19,1,11,13\n"
                          "UP,f,UP,f,1,2013,01,01,H702,H702,19,1,0,0\n"
                          "UP,g,UP,g,1,2013,01,04,T311,T311,19,1,11,13\n"
                          "UP,h,UP,h,1,2013,01,01,,,19,1,11,13\n");
  }
  JobRun run(const Texts& settings = {}) {
    if (!exposure) exposure.emplace("exposure", inputs);
    more["results"] = exposure->path();
    more["accidents"] = accidents;
    return {"rates", more, settings};
  }
  double counted(const Texts& settings) { return run(settings).layer("rates").sum("count"); }

  TempDir dir;
  std::map<std::string, std::string> inputs;
  std::map<std::string, std::string> more;
  std::string accidents;
  std::optional<JobRun> exposure;
};

TEST_F(RatesOfResults, EachAccidentCountsOnceAndNoneIsDropped) {
  const JobRun result = run();
  const OutputLayer rates = result.layer("rates");
  EXPECT_THAT(rates.texts("unit"), ElementsAre("Iowa", "Kansas", ""));
  EXPECT_THAT(rates.numbers("count"), ElementsAre(2, 3, 1));
  EXPECT_EQ(rates[1].number("exposure"),
            exposure->layer("regions").only("name", "Kansas").number("exposure"));
  EXPECT_THAT(result.layer("accident_counts").where("region", "Kansas").texts("zone"),
              ElementsAre("A", "B", ""));
  EXPECT_EQ(result.layer("placed_accidents")[0].number("reports"), 3);
  EXPECT_THAT(result.layer("findings").texts("code"),
              UnorderedElementsAre("no_position", "outside_regions", "outside_regions", "state_mismatch",
                                   "undecided_accident", "repeated_accident", "no_yard_track"));
}

TEST_F(RatesOfResults, FiltersChooseYearsTypesTracksAndCauses) {
  EXPECT_EQ(counted({"rates.years=2011,2013-2014"}), 4);
  EXPECT_EQ(counted({"rates.accident_types=01,side_collision"}), 7);
  EXPECT_EQ(counted({"rates.causes=h,T301-T30"}), 2);
  EXPECT_EQ(counted({"rates.causes=all"}), 8);
  EXPECT_THAT(run({"rates.track_types=main,siding"}).layer("findings").texts("code"),
              Not(Contains("no_yard_track")));
  EXPECT_THAT(error_of([&] { run({"rates.years=2015-2011"}); }), HasSubstr("--years: '2015-2011'"));
  EXPECT_THAT(error_of([&] { run({"rates.years=1999"}); }), HasSubstr("none of its 9 accidents"));
}

TEST_F(RatesOfResults, OneZoneTakesItsOwnCountsAndExposure) {
  const JobRun result = run({"rates.zone=b", "rates.exposure=track_km"});
  const OutputRow kansas = result.layer("rates").only("unit", "Kansas");
  EXPECT_EQ(kansas.number("count"), 1);
  EXPECT_EQ(kansas.number("count_zone_unknown"), 1);
  EXPECT_NEAR(kansas.number("exposure"), 109.3, 0.1);  // A degree of longitude at 11° north.
  EXPECT_THAT(result.layer("findings").texts("code"), Contains("zone_unknown"));
  EXPECT_THAT(error_of([&] { run({"rates.zone=4A"}); }), HasSubstr("Its zones are: A, B"));
}

TEST_F(RatesOfResults, AClimateThatHasGoneOrChangedIsAskedFor) {
  run();
  const std::string moved = dir.path("moved.csv");
  std::filesystem::rename(inputs["climate"], moved);
  EXPECT_THAT(error_of([&] { run({"rates.zone=B"}); }), HasSubstr("Give it with --climate"));
  more["climate"] = layer_file(dir, "other", "zone", {{"Z", strip_wkt(10, 14)}});
  EXPECT_THAT(error_of([&] { run(); }), HasSubstr("another climate"));
  more["climate"] = moved;
  EXPECT_EQ(counted({"rates.zone=B"}), 2);
}

TEST_F(RatesOfResults, WithoutExposureThereAreCountsAndNoRates) {
  inputs.erase("tracks");
  const JobRun result = run();
  EXPECT_EQ(result.layer("rates").sum("count"), 6);
  EXPECT_TRUE(result.layer("rates")[0].null("rate"));
  EXPECT_THAT(result.layer("findings").texts("code"), Contains("no_exposure"));
}

TEST_F(RatesOfResults, TheDataPortalsTitlesAreRead) {
  accidents = dir.write(
      "portal.csv",
      "Accident Number,Maintenance Railroad Code,Maintenance Accident Number,Grade Crossing ID,Year,Accident "
      "Month,Accident Type Code,State Code,Track Type,Accident Cause Code,Joint CD\n"
      "1,UP,1,,2020,3,01,20,Industry,T314,1\n9,UP,1,,2020,3,01,20,Main,T314,2\n");
  EXPECT_EQ(run().layer("placed_accidents").only("region", "Kansas").text("track_type"), "industrial");
}

TEST(RatesOfTheSample, TrafficAndTracksGiveThePairings) {
  const auto sample = [](const char* name) { return project_file("sample_layers/") + name; };
  const JobRun exposure("exposure", {{"regions", sample("states.shp")},
                                     {"climate", sample("climate.tif")},
                                     {"tracks", sample("tracks.shp")},
                                     {"traffic", sample("traffic.csv")}});
  const JobRun run("rates", {{"results", exposure.path()}, {"accidents", sample("train_accidents.csv")}},
                   {"rates.pairing=X3"});
  EXPECT_THAT(run.layer("rates").numbers("count"), ElementsAre(3, 4, 13));
  EXPECT_NEAR(run.layer("rates").only("unit", "Corvane").number("exposure"), 28 * 22 / 1.18, 1e-6);
  EXPECT_EQ(run.layer("pairings").size(), 8);
}

TEST(RatesOfTheStates, TurnoutDerailmentsOf2011To2015) {
  SKIP_WITHOUT_SHARED_DATA();
  const JobRun exposure("exposure", {{"regions", shared_data("us/states.shp")},
                                     {"climate", shared_data("climate/iecc_zones.gpkg")}});
  const JobRun run("rates", {{"results", exposure.path()},
                             {"accidents", shared_data("us/train_accidents_2011_2015.csv")}});
  EXPECT_EQ(run.layer("rates").sum("count"), 549);
  EXPECT_EQ(run.layer("accident_counts").where("zone", "4A").sum("count"), 98);
  EXPECT_EQ(run.layer("accident_counts").sum("on_yard_track"), 371 + 98);
  EXPECT_EQ(run.layer("findings").where("code", "no_position").size(), 50);
}

}  // namespace

}  // namespace railrisk
