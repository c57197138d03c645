#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "railrisk/models/track_quality/anova.h"
#include "railrisk/models/track_quality/degradation.h"
#include "railrisk/models/track_quality/studentized_range.h"
#include "support/errors.h"

namespace railrisk {

namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Signal = std::function<double(double)>;

double centred(std::mt19937& random) { return static_cast<double>(random()) / 4294967296.0 - 0.5; }

/// Random heights every 2 m, for up to 20 km, with a standard deviation near 1.4 mm.
Signal rough_track(unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> heights(10'000);
  for (double& height : heights) height = 6 * centred(random);
  return [heights](double m) {
    const auto knot = static_cast<std::size_t>(m / 2);
    return std::lerp(heights.at(knot), heights.at(knot + 1), m / 2 - static_cast<double>(knot));
  };
}

/// Gauge every 25 cm, with noise of 0.4 mm. `chainage` is what the odometer shows at each true distance.
Recording record(const Signal& gauge, double length_m, const Signal& chainage, unsigned seed) {
  std::mt19937 random(seed);
  Recording run{.name = "run " + std::to_string(seed), .step_m = 0.25};
  for (int i = 0; i <= static_cast<int>(4 * length_m); ++i) {
    const double m = 0.25 * i + 0.1 * seed;
    run.chainage_m.push_back(chainage(m));
    run.channels_mm[0].push_back(gauge(m) + 1.4 * centred(random));
  }
  return run;
}

double exact(double m) { return m; }
double drifting(double m) { return 60 + 1.0013 * m; }

RunAlignment align(const Recording& reference, const Recording& later) {
  Feedback silent;
  return align_runs(reference, later, {}, silent);
}

/// The share of 20 m pieces that are aligned. Each must be within 1 m of the truth.
double aligned_share(const RunAlignment& alignment, int length_m, const Signal& truth) {
  double aligned_m = 0;
  for (int m = 1; m + 20 < length_m; m += 20) {
    const auto range = alignment.in_later_run({m + 0.0, m + 20.0});
    if (!range) continue;
    aligned_m += 20;
    EXPECT_NEAR(range->from_m, truth(m), 1) << m;
    EXPECT_NEAR(range->to_m, truth(m + 20), 1) << m;
  }
  return aligned_m / length_m;
}

TEST(RunAlignment, RecoversShiftAndStretchUnderNoise) {
  const Signal track = rough_track(1);
  const RunAlignment alignment = align(record(track, 6000, exact, 1), record(track, 6000, drifting, 2));
  EXPECT_EQ(alignment.fits.size(), 2U);
  EXPECT_NEAR(alignment.overall.shift_at(0), 60, 0.1);
  EXPECT_NEAR(alignment.overall.stretch, 0.0013, 0.00003);
  EXPECT_GT(aligned_share(alignment, 6000, drifting), 0.99);
}

TEST(RunAlignment, DoesNotChaseTheNoiseOnBluntPeaks) {
  const Signal sharp = rough_track(1);
  const Signal blunt = [&](double m) { return sharp(m / 8); };
  EXPECT_GT(
      aligned_share(align(record(blunt, 6000, exact, 1), record(blunt, 6000, drifting, 2)), 6000, drifting),
      0.9);
}

TEST(RunAlignment, FollowsAStretchThatChanges) {
  const Signal track = rough_track(1);
  const Signal worn = [](double m) { return m - 30 + 0.002 * std::abs(m - 1700); };
  EXPECT_GT(aligned_share(align(record(track, 4000, exact, 1), record(track, 4000, worn, 2)), 4000, worn),
            0.95);
}

TEST(RunAlignment, LeavesOutThePlaceWhereTheChainageJumps) {
  const Signal track = rough_track(1);
  const Signal slid = [](double m) { return drifting(m) + (m > 1500 ? 8 : 0); };
  const RunAlignment alignment = align(record(track, 3000, exact, 1), record(track, 3000, slid, 2));
  ASSERT_EQ(alignment.unaligned.size(), 1U);
  EXPECT_FALSE(alignment.in_later_run({1490, 1510}));
  EXPECT_GT(aligned_share(alignment, 3000, slid), 0.9);
}

TEST(RunAlignment, BridgesRenewedTrack) {
  const Signal track = rough_track(1);
  const Signal other = rough_track(2);
  const Signal renewed = [&](double m) { return m > 1000 && m < 1700 ? other(m) : track(m); };
  EXPECT_GT(
      aligned_share(align(record(track, 4000, exact, 1), record(renewed, 4000, drifting, 2)), 4000, drifting),
      0.8);
}

TEST(RunAlignment, NeedsOnlyAFewPeaksThatAllLookAlike) {
  const Signal bumps = [](double m) {
    double sum = 0;
    for (const double at : {200, 530, 1140, 1390, 2100, 2270, 2900, 3700})
      sum += 8 * std::exp(-std::pow((m - at) / 2, 2));
    return sum;
  };
  EXPECT_GT(
      aligned_share(align(record(bumps, 4000, exact, 1), record(bumps, 4000, drifting, 2)), 4000, drifting),
      0.99);
}

std::string refusal(const Signal& first, const Signal& second, const Signal& chainage = drifting) {
  return error_of([&] { align(record(first, 2000, exact, 1), record(second, 2000, chainage, 2)); });
}

TEST(RunAlignment, RefusesWhatItCannotAlign) {
  const Signal track = rough_track(1);
  const Signal joints = [](double m) { return 3 * std::sin(2 * std::numbers::pi * m / 36); };
  const Signal flat = [](double) { return 0.0; };
  EXPECT_THAT(refusal(track, track, [](double m) { return m + 5000; }), HasSubstr("do not overlap"));
  EXPECT_THAT(refusal(track, rough_track(2)), HasSubstr("too few peaks match"));
  EXPECT_THAT(refusal(track, track, [](double m) { return m + 700; }), HasSubstr("max_shift_m (500 m)"));
  EXPECT_THAT(refusal(flat, flat), HasSubstr("too few peaks"));
  EXPECT_THAT(refusal(joints, joints), HasSubstr("several shifts fit equally well"));
  EXPECT_THAT(refusal(track, [&](double m) { return std::fmod(m, 40) < 10 ? NAN : track(m); }),
              HasSubstr("Run 'run 2' has gaps"));
}

/// 100 m, every metre. The left rail alternates about 0 by `level`, and the right by twice that.
Recording alternating(double level) {
  Recording run{.step_m = 1};
  for (int m = 0; m < 100; ++m) {
    run.chainage_m.push_back(m);
    run.channels_mm[0].push_back(1);
    run.channels_mm[2].push_back(m % 2 == 0 ? level : -level);
    run.channels_mm[3].push_back(2 * run.channels_mm[2].back());
  }
  return run;
}

TEST(QualityIndexes, MatchAHandCalculation) {
  Recording run = alternating(1);
  std::vector<double>& gauge = run.channels_mm[0];
  gauge[10] = 7;  // On the flank of the next.
  gauge[11] = 12;
  gauge[50] = -6;
  gauge[70] = 5;  // At half the limit, not over it.
  const auto quality = measure_quality(run, {0, 100}, {.gauge_limit_mm = 10});
  EXPECT_NEAR(*value_of(quality->values, QualityIndex::GaugeMean), 1.14, 1e-12);
  EXPECT_NEAR(*value_of(quality->values, QualityIndex::LevelSd), 1.5 * std::sqrt(100 / 99.0), 1e-12);
  EXPECT_EQ(value_of(quality->values, QualityIndex::GaugeAaid), 9);
  EXPECT_EQ(quality->defects, 2);
  EXPECT_EQ(quality->over_limit, 1);
  EXPECT_FALSE(value_of(quality->values, QualityIndex::LevelAaid));
  EXPECT_FALSE(value_of(quality->values, QualityIndex::AlignmentSd));
  EXPECT_EQ(measure_quality(run, {0, 10.5}, {.gauge_limit_mm = 10})->defects, 0);
  EXPECT_FALSE(measure_quality(run, {50, 150}, {}));
}

TEST(QualityIndexes, ScatteredMissingValuesGiveNoIndex) {
  Recording run = alternating(1);
  for (std::size_t i = 1; i < 100; i += 2) run.channels_mm[2][i] = NAN;
  EXPECT_FALSE(value_of(measure_quality(run, {0, 100}, {})->values, QualityIndex::LevelSd));
}

TEST(Sectioning, CutsWhereAClassChangesAndThenEvenly) {
  const auto sections = homogeneous_sections({0, 1000},
                                             {{{-50, 300}, {.curvature_class = 1}},
                                              {{300, 600}, {.curvature_class = 1}},
                                              {{450, 2000}, {.slope_class = 2}}},
                                             200);
  std::vector<double> ends(sections.size());
  std::ranges::transform(sections, ends.begin(),
                         [](const auto& section) { return std::round(section.range.to_m); });
  EXPECT_THAT(ends, ElementsAre(150, 300, 450, 600, 800, 1000));
  EXPECT_EQ(sections[3].character, (TrackCharacter{.curvature_class = 1, .slope_class = 2}));
  EXPECT_THAT((std::array{class_between(10, 10, 30), class_between(11, 10, 30), class_between(30, 10, 30)}),
              ElementsAre(1, 2, 3));
}

/// Runs a year apart on a track that carries 2 MGT a year.
SectionHistory history_of(const std::vector<double>& levels, std::size_t first_run = 0) {
  AlignedRuns aligned;
  for (const double level : levels) {
    aligned.years.push_back(static_cast<double>(aligned.runs.size()));
    aligned.runs.push_back(alternating(level / 1.5 * std::sqrt(0.99)));
  }
  aligned.alignments.resize(levels.size() - 1, {.fits = {{.range = {0, 100}}}});
  return follow_section({{0, 100}, {.mgt = 2, .first_run = first_run}}, aligned, {});
}

TEST(Degradation, IsTheSlopeSinceTheLastMaintenance) {
  const auto rate = [](const SectionHistory& history) {
    return value_of(history.per_mgt, QualityIndex::LevelSd);
  };
  EXPECT_NEAR(*rate(history_of({1, 1.5})), 0.25, 1e-9);
  EXPECT_NEAR(*rate(history_of({1, 1, 2, 2})), 0.2, 1e-9);
  EXPECT_NEAR(*rate(history_of({1, 0.9})), -0.05, 1e-9);
  EXPECT_NEAR(*rate(history_of({3, 1, 1.2})), 0.1, 1e-9);
  EXPECT_NEAR(*rate(history_of({1, 1, 1.2}, 1)), 0.1, 1e-9);
  EXPECT_EQ(history_of({3, 1}).status, SectionStatus::Improved);
  EXPECT_FALSE(rate(history_of({3, 1})));
  EXPECT_EQ(history_of({1, 2}, 1).status, SectionStatus::Maintained);
}

// The expected values are those of aov(), TukeyHSD(), quantile(), ptukey() and qtukey() in R 4.2.2.

TEST(Anova, MatchesRWithUnequalGroups) {
  const Anova anova = analyse_variance(
      {{2.1, 2.5, 1.9, 2.8, 2.2}, {2.6, 3.1, 2.4, 2.9, 3.3, 2.7, 2.2}, {3.4, 2.9, 3.8, 3.1}}, 0.05);
  EXPECT_NEAR(anova.test->f, 7.77781, 1e-5);
  EXPECT_NEAR(anova.test->p, 0.0060067, 1e-7);
  constexpr std::array<std::array<double, 3>, 3> expected{{{-0.1415068, 1.0272211, 0.1512052},
                                                           {0.3305270, 1.6694730, 0.0044534},
                                                           {-0.0683814, 1.1826671, 0.0835417}}};
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_NEAR(anova.test->pairs[i].low, expected[i][0], 1e-6);
    EXPECT_NEAR(anova.test->pairs[i].high, expected[i][1], 1e-6);
    EXPECT_NEAR(anova.test->pairs[i].p, expected[i][2], 1e-6);
  }
  EXPECT_THAT((std::array{anova.groups[0].letters, anova.groups[1].letters, anova.groups[2].letters}),
              ElementsAre("B", "AB", "A"));
  EXPECT_NEAR(anova.groups[1].box.lower_quartile, 2.5, 1e-12);
  EXPECT_NEAR(anova.groups[1].box.upper_quartile, 3.0, 1e-12);
}

TEST(Anova, TheStudentizedRangeMatchesR) {
  EXPECT_NEAR(studentized_range_tail(3.5, 3, 12), 0.06999549, 1e-6);
  EXPECT_NEAR(studentized_range_tail(5, 10, 5), 0.16665150, 1e-6);
  EXPECT_NEAR(studentized_range_tail(4, 3, 1474), 0.01315073, 1e-6);
  EXPECT_NEAR(studentized_range_tail(6, 20, 60), 0.01033506, 1e-6);
  EXPECT_NEAR(studentized_range_critical(0.05, 20, 60), 5.2411998, 1e-5);
  // For two groups it is √2 times Student's t. R's qtukey() is 0.005 short of that here.
  EXPECT_NEAR(studentized_range_critical(0.05, 2, 2), std::numbers::sqrt2 * 4.30265273, 1e-6);
}

TEST(Anova, GivesNoTestWhereThereIsNothingToTest) {
  EXPECT_FALSE(analyse_variance({{1, 2, 3}}, 0.05).test);
  EXPECT_FALSE(analyse_variance({{1}, {2}}, 0.05).test);
  EXPECT_FALSE(analyse_variance({{0.1, 0.1, 0.1}, {2, 2}}, 0.05).test);
  const BoxSummary box = analyse_variance({{1, 2, 3, 4, 40}}, 0.05).groups[0].box;
  EXPECT_EQ(box.high, 4);
  EXPECT_THAT(box.outliers, ElementsAre(40));
}

}  // namespace

}  // namespace railrisk
