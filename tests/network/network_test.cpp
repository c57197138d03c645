#include "railrisk/network/network.h"

#include <gmock/gmock.h>

#include <random>

#include "railrisk/network/curves.h"
#include "railrisk/network/cutting.h"
#include "railrisk/network/profile.h"
#include "railrisk/network/rounding.h"
#include "railrisk/network/smoothing.h"
#include "railrisk/network/snapping.h"
#include "railrisk/network/surroundings.h"
#include "support/drawing.h"

namespace railrisk {

namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::IsEmpty;

const Measurer& measurer() {
  static const Measurer made(drawing_crs);
  return made;
}

Track drawn(const Line& line, Track like = {}) {
  like.line = *measurer().measure(line);
  return like;
}

Network network_of(std::vector<Track> tracks) {
  Feedback silent;
  return {drawing_crs, std::move(tracks), silent};
}

constexpr AdjacencyRule adjacency{2.5, 60.96, 30};

std::vector<double> offsets_at(const Network& network, std::size_t track, double m) {
  std::vector<double> offsets;
  for (const Neighbour& neighbour : Surroundings(network, track, adjacency).at(m))
    offsets.push_back(std::round(neighbour.offset_m * 100) / 100);
  return offsets;
}

TEST(Measuring, OneDegreeAtSixtyNorthInAnyCrs) {
  // PROJ's geod gives 55799.470 m.
  for (const char* code :
       {"EPSG:4326", "EPSG:3857", "EPSG:3035", "EPSG:4807", "+proj=utm +zone=32 +units=us-ft +type=crs"}) {
    Line line{{10, 60}, {11, 60}};
    Transform(Crs::wgs84(), {code}).apply(line);
    EXPECT_NEAR(Measurer({code}).measure(line)->length_m(), 55799.470, 0.02) << code;
  }
}

TEST(Measuring, ALineAcrossTheDateLineTakesTheShortWay) {
  const MeasuredLine line = *Measurer(Crs::wgs84()).measure({{179.99, 0}, {-179.99, 0}});
  EXPECT_NEAR(line.length_m(), 0.02 * 111319.49, 0.01);
  EXPECT_NEAR(line.point_at(line.length_m() / 2).x, 180, 1e-9);
}

TEST(Measuring, APieceHoldsOnlyTheSourcesVertices) {
  Line piece;
  drawn({{0, 0}, {2000, 0}, {2000, 0}, {2000, 2000}}).line.piece(100, 3900, piece);
  ASSERT_EQ(piece.size(), 3U);
  EXPECT_EQ(piece[1], (Point{2000, 0}));
  EXPECT_NEAR(piece[2].y, 1900, 1e-3);
}

TEST(Measuring, NoLengthAndNoPlace) {
  EXPECT_FALSE(measurer().measure({{5, 5}, {5, 5}}));
  EXPECT_THROW(Measurer(Crs::wgs84()).measure({{10, 95}, {11, 60}}), Error);
}

TEST(Repeats, TheSameVerticesInEitherDirection) {
  const Line line{{0, 0}, {900, 10}, {2000, 0}};
  const Network network =
      network_of({drawn(line), drawn({{0, 0}, {900, 20}, {2000, 0}}), drawn(reversed(line)), drawn(line)});
  EXPECT_FALSE(network.tracks[0].repeats || network.tracks[1].repeats);
  EXPECT_EQ(network.tracks[2].repeats, 0U);
  EXPECT_EQ(network.tracks[3].repeats, 0U);
  EXPECT_THAT(offsets_at(network, 1, 900), testing::SizeIs(1));
}

TEST(Routes, TakeTheStraightestWayAndCountTheBranches) {
  const Network network =
      network_of({drawn(straight(0, 100, 0)), drawn({{100, 0}, {200, 20}}), drawn(straight(300, 100, 0)),
                  drawn({{250, 0}, {350, -20}}), drawn({{50, -50}, {50, 50}})});
  const std::vector<Leg>& legs = network.routes.leg_of_track;
  EXPECT_EQ(legs[0].route, legs[2].route);
  EXPECT_NE(legs[0].route, legs[1].route);
  EXPECT_NEAR(legs[2].to_route_m(0), 300, 1e-3);
  EXPECT_EQ(network.routes.turnouts.size(), 2U);
}

TEST(Adjacency, ContinuationsDiamondsAndFarLinesAreNoNeighbours) {
  const Network network =
      network_of({drawn(straight(0, 1000, 0)), drawn(straight(1000, 2000, 0)), drawn({{400, -70}, {600, 70}}),
                  drawn(straight(0, 1000, 62)), drawn(straight(0, 1000, 2)),
                  drawn(straight(0, 1000, -9), {.tunnel = true})});
  for (const double m : {1.0, 450.0, 550.0, 999.0}) EXPECT_THAT(offsets_at(network, 0, m), IsEmpty()) << m;
}

TEST(Adjacency, ASidingIsSeenOnItsSideAndOnlyAbreast) {
  const Network network = network_of({drawn(straight(0, 1000, 0)), drawn(straight(703, 301, -4.5))});
  EXPECT_THAT(offsets_at(network, 0, 500), ElementsAre(-4.5));
  EXPECT_THAT(offsets_at(network, 1, 100), ElementsAre(-4.5));
  EXPECT_THAT(Surroundings(network, 0, adjacency).changes_m({}),
              ElementsAre(DoubleNear(301, 1e-3), DoubleNear(703, 1e-3)));
}

TEST(Adjacency, AYardCountsByItsNearestTrackFromBothSides) {
  const Track yard{.main = false, .yard = true};
  const Network network = network_of({drawn(straight(0, 900, 0)), drawn(straight(0, 900, 6), yard),
                                      drawn(straight(0, 900, 11), yard), drawn(straight(0, 900, -20), yard)});
  EXPECT_THAT(offsets_at(network, 0, 400), ElementsAre(6, -20));
  EXPECT_THAT(offsets_at(network, 1, 400), ElementsAre(-6));
  EXPECT_THAT(offsets_at(network, 2, 400), IsEmpty());
}

TEST(Adjacency, ACentreLineReachesFromItsOuterTracks) {
  const Network network = network_of(
      {drawn(straight(0, 900, 0), {.lanes = 2, .lane_spacing_m = 6}), drawn(straight(0, 900, 63))});
  EXPECT_THAT(offsets_at(network, 0, 400), ElementsAre(60, -6, 6));
  EXPECT_THAT(offsets_at(network, 1, 400), ElementsAre(-60));
}

std::optional<bool> curved_at(const std::vector<Line>& lines, double m) {
  std::vector<Track> tracks;
  tracks.reserve(lines.size());
  for (const Line& line : lines) tracks.push_back(drawn(line));
  const Network network = network_of(tracks);
  return find_curves(network.tracks, network.routes.routes[0], {1750, 100, 150}).at(m);
}

TEST(Curves, ACircleGivesItsRadiusHoweverItIsSampled) {
  for (const double step_m : {5.0, 37.0, 140.0}) {
    for (const double m : {1.0, 333.0, 700.0}) {
      EXPECT_EQ(curved_at({arc({}, 1700, 1000, step_m)}, m), true) << step_m;
      EXPECT_EQ(curved_at({arc({}, 1800, 1000, step_m)}, m), false) << step_m;
    }
  }
}

TEST(Curves, AreMeasuredAcrossShortWays) {
  const Line curve = arc({}, 800, 300, 30);
  std::vector<Line> ways;
  for (std::size_t i = 1; i < curve.size(); ++i) ways.push_back({curve[i - 1], curve[i]});
  EXPECT_EQ(curved_at(ways, 140), true);
}

TEST(Curves, ABendBetweenSparseVerticesIsUnknown) {
  const Line bend{{0, 0}, {2000, 0}, {4000, 500}};
  EXPECT_EQ(curved_at({bend}, 1900), std::nullopt);
  EXPECT_EQ(curved_at({bend}, 1000), false);
  EXPECT_EQ(curved_at({straight(0, 900, 0)}, 400), false);
}

/// Level, but for a hill between x = 1000 and 2000; no data past 3000.
struct Hill : Elevation {
  const Crs& crs() const override { return drawing_crs; }
  Bounds bounds() const override { return {}; }
  double cell_size_m() const override { return 10; }
  std::vector<std::optional<double>> heights_m(std::span<const Point> points) const override {
    std::vector<std::optional<double>> heights;
    for (const Point& p : points)
      heights.push_back(p.x > 3000 ? std::nullopt
                                   : std::optional(std::max(0.0, 50 - std::abs(p.x - 1500) / 10)));
    return heights;
  }
};

TEST(Profile, ATunnelRunsBetweenItsPortals) {
  for (const bool tunnel : {false, true}) {
    const Network network =
        network_of({drawn(straight(0, 990, 0)), drawn(straight(990, 2010, 0), {.tunnel = tunnel}),
                    drawn(straight(2010, 4000, 0))});
    const Profile profile(network.tracks, network.routes.routes[0], Hill(),
                          Transform(drawing_crs, drawing_crs));
    EXPECT_NEAR(*profile.height_m(1250), tunnel ? 0 : 25, 0.01);
    const auto steep = profile.gradients(500, 0.005);
    EXPECT_EQ(steep.at(1250), !tunnel);
    EXPECT_EQ(steep.at(100), false);
    EXPECT_EQ(steep.at(2900), std::nullopt);
  }
}

std::vector<std::size_t> crossed(const Network& network, Point point, bool has_main_track = true) {
  const Vec3 node = *measurer().place(point);
  std::vector<std::size_t> tracks;
  for (const Approach& approach : tracks_crossed(network, {&node, 1}, 25, has_main_track))
    tracks.push_back(approach.track);
  return tracks;
}

TEST(Snapping, ContinuationsAndBranchesBeyondTheRoadAreNotSecondTracks) {
  const Network network = network_of({drawn(straight(0, 100, 0)), drawn(straight(100, 200, 0)),
                                      drawn({{100, 0}, {200, -20}}), drawn(straight(0, 200, 5))});
  EXPECT_THAT(crossed(network, {90, 1}), ElementsAre(0, 3));
  EXPECT_THAT(crossed(network, {50, 40}), IsEmpty());
}

TEST(Snapping, OnlyTracksOnTheCrossingsLevel) {
  const Network network =
      network_of({drawn(straight(0, 200, 0)), drawn({{100, -15}, {100, 15}}, {.bridge = true}),
                  drawn({{100, 15}, {100, 300}}), drawn(straight(0, 200, -6), {.main = false})});
  EXPECT_THAT(crossed(network, {105, 0}), ElementsAre(0, 3));
  EXPECT_THAT(crossed(network, {50, 0}, false), ElementsAre(3));
}

TEST(Cutting, NearCutsAreOneAndLongPiecesAreDividedEvenly) {
  EXPECT_THAT(piece_ends_m(2450, {50.01, 50, 0.4, 2449.5}, 1000), ElementsAre(0, 50, 850, 1650, 2450));
  EXPECT_THAT(piece_ends_m(0.3, {0.1}, 0), ElementsAre(0, 0.3));
}

std::vector<std::pair<double, std::size_t>> smoothed(
    const std::vector<std::pair<double, std::size_t>>& ends) {
  std::vector<Stretch> stretches;
  stretches.reserve(ends.size());
  for (const auto& end : ends)
    stretches.push_back({stretches.empty() ? 0 : stretches.back().to_m, end.first, end.second});
  std::vector<std::pair<double, std::size_t>> result;
  for (const Stretch& stretch : smooth(stretches, 50)) result.emplace_back(stretch.to_m, stretch.state);
  return result;
}

TEST(Smoothing, BriefChangesGoUnlessTogetherTheyLast) {
  using testing::Pair;
  EXPECT_THAT(smoothed({{100, 0}, {120, 1}, {300, 0}}), ElementsAre(Pair(300, 0)));
  EXPECT_THAT(smoothed({{100, 0}, {120, 1}, {300, 2}}), ElementsAre(Pair(110, 0), Pair(300, 2)));
  EXPECT_THAT(smoothed({{100, 0}, {120, 1}, {160, 2}, {300, 0}}),
              ElementsAre(Pair(100, 0), Pair(160, 2), Pair(300, 0)));
  EXPECT_THAT(smoothed({{10, 0}, {30, 1}}), ElementsAre(Pair(30, 1)));
}

TEST(Rounding, AGridIsFoundButRoundDrawingIsNot) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> step(20, 400);
  Line free{{0, 0}};
  for (int i = 0; i < 200; ++i) free.push_back({free.back().x + step(random), free.back().y + step(random)});
  Line rounded = free;
  for (Point& p : rounded) p = {30 * std::round(p.x / 30), 20 * std::round(p.y / 20)};
  EXPECT_EQ(rounding_step_m({drawn(free)}, measurer()), 0);
  EXPECT_NEAR(rounding_step_m({drawn(rounded)}, measurer()), 30, 0.01);

  std::vector<Track> yard;
  yard.reserve(60);
  for (int i = 0; i < 60; ++i) yard.push_back(drawn(straight(10 * i, 2000 - 10 * i, 5 * i)));
  EXPECT_EQ(rounding_step_m(yard, measurer()), 0);
}

}  // namespace

}  // namespace railrisk
