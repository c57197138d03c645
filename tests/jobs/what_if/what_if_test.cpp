#include "railrisk/jobs/what_if/what_if.h"

#include <gmock/gmock.h>

#include "jobs/assess/assess_sketch.h"
#include "railrisk/jobs/common/stored/explanation.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

/// Three tracks that differ in everything, a triple centre line, and a crossing on that.
Sketch mixed_corridor(const std::string& more_on_a = "", const std::string& more_on_b = "",
                      const std::string& more_on_triple = "") {
  return {
      .tracks =
          {{R"("id":"a","mgt":65,"hazmat":false,"structure":"single","elevation_m":14)" + more_on_a,
            {straight(0, 1800, 0)}},
           {R"("id":"b","passenger_only":true,"equipment":"reinforced","control":"advanced","elevation_m":10)" +
                more_on_b,
            {straight(1800, 0, 4.5)}},
           {R"("id":"c","kind":"siding","signalled":false,"barrier":"left")", {straight(0, 1800, -12)}},
           {R"("id":"triple","track_count":3)" + more_on_triple, {straight(0, 900, 900)}}},
      .crossings = {{R"("id":"x","device":"passive","aadt":3000,"trains_per_day":20,"max_speed_mph":60)",
                     {{{300, 900}}}}}};
}

WhatIf tried(const JobRun& run, const std::string& text) {
  Feedback silent;
  return what_if(ResultsFile(run.path()), parse_scenario(text, "s.toml"), silent);
}

void expect_same_as_edited_source(const std::string& scenario, const Sketch& edited) {
  const JobRun before = mixed_corridor().assess();
  const OutputLayer after = edited.assess().layer("segments");
  const WhatIf changed = tried(before, scenario);
  ASSERT_FALSE(changed.segments.empty());
  for (const ChangedSegment& part : changed.segments) {
    EXPECT_EQ(part.scores.before.index, before.layer("segments")[part.fid - 1].number("ata_index"));
    EXPECT_EQ(part.scores.after.index, after[part.fid - 1].number("ata_index"));
  }
  const double change_km = (ata_total(after) - ata_total(before.layer("segments"))) / 1000;
  EXPECT_GT(std::abs(change_km), 1);
  EXPECT_NEAR(changed.totals[0].after - changed.totals[0].before, change_km, 1e-3);
}

TEST(WhatIf, ABarrierServesBothTracksAsIfTheSourceHadIt) {
  expect_same_as_edited_source("[[tracks]]\nid='a'\nbarrier=true", mixed_corridor(R"(,"barrier":"yes")"));
}

TEST(WhatIf, NeighboursThatBothChangeAreNotCountedTwice) {
  expect_same_as_edited_source(
      "[[tracks]]\nid='a'\nidw=true\ntrack_class=6\n[[tracks]]\nid='b'\nspeed_kmh=50\ntrack_class=3\nguard_"
      "rail=true",
      mixed_corridor(R"(,"idw":true,"track_class":6)",
                     R"(,"avg_speed_mph":31.07,"track_class":3,"guard_rail":true)"));
}

TEST(WhatIf, ACentreLineIsSpreadEvenly) {
  expect_same_as_edited_source("[[tracks]]\nid='triple'\nspacing_m=10",
                               mixed_corridor("", "", R"(,"spacing_m":10)"));
}

// Default double track scores 15 each way. With a barrier: intrusion 4.2 (level 3), so probability
// 2 x 3 x 3 = 18 (level 2), and consequence 8 (level 3): 6 each way.
TEST(WhatIf, TheJobChangesJustThePartThatIsNamed) {
  const JobRun run = Sketch{.tracks = {{R"("id":"line","track_count":2)", {straight(0, 1000, 0)}}},
                            .settings = {"segments.max_length_m=0"}}
                         .assess();
  const TempDir folder;
  const JobRun job(
      "what-if",
      {{"results", run.path()},
       {"scenario",
        folder.write("s.toml",
                     "\xEF\xBB\xBF[[tracks]]\r\nid='line'\r\nfrom_m=100\r\nto_m=350\r\nbarrier=true\r\n")}});
  const OutputRow row = job.layer("what_if_segments").only("track_id", "line");
  EXPECT_EQ(row.number("ata_index_before"), 30);
  EXPECT_EQ(row.number("ata_index"), 12);
  EXPECT_NEAR(row.number("ata_km_before") - row.number("ata_km"), 18 * 0.25, 1e-6);
  EXPECT_NEAR(row.points.front().x, 100, 0.01);
  EXPECT_NEAR(row.points.back().x, 350, 0.01);
  EXPECT_THAT(row.text("assumed"), HasSubstr("mgt"));
}

TEST(WhatIf, AnUpgradeTakesItsPublishedReductionAndASpeedRunsTheModel) {
  const JobRun run = mixed_corridor().assess();
  const ChangedCrossing gates = tried(run, "[[crossings]]\nid='x'\nupgrade='gates'").crossings.at(0);
  EXPECT_EQ(gates.before.accidents_per_year, run.layer("crossings")[0].number("accidents_per_year"));
  EXPECT_NEAR(gates.after.accidents_per_year / gates.before.accidents_per_year, 0.17, 1e-12);
  EXPECT_NEAR(gates.after.fatal_accidents_per_year / gates.before.fatal_accidents_per_year, 0.17, 1e-12);
  const ChangedCrossing slow = tried(run, "[[crossings]]\nid='x'\nmax_speed_mph=20").crossings.at(0);
  EXPECT_NEAR(slow.after.accidents_per_year / slow.before.accidents_per_year, std::exp(-0.0077 * 40), 1e-9);
}

TEST(WhatIf, ASelectionBecomesAScenarioThatReadsBack) {
  const JobRun run = mixed_corridor().assess();
  const TrackChange change{.spacing_m = 7.5, .max_speed = Speed::from_mph(40), .idw = true};
  const Scenario made =
      scenario_for(ResultsFile(run.path()), {2, 1, 3}, change, {1}, {.upgrade = Upgrade::MedianCurb});
  const Scenario read = parse_scenario(scenario_text(made), "saved");
  ASSERT_EQ(read.tracks.size(), 2U);
  EXPECT_EQ(read.tracks[0].change, change);
  EXPECT_EQ(read.crossings.at(0).change.upgrade, Upgrade::MedianCurb);
  EXPECT_THAT(tried(run, scenario_text(made)).segments,
              ElementsAre(Field(&ChangedSegment::fid, 1), Field(&ChangedSegment::fid, 2),
                          Field(&ChangedSegment::fid, 3)));
}

TEST(WhatIf, MistakesAreNamedWithTheirLine) {
  const JobRun run = mixed_corridor().assess();
  const auto error = [&](const std::string& text) { return error_of([&] { tried(run, text); }); };
  EXPECT_THAT(error("[[tracks]]\nid='a'\nbarier=true"),
              AllOf(HasSubstr("s.toml, line 3"), HasSubstr("'barrier'")));
  EXPECT_THAT(error("[[tracks]]\nid='a'\nspeed_mph=-4"), HasSubstr("from 1 to 400"));
  EXPECT_THAT(error("[[tracks]]\nid='a'\nidw='no'"), HasSubstr("true or false"));
  EXPECT_THAT(error("[[tracks]]\nid='a'"), HasSubstr("changes nothing"));
  EXPECT_THAT(error("\n[[tracks]]\nid='z'\nidw=true"), AllOf(HasSubstr("line 2"), HasSubstr("no track 'z'")));
  EXPECT_THAT(error("[[tracks]]\nid='a'\nfrom_m=5000\nidw=true"), HasSubstr("no such part"));
  EXPECT_THAT(error("[[crossings]]\nid='y'\nupgrade='gates'"), HasSubstr("no crossing 'y'"));
  EXPECT_THAT(error("[[crossings]]\nid='x'\nupgrade='moat'"), HasSubstr("lights, gates"));
  EXPECT_THAT(error("format_version=2\nnew_key=1"), HasSubstr("newer"));
  EXPECT_THAT(tried(run, "[[tracks]]\nid='c'\nspeed_mph=90").cautions, Contains(HasSubstr("does not allow")));
}

TEST(Explain, ASegmentShowsEachFactorAndWhereItCameFrom) {
  const JobRun run = Sketch{.tracks = {{R"("id":"a","mgt":65)", {straight(0, 500, 0)}},
                                       {R"("id":"b")", {straight(0, 500, 4)}}}}
                         .assess();
  const Explanation why = explain_segment(ResultsFile(run.path()), 1);
  ASSERT_EQ(why.groups.size(), 3U);
  EXPECT_EQ(why.groups[1].title, "Track b, 4.0 m to the left");
  const std::vector<ExplainedGroup>& scores = why.groups[1].parts.at(0).parts;
  EXPECT_EQ(scores.at(0).result, "score 4, level 2");
  EXPECT_EQ(scores[0].values[0].source, ValueSource::Assumed);
  EXPECT_EQ(scores[0].values[1].source, ValueSource::Given);
  EXPECT_EQ(scores[1].values[0].source, ValueSource::Derived);
  EXPECT_EQ(scores[1].values[0].factor, 5);
  EXPECT_EQ(scores[2].values[1].value, "30 MGT");
  EXPECT_EQ(scores[2].values[1].source, ValueSource::Assumed);
  EXPECT_THAT(why.survey_first, HasSubstr(run.layer("segments")[0].text("survey_first")));
  EXPECT_THAT(error_of([&] { explain_segment(ResultsFile(run.path()), 9); }), HasSubstr("no segment"));
}

TEST(Explain, ACrossingNamesTheUnknownThatMattersMost) {
  const JobRun run =
      Sketch{
          .tracks = {{"", {straight(0, 500, 0)}}},
          .crossings = {{R"("id":"x","device":"gates","trains_per_day":20,"accidents":0,"history_years":5)",
                         {{{300, 0}}}}}}
          .assess();
  const Explanation why = explain_crossing(ResultsFile(run.path()), 1);
  EXPECT_THAT(why.survey_first, HasSubstr("aadt"));
  EXPECT_EQ(why.groups.at(0).values.at(0).source, ValueSource::Given);
  EXPECT_EQ(why.groups.at(0).values.at(1).source, ValueSource::Assumed);
}

}  // namespace

}  // namespace railrisk
