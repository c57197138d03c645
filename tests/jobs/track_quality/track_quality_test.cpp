#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "railrisk/io/results/results_file.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

std::string sample_run(const std::string& name) {
  return project_file("sample_layers/track_quality/" + name);
}

OutputRow section_at(const OutputLayer& sections, double m) {
  return *std::ranges::find_if(sections.rows, [m](const OutputRow& row) { return row.number("to_m") > m; });
}

// The truth about the sample is in scripts/sample/write_runs.py.
TEST(TrackQualityJob, FindsWhatWasPutIntoTheSample) {
  Request request{.settings_path = sample_run("settings.toml")};
  request.inputs["runs"].path = sample_run("runs");
  request.inputs["characteristics"].path = sample_run("characteristics.csv");
  request.inputs["tracks"].path = sample_run("line.geojson");
  const JobRun run(find_job("track-quality"), request);
  EXPECT_EQ(run.layer("findings").size(), 0U);
  EXPECT_NEAR(run.layer("run_alignment")[0].number("shift_m"), 60, 0.1);
  EXPECT_NEAR(run.layer("run_alignment")[0].number("stretch_percent"), 0.13, 0.003);

  const OutputLayer sections = run.layer("track_sections");
  EXPECT_NEAR(sections.sum("length_m"), 4000, 1e-6);
  EXPECT_EQ(sections.crs, "EPSG:32613");
  EXPECT_EQ(sections[0].points.front(), (Point{500000, 4400000}));
  EXPECT_EQ(section_at(sections, 730).text("asset"), "bridge");
  EXPECT_EQ(section_at(sections, 2305).text("status"), "asset");
  EXPECT_EQ(section_at(sections, 1600).text("status"), "maintained");
  EXPECT_EQ(section_at(sections, 3120).text("status"), "improved");
  EXPECT_TRUE(section_at(sections, 3120).null("level_sd_per_mgt"));

  const OutputLayer rates = run.layer("anova_groups")
                                .where("basis", "per_mgt")
                                .where("quality_index", "level_sd")
                                .where("factor", "track_type");
  EXPECT_NEAR(rates.only("class", "concrete").number("median"), 0.1, 0.03);
  EXPECT_NEAR(rates.only("class", "wood").number("median"), 0.3, 0.03);
  EXPECT_THAT(ResultsFile(run.path()).charts(), Contains(testing::Field(&Chart::name, "level_sd_per_mgt")));
}

/// 1 km of one track, every metre. Each row begins with `prefix`.
struct MadeRun {
  std::string prefix;
  double shift_m = 0;
  double level = 1;
  double nominal_mm = 0;
  int gap_from_m = 1000;

  std::string rows() const {
    std::mt19937 random(5);
    std::string text;
    for (int m = 0; m <= 1000; ++m) {
      const double gauge = nominal_mm + static_cast<double>(random() % 9) - 4;
      if (m > gap_from_m && m < gap_from_m + 60) continue;
      text += fmt::format("{}{},{},{}\n", prefix, m + shift_m, gauge, m % 2 == 0 ? level : -level);
    }
    return text;
  }
};

class TrackQualityInput : public testing::Test {
 protected:
  JobRun run(const MadeRun& first, const MadeRun& later, const std::vector<std::string>& settings = {},
             std::map<std::string, std::string> inputs = {}) const {
    inputs["runs"] = folder.write("a.csv", "chainage_m,gauge_mm,level_left_mm\n" + first.rows());
    inputs["later"] = folder.write("b.csv", "chainage_m,gauge_mm,level_left_mm\n" + later.rows());
    return {"track-quality", inputs, settings};
  }

  JobRun on_line(const std::string& table) const {
    folder.write("line.prj", read_bytes(project_file("sample_layers/tracks.prj")));
    return run({}, {}, {}, {{"tracks", folder.write("line.csv", table)}});
  }

  TempDir folder;
};

TEST_F(TrackQualityInput, ARateNeedsTonnageAndTime) {
  const MadeRun later{.shift_m = -20, .level = 2};
  const OutputRow bare = run({}, later).layer("track_sections")[1];
  EXPECT_NEAR(bare.number("level_sd_change_mm"), 1, 0.01);
  EXPECT_TRUE(bare.null("level_sd_per_mgt"));
  EXPECT_TRUE(bare.null("defects"));
  const OutputRow full = run({}, later, {"track_quality.mgt=5", "track_quality.years_between_runs=2"})
                             .layer("track_sections")[1];
  EXPECT_NEAR(full.number("level_sd_per_mgt"), 0.1, 0.001);
  EXPECT_EQ(full.text("assumed"), "mgt");
}

TEST_F(TrackQualityInput, DatesPutTheRunsOfOneTableInOrder) {
  const std::string table = "run,date,chainage_m,gauge_mm,level_left_mm\n" +
                            MadeRun{"c,2022-01-01,", 9, 3}.rows() + MadeRun{"a,2020-01-01,"}.rows() +
                            MadeRun{"b,2021-01-01,", -7, 2}.rows();
  const JobRun three("track-quality", {{"runs", folder.write("all.csv", table)}}, {"track_quality.mgt=2"});
  EXPECT_THAT(three.layer("run_alignment").texts("run"), ElementsAre("b", "c"));
  EXPECT_NEAR(three.layer("track_sections")[1].number("level_sd_per_mgt"), 0.5, 0.005);
}

TEST_F(TrackQualityInput, AGapIsReportedAndItsSectionLeftOut) {
  const JobRun gapped = run({}, {.shift_m = 30, .gap_from_m = 450});
  EXPECT_THAT(gapped.layer("findings").only("code", "gap").text("message"), HasSubstr("480.0 to 540.0 m"));
  EXPECT_THAT(gapped.layer("track_sections").texts("status"),
              ElementsAre("used", "used", "gap", "used", "used"));
}

TEST_F(TrackQualityInput, AFullGaugeNeedsItsNominal) {
  const MadeRun narrow{.nominal_mm = 950};
  EXPECT_THAT(error_of([&] { run(narrow, narrow); }), HasSubstr("Set track_quality.nominal_gauge_mm"));
  EXPECT_NEAR(run(narrow, narrow, {"track_quality.nominal_gauge_mm=945"})
                  .layer("track_sections")[0]
                  .number("gauge_mean_mm"),
              5, 0.6);
  EXPECT_THAT(run({.nominal_mm = 1435}, {}).layer("track_sections").texts("assumed"),
              Each("nominal_gauge_mm"));
}

TEST_F(TrackQualityInput, MistakesAreExplained) {
  const auto error = [&](const std::string& table) {
    return error_of([&] { JobRun("track-quality", {{"runs", folder.write("r.csv", table)}}); });
  };
  const std::string header = "chainage_m,gauge_mm,level_left_mm\n";
  EXPECT_THAT(error(header + MadeRun().rows()), HasSubstr("holds one run"));
  EXPECT_THAT(error(header + MadeRun().rows() + MadeRun().rows()), HasSubstr("1003 the chainage turns back"));
  EXPECT_THAT(error(header + "0,1,1\n0.00025,1,1\n"), HasSubstr("Check the unit"));
  EXPECT_THAT(error("km,gauge_mm\n0,1\n"), HasSubstr("--field runs.chainage_km=COLUMN"));
  EXPECT_THAT(error_of([&] { run({}, {.shift_m = 3000}); }), HasSubstr("do not overlap"));
}

TEST_F(TrackQualityInput, LinesJoinOrCarryTheirOwnChainage) {
  const JobRun chained =
      on_line("id,WKT\na,\"LINESTRING(500000 0,500500 0)\"\nb,\"LINESTRING(500700 0,500500 0)\"\n");
  EXPECT_NEAR(chained.layer("track_sections")[2].points.back().x, 500000 + 600 * 0.9996, 0.01);
  EXPECT_TRUE(chained.layer("track_sections")[3].points.empty());
  EXPECT_THAT(chained.layer("findings").texts("code"),
              testing::IsSupersetOf({"chainage_assumed", "off_the_line"}));

  const JobRun backwards = on_line("from_m,to_m,WKT\n1000,0,\"LINESTRING(500000 0,501000 0)\"\n");
  EXPECT_NEAR(backwards.layer("track_sections")[0].points.back().x, 500800, 0.01);
  EXPECT_THAT(error_of([&] {
                on_line("id,WKT\na,\"LINESTRING(500000 0,500500 0)\"\nb,\"LINESTRING(500000 4,500500 4)\"\n");
              }),
              HasSubstr("do not join"));
}

}  // namespace

}  // namespace railrisk
