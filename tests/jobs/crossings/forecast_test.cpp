#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "railrisk/jobs/common/stored/explanation.h"
#include "railrisk/jobs/common/stored/rescore.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::Each;
using testing::HasSubstr;

/// Three railways with 200 equal passive crossings each. The formula expects about 45 accidents in five years
/// on each. `every` says at each how-manyth crossing of a railway one happened; 0 for none.
class CrossingForecastJob : public testing::Test {
 protected:
  JobRun run(std::array<int, 3> every, const std::vector<std::string>& settings = {},
             const std::string& more_rows = "") const {
    std::string rows = "id,operator_name,device,aadt,trains_per_day,max_speed_mph,accidents,history_years\n";
    for (std::size_t railway = 0; railway < every.size(); ++railway) {
      for (int i = 1; i <= 200; ++i) {
        rows += fmt::format("{0}{1},{0},passive,1000,10,60,{2:d},5\n", "ABC"[railway], i,
                            every[railway] > 0 && i % every[railway] == 0);
      }
    }
    return {"crossings", {{"crossings", folder.write("crossings.csv", rows + more_rows)}}, settings};
  }

  TempDir folder;
};

TEST_F(CrossingForecastJob, TheFitFollowsEachRailwayAndKeepsTheFederalFigureBeside) {
  const JobRun done = run({2, 5, 5}, {}, "new,A,passive,1000,10,60,,\n");
  const OutputLayer crossings = done.layer("crossings");
  EXPECT_NEAR(crossings.where("accident_model", "local").sum("accidents_per_year"), 180 / 5.0, 0.5);
  EXPECT_NEAR(crossings.only("id", "A1").number("accidents_per_year") /
                  crossings.only("id", "B1").number("accidents_per_year"),
              2.1, 0.4);
  EXPECT_EQ(crossings.only("id", "new").text("accident_model"), "usdot");
  EXPECT_NEAR(crossings.sum("p_top_tenth"), 60.1, 0.05);
  EXPECT_THAT(done.outcome().summary, Contains(HasSubstr("local, since the record has 180 accidents")));

  const OutputLayer federal =
      run({2, 5, 5}, {"crossings.model=usdot"}, "new,A,passive,1000,10,60,,\n").layer("crossings");
  EXPECT_EQ(crossings.numbers("usdot_accidents_per_year"), federal.numbers("accidents_per_year"));
  EXPECT_EQ(crossings.numbers("usdot_rank"), federal.numbers("rank"));
}

TEST_F(CrossingForecastJob, ExplainMultipliesOutToTheForecast) {
  const JobRun done = run({2, 5, 5});
  const OutputRow row = done.layer("crossings")[1];
  const ExplainedGroup fitted = explain_crossing(ResultsFile(done.path()), 2).groups.at(0);
  double product = row.number("formula_accidents_per_year");
  for (const ExplainedValue& value : fitted.values) product *= value.factor.value_or(1);
  EXPECT_NEAR(product, row.number("accidents_per_year"), 1e-12);
  EXPECT_THAT(fitted.values.at(2).value, testing::MatchesRegex("100 seen, (59|60)\\.. expected"));
}

TEST_F(CrossingForecastJob, ASurveyMovesAForecastLessThanItMovesTheFormula) {
  const JobRun done = run({2, 5, 5}, {}, "worst,A,passive,,10,60,12,5\n");
  const OutputRow row = done.layer("crossings").only("id", "worst");
  const std::string advice = explain_crossing(ResultsFile(done.path()), 601).survey_first;
  ASSERT_THAT(advice, HasSubstr("Survey aadt first"));
  const double low = std::stod(advice.substr(advice.find("give ") + 5));
  const double high = std::stod(advice.substr(advice.rfind(" or ") + 4));
  // The formula moves by 100^0.37 = 5.5 from a tenth to ten times the traffic. The history then weighs in
  // with (theta + 12) / (theta + 5 years x rate).
  const double theta = done.layer("accident_terms").only("term", "theta").number("value");
  const double rate = row.number("accidents_per_year") / row.number("history_factor");
  const auto expected = [&](double by) { return by * rate * (theta + 12) / (theta + 5 * by * rate); };
  EXPECT_NEAR(low / expected(std::pow(10, -0.37)), 1, 0.07);
  EXPECT_NEAR(high / expected(std::pow(10, 0.37)), 1, 0.07);
  EXPECT_LT(high / low, 5);
}

TEST_F(CrossingForecastJob, ARailwayWithoutAccidentsIsFlaggedAndItsZerosAreNotTakenAsFacts) {
  const JobRun done = run({4, 5, 0});
  EXPECT_THAT(done.layer("findings").only("code", "group_may_not_report").text("message"),
              HasSubstr("railway C has 0 of the"));
  // The three railways are alike, so each is expected to have about a third of the 90.
  EXPECT_NEAR(done.layer("accident_factors").only("name", "C").number("expected"), 30, 3);
  EXPECT_THAT(done.layer("crossings").only("id", "C1").text("assumed"), HasSubstr("accidents"));
  EXPECT_THAT(done.layer("crossings").only("id", "B1").text("assumed"), testing::Not(HasSubstr("accidents")));
}

TEST_F(CrossingForecastJob, ARecordOfZerosKeepsTheFormulaWithAFindingAndAnIntervalFromZero) {
  const JobRun zeros = run({0, 0, 0});
  EXPECT_THAT(zeros.layer("crossings").texts("accident_model"), Each("usdot"));
  EXPECT_THAT(zeros.layer("findings").only("code", "group_may_not_report").text("message"),
              HasSubstr("The whole record has 0 accidents"));
  EXPECT_EQ(zeros.run_value("crossing_accidents_low"), "0");
}

TEST_F(CrossingForecastJob, FewAccidentsKeepTheFormulaUnlessTheFitIsAskedFor) {
  const JobRun three = run({200, 200, 200});
  EXPECT_THAT(three.layer("crossings").texts("accident_model"), Each("usdot"));
  EXPECT_THAT(three.outcome().summary, Contains(HasSubstr("a fit needs 20 accidents and the record has 3")));

  const JobRun zeros = run({0, 0, 0}, {"crossings.model=local"});
  EXPECT_THAT(zeros.layer("crossings").numbers("accidents_per_year"), Each(testing::Gt(0)));
  EXPECT_THAT(zeros.layer("findings").only("code", "group_may_not_report").text("message"),
              HasSubstr("whole record"));
  // No crossing has gates, so the record says nothing about them.
  EXPECT_EQ(zeros.layer("accident_terms").only("term", "gates").number("value"), 0);
  EXPECT_THAT(error_of([&] {
                JobRun("crossings", {{"crossings", folder.write("bare.csv", "id,device\nA,gates\n")}},
                       {"crossings.model=local"});
              }),
              HasSubstr("needs a history"));
}

TEST_F(CrossingForecastJob, MeasuresStartFromTheFitAndUseThePublishedEffects) {
  const JobRun done = run({2, 5, 5});
  const ResultsFile file(done.path());
  Feedback silent;
  const StoredCrossing crossing = load_crossings(file, RowFilter{"fid", 2}, silent).at(0);
  const CrossingModel model = crossing_model(stored_settings(file, "crossings"));
  const double today = done.layer("crossings")[1].number("accidents_per_year");
  EXPECT_NEAR(rescore_crossing(crossing, {.upgrade = Upgrade::Gates}, model).accidents_per_year, today * 0.17,
              1e-12);
  EXPECT_NEAR(
      rescore_crossing(crossing, {.inputs = {.max_speed = Speed::from_mph(40)}}, model).accidents_per_year,
      today * std::exp(-20 * 0.0077), 1e-12);
}

TEST_F(CrossingForecastJob, DerailmentsUseTrucksShareOfTheAccidents) {
  const std::string crossings = folder.write(
      "two.csv", "id,device,max_speed_mph,road_speed_mph,truck_percent\nA,gates,45,35,8\nB,gates,45,35,8\n");
  const auto first = [&](const std::vector<std::string>& settings) {
    return JobRun("crossings", {{"crossings", crossings}}, settings).layer("crossings")[0];
  };
  EXPECT_NEAR(first({"crossings.derailment.method=published"}).number("p_derailment"), 0.000609175, 1e-9);
  EXPECT_NEAR(first({"crossings.derailment.truck_odds_ratio=1", "crossings.derailment.level=1"})
                  .number("p_derailment"),
              0.000389, 1e-6);
  // Five times the odds of 8 % are 0.4 to 0.92.
  const std::string given = folder.write(
      "given.csv", "id,device,max_speed_mph,road_speed_mph,truck_accident_percent\nA,gates,45,35,30.30303\n");
  EXPECT_NEAR(first({}).number("p_derailment"),
              JobRun("crossings", {{"crossings", given}}).layer("crossings")[0].number("p_derailment"), 1e-8);

  // Two trucks in four accidents is the traffic's 8 % at an odds ratio of 11.5, so the ratio stays.
  const OutputLayer recorded =
      JobRun(
          "crossings",
          {{"crossings", crossings},
           {"accidents",
            folder.write("a.csv", "crossing_id,year,truck\nA,2019,yes\nA,2020,yes\nB,2019,no\nB,2020,no\n")}},
          {"crossings.derailment.truck_odds_ratio=11.5"})
          .layer("crossings");
  EXPECT_NEAR(recorded[0].number("truck_accident_percent"), 75, 1e-3);
  EXPECT_NEAR(recorded[1].number("truck_accident_percent"), 25, 1e-3);
}

TEST(CrossingForecastInTexas, ItBeatsTheFormulaOnYearsThatItHasNotSeen) {
  SKIP_WITHOUT_SHARED_DATA();
  const JobRun done("crossings",
                    {{"crossings", shared_data("us/crossings_texas.csv")},
                     {"accidents", shared_data("us/crossing_accidents_texas.csv")}},
                    {"crossings.backtest.years=5"});
  const OutputLayer local = done.layer("backtest").where("model", "local");
  EXPECT_GE(local.only("subset", "tenth_1").number("share"), 0.43);
  EXPECT_NEAR(local.only("subset", "all").number("ratio"), 1, 0.12);
  // Form 54 has 7 in five years.
  EXPECT_NEAR(std::log2(done.layer("crossings").sum("derailments_per_year") / 1.4), 0, 1);
}

}  // namespace

}  // namespace railrisk
