#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Paths = std::map<std::string, std::string>;

TEST(BrakingJob, NeedsNoInputAndWarnsOutsideTheRange) {
  const JobRun run("braking", Paths{}, {"braking.speeds_kmh=45,53.3,120"});
  const OutputLayer rows = run.layer("braking");
  EXPECT_NEAR(rows[0].number("stopping_distance_m"), 37.5 + 74.17, 0.005);
  EXPECT_NEAR(rows[1].number("braking_distance_m"), 104.06, 0.005);
  EXPECT_EQ(rows[1].text("warning"), "");
  EXPECT_THAT(rows[2].text("warning"), HasSubstr("70 km/h"));
  EXPECT_THAT(run.layer("findings").texts("code"), ElementsAre("outside_formula_range"));
}

TEST(BrakingJob, CasesGetImpactSpeedsAndSayWhatIsAssumed) {
  const TempDir folder;
  const JobRun run(
      "braking",
      {{"cases",
        folder.write("c.csv",
                     "id,speed_kmh,gradient_permille,sight_distance_m\na,50,,75\nb,50,-200,75\nc,,0,75\n")}});
  const OutputLayer rows = run.layer("braking");
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_NEAR(rows[0].number("impact_kmh"), 39.874, 0.0005);
  EXPECT_EQ(rows[0].text("assumed"), "gradient_permille");
  EXPECT_TRUE(rows[1].null("braking_distance_m"));
  EXPECT_EQ(rows[1].number("impact_kmh"), 50);
  EXPECT_THAT(run.layer("findings").texts("code"), testing::UnorderedElementsAre("cannot_stop", "no_speed"));
}

TEST(BrakingJob, TheFitIsUsedAndTrustedOnlyNearTheTestedSpeeds) {
  const TempDir folder;
  // 0.0386 * 50^2 / 0.8 = 120.625
  const JobRun run("braking",
                   {{"tests", folder.write("t.csv", "speed_kmh,distance_m\n50,118.625\n50,122.625\n")}},
                   {"braking.formula=pedeluq_diesel", "braking.speeds_kmh=50,70"});
  const OutputRow fit = run.layer("braking_fit")[0];
  EXPECT_EQ(fit.text("setting"), "braking.deceleration_mps2");
  EXPECT_NEAR(fit.number("value"), 0.8, 1e-5);
  EXPECT_NEAR(fit.number("standard_error"), 0.8 * 2 / 120.625, 1e-5);
  EXPECT_NEAR(run.layer("braking")[0].number("braking_distance_m"), 120.625, 1e-3);
  EXPECT_EQ(run.layer("braking")[0].text("warning"), "");
  EXPECT_THAT(run.layer("braking")[1].text("warning"), HasSubstr("fitted to tests"));
  EXPECT_NEAR(run.layer("braking_tests")[1].number("residual_m"), 2, 1e-3);
}

TEST(BrakingJob, RefusesWhatCannotBeFitted) {
  const TempDir folder;
  const Paths in_km{{"tests", folder.write("t.csv", "speed_kmh,distance_m\n50,0.1\n")}};
  EXPECT_THAT(error_of([&] { const JobRun run("braking", in_km); }), HasSubstr("Check the units"));
  EXPECT_THAT(error_of([&] { const JobRun run("braking", in_km, {"braking.fit=psi"}); }),
              HasSubstr("braked_percent or phi"));
}

}  // namespace

}  // namespace railrisk
