#include "railrisk/jobs/assess/flying_ballast.h"

#include <fmt/format.h>

#include "railrisk/models/ballast/published.h"

namespace railrisk {

namespace {

std::optional<TrackBallast> ballast_on(const TrackSet& set, std::size_t row, Findings& findings) {
  const TrackInputs& given = set.inputs[row];
  const std::optional<Speed> speed = given.max_speed ? given.max_speed : given.avg_speed;
  if (!speed || speed->kmh() < ballast_lowest_kmh - 1e-4) return std::nullopt;
  if (given.ballastless == true) return TrackBallast{.centre_per_m = 0, .shoulder_per_m = 0, .slab = true};

  const BallastProfile baseline;
  const BallastProfile profile{given.bed_height_m.value_or(baseline.bed_height_m),
                               given.shoulder_height_m.value_or(baseline.shoulder_height_m)};
  TrackBallast ballast{ballast_per_train(*speed, profile, 1),
                       ballast_per_train(*speed, profile, 1, BallastPosition::Shoulder)};
  ballast.speed_kmh = speed->kmh();
  ballast.bed_height_m = profile.bed_height_m;
  if (!given.ballastless) ballast.assumed.emplace_back("ballastless");
  if (!given.bed_height_m) ballast.assumed.emplace_back("bed_height_m");
  if (!given.shoulder_height_m) ballast.assumed.emplace_back("shoulder_height_m");
  if (!ballast.centre_per_m || !ballast.shoulder_per_m) {
    findings.add(set.records.finding(
        row, "outside_ballast_table", Action::Noted,
        fmt::format(
            "Flying ballast is unknown at {:.0f} km/h with the bed at {:g} m and the shoulder at {:g} m. The "
            "table covers up to {:g} km/h, a bed from {:g} to 0 m and a shoulder from 0 to {:g} m.",
            speed->kmh(), profile.bed_height_m, profile.shoulder_height_m, ballast_highest_kmh,
            ballast_lowest_bed_m, ballast_highest_shoulder_m)));
  }
  return ballast;
}

}  // namespace

void find_flying_ballast(Assessment& assessment, JobContext& context) {
  for (std::size_t row = 0; row < assessment.set.inputs.size(); ++row) {
    if (auto ballast = ballast_on(assessment.set, row, context.findings()))
      assessment.ballast[row] = std::move(*ballast);
  }
}

void describe_flying_ballast(const Assessment& assessment, Results& results) {
  if (assessment.ballast.empty()) return;
  double slab_km = 0;
  double ballasted_km = 0;
  for (const Segment& segment : assessment.segments.all) {
    const TrackBallast* ballast = assessment.ballast_of(segment);
    if (!ballast || assessment.track_of(segment).repeats) continue;
    (ballast->slab ? slab_km : ballasted_km) += segment.length_m() / 1000;
    for (const std::string& field : ballast->assumed) ++results.assumed["tracks"][field];
  }
  results.summary.push_back(
      fmt::format("At {:g} km/h and over: {:.1f} km where ballast may fly, {:.1f} km of slab track",
                  ballast_lowest_kmh, ballasted_km, slab_km));
}

}  // namespace railrisk
