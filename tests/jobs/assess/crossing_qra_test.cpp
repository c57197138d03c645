#include <gmock/gmock.h>

#include "jobs/assess/assess_sketch.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;

/// Circumetnea crossing 34, a third of the way along a single track that states its trains.
Sketch with_crossing(const std::string& more) {
  return {
      .tracks = {{R"("id":"t","kind":"main","track_count":1,"trains_per_day":29)", {{{0, 0}, {1500, 0}}}}},
      .crossings = {{R"("id":"34","device":"lights","aadt":251,)" + more, {{{500, 0}}}}},
      .settings = {"segments.max_length_m=600"}};
}

TEST(AssessCrossingQra, TheFrequencyIsAnchoredAsInCrossingQra) {
  const JobRun run = with_crossing(R"("class":5,"local_speed_kmh":45,"sight_distance_m":37.5)").assess();
  // The reference rate, and 0.0397 FWI for a collision at 45 km/h.
  EXPECT_NEAR(run.layer("segments").sum("crossing_fwi_per_year"), 3.1e-3 * 0.0397, 1e-8);
  EXPECT_EQ(run.layer("crossings")[0].text("device"), "lights");
}

TEST(AssessCrossingQra, TheSegmentsAtACrossingShareItsRiskAndTakeItsVerdict) {
  Sketch sketch =
      with_crossing(R"("class":5,"local_speed_kmh":45,"sight_distance_m":37.5,"people_exposed":100)");
  sketch.settings.emplace_back("crossing_qra.frequency=trees");
  const JobRun run = sketch.assess();
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments.sum("crossing_fwi_per_year"), 3.1275e-6, 1e-10);
  EXPECT_EQ(segments[0].number("crossing_fwi_per_year"), segments[1].number("crossing_fwi_per_year"));
  EXPECT_THAT(segments.texts("crossing_verdict"), ElementsAre("intolerable", "intolerable", ""));
  EXPECT_THAT(segments.numbers("risk_level"), ElementsAre(5, 5, 0));
  EXPECT_LT(segments[0].number("lc_level"), 5);
  EXPECT_EQ(run.layer("crossing_risk")[0].points.size(), 1U);
  EXPECT_EQ(run.layer("scenarios").size(), 10U);
}

TEST(AssessCrossingQra, AColumnClassAloneChangesNothing) {
  Sketch sketch = with_crossing(R"("class":"rural road")");
  const JobRun run = sketch.assess();
  const JobRun plain = with_crossing(R"("other":"rural road")").assess();
  EXPECT_EQ(run.layer("segments").rows, plain.layer("segments").rows);
  EXPECT_EQ(run.layer("findings").rows, plain.layer("findings").rows);
  EXPECT_THAT(run.layer("segments").columns, Not(Contains("crossing_verdict")));
  EXPECT_THAT(output_layer_names(run.path()), Not(Contains("crossing_risk")));

  sketch.other_inputs["faults"].path = project_file("sample_layers/circumetnea/crossing_faults.csv");
  EXPECT_THAT(error_of([&] { sketch.assess(); }), testing::HasSubstr("class and sight_distance_m"));
}

}  // namespace

}  // namespace railrisk
