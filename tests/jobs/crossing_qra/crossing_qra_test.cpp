#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

using Files = std::map<std::string, std::string>;

const std::string header = "id,class,local_speed_kmh,trains_per_day,sight_distance_m,road_adt\n";
const std::string crossing_34 = header + "34,5,45,29,37.5,251\n";

/// With the trees' own frequencies. `files` holds the text of each input.
JobRun run_qra(const Files& files, std::vector<std::string> settings = {}) {
  settings.emplace_back("crossing_qra.frequency=trees");
  const TempDir folder;
  Files paths;
  for (const auto& [input, text] : files)
    paths[input] = folder.write(input + (input == "trees" ? ".toml" : ".csv"), text);
  return {"crossing-qra", paths, settings};
}

OutputRow risk_of(const Files& files, const std::vector<std::string>& settings = {}) {
  return run_qra(files, settings).layer("crossing_risk")[0];
}

auto five_digits(double value) { return DoubleNear(value, 5e-5 * value); }

std::string edited_trees(const std::string& from, const std::string& to) {
  std::string text = read_bytes(project_file("core/jobs/data/crossing_trees.toml"));
  return text.replace(text.find(from), from.size(), to);
}

TEST(CrossingQra, MeetsTheWorkedValues) {
  const JobRun run = run_qra(
      {{"crossings",
        crossing_34 +
            "slow,5,20,29,37.5,251\nclear,5,45,29,150,251\nmanual,2,45,29,37.5,251\n17,1,50,41,75,8665\n"}});
  const OutputLayer risk = run.layer("crossing_risk");
  EXPECT_THAT(risk.numbers("hazards_per_year"),
              ElementsAre(five_digits(9.6848), five_digits(9.6848), five_digits(9.6848), five_digits(0.51631),
                          five_digits(0.65349)));
  EXPECT_THAT(risk.numbers("impact_kmh"), ElementsAre(45, 0, 0, 45, five_digits(39.874)));
  EXPECT_THAT(risk.numbers("fwi_per_year"),
              ElementsAre(five_digits(3.1275e-6), five_digits(1.2927e-10), five_digits(3.1275e-10),
                          five_digits(1.6673e-7), five_digits(6.4091e-6)));
  // 37.5 m to react and 74.17 m to brake; and the root of v / 1.2 + 74.17 (v / 45)^2 = 37.5.
  EXPECT_NEAR(risk[0].number("sight_needed_m"), 111.67, 0.011);
  EXPECT_NEAR(risk[0].number("safe_speed_kmh"), 22.58, 0.011);

  const OutputLayer scenarios = run.layer("scenarios").where("site_id", "34");
  ASSERT_EQ(scenarios.size(), 10U);
  EXPECT_THAT(scenarios.sum("frequency_per_year"), five_digits(9.6848));
  const double occupied = 251 * 0.7 * 5 / 43200;
  EXPECT_THAT(scenarios.only("scenario", "S10").number("frequency_per_year"),
              five_digits(9.6848 * occupied * 0.0004 * 0.0001 * 0.007));
  EXPECT_THAT(risk[0].number("collisions_per_year"), five_digits(9.6848 * occupied * 0.0004));
  // Of 9.68 passages, 10,585 x 0.0007 are the train driver's.
  EXPECT_NEAR(run.layer("crossing_causes").where("site_id", "34").only("event", "RE1").number("share"),
              7.4095 / 9.6848, 1e-3);
  EXPECT_THAT(run.run_value("crossing.assumption.unprotected"), HasSubstr("must both fail"));
}

TEST(CrossingQra, TheSafeSpeedAndTheNeededSightAreSafeAsWritten) {
  const OutputRow first = risk_of({{"crossings", crossing_34}});
  const double speed = first.number("safe_speed_kmh");
  const double sight = first.number("sight_needed_m");
  const JobRun run = run_qra(
      {{"crossings",
        header + fmt::format("a,5,{},29,37.5,251\nb,5,{},29,37.5,251\nc,5,45,29,{},251\nd,5,45,29,{},251\n",
                             speed, speed + 0.01, sight, sight - 0.01)}});
  EXPECT_THAT(run.layer("crossing_risk").numbers("stops_in_time"), ElementsAre(1, 0, 1, 0));
}

TEST(CrossingQra, TheCircumetneaHasTheClassesOfTable416) {
  const JobRun run("crossing-qra", {{"crossings", project_file("sample_layers/circumetnea/crossings.csv")}},
                   {"crossing_qra.frequency=trees"});
  const OutputLayer risk = run.layer("crossing_risk");
  std::array<int, 7> classes{};
  for (const double each : risk.numbers("class")) ++classes.at(static_cast<std::size_t>(each) - 1);
  EXPECT_THAT(classes, ElementsAre(59, 2, 3, 1, 14, 15, 2));
  EXPECT_THAT(risk.only("id", "34").number("fwi_per_year"), five_digits(3.1275e-6));
  EXPECT_EQ(risk.only("id", "34").text("assumed"), "road_adt,gradient_permille,passengers");
  EXPECT_THAT(risk.only("id", "17").number("fwi_per_year"), five_digits(6.4091e-6));
  EXPECT_EQ(risk.only("id", "17").text("assumed"), "gradient_permille,passengers");
  // No protection, but trains stop first.
  EXPECT_EQ(risk.only("id", "39").number("hazards_per_year"), 23 * 365);
  EXPECT_EQ(risk.only("id", "39").number("fwi_per_year"), 0);
  EXPECT_EQ(risk.only("id", "39").text("risk_class"), "negligible");
  EXPECT_THAT(risk.texts("verdict"), Each("acceptable"));
  EXPECT_EQ(run.layer("findings").size(), 0U);
}

TEST(CrossingQra, ReadsTheTablesAsTheThesisPrintsThem) {
  const OutputRow row =
      risk_of({{"crossings",
                "n\tLC name\tType of Manouver\tType of Barriers\tRailway signalling system\tOptical and "
                "acoustic warnings\tLocal speed [km/h]\tAverage speed [km/h]\tRail traffic [train/gg] "
                "(2018)\tSight distance [m]\tRoad ADT\n"
                "34\tCasello 25\tAutomatic\tOpen crossing\tYes\tYes\t45\t45\t29\t37,5\tB\n"}});
  EXPECT_EQ(row.text("id"), "34");
  EXPECT_THAT(row.number("fwi_per_year"), five_digits(3.1275e-6));
}

TEST(CrossingQra, IndividualRiskNeedsThePeopleExposed) {
  EXPECT_TRUE(risk_of({{"crossings", crossing_34}}).null("individual_risk"));
  const JobRun run = run_qra(
      {{"crossings", "people_exposed," + header +
                         "1000000,a,5,45,29,37.5,251\n,b,5,45,29,37.5,251\n100,c,5,45,29,37.5,251\n"}},
      {"crossing_qra.defaults.people_exposed=10000"});
  const OutputLayer risk = run.layer("crossing_risk");
  EXPECT_THAT(risk[1].number("individual_risk"), five_digits(3.1275e-10));
  EXPECT_THAT(risk[1].text("assumed"), HasSubstr("people_exposed"));
  EXPECT_THAT(risk.texts("verdict"), ElementsAre("acceptable", "tolerable", "intolerable"));
}

TEST(CrossingQra, GapsAreFilledAndStayMarkedWhenResultsAreReadAgain) {
  const JobRun run = run_qra({{"crossings",
                               "id,class,device,max_speed_mph,aadt,closed\na,9,lights,25,300,no\nb,Class "
                               "3,,,,no\nc,,,,,no\nd,1,,,,yes\n"}});
  const OutputLayer risk = run.layer("crossing_risk");
  EXPECT_THAT(risk.numbers("class"), ElementsAre(5, 3, 6));
  EXPECT_NEAR(risk[0].number("local_speed_kmh"), 40.2336, 1e-9);
  EXPECT_EQ(risk[0].number("road_adt"), 300);
  EXPECT_EQ(risk[0].text("assumed"),
            "class,local_speed_kmh,trains_per_day,sight_distance_m,gradient_permille,passengers");
  EXPECT_THAT(run.layer("findings").texts("code"),
              testing::UnorderedElementsAre("unknown_protection_class", "closed_crossing"));

  const JobRun again(find_job("crossing-qra"),
                     {.inputs = {{"crossings", {.path = run.path(), .layer = "crossing_risk"}}}});
  EXPECT_EQ(again.layer("crossing_risk").texts("assumed"), risk.texts("assumed"));
  EXPECT_THAT(error_of([] {
                run_qra({{"crossings", "id,colour\n1,red\n"}});
              }),
              HasSubstr("has none of the columns"));
}

TEST(CrossingQra, SaysWhereTheModelRunsOut) {
  const JobRun run =
      run_qra({{"crossings", header + "busy,6,12,10,0,50000\nfast,6,168,10,0,50000\nidle,1,45,0,10,100\n"}});
  const OutputLayer risk = run.layer("crossing_risk");
  const double collisions = 3650 * 0.0004;
  EXPECT_THAT(risk[0].number("fwi_per_year"), five_digits(collisions * (100 * 7.26e-6 + 1.483 * 5.55e-3)));
  EXPECT_THAT(risk[1].number("fwi_per_year"),
              five_digits(collisions * (100 * (2 * 8.51e-5 - 7.26e-6) + 1.483 * (2 * 4.93e-2 - 5.55e-3))));
  EXPECT_EQ(risk[2].number("fwi_per_year"), 0);
  EXPECT_THAT(run.layer("findings").where("feature_id", "busy").texts("code"),
              ElementsAre("road_always_occupied"));
  EXPECT_THAT(run.layer("findings").where("feature_id", "fast").texts("code"),
              Contains("lethality_extrapolated"));
}

TEST(CrossingQra, AFaultMayMeetEveryTrain) {
  const double spared =
      (1 - 0.0007) * (1 - 0.93 / 365) * (1 - 0.68 / 365) * (1 - 0.663 / 10585) * (1 - 3.857e-7);
  EXPECT_THAT(risk_of({{"crossings", crossing_34}}, {"crossing_qra.fault_meets=all_trains"})
                  .number("hazards_per_year"),
              five_digits(10585 * (1 - spared)));
}

TEST(CrossingQra, TheThesisFaultCountsGiveTable419) {
  const JobRun run =
      run_qra({{"crossings", crossing_34},
               {"faults", read_bytes(project_file("sample_layers/circumetnea/crossing_faults.csv"))}},
              {"crossing_qra.fault_log_years=1"});
  // The table prints 1.65 for vandalism, but 26 x 5 / 78 is 1.67.
  EXPECT_THAT(run.layer("failure_rates").numbers("per_year"),
              Pointwise(DoubleNear(0.005), {0.93, 0.68, 1.29, 0.12, 0.12, 1.67, 0.51}));
}

TEST(CrossingQra, AFaultLogReplacesOnlyTheRatesThatItRecords) {
  const std::string crossings = crossing_34 + "b,1,45,29,50,251\nc,2,45,29,50,251\n";
  const std::string log =
      "date,cause,repair_hours\n2020-01-01,detection,48\n2021-06-01,RE2,96\n2022-01-01,Detection,\n2022-05-"
      "01,paint,1\n2023-12-31,barriers,24\n";
  const JobRun run = run_qra({{"crossings", crossings}, {"faults", log}});
  // Three faults of three days in four years, at the two automatic crossings.
  const OutputLayer rates = run.layer("failure_rates");
  EXPECT_DOUBLE_EQ(rates.only("event", "RE2").number("per_year"), 1.125);
  EXPECT_EQ(rates.only("event", "RE2").text("assumed"), "repair_days");
  EXPECT_DOUBLE_EQ(rates.only("event", "RE4").number("per_year"), 0.125);
  EXPECT_EQ(rates.only("event", "RE3").number("per_year"), 0.68);
  EXPECT_NEAR(run.layer("crossing_risk")[0].number("hazards_per_year"), 9.6848 + 1.125 - 0.93, 0.001);
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("unknown_cause"));

  const auto refusal = [](const std::string& faults) {
    return error_of([&] { run_qra({{"crossings", crossing_34}, {"faults", faults}}); });
  };
  EXPECT_THAT(refusal("cause,count\nlogic,3\n"), HasSubstr("Give --fault-years"));
  EXPECT_THAT(refusal("cause,count\npaint,3\n"),
              HasSubstr("no row names one of the causes: detection or RE2"));
  EXPECT_THAT(refusal(log), HasSubstr("which no crossing of the input can have"));
}

TEST(CrossingQra, ImpactFactorsAndReferenceRatesApplyOnce) {
  const auto with = [](const std::string& input, const std::string& text) {
    return risk_of({{"crossings", header + "17,1,50,41,75,8665\n"}, {input, text}});
  };
  EXPECT_THAT(with("factors", "hazard,acts_on,factor\ncrossing,frequency,0.5\ncrossing,severity,0.2\n")
                  .number("fwi_per_year"),
              five_digits(6.4091e-7));
  EXPECT_NEAR(with("factors", "cause,acts_on,factor\nRE9,frequency,2\n").number("hazards_per_year"),
              0.65349 + 0.51, 1e-4);
  const std::string years =
      "hazard,cause,year,events,exposure\ncrossing,{0},2020,10,149650\ncrossing,{0},2021,10,149650\ncrossing,"
      "{0},2022,10,149650\n";
  EXPECT_NEAR(with("reference", fmt::format(fmt::runtime(years), "RE9")).number("hazards_per_year"),
              0.65349 + 0.49, 1e-4);
  EXPECT_THAT(error_of([&] { with("reference", fmt::format(fmt::runtime(years), "")); }),
              HasSubstr("every row needs a cause"));
}

TEST(CrossingQra, EditedTreesAreUsedAndChecked) {
  const auto with = [](const std::string& from, const std::string& to) {
    return risk_of({{"crossings", crossing_34}, {"trees", edited_trees(from, to)}});
  };
  EXPECT_THAT(with("probability = 0.0004",
                   "heart = { nominal = 0.0004, conditions = [{ effect = 11, proportion = 0.2 }] }")
                  .number("fwi_per_year"),
              five_digits(3 * 3.1275e-6));
  EXPECT_EQ(with("and = [", "or = [").number("hazards_per_year"), 10585);
  EXPECT_THAT(error_of([&] { with("cases.class_7", "cases.seven"); }),
              HasSubstr("trees.toml: there is no case 'class_7'"));
  EXPECT_THAT(error_of([&] { with(R"(["bus"])", R"(["coach"])"); }), HasSubstr("the tags of 'S10' must be"));
  EXPECT_THAT(error_of([&] { with("probability = 0.0001", "supplied = 0.0001"); }),
              HasSubstr("Give 'no_braking' a probability"));
}

}  // namespace

}  // namespace railrisk
