// Files that users stored with format version 1. They are never written anew.
#include <gmock/gmock.h>

#include <set>

#include "railrisk/jobs/common/stored/explanation.h"
#include "railrisk/jobs/what_if/what_if.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

std::string stored(const std::string& name) { return project_file("tests/stored/version_1/" + name); }

// The file holds 1 km of double track and a passive crossing, all else on defaults: an index of 30.
TEST(StoredVersion1, ResultsOpenWhole) {
  const ResultsFile file(stored("results.gpkg"));
  EXPECT_EQ(run_value(file.run(), "run", "format_version"), "1");
  for (const LayerSpec& spec : find_job("assess").outputs) {
    if (!file.has(spec.name)) continue;
    std::set<std::string> known{"id",        "track_count", "source_id", "source_device",
                                "longitude", "latitude"};  // The sources' own.
    for (const ColumnSpec& column : spec.columns) known.insert(column.name);
    for (const ColumnSpec& column : file.layer(spec.name).columns)
      EXPECT_TRUE(known.contains(column.name)) << spec.name << " has lost " << column.name;
  }
  EXPECT_EQ(file.read("segments").number("ata_index", 0), 30);
  EXPECT_FALSE(file.charts().empty());
  EXPECT_EQ(explain_segment(file, 1).groups.at(1).result, "index 30");
  EXPECT_EQ(explain_crossing(file, 1).title, "Crossing X");
}

TEST(StoredVersion1, AScenarioAppliesToStoredResultsAndIsWrittenIntoThem) {
  const TempDir folder;
  const std::string results = folder.write("results.gpkg", read_bytes(stored("results.gpkg")));
  const JobRun run(find_job("what-if"), {.inputs = {{"results", {.path = results}},
                                                    {"scenario", {.path = stored("scenario.toml")}}},
                                         .output = results});
  EXPECT_THAT(run.layer("what_if_segments").numbers("ata_index"), testing::Each(12));
  const OutputRow crossing = run.layer("what_if_crossings").only("id", "X");
  EXPECT_NEAR(crossing.number("accidents_per_year") / crossing.number("accidents_per_year_before"), 0.17,
              1e-12);
  EXPECT_EQ(run.layer("segments").rows, read_output(stored("results.gpkg"), "segments").rows);
}

}  // namespace

}  // namespace railrisk
