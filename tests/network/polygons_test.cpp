#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "railrisk/network/polygons/longitudes.h"
#include "railrisk/network/polygons/overlay.h"
#include "railrisk/network/polygons/zone_areas.h"

namespace railrisk {
namespace {

// The areas of boxes on WGS 84 are from numerical integration with SciPy.
constexpr double degree_square_at_equator_km2 = 12308.463894;
constexpr double degree_square_at_60_km2 = 6123.140879;

const char* const albers = "EPSG:5070";
const char* const degrees = "EPSG:4326";

MultiPolygon box(double west, double south, double east, double north) {
  return {{Bounds{west, south, east, north}.ring()}};
}

PolygonZones zones_of(const char* crs, std::vector<NamedShape> shapes) {
  Feedback silent;
  return {Ground({crs}), std::move(shapes), silent};
}

/// "A 0.5, - 1"
std::string runs_of(const ZoneMap& map, const Line& line) {
  std::string text;
  for (const ZoneRun& run : map.along(line))
    text +=
        fmt::format("{}{} {:.9g}", text.empty() ? "" : ", ", run.zone ? map.name(*run.zone) : "-", run.end);
  return text;
}

RegionArea area_of(const PolygonZones& region, const PolygonZones& zones) {
  Feedback silent;
  return zone_areas(region, &zones, silent)[0];
}

PolygonZones side_by_side() {
  return zones_of(albers, {{"A", box(0, 0, 100, 100)}, {"B", box(100, 0, 200, 100)}});
}

TEST(PolygonZones, ALineThatLeavesAndReturnsIsCutInOrder) {
  const PolygonZones zones = side_by_side();
  EXPECT_EQ(runs_of(zones, {{50, 50}, {250, 50}, {50, 60}}), "A 0.25, B 0.75, - 1.25, B 1.75, A 2");
}

TEST(PolygonZones, ALineThatEndsOnABorderGetsNoSliver) {
  const PolygonZones zones = side_by_side();
  EXPECT_EQ(runs_of(zones, {{150, 50}, {100, 50}}), "B 1");
  EXPECT_EQ(runs_of(zones, {{150, 50}, {100, 50}, {100, 50}, {150, 60}}), "B 3");
}

TEST(PolygonZones, ABorderHasOneOwnerEitherWayAndTheRimIsInside) {
  const PolygonZones zones = side_by_side();
  EXPECT_EQ(runs_of(zones, {{100, -100}, {100, 300}}), "- 0.25, A 0.5, - 1");
  EXPECT_EQ(runs_of(zones, {{100, 100}, {100, 0}}), "A 1");
  EXPECT_EQ(runs_of(zones, {{0, 100}, {200, 100}}), "A 0.5, B 1");
  EXPECT_EQ(zones.at({100, 50}), 0);
  EXPECT_EQ(zones.at({200, 100}), 1);
}

TEST(PolygonZones, ALineAlongADiagonalBorderDoesNotFlicker) {
  const Point a{-101.3, 37.1};
  const Point b{-97.7, 39.9};
  const PolygonZones zones =
      zones_of(degrees, {{"A", {{{a, b, {a.x, b.y}, a}}}}, {"B", {{{a, {b.x, a.y}, b, a}}}}});
  Line line;
  for (int i = 0; i <= 997; ++i) line.push_back(point_between(a, b, i / 997.0));
  EXPECT_EQ(runs_of(zones, line), "A 997");
  EXPECT_TRUE(zones.overlaps().empty());
}

TEST(PolygonZones, AHoleIsNoZone) {
  const PolygonZones zones =
      zones_of(albers, {{"A", {{Bounds{0, 0, 100, 100}.ring(), Bounds{40, 40, 60, 60}.ring()}}}});
  EXPECT_EQ(runs_of(zones, {{0, 50}, {100, 50}}), "A 0.4, - 0.6, A 1");
}

TEST(PolygonZones, AnEnclaveDrawnOnTopKeepsItsGround) {
  const PolygonZones zones = zones_of(albers, {{"A", box(0, 0, 100, 100)}, {"B", box(40, 40, 60, 60)}});
  EXPECT_EQ(runs_of(zones, {{0, 50}, {100, 50}}), "A 0.4, B 0.6, A 1");
  ASSERT_EQ(zones.overlaps().size(), 1);
  EXPECT_EQ(zones.overlaps()[0].owner, 1);
  EXPECT_NEAR(zones.overlaps()[0].area_m2, 400, 0.01);
  EXPECT_DOUBLE_EQ(plane_area(zones.shape(0)), 9600);
}

TEST(PolygonZones, OddVerticesStillGiveRunsThatCoverTheLine) {
  const PolygonZones zones = side_by_side();
  EXPECT_EQ(runs_of(zones, {{10, 10}, {20, 10}, {INFINITY, INFINITY}, {150, 10}, {160, 10}}),
            "A 1, - 3, B 4");
  EXPECT_EQ(runs_of(zones, {{10, 10}, {10, 10}}), "A 1");
  EXPECT_EQ(runs_of(zones, {{10, 10}, {10, 10}, {20, 10}}), "A 2");
}

TEST(PolygonZones, LongitudesRepeat) {
  const PolygonZones zones =
      zones_of(degrees, {{"Pacific", box(170, 0, 190, 10)}, {"West", box(250, 0, 260, 10)}});
  EXPECT_EQ(zones.at({-105, 5}), 1);
  EXPECT_EQ(zones.at({255, 5}), 1);
  EXPECT_EQ(runs_of(zones, {{175, 5}, {195, 5}}), "Pacific 0.75, - 1");
  EXPECT_EQ(runs_of(zones, {{-175, 5}, {-195, 5}}), "Pacific 0.75, - 1");
}

bool encloses(const Line& ring, Point p) {
  bool inside = false;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Point a = ring[i - 1];
    const Point b = ring[i];
    if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}

TEST(PolygonZones, AgreesWithPlainRayCastingOnARaggedStar) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0, 1);
  Line star;
  for (int i = 0; i < 300; ++i) {
    const double radius = 3000 + 2000 * unit(random);
    star.push_back({radius * std::cos(i * 0.0209), radius * std::sin(i * 0.0209)});
  }
  star.push_back(star[0]);
  const PolygonZones zones = zones_of(albers, {{"A", {{star}}}});
  const auto anywhere = [&] { return Point{12000 * unit(random) - 6000, 12000 * unit(random) - 6000}; };
  for (int i = 0; i < 300; ++i) {
    const Line line{anywhere(), anywhere()};
    const std::vector<ZoneRun> runs = zones.along(line);
    for (int j = 0; j < 30; ++j) {
      const double share = unit(random);
      const auto run = std::ranges::upper_bound(runs, share, {}, &ZoneRun::end);
      ASSERT_EQ(run->zone.has_value(), encloses(star, point_between(line[0], line[1], share)));
    }
  }
}

TEST(PolygonRepair, ABowTieKeepsBothLobes) {
  const PolygonRepair repair = repair_polygons({{{{0, 0}, {10, 10}, {10, 0}, {0, 10}, {0, 0}}}});
  EXPECT_EQ(repair.fault, "self-intersection");
  EXPECT_EQ(repair.position, (Point{5, 5}));
  EXPECT_DOUBLE_EQ(plane_area(repair.shape), 50);
}

TEST(PolygonRepair, OverlappingPartsCountOnceAndOpenRingsAreClosed) {
  EXPECT_DOUBLE_EQ(plane_area(repair_polygons({box(0, 0, 2, 1)[0], box(1, 0, 3, 1)[0]}).shape), 3);
  EXPECT_DOUBLE_EQ(plane_area(repair_polygons({{{{0, 0}, {2, 0}, {2, 2}}}}).shape), 2);
  EXPECT_TRUE(repair_polygons({{{{0, 0}, {2, 0}}}}).shape.empty());
}

TEST(GroundArea, IsOnTheEllipsoidWhateverTheCrs) {
  EXPECT_NEAR(Ground({degrees}).area_m2(box(10, 60, 11, 61)) / 1e6, degree_square_at_60_km2, 1e-5);
  EXPECT_NEAR(Ground({degrees}).area_m2(box(-180, -90, 180, 90)) / 1e6, 510'065'621.724, 0.01);
  MultiPolygon mercator = box(10, 60, 11, 61);
  Transform(Crs::wgs84(), {"EPSG:3857"}).apply(mercator[0][0]);
  EXPECT_NEAR(Ground({"EPSG:3857"}).area_m2(mercator) / 1e6, degree_square_at_60_km2, 1e-5);
}

TEST(ZoneAreas, WhatIsInNoZoneMakesUpTheRest) {
  const RegionArea area =
      area_of(zones_of(degrees, {{"R", box(0, 0, 4, 1)}}), zones_of(degrees, {{"A", box(-5, -5, 1, 5)}}));
  EXPECT_NEAR(area.in_zone_m2.at(0) / 1e6, degree_square_at_equator_km2, 1e-4);
  EXPECT_NEAR(area.in_zone_m2.at(std::nullopt) / 1e6, 3 * degree_square_at_equator_km2, 1e-4);
}

TEST(ZoneAreas, AProjectedRegionAcross180MeetsZonesOnBothSides) {
  MultiPolygon region = box(179, 0, 183, 1);
  Transform(Crs::wgs84(), {"EPSG:3832"}).apply(region[0][0]);  // Mercator for the Pacific
  const RegionArea area =
      area_of(zones_of("EPSG:3832", {{"R", region}}),
              zones_of(degrees, {{"E", box(170, -5, 180, 5)}, {"W", box(-180, -5, -170, 5)}}));
  ASSERT_EQ(area.in_zone_m2.size(), 2);
  EXPECT_NEAR(area.in_zone_m2.at(0) / area.total_m2, 0.25, 1e-8);
}

TEST(ZoneAreas, ARegionAroundThePole) {
  Line circle = densified({{-180, 80}, {180, 80}}, 0.05);
  Transform(Crs::wgs84(), {"EPSG:3413"}).apply(circle);
  circle.back() = circle.front();
  const RegionArea area =
      area_of(zones_of("EPSG:3413", {{"R", {{circle}}}}), zones_of(degrees, {{"A", box(0, 70, 90, 90)}}));
  EXPECT_NEAR(area.total_m2 / 1e6, 3'908'572.76, 1);
  EXPECT_NEAR(area.in_zone_m2.at(0) / area.total_m2, 0.25, 1e-6);
}

TEST(ZoneAreas, AWorldwideRegionMeetsZonesInALocalProjection) {
  const RegionArea area = area_of(zones_of(degrees, {{"R", box(-180, -90, 180, 90)}}),
                                  zones_of("EPSG:32632", {{"A", box(499'000, 5e6, 501'000, 5'001'000)}}));
  EXPECT_NEAR(area.in_zone_m2.at(0), 2e6 / (0.9996 * 0.9996), 1);
}

TEST(Extents, MeetAcrossTheSeam) {
  EXPECT_TRUE(extents_meet({250, 0, 260, 10}, {-105, 5, -104, 6}));
  EXPECT_FALSE(extents_meet({250, 0, 260, 10}, {105, 5, 106, 6}));
}

}  // namespace
}  // namespace railrisk
