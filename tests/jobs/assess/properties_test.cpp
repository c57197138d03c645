#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "jobs/assess/assess_sketch.h"

namespace railrisk {

namespace {

/// The most that smoothing may move a total.
constexpr double smoothing_tolerance = 0.05;

class AssessProperty : public testing::TestWithParam<int> {
 protected:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  int up_to(int most) { return std::uniform_int_distribution(0, most)(random_); }

  std::string some_properties() {
    return fmt::format(R"("track_class":{},"mgt":{},"avg_speed_mph":{},"hazmat":{})", 1 + up_to(6), up_to(80),
                       10 + up_to(80), up_to(1));
  }

  /// A line that runs `offset_m` to the left of a wave, between two of its vertices.
  static Line beside_wave(double sway_m, int first, int last, double offset_m) {
    Line line;
    for (int i = first; i <= last; ++i) {
      const double x = 25.0 * i;
      const double angle = std::atan(sway_m / 400 * std::cos(x / 400));
      line.push_back(
          {x - offset_m * std::sin(angle), sway_m * std::sin(x / 400) + offset_m * std::cos(angle)});
    }
    return line;
  }

  /// A winding main line in several ways, with tracks of every kind beside it, crossings, and borders.
  Sketch some_corridor() {
    const double sway_m = between(0, 200);
    Sketch sketch;
    for (int first = 0, last = 0; first < 240; first = last) {
      last = std::min(240, first + 1 + up_to(80));
      sketch.tracks.push_back({some_properties(), {beside_wave(sway_m, first, last, 0)}});
    }
    for (const char* kind : {"main", "siding", "yard", "yard", "industrial", "main"}) {
      const int first = up_to(180);
      const double offset_m = between(3, 50) * (up_to(1) == 0 ? 1 : -1);
      sketch.tracks.push_back({fmt::format(R"("kind":"{}",{})", kind, some_properties()),
                               {beside_wave(sway_m, first, first + 1 + up_to(59), offset_m)}});
    }
    for (int i = 0; i < 12; ++i) {
      const int vertex = up_to(240);
      sketch.crossings.push_back({fmt::format(R"("id":"x{}","aadt":{})", i, 10 + up_to(9000)),
                                  {beside_wave(sway_m, vertex, vertex, up_to(1) * between(-40, 40))}});
    }
    const double border_x = between(100, 5900);
    sketch.regions = {{R"("name":"W")", {box(-500, -900, border_x, 900)}},
                      {R"("name":"E")", {box(border_x, -900, 6500, 900)}}};
    sketch.climate = {
        {R"("zone":"Z")", {box(between(0, 2000), -900, between(3000, 6000), between(10, 100))}}};
    return sketch;
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

double drawn_length_m(const Sketch& sketch) {
  double length_m = 0;
  for (const Drawn& track : sketch.tracks) {
    const Line& line = track.parts[0];
    for (std::size_t i = 1; i < line.size(); ++i)
      length_m += std::hypot(line[i].x - line[i - 1].x, line[i].y - line[i - 1].y);
  }
  return length_m;
}

TEST_P(AssessProperty, LengthAndCrossingRiskAreConserved) {
  const Sketch sketch = some_corridor();
  const JobRun run = sketch.assess();
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments.sum("length_m"), drawn_length_m(sketch), 0.01);
  EXPECT_NEAR(run.layer("exposure").sum("track_km") * 1000, drawn_length_m(sketch), 0.01);
  const OutputLayer crossings = run.layer("crossings");
  const OutputLayer apart = crossings.where("track_id", "");
  EXPECT_NEAR(segments.sum("lc_accidents"),
              crossings.sum("accidents_per_year") - apart.sum("accidents_per_year"), 1e-12);
  EXPECT_NEAR(segments.sum("lc_derailments"),
              crossings.sum("derailments_per_year") - apart.sum("derailments_per_year"), 1e-14);
  EXPECT_EQ(run.layer("track_pairs").sum("ata_index"), segments.sum("ata_index"));
  for (const OutputRow& row : segments.rows) {
    EXPECT_GE(row.number("length_m"), 1);
    EXPECT_LE(row.number("length_m"), 1000.001);
    EXPECT_LE(row.number("ata_index_min"), row.number("ata_index"));
    EXPECT_GE(row.number("ata_index_max"), row.number("ata_index"));
  }
}

TEST_P(AssessProperty, DirectionOrderCrsAndSmoothingLeaveTheTotalsAlone) {
  const Sketch sketch = some_corridor();
  const OutputLayer expected = sketch.assess().layer("segments");
  std::vector<Sketch> variants(4, sketch);
  for (Drawn& track : variants[0].tracks) {
    if (up_to(1) == 0) track.parts[0] = reversed(track.parts[0]);
  }
  std::ranges::shuffle(variants[1].tracks, random_);
  std::ranges::shuffle(variants[1].crossings, random_);
  variants[2].stored_in = {std::array{"EPSG:4326", "EPSG:3857", "EPSG:32614"}[GetParam() % 3]};
  variants[3].settings = {"segments.min_length_m=0"};
  for (std::size_t i = 0; i < variants.size(); ++i) {
    const OutputLayer segments = variants[i].assess().layer("segments");
    EXPECT_NEAR(segments.sum("length_m"), expected.sum("length_m"), 1e-3) << i;
    EXPECT_NEAR(segments.sum("lc_accidents"), expected.sum("lc_accidents"), 1e-12) << i;
    EXPECT_NEAR(ata_total(segments), ata_total(expected), smoothing_tolerance * ata_total(expected)) << i;
  }
}

TEST_P(AssessProperty, ACentreLineAndItsTracksGiveTheSameTotal) {
  const int count = 2 + up_to(3);
  const double spacing_m = between(3.5, 20);
  const std::string properties = some_properties();
  const Drawn siding{R"("kind":"siding",)" + some_properties(),
                     {straight(300, 1100, count * spacing_m / 2 + between(3, 40))}};
  const Sketch centre_line{
      .tracks = {siding,
                 {fmt::format(R"({},"track_count":{},"spacing_m":{})", properties, count, spacing_m),
                  {straight(0, 2500, 0)}}}};
  Sketch one_by_one{.tracks = {siding}};
  for (int i = 0; i < count; ++i)
    one_by_one.tracks.push_back({properties, {straight(0, 2500, (i - (count - 1) / 2.0) * spacing_m)}});
  const double expected = ata_total(one_by_one.assess().layer("segments"));
  EXPECT_GT(expected, 0);
  EXPECT_NEAR(ata_total(centre_line.assess().layer("segments")), expected, 1e-6 * expected);
}

INSTANTIATE_TEST_SUITE_P(Seeds, AssessProperty, testing::Range(1, 10));

}  // namespace

}  // namespace railrisk
