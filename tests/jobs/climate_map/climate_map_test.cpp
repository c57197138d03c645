#include <fmt/format.h>
#include <gdal.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <functional>

#include "railrisk/io/gdal_scope.h"
#include "railrisk/raster/picture/colour.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

using PixelRows = std::vector<std::string>;
using Paths = std::map<std::string, std::string>;
using OpenRaster = std::unique_ptr<void, decltype(&GDALClose)>;

/// Capitals are exact colours, and small letters are near them.
PixelColour paint(char letter) {
  const std::map<char, PixelColour> paints{{'R', {255, 0, 0}},     {'r', {245, 8, 8}}, {'B', {0, 0, 255}},
                                           {'b', {8, 8, 245}},     {'G', {0, 160, 0}}, {'#', {0, 0, 0}},
                                           {'.', {255, 255, 255}}, {'o', {235, 0, 0}}, {' ', {255, 0, 0, 0}}};
  return paints.at(letter);
}

/// A TIFF that does not say where it lies.
std::string write_sketch(const TempDir& folder, const PixelRows& sketch, bool with_palette = false) {
  const GdalScope scope;
  const int columns = static_cast<int>(sketch[0].size());
  const int rows = static_cast<int>(sketch.size());
  std::string path = folder.path("map.tif");
  const OpenRaster dataset(GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), columns, rows,
                                      with_palette ? 1 : 4, GDT_Byte, nullptr),
                           GDALClose);
  std::string letters = fmt::format("{}", fmt::join(sketch, ""));
  std::vector<PixelColour> pixels;
  for (const char letter : letters) pixels.push_back(paint(letter));
  if (with_palette) {
    GDALColorTableH table = GDALCreateColorTable(GPI_RGB);
    for (const char letter : letters) {
      const GDALColorEntry entry{paint(letter).red, paint(letter).green, paint(letter).blue, 255};
      GDALSetColorEntry(table, letter, &entry);
    }
    GDALSetRasterColorTable(GDALGetRasterBand(dataset.get(), 1), table);
    GDALDestroyColorTable(table);
  }
  const int bands = GDALGetRasterCount(dataset.get());
  EXPECT_EQ(GDALDatasetRasterIO(dataset.get(), GF_Write, 0, 0, columns, rows,
                                with_palette ? static_cast<void*>(letters.data()) : pixels.data(), columns,
                                rows, GDT_Byte, bands, nullptr, bands, 0, 1),
            CE_None);
  return path;
}

struct Mapped {
  TempDir folder;
  std::string path = folder.path("zones.tif");
  std::string summary;

  explicit Mapped(const Paths& paths, const std::vector<std::string>& settings = {}) {
    Request request{.output = path, .assignments = settings};
    for (const auto& [input, file] : paths) request.inputs[input].path = file;
    summary = fmt::format("{}", fmt::join(JobRun(find_job("climate-map"), request).outcome().summary, "\n"));
  }

  OutputLayer table(const std::string& name = "zones") const {
    return read_output(folder.path(name + ".csv"), name);
  }
  std::vector<std::string> messages(const std::string& code) const {
    if (!std::filesystem::exists(folder.path("zones.findings.csv"))) return {};
    return table("zones.findings").where("code", code).texts("message");
  }

  std::vector<double> numbers(const std::string& column) const {
    std::vector<double> values;
    for (const std::string& text : table().texts(column)) values.push_back(std::stod(text));
    return values;
  }

  /// Each cell's value as a digit.
  PixelRows cells() const {
    const GdalScope scope;
    const OpenRaster dataset(GDALOpen(path.c_str(), GA_ReadOnly), GDALClose);
    const int columns = GDALGetRasterXSize(dataset.get());
    PixelRows rows(GDALGetRasterYSize(dataset.get()), std::string(columns, ' '));
    for (int row = 0; row < std::ssize(rows); ++row) {
      EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read, 0, row, columns, 1,
                             rows[row].data(), columns, 1, GDT_Byte, 0, 0),
                CE_None);
      for (char& cell : rows[row]) cell += '0';
    }
    return rows;
  }

  std::array<double, 6> placing() const {
    const GdalScope scope;
    std::array<double, 6> numbers{};
    GDALGetGeoTransform(OpenRaster(GDALOpen(path.c_str(), GA_ReadOnly), GDALClose).get(), numbers.data());
    return numbers;
  }
};

class ClimateMap : public testing::Test {
 protected:
  Paths sketched(const PixelRows& sketch,
                 std::string_view legend = "zone,colour\nHot,#ff0000\nCold,#0000ff\nbackground,#fff\n") {
    return {{"picture", write_sketch(folder, sketch)}, {"legend", folder.write("key.csv", legend)}};
  }

  /// What becomes of a picture whose rows are all alike.
  std::string classified(const std::string& row, const std::vector<std::string>& settings = {}) {
    return Mapped(sketched(PixelRows(16, row)), settings).cells()[8];
  }

  /// Forty pixels square, hot in the west and cold in the east, with control points in an equal-area CRS.
  Paths with_points(const std::string& rows) {
    Paths paths = sketched(PixelRows(40, std::string(20, 'R') + std::string(20, 'B')));
    paths["points"] =
        folder.write("map.points", "#CRS: EPSG:5070\nmapX,mapY,sourceX,sourceY,enable\n" + rows);
    return paths;
  }

  static std::string points_on_a_grid(const std::function<Point(double, double)>& to_map) {
    std::string rows;
    for (const double x : {0, 10, 20, 30, 40}) {
      for (const double y : {0, 10, 20, 30, 40})
        rows += fmt::format("{},{},{},{},1\n", to_map(x, y).x, to_map(x, y).y, x, -y);
    }
    return rows;
  }

  TempDir folder;
};

TEST_F(ClimateMap, ALineIsSharedBetweenItsTwoSides) {
  EXPECT_EQ(classified("......##RRRR####BBBB##......"), "0000000111111122222220000000");
  const Mapped mapped(sketched(PixelRows(3, "RRRR####BB")));
  EXPECT_THAT(mapped.numbers("pixels"), ElementsAre(18, 12));
  EXPECT_THAT(mapped.numbers("filled_pixels"), ElementsAre(6, 6));
}

TEST_F(ClimateMap, AFringeThatLooksLikeAZoneIsFilledButAnExactPixelIsKept) {
  EXPECT_EQ(classified("rrrrbbrrrrBrrrrbbb"), "111111111121111222");
  EXPECT_EQ(classified("rrrrbbrrrr", {"picture.fringe_px=0"}), "1111221111");
}

TEST_F(ClimateMap, AWhiteLineIsFilledButALakeAndTransparentPixelsAreNot) {
  EXPECT_EQ(classified("RRR....RRR.....RRR RRR"), "1111111111000001110111");
  EXPECT_EQ(classified("RRR.RRR", {"picture.background_line_px=0"}), "1110111");
}

TEST_F(ClimateMap, AZoneThatTheLegendLacksIsNotGivenToItsNeighbours) {
  const Mapped mapped(sketched(PixelRows(16, "RRRR" + std::string(13, 'G') + "BBBB")));
  EXPECT_EQ(mapped.cells()[8], "111100000000000002222");
  EXPECT_THAT(mapped.messages("colour_not_in_legend"), ElementsAre(HasSubstr("#00a000 (0 160 0)")));
  EXPECT_THAT(mapped.messages("unexplained_area"), ElementsAre(HasSubstr("208 pixels")));
}

TEST_F(ClimateMap, WarnsOfAColourThatMatchesNothingAndOfTwoThatMatchOne) {
  const Mapped mapped(sketched(PixelRows(16, "RRRRRRoooooo")));
  EXPECT_THAT(mapped.messages("colour_matches_little"), ElementsAre(HasSubstr("'Cold' matches 0 pixels")));
  EXPECT_THAT(mapped.messages("colours_merged"), ElementsAre(HasSubstr("#eb0000")));
  EXPECT_THAT(error_of([&] { Mapped(sketched(PixelRows(8, "GGGGGG"))); }), HasSubstr("lacks: #00a000"));
}

TEST_F(ClimateMap, APaleZoneDoesNotTakeThePaperUnnoticed) {
  const Mapped mapped(sketched(PixelRows(16, "......RRRR......"), "zone,colour\nHot,#ff0000\nIce,#f8f8f8\n"));
  EXPECT_THAT(mapped.messages("edge_is_a_zone"), ElementsAre(HasSubstr("counts as the zone 'Ice'")));
}

TEST_F(ClimateMap, TheKeyOnAPictureCanBeIgnored) {
  EXPECT_EQ(classified("RRRR.....BB", {"picture.ignore=9,0,11,16"}), "11110000000");
  EXPECT_THAT(error_of([&] { classified("RRRR", {"picture.ignore=1,2,3"}); }), HasSubstr("four numbers"));
  EXPECT_THAT(error_of([&] { classified("RRRR", {"picture.ignore=9,0,11,16"}); }), HasSubstr("enclose none"));
}

TEST_F(ClimateMap, WithoutALegendTheTableOfDominantColoursIsOne) {
  const std::string picture = write_sketch(
      folder,
      [] {
        PixelRows sketch(20, std::string(30, '.'));
        for (int row = 5; row < 15; ++row) sketch[row] = ".....RRRRRRRRRR####BBBBBB.....";
        return sketch;
      }(),
      true);
  const Mapped draft(Paths{{"picture", picture}});
  EXPECT_THAT(draft.table().texts("zone"), ElementsAre("#ff0000", "#0000ff"));
  EXPECT_THAT(draft.summary, HasSubstr("Background assumed: #ffffff"));
  EXPECT_THAT(draft.table().texts("area_km2"), ElementsAre("", ""));
  EXPECT_EQ(draft.messages("not_georeferenced").size(), 1);
  EXPECT_EQ(Mapped({{"picture", picture}, {"legend", draft.folder.path("zones.csv")}}).cells(),
            draft.cells());
}

TEST_F(ClimateMap, ReadsLegendsInTheirUsualForms) {
  const Paths legends{{"a.csv", "Color;Name\n(255, 0, 0);Hot\nrgb(0,0,255);Very cold\n"},
                      {"b.csv", "zone,red,green,blue\nHot,255,0,0\nVery cold,0,0,255\nHot,0,160,0\n"},
                      {"c.txt",
                       "# QGIS Generated Color Map Export "
                       "File\nINTERPOLATION:EXACT\n4,255,0,0,255,Hot\n7,0,0,255,255,Very cold\n"},
                      {"d.txt", "A title\n\n  1:  Hot  and dry  [255 0 0]\n  2:  Very cold   [0 0 255]\n"},
                      {"e.clr", "1 255 0 0 255 Hot\n2 0 0 255 255 Very cold\n"}};
  const std::string picture = write_sketch(folder, {"RRB"});
  for (const auto& [name, text] : legends) {
    const Mapped mapped({{"picture", picture}, {"legend", folder.write(name, text)}});
    EXPECT_THAT(mapped.table().texts("zone"), ElementsAre("Hot", "Very cold")) << name;
    EXPECT_THAT(mapped.cells(), ElementsAre("112")) << name;
  }
}

TEST_F(ClimateMap, ABadLegendNamesItsLine) {
  const auto error = [&](std::string_view legend) {
    return error_of([&] { Mapped(sketched({"RB"}, legend)); });
  };
  EXPECT_THAT(error("zone,colour\nHot,#ff0000\nCold,0 0 256\n"), HasSubstr("line 3: '0 0 256' is no colour"));
  EXPECT_THAT(error("zone,colour\nHot,#ff0000\nCold,255 0 0\n"), HasSubstr("both 'Hot' and 'Cold'"));
  EXPECT_THAT(error("zone,shade\nHot,#ff0000\n"), HasSubstr("It has: zone, shade"));
  EXPECT_THAT(error("zone,colour\nbackground,#ff0000\n"), HasSubstr("names no zone"));
}

TEST_F(ClimateMap, AreasAreOnTheEllipsoid) {
  // From the equator to 30° and on to 60°, 10° wide: by the formula for a zone of WGS 84, in Python.
  folder.write("map.tfw", "1\n0\n0\n-1\n0.5\n59.5\n");
  PixelRows sketch(30, std::string(10, 'B'));
  sketch.resize(60, std::string(10, 'R'));
  const Mapped mapped(sketched(sketch));
  EXPECT_THAT(mapped.numbers("area_km2"), Pointwise(DoubleNear(100), {3530230, 2598019}));
  EXPECT_EQ(mapped.messages("crs_assumed").size(), 1);
}

TEST_F(ClimateMap, ControlPointsPlaceAndTurnThePicture) {
  const Mapped mapped(
      with_points("0,9000,0,0,1\n3200,11400,40,0,1\n2400,5800,0,-40,1\n5600,8200,40,-40,1\n7,7,5,-5,0\n"));
  EXPECT_THAT(mapped.placing(), Pointwise(DoubleNear(1e-6), {0, 80, 60, 9000, 60, -80}));
  EXPECT_THAT(mapped.numbers("area_km2"), Pointwise(DoubleNear(1e-4), {8, 8}));
  EXPECT_THAT(mapped.messages("poor_fit"), IsEmpty());
}

TEST_F(ClimateMap, PointsSetOnAGeoreferencedPictureAreInItsCoordinates) {
  folder.write("map.tfw", "10\n0\n0\n-10\n505\n895\n");
  const Mapped mapped(with_points("0,4000,500,900,1\n4000,4000,900,900,1\n0,0,500,500,1\n"));
  EXPECT_THAT(mapped.placing(), Pointwise(DoubleNear(1e-6), {0, 100, 0, 4000, 0, -100}));
  EXPECT_EQ(mapped.messages("fit_unchecked").size(), 1);
}

TEST_F(ClimateMap, ABentPictureFitsPoorlyUntilItIsRectified) {
  // Columns widen eastwards: the halves are 3 and 5 km wide, and 8 km high.
  const Paths paths = with_points(points_on_a_grid([](double x, double y) {
    return Point{100 * x + 2.5 * x * x, -200 * y};
  }));
  EXPECT_EQ(Mapped(paths, {"picture.max_miss_px=2"}).messages("poor_fit").size(), 1);
  for (const std::string transform : {"cubic", "spline"}) {
    const Mapped mapped(paths, {"picture.transform=" + transform});
    EXPECT_THAT(mapped.numbers("area_km2"), Pointwise(DoubleNear(1.7), {24, 40})) << transform;
    EXPECT_THAT(mapped.messages("poor_fit"), IsEmpty()) << transform;
  }
}

TEST_F(ClimateMap, ASplineDoesNotHideAWrongPoint) {
  const Paths paths = with_points(points_on_a_grid([](double x, double y) {
    return Point{100 * x + (x == 20 && y == 20 ? 500 : 0), -100 * y};
  }));
  EXPECT_THAT(Mapped(paths, {"picture.transform=spline"}).messages("poor_fit"),
              ElementsAre(HasSubstr("line 15 is missed by 5.0 pixels")));
}

TEST_F(ClimateMap, BadControlPointsAreExplained) {
  const auto error = [&](const std::string& rows) { return error_of([&] { Mapped(with_points(rows)); }); };
  EXPECT_THAT(error("0,0,0,0,1\n9,0,9,0,1\n"), HasSubstr("2 control points are enabled"));
  EXPECT_THAT(error("0,0,0,0,1\n9,1,9,-9,1\n20,7,20,-20,1\n"), HasSubstr("on a line"));
  EXPECT_THAT(error("0,0,0,0,1\n9,0,90,0,1\n0,9,0,-9,1\n"), HasSubstr("line 4: the point (90, 0) is not in"));
  EXPECT_THAT(error("#N/A,0,0,0,1\n"), HasSubstr("line 3: mapX is '#N/A'"));
  EXPECT_THAT(error("412,000,0,0,0,1\n"), HasSubstr("line 3: it has more cells"));
  EXPECT_THAT(error("0,north,0,0,1\n"), HasSubstr("line 3: mapY is 'north'"));
  EXPECT_EQ(
      Mapped(with_points("0,0,0,0,1\n0,900,9,0,1\n-900,0,0,-9,1\n")).messages("picture_mirrored").size(), 1);
}

TEST_F(ClimateMap, APictureThatIsCutShortOrHoldsHeightsIsRefused) {
  const std::string half = read_bytes(project_file("sample_layers/climate_picture.jpg")).substr(0, 9000);
  EXPECT_THAT(error_of([&] {
                Mapped(Paths{{"picture", folder.write("half.jpg", half)}});
              }),
              HasSubstr("cut short"));
  EXPECT_THAT(error_of([&] {
                Mapped(Paths{{"picture", project_file("sample_layers/dem.tif")}});
              }),
              HasSubstr("no picture"));
}

TEST_F(ClimateMap, TheSamplePictureGivesBackItsRasterAndKeepsItsNamesWhenCopiedAlone) {
  const auto sample = [](const std::string& name) { return project_file("sample_layers/" + name); };
  const Mapped mapped({{"picture", sample("climate_picture.jpg")},
                       {"legend", sample("climate_picture_legend.csv")},
                       {"points", sample("climate_picture.points")}});
  std::filesystem::remove(mapped.path + ".aux.xml");
  const auto weights = [&](const std::string& climate) {
    return JobRun("exposure", {{"climate", climate}, {"regions", sample("states.shp")}}).layer("exposure");
  };
  const OutputLayer found = weights(mapped.path);
  for (const OutputRow& row : weights(sample("climate.tif")).rows) {
    EXPECT_NEAR(found.where("region", row.text("region")).where("zone", row.text("zone")).sum("weight"),
                row.number("weight"), 0.015);
  }
}

TEST_F(ClimateMap, TheIeccMapHasTheAreasOfItsCounties) {
  SKIP_WITHOUT_SHARED_DATA();
  const Mapped mapped({{"picture", shared_data("climate/iecc_map.jpg")},
                       {"legend", folder.write("key.csv",
                                               "zone,colour\n1,255 105 182\n2,255 0 0\n3,210 105 33\n4,255 "
                                               "255 0\n5,0 255 0\n6,0 155 205\n7,160 32 240\n")}});
  // The shares of the county polygons from which the map was drawn.
  EXPECT_THAT(mapped.numbers("area_share"),
              Pointwise(DoubleNear(0.005), {0.002, 0.079, 0.211, 0.169, 0.280, 0.208, 0.051}));
  EXPECT_THAT(mapped.messages("colour_matches_little"), IsEmpty());
}

}  // namespace

}  // namespace railrisk
