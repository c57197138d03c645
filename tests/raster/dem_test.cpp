#include "railrisk/raster/dem.h"

#include <gmock/gmock.h>

#include <cmath>

#include "made_raster.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk {
namespace {

class DemTest : public testing::Test {
 protected:
  void open(const std::string& path) { dem = open_dem({path}, findings, silent); }
  void open(MadeRaster raster) { open(raster.write(dir.path("dem.tif"))); }
  std::optional<double> at(double x, double y) const { return dem->heights_m(Line{{x, y}})[0]; }
  double known_at(double x, double y) const { return at(x, y).value_or(NAN); }

  TempDir dir;
  Findings findings;
  Feedback silent;
  std::unique_ptr<Elevation> dem;
};

TEST_F(DemTest, InterpolatesBetweenCentresAndAcrossTiles) {
  MadeRaster slope{.columns = 300, .placing = {0, 10, 0, 20, 0, -10}};
  for (int i = 0; i < 600; ++i) slope.values.push_back(i % 300 + (i < 300 ? 0 : 100));
  open(slope);
  EXPECT_NEAR(known_at(2560, 12.5), 255.5 + 25, 1e-9);
  EXPECT_EQ(at(0, 20), 0);
  EXPECT_EQ(at(3000, 0), 399);
  EXPECT_EQ(at(3001, 10), std::nullopt);
  EXPECT_EQ(at(INFINITY, INFINITY), std::nullopt);
}

TEST_F(DemTest, AGapIsUnknownEvenIfItsCodeIsNotDeclared) {
  open(MadeRaster{.columns = 4, .values = {10, -32768, 30, -1}, .finish = [](auto band) {
                    GDALSetRasterNoDataValue(band, -1);
                  }});
  EXPECT_EQ(at(5, 5), 10);
  EXPECT_TRUE(findings.sorted().empty());
  EXPECT_EQ(at(7, 5), std::nullopt);
  EXPECT_EQ(findings.sorted().at(0).code, "undeclared_nodata");
  EXPECT_EQ(at(27, 5), std::nullopt);
}

TEST_F(DemTest, HonoursFeetScaleAndOffset) {
  open(MadeRaster{.values = {500}, .finish = [](auto band) {
                    GDALSetRasterUnitType(band, "ft");
                    GDALSetRasterScale(band, 0.1);
                    GDALSetRasterOffset(band, 50);
                  }});
  EXPECT_NEAR(known_at(5, 5), 30.48, 1e-5);
  open(MadeRaster{.values = {100}, .crs = "EPSG:26910+6360"});  // Heights in survey feet
  EXPECT_NEAR(known_at(5, 5), 30.48006, 1e-5);
  EXPECT_TRUE(findings.sorted().empty());
}

TEST_F(DemTest, AMapInFeetIsAssumedToHaveHeightsInFeet) {
  open(MadeRaster{.values = {100}, .placing = {1e6, 10, 0, 2e6, 0, -10}, .crs = "EPSG:3435"});
  EXPECT_NEAR(known_at(1e6 + 5, 2e6 - 5), 30.48006, 1e-5);
  EXPECT_NEAR(dem->cell_size_m(), 3.048, 0.001);
  EXPECT_EQ(findings.sorted().at(0).code, "height_unit_assumed");
}

TEST_F(DemTest, MetresAboveSeaLevelInAnySpelling) {
  for (const char* unit : {"masl", "m a.s.l.", "MAMSL", "m.s.n.m.", "m ü. NHN", "[m]", "m(NAVD88)", "mAOD"}) {
    open(MadeRaster{.values = {412}, .finish = [unit](auto band) { GDALSetRasterUnitType(band, unit); }});
    EXPECT_EQ(at(5, 5), 412) << unit;
  }
  const MadeRaster wind{.values = {1}, .finish = [](auto band) { GDALSetRasterUnitType(band, "m s-1"); }};
  EXPECT_THAT(error_of([&] { open(wind); }), testing::HasSubstr("no unit of height"));
}

TEST_F(DemTest, AFrontEndMayAddNoDataOrTurnTheDeclaredOff) {
  MadeRaster raster{.columns = 3, .values = {0, -99.9, 7}, .type = GDT_Float32};
  raster.finish = [](auto band) { GDALSetRasterNoDataValue(band, 0); };
  Input input{raster.write(dir.path("dem.tif"))};
  input.no_data[1] = {.use_declared = false, .ranges = {{-99.9, -99.9}}};
  dem = open_dem(input, findings, silent);
  EXPECT_EQ(dem->heights_m(Line{{5, 5}, {15, 5}, {25, 5}}), (std::vector<std::optional<double>>{0, {}, 7}));
}

TEST_F(DemTest, TemperaturesAreNoHeights) {
  const MadeRaster raster{.values = {1}, .finish = [](auto band) { GDALSetRasterUnitType(band, "K"); }};
  EXPECT_THAT(error_of([&] { open(raster); }), testing::HasSubstr("no unit of height"));
}

TEST_F(DemTest, FindsWesternLongitudesFrom0To360) {
  open(MadeRaster{.values = {12}, .placing = {250, 1, 0, 41, 0, -1}, .crs = "EPSG:4326"});
  EXPECT_EQ(at(-109.5, 40.5), 12);
}

// From gdallocationinfo at the posts, and from SciPy's map_coordinates between them.
TEST_F(DemTest, RealFiles) {
  SKIP_WITHOUT_SHARED_DATA();
  open(shared_data("dem/N43E007.hgt.zip"));
  EXPECT_NEAR(known_at(7.6, 43.85), 344, 1e-3);
  EXPECT_NEAR(dem->cell_size_m(), 92.6, 0.1);
  open(shared_data("dem/N50E011.hgt.zip"));
  EXPECT_NEAR(known_at(11.05, 50.95), 313, 1e-3);
  open(shared_data("dem/portland.tif"));
  EXPECT_NEAR(known_at(-122.6863, 45.52634), 20.13034, 1e-4);
  EXPECT_TRUE(at(-122.70995, 45.53995));
  open(shared_data("dem/portland_with_gaps.tif"));
  EXPECT_EQ(at(-122.70995, 45.53995), std::nullopt);
}

}  // namespace
}  // namespace railrisk
