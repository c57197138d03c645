#include <gmock/gmock.h>

#include "jobs/assess_sketch.h"

namespace railrisk {

namespace {

TEST(AssessRealData, ThePassengerNetworkWithTheTexasCrossings) {
  SKIP_WITHOUT_SHARED_DATA();
  const JobRun run("assess",
                   {{"tracks", shared_data("us/narn_passenger.shp")},
                    {"crossings", shared_data("us/crossings_texas.csv")},
                    {"climate", shared_data("climate/iecc_zones_1km.tif")},
                    {"regions", shared_data("us/states.shp")}},
                   {"crossings.snap_m=100"});
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments.sum("length_m") / 1000, 51637.93, 0.005);
  EXPECT_NEAR((segments.sum("length_m") - segments.where("duplicate_of", "").sum("length_m")) / 1000, 815, 1);
  const OutputLayer crossings = run.layer("crossings");
  const OutputLayer apart = crossings.where("track_id", "");
  EXPECT_GT(crossings.size() - apart.size(), 1000U);
  EXPECT_NEAR(segments.sum("lc_accidents"),
              crossings.sum("accidents_per_year") - apart.sum("accidents_per_year"), 1e-9);
  EXPECT_THAT(run.layer("track_pairs").texts("assumed"), testing::Each(testing::HasSubstr("spacing_m")));
}

struct Extract {
  std::string file;
  std::string dem;
};

class AssessOsm : public testing::TestWithParam<int> {};

TEST_P(AssessOsm, SmoothingMovesTheTotalLittleAndThreadsNotAtAll) {
  SKIP_WITHOUT_SHARED_DATA();
  const Extract extract =
      std::array<Extract, 5>{{{"baltimore.osm.pbf"},
                              {"erfurt_halle.osm.pbf", "N50E011.hgt.zip"},
                              {"imperial_county.osm.pbf"},
                              {"portland.osm.pbf", "portland_with_gaps.tif"},
                              {"ventimiglia_albenga.geojson", "N43E007.hgt.zip"}}}[GetParam()];
  Request request;
  request.inputs["tracks"].path = request.inputs["crossings"].path = shared_data("osm/" + extract.file);
  request.inputs["climate"].path = shared_data("climate/koppen.tif");
  if (!extract.dem.empty()) request.inputs["dem"].path = shared_data("dem/" + extract.dem);
  const OutputLayer segments = JobRun(find_job("assess"), request).layer("segments");

  request.threads = 1;
  EXPECT_TRUE(JobRun(find_job("assess"), request).layer("segments").rows == segments.rows);
  request.assignments = {"segments.min_length_m=0"};
  const double unsmoothed = ata_total(JobRun(find_job("assess"), request).layer("segments"));
  EXPECT_GT(unsmoothed, 0);
  EXPECT_NEAR(ata_total(segments), unsmoothed, 0.05 * unsmoothed);
}

INSTANTIATE_TEST_SUITE_P(Extracts, AssessOsm, testing::Range(0, 5));

}  // namespace

}  // namespace railrisk
