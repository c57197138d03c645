#include <fmt/format.h>
#include <gmock/gmock.h>

#include "railrisk/jobs/common/stored/stored_crossing_qra.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::HasSubstr;

class CrossingAnchors : public testing::Test {
 protected:
  JobRun run(const std::string& rows, const std::vector<std::string>& settings = {}) const {
    const std::string columns =
        "id,class,local_speed_kmh,trains_per_day,sight_distance_m,road_adt,accidents\n";
    return {"crossing-qra", {{"crossings", folder.write("crossings.csv", columns + rows)}}, settings};
  }

  TempDir folder;
  /// At 45 km/h: 100 passengers × 4.0192e-5, and 1.4830 occupants on average × 0.024060.
  static constexpr double fwi_a_collision = 0.039700;
};

TEST_F(CrossingAnchors, TheReferenceRateIsSharedAndSightSavesOnlyWhereBrakingCan) {
  const std::string rows = "blind,5,45,29,37.5,251,\nclear,5,45,29,150,251,\n";
  const JobRun done = run(rows);
  const OutputLayer risk = done.layer("crossing_risk");
  EXPECT_NEAR(risk[0].number("collisions_per_year"), 3.1e-3, 1e-12);
  EXPECT_NEAR(risk[0].number("fwi_per_year"), 3.1e-3 * fwi_a_collision, 1e-8);
  EXPECT_NEAR(risk[1].number("fwi_per_year") / risk[0].number("fwi_per_year"), 0.6 + 0.4 * 1e-4, 1e-9);
  EXPECT_NEAR(run(rows, {"crossing_qra.late_entry_share=0"}).layer("crossing_risk")[1].number("fwi_per_year"),
              1e-4 * risk[0].number("fwi_per_year"), 1e-15);
  EXPECT_THAT(done.outcome().summary, Contains(HasSubstr("anchored to a reference rate of 0.0031")));
  // Eq. 4.6 gives 2.0888e-8 for 2020; × 58 trains × 365 × 1.15 km.
  EXPECT_NEAR(done.layer("crossing_anchors").only("anchor", "train_km").number("collisions_per_year"),
              5.0853e-4, 1e-7);
}

TEST_F(CrossingAnchors, AUsdotNumberTakesTheFormulaWithTheClassAsItsDevice) {
  const OutputRow row = run("123456A,1,45,10,0,1000,\n").layer("crossing_risk")[0];
  // 0.4846 × 0.0005745 × 50001^0.2942 × 31^0.1781 × e^(0.1512 + 0.1420)
  EXPECT_NEAR(row.number("collisions_per_year"), 0.016597, 2e-6);
  EXPECT_EQ(row.text("verdict"), "tolerable");
  EXPECT_EQ(row.text("best_verdict"), "acceptable");
}

TEST_F(CrossingAnchors, TheFormulaAloneIsLimited) {
  const JobRun done = run("123456A,6,45,150,0,20000,\n123457A,6,45,10,0,100,\n");
  EXPECT_EQ(done.layer("crossing_risk")[0].number("collisions_per_year"), 0.15);
  EXPECT_EQ(done.layer("findings").where("code", "formula_limited").size(), 1);
}

TEST_F(CrossingAnchors, ASmallRecordAbroadIsPooledWithTheReferenceRate) {
  const JobRun done = run("a,5,45,29,37.5,251,2\nb,5,45,29,37.5,251,0\n");
  const OutputLayer risk = done.layer("crossing_risk");
  EXPECT_EQ(done.run_value("crossing.anchor"), "record");
  // The expected values here are the posterior means by numerical integration in NumPy, at the likeliest
  // theta.
  EXPECT_NEAR(risk[0].number("collisions_per_year"), 0.1055, 0.005);
  EXPECT_NEAR(risk[1].number("collisions_per_year"), 0.00985, 0.0005);
  const auto alone = [&](int accidents) {
    return run(fmt::format("a,5,45,29,37.5,251,{}\n", accidents))
        .layer("crossing_risk")
        .sum("collisions_per_year");
  };
  EXPECT_NEAR(alone(5), 0.570, 0.025);
  EXPECT_NEAR(alone(19), 3.24, 0.15);

  Feedback silent;
  EXPECT_EQ(load_crossing_qra(ResultsFile(done.path()), silent).crossings[0].adjustment.collisions_per_year,
            risk[0].number("collisions_per_year"));
  EXPECT_THAT(error_of([&] { run("a,5,45,29,37.5,251,\n", {"crossing_qra.anchor=record"}); }),
              HasSubstr("needs a history"));
}

TEST_F(CrossingAnchors, TheHistoryOfAFewCrossingsDoesNotMoveTheOthers) {
  const std::string rows = "a,5,45,29,37.5,251,3\nb,5,45,29,37.5,251,\nc,5,45,29,37.5,251,\n";
  const OutputLayer risk = run(rows).layer("crossing_risk");
  EXPECT_NEAR(risk[0].number("collisions_per_year"), 0.240, 0.01);
  EXPECT_NEAR(risk[1].number("collisions_per_year"), 3.1e-3, 1e-12);

  const OutputLayer without = run(rows, {"crossing_qra.anchor=reference"}).layer("crossing_risk");
  EXPECT_EQ(without[0].number("collisions_high"), without[1].number("collisions_high"));
}

TEST_F(CrossingAnchors, ARecordThatLooksIncompleteIsNotTakenUnasked) {
  std::string rows;
  for (int i = 0; i < 100; ++i) rows += fmt::format("{}A,6,45,30,0,2000,0\n", 123400 + i);
  EXPECT_EQ(run(rows).run_value("crossing.anchor"), "formula");
}

TEST_F(CrossingAnchors, ACrossingWithoutTrainsTakesNoShareOfTheReferenceRate) {
  const OutputLayer risk = run("used,5,45,29,37.5,251,\nidle,5,45,0,37.5,251,\n").layer("crossing_risk");
  EXPECT_NEAR(risk[0].number("collisions_per_year"), 3.1e-3, 1e-12);
  EXPECT_LT(risk[1].number("collisions_per_year"), 1e-4);
}

TEST(CrossingAnchorsInTexas, AWorseVerdictMeansMoreRecordedAccidents) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string inventory = shared_data("us/crossings_texas.csv");
  const std::vector<std::string> verdicts =
      JobRun("crossing-qra", {{"crossings", inventory}}).layer("crossing_risk").texts("verdict");
  const OutputLayer record =
      JobRun("crossings",
             {{"crossings", inventory}, {"accidents", shared_data("us/crossing_accidents_texas.csv")}},
             {"crossings.model=usdot"})
          .layer("crossings");
  ASSERT_EQ(verdicts.size(), record.size());
  std::map<std::string, std::pair<double, double>> sums;
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    sums[verdicts[i]].first += record[i].number("accidents");
    sums[verdicts[i]].second += 1;
  }
  double before = 0;
  for (const char* verdict : {"acceptable", "tolerable", "intolerable"}) {
    if (!sums.contains(verdict)) continue;
    const double each = sums[verdict].first / sums[verdict].second;
    EXPECT_GT(each, 2 * before) << verdict;
    before = each;
  }
  EXPECT_GT(sums.size(), 1);
}

}  // namespace

}  // namespace railrisk
