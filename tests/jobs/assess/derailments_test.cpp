#include <gmock/gmock.h>

#include "jobs/assess/assess_sketch.h"
#include "railrisk/jobs/common/stored/explanation.h"
#include "railrisk/jobs/what_if/what_if.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::HasSubstr;

Sketch one_mile(const std::string& properties) {
  return {.tracks = {{R"("id":"a",)" + properties, {straight(0, 1609.344, 0)}}},
          .settings = {"segments.max_length_m=0"}};
}

double derailments_on(const Sketch& sketch) {
  return sketch.assess().layer("segments").sum("derailments_per_year");
}

TEST(Derailments, StartFromTheReportsRatesAndRatios) {
  constexpr double national = 20 * 365 * 0.795e-6;
  EXPECT_NEAR(derailments_on(one_mile(R"("trains_per_day":20,"mgt":30,"track_class":4)")), national, 1e-8);
  // Table D-1: class 8 against 4, tonnage 4 against 2, and 1.5 without signals.
  Sketch poor = one_mile(R"("trains_per_day":20,"mgt":5,"track_class":2,"signalled":false)");
  EXPECT_NEAR(derailments_on(poor), 6 * national, 1e-8);
  poor.settings.emplace_back("derailments.method=flat");
  EXPECT_NEAR(derailments_on(poor), national, 1e-8);
  EXPECT_NEAR(derailments_on(one_mile(R"("trains_per_day":20,"track_class":2,"derailment_rate":2)")), 0.0146,
              1e-8);
  EXPECT_EQ(derailments_on(one_mile(R"("max_speed_mph":10)")),
            derailments_on(one_mile(R"("max_speed_mph":60)")));
  EXPECT_NEAR(derailments_on(one_mile(R"("mgt":0)")), 2 * national / 20, 1e-8);
  EXPECT_EQ(derailments_on(one_mile(R"("trains_per_day":0)")), 0);
  EXPECT_GT(derailments_on(one_mile(R"("mgt":21)")), derailments_on(one_mile(R"("mgt":19)")));
}

TEST(Derailments, AYardTakesAMarkedDefault) {
  const OutputRow yard = one_mile(R"("kind":"yard")").assess().layer("segments")[0];
  EXPECT_NEAR(yard.number("derailments_per_year"), 0.015 * 1.609344, 1e-7);
  EXPECT_THAT(yard.text("assumed"), HasSubstr("derailment_rate"));
}

const std::string double_track =
    R"("track_count":2,"spacing_m":4.572,"max_speed_mph":60,"trains_per_day":20)";

TEST(Collisions, AgreeWithAHandCalculation) {
  // Each track has 0.0073 derailments a year. Half go towards the other, and 0.84434 pass 15 ft at 60 mph.
  // A train is in danger for 1800 m / 26.8224 m/s + 60 s + 26.8224 / 0.6 s = 171.812 s, so with 20 a day one
  // is there with the probability 1 - exp(-0.039771) = 0.038991.
  const JobRun run = one_mile(double_track + R"(,"derailment_rate":1)").assess();
  EXPECT_NEAR(run.layer("segments").sum("adjacent_collisions_per_year"), 2.40328e-4, 2e-8);
  EXPECT_NEAR(run.layer("track_pairs").sum("adjacent_collisions_per_year"), 2.40328e-4, 2e-8);
  EXPECT_NEAR(run.layer("segments").sum("intrusions_per_year"), 0.0146 * 0.84434, 1e-7);
}

TEST(Collisions, ANeighboursUnknownTrafficIsMarked) {
  Sketch sketch = one_mile(R"("trains_per_day":20)");
  sketch.tracks.push_back({R"("id":"b")", {straight(0, 1609.344, 4)}});
  EXPECT_THAT(sketch.assess().layer("segments")[0].text("assumed"), HasSubstr("neighbour.trains_per_day"));
}

TEST(Collisions, WhatIfGivesThoseOfAnEditedSource) {
  const JobRun before = one_mile(double_track).assess();
  const OutputLayer after =
      one_mile(double_track + R"(,"track_class":5,"barrier":"yes","idw":true)").assess().layer("segments");
  Feedback silent;
  const WhatIf changed =
      what_if(ResultsFile(before.path()),
              parse_scenario("[[tracks]]\nid='a'\ntrack_class=5\nbarrier=true\nidw=true", "s"), silent);
  ASSERT_EQ(changed.totals.size(), 4U);
  EXPECT_NEAR(changed.totals[2].after, changed.totals[2].before / 2, 1e-12);
  EXPECT_NEAR(changed.totals[2].after, after.sum("derailments_per_year"), 1e-12);
  EXPECT_NEAR(changed.totals[3].before, before.layer("segments").sum("adjacent_collisions_per_year"), 1e-12);
  EXPECT_NEAR(changed.totals[3].after, after.sum("adjacent_collisions_per_year"), 1e-12);
}

/// 100 km of line in each of three regions, expected to have one derailment a year each.
class Record : public testing::Test {
 protected:
  void add(int count, int year, double x, const std::string& rest = "derailment,main", double y = 0) {
    for (int i = 0; i < count; ++i) {
      const Point place = Transform(drawing_crs, Crs::wgs84())(Point{x + 9000 * (i % 8), y});
      rows_ += fmt::format("{},{},{},{:.6f},{:.6f}\n", ++id_, year, rest, place.x, place.y);
    }
  }

  void add_without_position(int count, int year) {
    for (int i = 0; i < count; ++i) rows_ += fmt::format("{},{},derailment,main,,\n", ++id_, year);
  }

  JobRun assess() {
    Sketch sketch{
        .tracks = {{R"("trains_per_day":44.09162,"derailment_rate":1)", {straight(0, 300'000, 0)}}}};
    for (int i = 0; i < 3; ++i)
      sketch.regions.push_back(
          {fmt::format(R"("name":"R{}")", i), {box(i * 1e5, -9000, (i + 1) * 1e5, 9000)}});
    sketch.other_inputs["train-accidents"].path =
        folder_.write("record.csv", "id,year,type,track_type,longitude,latitude\n" + rows_);
    return sketch.assess();
  }

  static double in_region(const JobRun& run, const char* name) {
    return run.layer("regions").only("name", name).number("derailments_per_year");
  }

 private:
  TempDir folder_;
  std::string rows_;
  int id_ = 0;
};

TEST_F(Record, RaisesAndLowersTheRegionsThatItCoversAndLeavesTheRest) {
  for (int year = 2011; year <= 2015; ++year) add(8, year, 5000);
  add(1, 2012, 150'000, "fire,main");
  const JobRun run = assess();
  EXPECT_NEAR(in_region(run, "R0"), 8, 1);
  EXPECT_LT(in_region(run, "R1"), 0.6);
  EXPECT_NEAR(in_region(run, "R2"), 1, 1e-3);
  EXPECT_EQ(run.layer("derailment_factors").only("name", "R0").number("seen"), 40);
  EXPECT_EQ(run.run_value("recorded_derailments_per_year"), "8");
  const OutputRow pooled = run.layer("derailment_backtest").only("model", "pooled");
  EXPECT_EQ(pooled.text("fitted_years"), "2011-2013");
  EXPECT_EQ(pooled.number("recorded"), 16);
  EXPECT_GT(pooled.number("auc"), 0.74);

  const ExplainedGroup why = explain_segment(ResultsFile(run.path()), 6).groups.back();
  double product = run.layer("segments")[5].number("derailments_before_record");
  for (const ExplainedValue& value : why.values) product *= value.factor.value_or(1);
  EXPECT_NEAR(product, run.layer("segments")[5].number("derailments_per_year"), 1e-12);
  EXPECT_THAT(why.values, testing::Contains(testing::Field(&ExplainedValue::value, HasSubstr("40 seen"))));
}

TEST_F(Record, TheBackTestDoesNotSeeTheYearsThatJudgeIt) {
  add(8, 2011, 5000);
  add(8, 2012, 105'000);
  EXPECT_LT(assess().layer("derailment_backtest").only("model", "pooled").number("auc"), 0.5);
}

TEST_F(Record, RowsWithoutCoordinatesCountAndThoseOfOtherTracksDoNot) {
  for (int year = 2011; year <= 2015; ++year) {
    add(6, year, 5000);
    add(3, year, 5000, "derailment,yard");
    add(6, year, 5000, "derailment,main", 5000);
    add_without_position(12, year);
  }
  // Half of the main-line rows have coordinates, so the 6 a year on this line stand for 12.
  const JobRun run = assess();
  EXPECT_EQ(run.run_value("derailments_placed"), "30");
  EXPECT_EQ(run.run_value("derailments_elsewhere"), "45");
  EXPECT_EQ(run.run_value("derailments_without_position"), "60");
  EXPECT_NEAR(std::stod(run.run_value("recorded_derailments_per_year")), 12, 0.01);
}

TEST_F(Record, OneFromElsewhereIsRefused) {
  add(3, 2011, 5000, "derailment,main", 900'000);
  EXPECT_THAT(error_of([&] { assess(); }), HasSubstr("derailments.record_covers"));
}

}  // namespace

}  // namespace railrisk
