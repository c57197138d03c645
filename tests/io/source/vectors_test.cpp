#include <cpl_conv.h>

#include <cmath>
#include <future>
#include <numbers>
#include <set>

#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/wkb.h"
#include "source_support.h"

namespace railrisk::source_test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string feature(const std::string& geometry, const std::string& properties = R"({"name":"a"})") {
  return R"({"type":"Feature","properties":)" + properties + R"(,"geometry":)" + geometry + "}";
}

std::string collection(const std::string& features) {
  return R"({"type":"FeatureCollection","features":[)" + features + "]}";
}

const char* const line_json = R"({"type":"LineString","coordinates":[[10,50],[11,51]]})";
const char* const point_json = R"({"type":"Point","coordinates":[10,50]})";

std::string lines_file(const TempDir& dir, int count = 1, const std::string& properties = R"({"name":"a"})") {
  std::string features = feature(line_json, properties);
  for (int i = 1; i < count; ++i) features += "," + feature(line_json, properties);
  return dir.write("lines.geojson", collection(features));
}

std::set<std::string> files_in(const std::string& folder) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) names.insert(entry.path());
  return names;
}

TEST(VectorFile, CurvesKeepTheirLengthAndCollectionsTheirParts) {
  const TempDir dir;
  const std::string wkt =
      dir.write("a.csv",
                "n,WKT\n1,\"CIRCULARSTRING ZM (1000 0 1 2,0 1000 1 2,-1000 0 1 2)\"\n2,\n"
                "3,\"GEOMETRYCOLLECTION (POINT (1 2),MULTILINESTRING ((0 0,1 0),(5 5,4 4)),"
                "POLYGON ((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1)))\"\n");
  const VectorLayer layer = read_source({translate(wkt, dir.path("a.gpkg"))}).layer;
  ASSERT_EQ(layer.geometry.size(), 3U);
  const Line& arc = layer.geometry[0].lines.at(0);
  double length = 0;
  for (std::size_t i = 1; i < arc.size(); ++i)
    length += std::hypot(arc[i].x - arc[i - 1].x, arc[i].y - arc[i - 1].y);
  EXPECT_NEAR(length, 1000 * std::numbers::pi, 0.02);
  EXPECT_EQ(arc.front(), (Point{1000, 0}));
  EXPECT_TRUE(layer.geometry[1].empty());
  EXPECT_EQ(layer.geometry[2].points, (std::vector<Point>{{1, 2}}));
  EXPECT_EQ(layer.geometry[2].lines, (std::vector<Line>{{{0, 0}, {1, 0}}, {{5, 5}, {4, 4}}}));
  EXPECT_EQ(layer.geometry[2].polygons.at(0).size(), 2U);
  EXPECT_FALSE(layer.crs.known()) << "a GeoPackage's undefined CRS";
}

TEST(VectorFile, ANorthingFirstCrsStillGivesEastFirstAndNoSidecarIsLeft) {
  const TempDir dir;
  // EPSG:3035 has its false origin, 4,321,000 east and 3,210,000 north, at 10° E, 52° N.
  const std::string origin =
      dir.write("o.geojson", collection(feature(R"({"type":"Point","coordinates":[10,52]})")));
  for (const std::string name : {"a.gpkg", "a.shp", "a.fgb", "a.gml", "a.geojson"}) {
    SCOPED_TRACE(name);
    translate(origin, dir.path(name), {"-t_srs", "EPSG:3035"});
    std::filesystem::remove(dir.path("a.xsd"));
    const auto before = files_in(dir.path(""));
    const VectorLayer layer = read_source({dir.path(name)}).layer;
    EXPECT_NEAR(layer.geometry.at(0).points.at(0).x, 4'321'000, 0.01);
    EXPECT_NEAR(layer.geometry.at(0).points.at(0).y, 3'210'000, 0.01);
    EXPECT_THAT(layer.crs.definition, HasSubstr("LAEA"));
    EXPECT_EQ(files_in(dir.path("")), before);
  }
}

TEST(VectorFile, EveryColumnTypeAndANamedKeySurvive) {
  const TempDir dir;
  const std::string json = lines_file(dir, 1, R"({"n":5000000000,"x":1.5,"b":true,"day":"2024-02-29",
      "at":"2024-02-29T08:30:00Z","list":["a","b"],"numbers":[1,2],"none":null})");
  const Source plain = read_source({json});
  EXPECT_EQ(plain.values("list"), Strings{"a; b"});
  EXPECT_EQ(plain.values("numbers"), Strings{"1; 2"});

  const Source keyed = read_source({translate(json, dir.path("id.gpkg"), {"-lco", "FID=id"})});
  EXPECT_EQ(keyed.values("id"), Strings{"1"});
  EXPECT_EQ(keyed.column("n")[0], Cell(std::int64_t{5'000'000'000}));
  EXPECT_EQ(keyed.column("x")[0], Cell(1.5));
  EXPECT_EQ(keyed.column("b").type(), ColumnType::Flag);
  EXPECT_EQ(keyed.column("day").type(), ColumnType::Date);
  EXPECT_EQ(keyed.values("day"), Strings{"2024-02-29"});
  EXPECT_EQ(keyed.values("at"), Strings{"2024-02-29T08:30:00Z"});
  EXPECT_TRUE(is_null(keyed.column("none")[0]));
  EXPECT_THAT(read_source({translate(json, dir.path("fid.gpkg"))}).names(), Not(testing::Contains("fid")));
}

TEST(Shapefile, LettersSurviveWhateverTheDbfDeclares) {
  const TempDir dir;
  const auto county = [&](const std::string& name, const std::string& encoding, bool keep_cpg, char driver) {
    const std::string json = lines_file(dir, 1, R"({"county":")" + name + "\"}");
    const std::string path =
        translate(json, dir.path("a.shp"), {"-overwrite", "-lco", "ENCODING=" + encoding});
    if (!keep_cpg) std::filesystem::remove(dir.path("a.cpg"));
    std::string dbf = read_bytes(dir.path("a.dbf"));
    dbf[29] = driver;
    dir.write("a.dbf", dbf);
    return read_source({path}).values("county").at(0);
  };
  EXPECT_EQ(county("Doña Ana", "ISO-8859-1", false, 0), "Doña Ana");
  EXPECT_EQ(county("Doña Ana", "ISO-8859-1", false, 87), "Doña Ana");
  EXPECT_EQ(county("Doña Ana", "UTF-8", false, 87), "Doña Ana");
  EXPECT_EQ(county("Doña Ana", "CP850", false, 2), "Doña Ana");
  EXPECT_EQ(county("Łódź", "CP1250", true, 0), "Łódź");
  std::filesystem::remove(dir.path("a.cpg"));
  EXPECT_EQ(read_source({dir.path("a.shp")}).codes(), Strings{"encoding_assumed"});
  EXPECT_EQ(read_source({.path = dir.path("a.shp"), .encoding = "CP1250"}).values("county"), Strings{"Łódź"});
}

TEST(Shapefile, AMissingOrForeignCompanionIsNamed) {
  const TempDir dir;
  const std::string path = translate(lines_file(dir, 3), dir.path("a.shp"));
  translate(lines_file(dir, 2), dir.path("b.shp"));
  std::filesystem::rename(dir.path("b.dbf"), dir.path("a.dbf"));
  EXPECT_THAT(refusal({path}), HasSubstr("3 shapes but its .dbf file has 2 rows"));
  EXPECT_EQ(read_source({dir.path("b.shp")}).codes(), Strings{"missing_attributes"});
  std::filesystem::remove(dir.path("a.shx"));
  EXPECT_THAT(refusal({path}), HasSubstr(".shx file is missing"));
}

TEST(VectorFile, AFileCutShortIsNeverReadInPart) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a.shp", "a.shp"},         {"a.shp", "a.dbf"},         {"a.shp", "a.shx"},
      {"a.gpkg", "a.gpkg"},       {"a.fgb", "a.fgb"},         {"a.gml", "a.gml"},
      {"a.kml", "a.kml"},         {"a.xlsx", "a.xlsx"},       {"a.ods", "a.ods"},
      {"a.geojson", "a.geojson"}, {"a.shp.zip", "a.shp.zip"}, {"a.geojsonl", "a.geojsonl"},
      {"a.tab", "a.map"},         {"a.tab", "a.dat"}};
  for (const auto& [name, damaged] : cases) {
    SCOPED_TRACE(damaged);
    const TempDir dir;
    const std::string whole = dir.path("whole");
    std::filesystem::create_directory(whole);
    translate(lines_file(dir, 1000), dir.path("whole/" + name));
    EXPECT_EQ(read_source({dir.path("whole/" + name)}).layer.size(), 1000U);
    std::filesystem::copy(whole, dir.path("cut"));
    const std::string cut = dir.path("cut/" + damaged);
    std::filesystem::resize_file(cut, std::filesystem::file_size(cut) * 4 / 5 + 3);
    EXPECT_THAT(refusal({dir.path("cut/" + name)}), AllOf(HasSubstr(name), HasSubstr("damaged")));
  }
}

TEST(VectorFile, WhatIsNoVectorFileSaysSo) {
  const TempDir dir;
  EXPECT_THAT(refusal({dir.path("no.shp")}), HasSubstr("no.shp: there is no such file"));
  EXPECT_THAT(refusal({dir.path("")}), HasSubstr("holds no vector file"));
  EXPECT_THAT(refusal({dir.write("a.gpkg", "<html>Not found</html>")}), HasSubstr("not a vector file"));
  EXPECT_THAT(refusal({dir.write("a.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n")}),
              HasSubstr("raster"));
}

TEST(VectorFile, ACancelStopsItMidway) {
  struct LateCancel : Feedback {
    bool cancelled() const override { return ++asked > 50; }
    mutable int asked = 0;
  } feedback;
  const TempDir dir;
  Findings findings;
  EXPECT_THROW(file_source({lines_file(dir, 100)})->read({}, findings, feedback), Cancelled);
}

TEST(LayerChoice, TheOnlyFitThenTheInputsNameThenTheUser) {
  const TempDir dir;
  const std::string points = dir.write("points.geojson", collection(feature(point_json)));
  const std::string path = translate(lines_file(dir), dir.path("all.gpkg"), {"-nln", "segments"});
  translate(points, path, {"-update", "-nln", "findings"});
  translate(points, path, {"-update", "-nln", "crossings"});
  translate(points, path, {"-update", "-nln", "layer_styles", "-nlt", "NONE"});

  EXPECT_EQ(read_source({path}, InputKind::Lines).layer.label, path + " (segments)");
  EXPECT_EQ(read_source({path}, InputKind::Points, "crossings").layer.label, path + " (crossings)");
  EXPECT_THAT(
      refusal({path}, InputKind::Points),
      AllOf(HasSubstr("'findings' (points)"), HasSubstr("--layer tracks=NAME"), Not(HasSubstr("segments"))));
  EXPECT_EQ(read_source({path, "FINDINGS"}, InputKind::Points).layer.label, path + " (findings)");
  EXPECT_THAT(refusal({path, "segmnts"}), HasSubstr("Did you mean 'segments'?"));
  EXPECT_THAT(refusal({path}, InputKind::Polygons),
              AllOf(HasSubstr("none of its layers"), Not(HasSubstr("layer_styles"))));
}

TEST(LayerChoice, AnArchiveIsSearchedPastItsClutterAndNamesakesAreNotGuessed) {
  const TempDir dir;
  const std::string lines = collection(feature(line_json));
  for (const char* name : {"one.zip", "two.zip"}) {
    add_to_zip(dir.path(name), "README.txt", "About this data\n");
    add_to_zip(dir.path(name), "__MACOSX/2019/._net.geojson", "junk");
    add_to_zip(dir.path(name), "2019/net.geojson", lines);
    add_to_zip(dir.path(name), "tables/stops.csv", "id;lat;lon\n01;50;10\n");
  }
  const std::string two = add_to_zip(dir.path("two.zip"), "2020/net.geojson", lines);
  const std::string nested = add_to_zip(dir.path("outer.zip"), "one.zip", read_bytes(dir.path("one.zip")));

  EXPECT_THAT(read_source({dir.path("one.zip")}, InputKind::Lines).layer.label,
              HasSubstr("(2019/net.geojson)"));
  EXPECT_EQ(read_source({nested}, InputKind::Points).values("id"), Strings{"01"});
  EXPECT_THAT(refusal({two}, InputKind::Lines),
              HasSubstr("'2019/net.geojson' (lines), '2020/net.geojson' (lines)"));
  EXPECT_THAT(read_source({two, "2020/net.geojson"}, InputKind::Lines).layer.label, HasSubstr("2020"));
}

TEST(Archive, AFlippedByteIsNoticed) {
  const TempDir dir;
  translate(lines_file(dir, 300), dir.path("a.shp"));
  for (const std::string name : {"a.dbf", "a.shx", "a.shp"})
    add_to_zip(dir.path("shape.zip"), name, read_bytes(dir.path(name)));
  add_to_zip(dir.path("table.zip"), "a.csv", "id,speed\n1,40\n");
  for (const std::string name : {"shape.zip", "table.zip"}) {
    // The checksum of the first file, in its own header and in the directory.
    std::string bytes = read_bytes(dir.path(name));
    bytes[14] ^= 1;
    bytes[bytes.find("PK\1\2") + 16] ^= 1;
    EXPECT_THAT(refusal({dir.write("bad_" + name, bytes)}), HasSubstr("damaged")) << name;
  }
}

TEST(Archive, AGzipFileIsReadWholeOrNotAtAllAndLeavesNoSidecar) {
  const TempDir dir;
  std::string table = "id,WKT\n";
  for (int i = 0; i < 5000; ++i) table += std::to_string(i) + ",POINT (1 2)\n";
  const std::string csv = dir.write("a.csv", table);
  for (const std::string& plain : {csv, translate(csv, dir.path("a.geojson"))}) {
    const std::string packed = plain + ".gz";
    ASSERT_EQ(CPLCopyFile(("/vsigzip/" + packed).c_str(), plain.c_str()), 0);
    const std::string bytes = read_bytes(packed);
    const std::string cut =
        dir.write("cut" + packed.substr(packed.rfind("a.") + 1), bytes.substr(0, bytes.size() / 2));
    const auto before = files_in(dir.path(""));
    EXPECT_EQ(read_source({packed}).layer.geometry.size(), 5000U);
    EXPECT_THAT(refusal({cut}), HasSubstr("cut short"));
    EXPECT_EQ(files_in(dir.path("")), before);
  }
}

/// Three nodes, of which the second is a level crossing; a railway through them and a road.
std::string osm_file(const TempDir& dir, const Strings& ids) {
  const auto node = [&](int i) {
    return "<node id='" + ids[i] + "' lat='50' lon='10." + std::to_string(i) + "'>";
  };
  const std::string nodes = "<nd ref='" + ids[0] + "'/><nd ref='" + ids[1] + "'/><nd ref='" + ids[2] + "'/>";
  return dir.write("a.osm", "<?xml version='1.0'?><osm version='0.6'>" + node(0) +
                                "<tag k='amenity' v='cafe'/></node>" + node(1) +
                                "<tag k='railway' v='level_crossing'/></node>" + node(2) + "</node>" +
                                "<way id='7'>" + nodes +
                                "<tag k='railway' v='rail'/><tag k='maxspeed' v='79 mph'/></way>" +
                                "<way id='8'>" + nodes + "<tag k='highway' v='primary'/></way></osm>");
}

TEST(Osm, OneFileGivesRailwayLinesAndPointsAtOnceAlsoAsAnEditorSavesIt) {
  for (const Strings& ids : {Strings{"1", "2", "3"}, Strings{"-1", "-2", "-3"}, Strings{"9", "5", "3"}}) {
    SCOPED_TRACE(ids[0]);
    const TempDir dir;
    const Input input{osm_file(dir, ids)};
    auto points = std::async(std::launch::async, [&] { return read_source(input, InputKind::Points); });
    const Source lines = read_source(input, InputKind::Lines);
    EXPECT_EQ(lines.values("osm_id"), Strings{"7"});
    EXPECT_EQ(lines.values("other_tags"), Strings{R"("maxspeed"=>"79 mph")"});
    EXPECT_EQ(lines.layer.geometry.at(0).lines.at(0).size(), 3U);
    EXPECT_EQ(points.get().values("railway"), Strings{"level_crossing"});
  }
}

TEST(Osm, LinesComeAfterMorePointsThanGdalWillHold) {
  const TempDir dir;
  std::string xml = "<osm version='0.6'>";
  for (int id = 1; id <= 110'000; ++id) {
    xml += "<node id='" + std::to_string(id) + "' lat='1' lon='2'><tag k='railway' v='switch'/></node>\n";
  }
  xml += "<way id='1'><nd ref='1'/><nd ref='110000'/><tag k='railway' v='rail'/></way></osm>";
  EXPECT_EQ(read_source({dir.write("a.osm", xml)}, InputKind::Lines).values("railway"), Strings{"rail"});
}

TEST(Wkb, APointIsReadAndAStumpRefused) {
  const std::vector<unsigned char> point{0, 0, 0,    0,    1, 0x40, 0, 0, 0, 0, 0,
                                         0, 0, 0x40, 0x10, 0, 0,    0, 0, 0, 0};
  EXPECT_EQ(geometry_from_wkb(point).points, (std::vector<Point>{{2, 4}}));
  EXPECT_THROW(geometry_from_wkb(std::span(point).first(12)), Error);
  EXPECT_THROW(geometry_from_wkb({}), Error);
}

struct RealFile {
  std::string name;
  InputKind kind;
  std::size_t rows;  ///< As its README, ogrinfo or Python's csv module counts them.
  bool has_crs = true;
  std::string layer;
};

TEST(RealFiles, EachOpensInItsRoleWithAllItsRows) {
  SKIP_WITHOUT_SHARED_DATA();
  using enum InputKind;
  const std::vector<RealFile> files{
      {"as_saved/CTA_RailLines.shp", Lines, 152},
      {"as_saved/RFF_LR_LGV.zip", Points, 12},
      {"as_saved/RFF_LR_LGV.zip", Polygons, 1, true, "Bande_DUP_CNM"},
      {"as_saved/VilleMTP_AggloMTP_PistesCyclables.kmz", Lines, 318},
      {"as_saved/VilleMTP_MTP_AOC.zip", Polygons, 8, false},
      {"as_saved/bahnuebergaenge.csv", Points, 13435, false},
      {"as_saved/bgt_scheiding.gml", Lines, 396},
      {"as_saved/bostonferry.gdb", Lines, 42, true, "FerryRoutes"},
      {"as_saved/bostonferry.gdb/", Polygons, 22},
      {"as_saved/lignes-vitesses.geojson.zip", Lines, 2469},
      {"as_saved/states-10m.json", Polygons, 56, false, "states"},
      {"us/crossing_accidents_texas.csv", Table, 3228, false},
      {"us/crossings_fra_predictions_2013.csv", Points, 1801, false},
      {"us/crossings_portal_montgomery.geojson", Points, 239},
      {"us/crossings_texas.csv", Points, 14940, false},
      {"us/narn_billings.geojson", Lines, 478},
      {"us/narn_passenger.shp", Lines, 17645},
      {"us/states.shp", Polygons, 49},
      {"us/train_accidents_2011_2015.csv", Table, 12893, false},
      {"osm/imperial_county.osm.pbf", Lines, 570},
  };
  const auto before = files_in(shared_data("as_saved"));
  for (const RealFile& file : files) {
    SCOPED_TRACE(file.name);
    const Source source = read_source({shared_data(file.name), file.layer}, file.kind);
    EXPECT_EQ(source.layer.size(), file.rows);
    EXPECT_EQ(source.layer.crs.known(), file.has_crs);
    for (const Finding& finding : source.findings) EXPECT_EQ(finding.code, "encoding_assumed");
    for (const Column& column : source.layer.columns) {
      ASSERT_EQ(column.size(), source.layer.size());
      for (std::size_t row = 0; row < column.size(); ++row) ASSERT_TRUE(is_utf8(to_text(column[row])));
    }
  }
  EXPECT_EQ(files_in(shared_data("as_saved")), before);
}

TEST(RealFiles, ASheetOfAPublishersWorkbookHasItsHeader) {
  SKIP_WITHOUT_SHARED_DATA();
  const Source sheet = read_source({shared_data("us/narn_dictionary.xlsx")});
  EXPECT_EQ(sheet.values("attrlabl").at(2), "FRAARCID");
  EXPECT_EQ(sheet.layer.features.at(2), 4);
}

TEST(RealFiles, ACutPbfIsRefused) {
  SKIP_WITHOUT_SHARED_DATA();
  const TempDir dir;
  const std::string bytes = read_bytes(shared_data("osm/imperial_county.osm.pbf"));
  const Input cut{dir.write("cut.osm.pbf", std::string_view(bytes).substr(0, bytes.size() - 100))};
  EXPECT_THAT(refusal(cut, InputKind::Lines), HasSubstr("cut short"));
  EXPECT_THAT(refusal(cut, InputKind::Points), HasSubstr("cut short"));
}

}  // namespace
}  // namespace railrisk::source_test
