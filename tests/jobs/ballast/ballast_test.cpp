#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::ElementsAre;
using testing::HasSubstr;

JobRun run_scenarios(std::string_view table) {
  const TempDir folder;
  return JobRun("ballast", {{"scenarios", folder.write("s.csv", table)}}, {"ballast.trials=20000"});
}

TEST(BallastJob, WithoutScenariosItComparesThoseOfTable4) {
  const OutputLayer rows = JobRun("ballast", {}).layer("ballast");
  EXPECT_THAT(rows.numbers("ballast_per_train"),
              ElementsAre(40, 65, 248, 354, 40, 65, 248, 354, 1, 2, 23, 44, 1, 2, 23, 44));
  EXPECT_EQ(rows[11].text("worst_position"), "shoulder");
  EXPECT_TRUE(rows[0].null("p_lift"));
}

TEST(BallastJob, TheSampleAgreesWithTheClosedForm) {
  const JobRun run("ballast", {{"scenarios", project_file("sample_layers/ballast_scenarios.csv")}},
                   {"ballast.trials=50000", "ballast.confidence=0.999"});
  const OutputLayer rows = run.layer("ballast");
  // Φ(-0.92 / √(0.33² + 0.15² + 0.1²))
  EXPECT_NEAR(rows[0].number("p_lift_exact"), 0.00721, 1e-5);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_LT(rows[i].number("p_lift_low"), rows[i].number("p_lift_exact"));
    EXPECT_GT(rows[i].number("p_lift_high"), rows[i].number("p_lift_exact"));
  }
  EXPECT_LT(rows[2].number("p_lift_exact"), rows[0].number("p_lift_exact") / 2);
  EXPECT_TRUE(rows[4].null("p_lift_exact"));
  EXPECT_DOUBLE_EQ(rows[0].number("simulated_per_train"), rows[0].number("p_lift") * 728 * 40);
  EXPECT_NEAR(run.layer("ballast_counts").where("id", rows[0].text("id")).sum("probability"), 1, 1e-4);
}

TEST(BallastJob, SlabTrackHasNoneAndOtherSpeedsAreUnknown) {
  const JobRun run = run_scenarios("id,speed_kmh,ballastless\nslab,350,yes\nslow,200,no\n");
  EXPECT_EQ(run.layer("ballast")[0].number("ballast_per_train"), 0);
  EXPECT_TRUE(run.layer("ballast")[1].null("ballast_per_train"));
  EXPECT_EQ(run.layer("ballast")[1].text("assumed"), "length_m,bed_height_m,shoulder_height_m");
  EXPECT_EQ(run.layer("findings").only("code", "outside_table").text("feature_id"), "slow");
}

TEST(BallastJob, ThePapersOwnVibrationLiftsEverythingAndIsQuestioned) {
  const JobRun run = run_scenarios(
      "id;speed_kmh;size_mm;density_kg_m3;wind_coefficient;pressure_pa;acceleration_g\n"
      "paper;350;\"uniform(22,5; 63)\";2700;0,5;100;1,4\n");
  EXPECT_EQ(run.layer("ballast")[0].number("p_lift"), 1);
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("lifts_without_wind"));
}

TEST(BallastJob, AFaultyDistributionNamesItsScenarioAndField) {
  const auto error = [](const std::string& cells) {
    return error_of([&] {
      run_scenarios("id,speed_kmh,weight_n,aerodynamic_n,vibration_n,size_mm\na,300," + cells + "\n");
    });
  };
  EXPECT_THAT(error("1,normal(1),0,"), HasSubstr("scenario a, field aerodynamic_n: normal takes a mean"));
  EXPECT_THAT(error("1,1,,"), HasSubstr("field vibration_n: The simulation needs"));
  EXPECT_THAT(error("1,1,0,40"), HasSubstr("not both"));
  EXPECT_THAT(error("heavy,1,0,"), HasSubstr("'heavy' is not clearly a number"));
}

}  // namespace

}  // namespace railrisk
