#include <fmt/format.h>
#include <gmock/gmock.h>

#include "railrisk/jobs/common/stored/stored_sites.h"
#include "railrisk/models/crossing/calibration.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::HasSubstr;

/// Ten gated crossings with no traffic, so a = K = 0.0005745 and T₀ = 19.7728 years, and a private one.
class CrossingFit : public testing::Test {
 protected:
  JobRun run(const std::string& accidents, std::vector<std::string> settings) const {
    std::string crossings =
        "id,state,device,aadt,trains_per_day,main_tracks,lanes,public\nfarm,TX,gates,0,0,0,1,no\n";
    for (int i = 0; i < 10; ++i) crossings += fmt::format("c{},TX,gates,0,0,0,1,yes\n", i);
    settings.insert(settings.begin(),
                    {"crossings.history.first_year=2016", "crossings.history.last_year=2020"});
    return {"crossings",
            {{"crossings", folder.write("crossings.csv", crossings)},
             {"accidents", folder.write("accidents.csv", "crossing_id,year\n" + accidents)}},
            settings};
  }

  static OutputRow row(const JobRun& done, const std::string& model, const std::string& subset) {
    return done.layer("backtest").where("model", model).only("subset", subset);
  }

  TempDir folder;
  const std::string earlier = "c0,2016\nc0,2017\nc1,2018\nfarm,2018\n";
};

TEST_F(CrossingFit, WithNoPriorTheRankedCrossingsAddUpToTheirAccidents) {
  const JobRun done =
      run(earlier, {"crossings.calibration.method=device", "crossings.calibration.prior_accidents=0"});
  EXPECT_NEAR(done.layer("crossings").where("public", "1").sum("accidents_per_year"), 3.0 / 5, 1e-12);
  EXPECT_EQ(done.layer("calibration").only("device", "lights").number("constant"), 0.3106);
}

TEST_F(CrossingFit, FewAccidentsMoveAConstantOnlyPartOfTheWay) {
  const JobRun done = run(earlier, {"crossings.calibration.method=device"});
  // 0.4846 × 5 × (10 × 19.7728 × 0.0005745 + 3) / 24.7728 = 0.30454 are predicted; 0.4846 × 13 / 10.30454.
  const OutputRow gates = done.layer("calibration").only("device", "gates");
  EXPECT_NEAR(gates.number("predicted_before"), 0.30454, 1e-5);
  EXPECT_NEAR(gates.number("constant"), 0.61136, 1e-5);
  // A what-if must score with the same constant.
  EXPECT_EQ(stored_settings(ResultsFile(done.path()), "crossings").number("crossings.normalising.gates"),
            gates.number("constant"));
}

TEST_F(CrossingFit, TheJudgedYearsEnterNoPrediction) {
  const std::vector<std::string> settings{"crossings.backtest.years=2",
                                          "crossings.calibration.method=device"};
  const JobRun few = run(earlier + "c0,2019\nc5,2020\n", settings);
  const JobRun many = run(earlier + "c5,2019\nc5,2019\nc5,2020\nc6,2020\n", settings);
  EXPECT_EQ(few.run_value("backtest_history"), "2016-2018");
  EXPECT_EQ(few.run_value("backtest_judged"), "2019-2020");
  EXPECT_EQ(few.layer("backtest").numbers("predicted"), many.layer("backtest").numbers("predicted"));
  // 0.4846 × 2 × (0.113595 + 3) / 22.7728
  EXPECT_NEAR(row(few, "history", "all").number("predicted"), 0.132513, 1e-6);
  EXPECT_NEAR(row(few, "history", "tenth_1").number("share"), 0.5, 1e-12);
  EXPECT_NEAR(row(many, "history", "tenth_1").number("share"), 0, 1e-12);
  // To the formula alone the ten are alike, so its top tenth is no better than chance.
  EXPECT_NEAR(row(few, "formula", "tenth_1").number("share"), 0.1, 1e-12);
  EXPECT_EQ(few.layer("findings").where("code", "backtest_few_accidents").size(), 1);
}

TEST_F(CrossingFit, NoLaterAccidentsGiveNoShares) {
  const OutputRow all = row(run(earlier, {"crossings.backtest.years=2"}), "calibrated", "all");
  EXPECT_EQ(all.number("observed"), 0);
  EXPECT_TRUE(all.null("ratio") && all.null("share") && all.null("share_low"));
}

TEST_F(CrossingFit, WhatCannotBeFittedIsRefused) {
  EXPECT_THAT(error_of([&] { run(earlier, {"crossings.backtest.years=5"}); }), HasSubstr("no year before"));
  EXPECT_THAT(error_of([&] { run("elsewhere,2017\n", {"crossings.calibration.method=device"}); }),
              HasSubstr("needs a full year of accidents at ranked crossings"));
  EXPECT_THAT(error_of([&] {
                JobRun("crossings", {{"crossings", folder.write("bare.csv", "id,device\nA,gates\n")}},
                       {"crossings.backtest.years=1"});
              }),
              HasSubstr("needs --accidents"));
}

TEST_F(CrossingFit, AStateWhoseHistoryLooksIncompleteDoesNotLowerTheConstants) {
  std::string crossings = "id,state,device,aadt,trains_per_day\nhome,TX,gates,100,2\n";
  for (int i = 0; i < 100; ++i) crossings += fmt::format("c{},OK,gates,20000,40\n", i);
  const std::map<std::string, std::string> paths{
      {"crossings", folder.write("two.csv", crossings)},
      {"accidents", folder.write("few.csv", "crossing_id,year\nhome,2016\nc1,2020\n")}};
  const auto fitted_to = [&](const std::vector<std::string>& settings) {
    return JobRun("crossings", paths, settings).layer("calibration").sum("crossings");
  };
  EXPECT_EQ(fitted_to({"crossings.calibration.method=device"}), 1);
  EXPECT_EQ(fitted_to({"crossings.calibration.method=device", "crossings.history.states=TX,OK"}), 101);
}

TEST(CrossingRanking, ACrossingOnALimitIsDividedAndEqualsShareTheirAccidents) {
  const PredictionRanking ranking({{1, 1, 4}, {1, 3, 2}, {1, 1, 0}, {1, 0.5, 1}});
  EXPECT_DOUBLE_EQ(ranking.between(0, 0.125).observed, 1);
  EXPECT_DOUBLE_EQ(ranking.between(0.25, 0.5).observed, 2);
  EXPECT_DOUBLE_EQ(ranking.between(0, 1).predicted, 5.5);
}

TEST(CrossingRanking, TheIntervalOfAShareIsThatOfR) {
  // prop.test(81, 263, correct = FALSE)
  EXPECT_NEAR(share_interval(81, 263).low, 0.2552885, 1e-6);
  EXPECT_NEAR(share_interval(81, 263).high, 0.3662096, 1e-6);
}

}  // namespace

}  // namespace railrisk
