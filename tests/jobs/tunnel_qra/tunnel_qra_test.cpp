#include <gmock/gmock.h>

#include "railrisk/jobs/common/stored/stored_tunnels.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;
using Paths = std::map<std::string, std::string>;
using Texts = std::vector<std::string>;

// The sums of Table 4.6.
constexpr double derailment_rate = 4.6645e-9;
constexpr double collision_rate = 4.989e-9;
constexpr double fire_rate = 4.219e-9;
/// That of the tunnel in `plain`.
constexpr double train_km = 100 * 365 * 2;
constexpr const char* plain =
    "id,length_km,trains_per_day,passengers_per_train,fire_lethality\nA,2,100,200,0.1\n";

std::string sample(const std::string& name) { return project_file("sample_layers/" + name); }

OutputRow scenario(const JobRun& run, const std::string& name, const std::string& site = "A") {
  return run.layer("scenarios").where("site_id", site).only("scenario", name);
}

double frequency(const JobRun& run, const std::string& hazard) {
  return run.layer("scenarios").where("hazard", hazard).sum("frequency_per_year");
}

class TunnelQra : public testing::Test {
 protected:
  /// Each file is given as its text.
  Paths files(const Paths& texts) const {
    Paths paths;
    for (const auto& [input, text] : texts)
      paths[input] =
          folder_.write(input + (input == "measures" || input == "trees" ? ".toml" : ".csv"), text);
    return paths;
  }

  std::string refusal(const std::string& input, const std::string& text) const {
    return error_of([&] { const JobRun run("tunnel-qra", files({{"tunnels", plain}, {input, text}})); });
  }

  /// Along the equator: open, two pieces of one tunnel drawn towards each other, open, and a second tunnel.
  Paths tracks() const {
    return files({{"tracks",
                   "id,tunnel,trains_per_day,max_speed_kmh,WKT\n"
                   "west,no,100,80,\"LINESTRING(0 0,0.01 0)\"\n"
                   "t1,yes,100,80,\"LINESTRING(0.01 0,0.02 0)\"\n"
                   "t2,yes,100,200,\"LINESTRING(0.03 0,0.02 0)\"\n"
                   "east,no,100,80,\"LINESTRING(0.03 0,0.04 0)\"\n"
                   "short,yes,,,\"LINESTRING(0.04 0,0.041 0)\"\n"}});
  }

  TempDir folder_;
};

TEST_F(TunnelQra, ElevenScenariosMatchAHandCalculation) {
  const JobRun run("tunnel-qra", files({{"tunnels", plain}}));
  EXPECT_THAT(run.layer("scenarios").texts("scenario"),
              ElementsAre("D01", "D02", "D03", "D04", "D05", "C01", "C02", "C03", "F01", "F02", "F03"));
  EXPECT_NEAR(frequency(run, "derailment") / train_km / derailment_rate, 1, 1e-6);
  EXPECT_NEAR(scenario(run, "D01").number("frequency_per_year") /
                  (train_km * derailment_rate * 0.118 * 0.00214 * 1e-4),
              1, 1e-6);
  EXPECT_NEAR(scenario(run, "D03").number("fwi"), 2 + 4.4 + 19.36, 1e-9);
  const OutputRow tunnel = run.layer("tunnel_risk")[0];
  EXPECT_NEAR(tunnel.number("fire_fwi_per_year") / (train_km * fire_rate * 0.086 * (0.8 * 20 + 0.2 * 30)), 1,
              1e-6);
  EXPECT_NEAR(tunnel.number("collision_fwi_per_year") /
                  (train_km * collision_rate * 0.125 * (0.9999 * 6 + 1e-4 * 57.28)),
              1, 1e-6);
  EXPECT_TRUE(tunnel.null("individual_risk"));
  EXPECT_EQ(tunnel.text("worst_scenario"), "F02");
  EXPECT_THAT(tunnel.text("assumed"), testing::StartsWith("speed_kmh,injured_fire_lethality"));
  EXPECT_NEAR(run.layer("tunnel_causes").only("cause", "C_H3").number("share"), 4.2 / 4.989, 1e-6);
}

TEST_F(TunnelQra, Table49GivesTheThesisRisks) {
  const JobRun run("tunnel-qra", {{"tunnels", sample("circumetnea/tunnels.csv")},
                                  {"scenarios", sample("circumetnea/tunnel_scenarios.csv")}});
  const OutputLayer tunnels = run.layer("tunnel_risk");
  EXPECT_NEAR(tunnels[0].number("fwi_per_km_year"), 1.693e-4, 0.0005e-4);
  // Table 4.11, whose length has more digits than the 2.07 km printed.
  EXPECT_NEAR(tunnels[0].number("fwi_per_year"), 3.52e-4, 0.02e-4);
  EXPECT_NEAR(tunnels[0].number("derailment_fwi_per_year"), 2.52e-5, 0.02e-5);
  EXPECT_NEAR(tunnels[0].number("collision_fwi_per_year"), 7.54e-5, 0.04e-5);
  EXPECT_NEAR(tunnels[0].number("fire_fwi_per_year"), 2.51e-4, 0.02e-4);
  EXPECT_NEAR(tunnels[0].number("individual_risk"), 2.36e-10, 0.005e-10);
  EXPECT_NEAR(tunnels[1].number("individual_risk"), 1.49e-10, 0.005e-10);
  EXPECT_NEAR(tunnels[2].number("individual_risk"), 2.61e-10, 0.005e-10);
  EXPECT_THAT(tunnels.texts("verdict"), testing::Each("tolerable"));
  EXPECT_EQ(run.layer("findings").size(), 0U);
}

TEST_F(TunnelQra, MeasuresLowerWhatTheyActOnOnce) {
  const Paths paths = files({{"tunnels",
                              "id,length_m,passengers_per_train,fire_lethality,measures,added_measures\n"
                              "A,1000,200,0.1,,\n"
                              "has,1000,200,0.1,\"i-25; O-30, I-4, I-99\",I-25\n"
                              "gets,1000,200,0.1,,I-25 I-25 I-40\n"}});
  const JobRun run("tunnel-qra", paths);
  EXPECT_NEAR(scenario(run, "F02", "has").number("fwi"), 20, 1e-9);
  EXPECT_NEAR(scenario(run, "F02", "gets").number("fwi"), 20 * 0.7 * 0.9, 1e-9);
  EXPECT_NEAR(scenario(run, "C02", "has").number("fwi"), 6 * 0.9, 1e-9);
  EXPECT_NEAR(scenario(run, "F02", "has").number("frequency_per_year") /
                  scenario(run, "F02").number("frequency_per_year"),
              1 - 0.3753 / 4.219, 1e-6);
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("unknown_measure"));
  const JobRun bare("tunnel-qra", paths, {"tunnel.lethality_includes_measures=false"});
  EXPECT_NEAR(scenario(bare, "F02", "has").number("fwi"), 14, 1e-9);
}

TEST_F(TunnelQra, ReadsVersion1OfTheMeasuresFile) {
  const JobRun run(
      "tunnel-qra",
      files({{"tunnels", plain},
             {"measures", read_bytes(project_file("tests/stored/version_1/tunnel_measures.toml"))}}),
      {"tunnel.added_measures=both"});
  EXPECT_NEAR(scenario(run, "F02").number("fwi"), 10, 1e-9);
  EXPECT_NEAR(frequency(run, "collision") / train_km / collision_rate, 0.1, 1e-6);
}

TEST_F(TunnelQra, TheProbitUsesTheEscapeAndWarnsOfItsLowValues) {
  const Paths paths =
      files({{"tunnels", "id,length_m,section_m2,smoke_speed_mps\nA,3384,10,1\nwide,500,60,3\n"}});
  const JobRun run("tunnel-qra", paths, {"tunnel.fire_model=probit"});
  // 2906.8 ppm for 50 minutes give a probit of 6.0015.
  EXPECT_NEAR(run.layer("tunnel_risk")[0].number("fire_lethality_used"), 0.8417, 0.0005);
  EXPECT_THAT(run.layer("tunnel_risk")[0].text("assumed"), HasSubstr("escape_distance_m"));
  EXPECT_EQ(run.layer("findings").only("code", "low_fire_lethality").text("feature_id"), "wide");
}

TEST_F(TunnelQra, ReferenceRatesAndFactorsCalibrateTheTrees) {
  const JobRun run("tunnel-qra",
                   files({{"tunnels", plain},
                          {"reference",
                           "hazard,cause,year,events,exposure\nFire,,2020,8,1e9\nfire,,2021,4,1e9\nfire,,"
                           "2022,2,1e9\ncollision,C_H3,2020,1,1e9\n"},
                          {"factors",
                           "site_id,hazard,cause,scenario,acts_on,factor,local_failure,reference_failure\n,,"
                           "C_H3,,,,0.5,0.1\nA,derailment,,,frequency,0.5,,\n,,,F02,,0.25,,\n"}}));
  EXPECT_NEAR(frequency(run, "fire") / train_km, 2e-9, 1e-15);
  EXPECT_NEAR(frequency(run, "collision") / train_km, 5e-9 + 7.89e-10, 1e-15);
  EXPECT_NEAR(frequency(run, "derailment") / train_km, derailment_rate / 2, 1e-15);
  EXPECT_NEAR(scenario(run, "F02").number("fwi"), 5, 1e-9);
  EXPECT_NEAR(run.layer("reference_rates").only("hazard", "fire").number("b"), -0.693147, 1e-6);
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("too_few_for_trend"));
}

TEST_F(TunnelQra, ARecordWithoutEventsIsNotARateOfZero) {
  const JobRun run("tunnel-qra", files({{"tunnels", plain},
                                        {"reference", "hazard,year,events,exposure\nfire,2020,0,1e8\n"}}));
  EXPECT_NEAR(frequency(run, "fire") / train_km, 5e-9, 1e-15);
}

TEST_F(TunnelQra, BadFilesAreRefusedWithThePlace) {
  EXPECT_THAT(refusal("factors", "cause,factor\nC_H3,2\nC_H9,2\n"),
              HasSubstr("line 3: there is no cause 'C_H9'"));
  EXPECT_THAT(refusal("factors", "cause,factor\nC_H3,-2\n"), HasSubstr("line 2: give a factor above 0"));
  EXPECT_THAT(refusal("factors", "site_id,cause,factor\nB,C_H3,2\n"), HasSubstr("no site_id 'B'"));
  EXPECT_THAT(refusal("reference", "hazard,year,events,exposure\nfire,2020,400,350\n"),
              HasSubstr("not in millions"));
  EXPECT_THAT(
      refusal("reference", "hazard,cause,year,events,exposure\nfire,,2020,1,1e9\nfire,F_T3,2020,5,1e9\n"),
      HasSubstr("one or the other"));
  EXPECT_THAT(refusal("scenarios", "site_id,scenario,fwi\nA,F09,2\n"),
              HasSubstr("line 2: the trees have no scenario 'F09'"));
  EXPECT_THAT(refusal("measures", "format_version = 2\n"), HasSubstr("newer RailRisk"));
  EXPECT_THAT(
      refusal("measures", "format_version = 1\n[measures]\na = { reduction = 30, severity = ['fire'] }\n"),
      HasSubstr("line 3"));
  EXPECT_THAT(refusal("trees", read_bytes(project_file("core/jobs/data/crossing_trees.toml"))),
              HasSubstr("derailment"));
  EXPECT_THAT(error_of([] { const JobRun run("tunnel-qra", Paths{}); }), HasSubstr("--tunnels, --tracks"));
}

TEST_F(TunnelQra, RowsWithoutALengthAndRepeatedIdsAreReported) {
  const JobRun run("tunnel-qra", files({{"tunnels", "id,length_m\nA,100\nA,200\nB,\n"}}));
  EXPECT_THAT(run.layer("tunnel_risk").texts("id"), ElementsAre("A", "A (2)"));
  EXPECT_THAT(run.layer("findings").texts("code"), UnorderedElementsAre("repeated_id", "no_length"));
}

TEST_F(TunnelQra, AColumnOfTunnelNumbersIsNotTakenForAFlag) {
  const JobRun run("tunnel-qra", files({{"tunnels", "tunnel,length_m\n1,100\n2,200\nNorth,300\n"}}));
  EXPECT_THAT(run.layer("tunnel_risk").numbers("length_m"), ElementsAre(100, 200, 300));
}

TEST_F(TunnelQra, FlaggedTracksThatContinueEachOtherAreOneTunnel) {
  const JobRun run("tunnel-qra", tracks());
  const OutputLayer tunnels = run.layer("tunnel_risk");
  ASSERT_EQ(tunnels.size(), 2U);
  EXPECT_NEAR(tunnels[0].number("length_m"), 2226.39, 0.01);
  EXPECT_EQ(tunnels[0].points.size(), 3U);
  EXPECT_NEAR(tunnels[0].number("speed_kmh"), 200, 1e-6);
  EXPECT_NEAR(tunnels[0].number("trains_per_day"), 100, 1e-9);
  EXPECT_THAT(tunnels[1].text("assumed"), HasSubstr("trains_per_day"));

  const JobRun as_table("tunnel-qra", {{"tunnels", tracks().at("tracks")}});
  EXPECT_THAT(as_table.layer("tunnel_risk").texts("id"), ElementsAre("t1", "t2", "short"));
  EXPECT_NEAR(as_table.layer("tunnel_risk")[0].number("length_m"), 1113.19, 0.01);
}

TEST_F(TunnelQra, AssessSharesATunnelsRiskAmongItsSegments) {
  Paths paths = tracks();
  const JobRun without("assess", paths);
  EXPECT_THAT(without.layer("segments").columns, testing::Not(testing::Contains("tunnel_verdict")));
  EXPECT_EQ(without.layer("segments").sum("risk_level"), 0);

  paths.merge(
      files({{"tunnels", "id,track_id,length_m,passengers_per_year\nLong,t2,,1000\nLost,west,500,\n"}}));
  const JobRun run("assess", paths);
  const OutputLayer segments = run.layer("segments");
  const OutputLayer tunnels = run.layer("tunnel_risk");
  EXPECT_THAT(tunnels.texts("id"), ElementsAre("Long", "Lost", "short"));
  EXPECT_NEAR(segments.sum("tunnel_fwi_per_year"),
              tunnels[0].number("fwi_per_year") + tunnels[2].number("fwi_per_year"), 1e-15);
  EXPECT_THAT(segments.where("track_id", "t1").numbers("risk_level"), ElementsAre(5, 5));
  EXPECT_THAT(segments.where("track_id", "west").numbers("risk_level"), ElementsAre(0, 0));
  EXPECT_THAT(run.layer("findings").texts("code"), testing::Contains("tunnel_not_on_track"));
  EXPECT_DOUBLE_EQ(StoredTunnels(ResultsFile(run.path())).risk_with(0, {}).fwi_per_year,
                   tunnels[0].number("fwi_per_year"));
}

TEST_F(TunnelQra, StoredTunnelsRunAgainAsTheJobWould) {
  Paths paths{{"tunnels", sample("circumetnea/tunnels.csv")},
              {"reference", sample("made_up_reference.csv")},
              {"factors", sample("made_up_factors.csv")}};
  paths.merge(files({{"scenarios", "site_id,scenario,fwi\nTunnel 1,F02,26\n"}}));
  const JobRun run("tunnel-qra", paths, {"tunnel.lethality_includes_measures=false"});
  const JobRun treated("tunnel-qra", paths,
                       {"tunnel.lethality_includes_measures=false", "tunnel.added_measures=IG1,IG3,IG4"});
  const StoredTunnels stored{ResultsFile(run.path())};
  for (std::size_t i = 0; i < 3; ++i) {
    const RiskIndicators again = stored.risk_with(i, Texts{"IG1", "IG3", "IG4"});
    EXPECT_NEAR(again.fwi_per_year / treated.layer("tunnel_risk")[i].number("fwi_per_year"), 1, 1e-12);
    EXPECT_LT(again.fwi_per_year, 0.9 * stored.risk_with(i, {}).fwi_per_year);
  }
}

TEST_F(TunnelQra, OurEffectsAndTheThesisCostsGiveItsOrderOfInterventions) {
  const JobRun run("tunnel-qra", {{"tunnels", sample("circumetnea/tunnels.csv")},
                                  {"scenarios", sample("circumetnea/tunnel_scenarios.csv")}});
  const StoredTunnels stored{ResultsFile(run.path())};
  const auto risk = [&](const Texts& groups) {
    return stored.risk_with(0, groups).fwi_per_year + stored.risk_with(1, groups).fwi_per_year +
           stored.risk_with(2, groups).fwi_per_year;
  };
  std::map<std::string, double> costs{{"IG1", 5.44}, {"IG2", 0.10}, {"IG3", 1.55}, {"IG4", 3.50}};
  Texts order;
  while (!costs.empty()) {
    const auto best = std::ranges::max_element(costs, {}, [&](const auto& group) {
      Texts with = order;
      with.push_back(group.first);
      return (risk(order) - risk(with)) / group.second;
    });
    order.push_back(best->first);
    costs.erase(best);
  }
  EXPECT_THAT(order, ElementsAre("IG2", "IG3", "IG4", "IG1"));
}

}  // namespace

}  // namespace railrisk
