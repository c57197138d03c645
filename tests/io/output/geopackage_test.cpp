#include <gmock/gmock.h>
#include <ogrsf_frmts.h>

#include <cmath>

#include "railrisk/base/parallel.h"
#include "railrisk/io/gdal_scope.h"
#include "sample_tables.h"
#include "support/files.h"

namespace railrisk::output_test {
namespace {

class GeoPackageOutput : public testing::Test {
 protected:
  GDALDatasetUniquePtr open(unsigned flags = 0) const {
    return GDALDatasetUniquePtr(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | flags));
  }

  std::string wkt(const char* layer, int fid) const {
    const auto file = open();
    const OGRFeatureUniquePtr feature(file->GetLayerByName(layer)->GetFeature(fid));
    return feature->GetGeometryRef() ? feature->GetGeometryRef()->exportToWkt() : "null";
  }

  /// Adds, moves, empties and deletes features as a GIS does, then expects the index to have kept up.
  void edit_and_check_index(const std::string& name) const {
    {
      const auto file = open(GDAL_OF_UPDATE);
      OGRLayer* layer = file->GetLayerByName(name.c_str());
      OGRLineString far_away;
      far_away.addPoint(1, 1);
      far_away.addPoint(2, 2);
      ASSERT_EQ(file->StartTransaction(), OGRERR_NONE);
      for (int fid = 1; fid <= 1000; ++fid) ASSERT_EQ(layer->DeleteFeature(fid), OGRERR_NONE);
      for (int fid = 1001; fid <= 1100; ++fid) {
        const OGRFeatureUniquePtr feature(layer->GetFeature(fid));
        feature->SetGeometry(fid <= 1060 ? &far_away : nullptr);
        ASSERT_EQ(layer->SetFeature(feature.get()), OGRERR_NONE);
        feature->SetFID(OGRNullFID);
        ASSERT_EQ(layer->CreateFeature(feature.get()), OGRERR_NONE);
      }
      ASSERT_EQ(file->CommitTransaction(), OGRERR_NONE);
    }
    const std::string index = "rtree_" + name + "_geom";
    EXPECT_EQ(sql(path, "SELECT rtreecheck('" + index + "'), count(*), sum(maxx < 3) FROM " + index),
              "ok,2020,120");
    EXPECT_EQ(open()->GetLayerByName(name.c_str())->GetFeatureCount(), 2100);
  }

  GdalScope gdal;
  TempDir dir;
  std::string path = dir.path("out.gpkg");
};

TEST_F(GeoPackageOutput, EveryShapeReadsBackAndPassesTheValidator) {
  const Line shell{{0, 0}, {9, 0}, {9, 9}, {0, 0}};
  const Line hole{{5, 1}, {8, 4}, {8, 1}, {5, 1}};
  ResultTable without_function = shape_table("unplaced", Shape::Points, Crs::wgs84(), {{}});
  without_function.geometry = nullptr;
  write_quietly({path}, {line_table("segments", 3000), line_table("empty", 0), plain_table("run"),
                         plain_table("no_columns", {}, {{}, {}}), without_function,
                         shape_table("points", Shape::Points, Crs::wgs84(),
                                     {{.points = {{-100.5, 40.5}}}, {}, {.points = {{NAN, 1}}}}),
                         shape_table("areas", Shape::Polygons, {}, {{.polygons = {{shell, hole}}}})});

  EXPECT_EQ(wkt("points", 1), "POINT (-100.5 40.5)");
  EXPECT_EQ(wkt("points", 2), "null");
  EXPECT_EQ(wkt("points", 3), "null");
  EXPECT_EQ(wkt("unplaced", 1), "null");
  EXPECT_EQ(wkt("areas", 1), "MULTIPOLYGON (((0 0,9 0,9 9,0 0),(5 1,8 4,8 1,5 1)))");
  EXPECT_EQ(wkt("segments", 1), "LINESTRING (500000.1 5000000.1,500005.1 5000005.1)");
  EXPECT_EQ(sql(path, "SELECT min_x, max_x, min_y, max_y FROM gpkg_contents WHERE table_name = 'segments'"),
            "500000.1,500995.1,5000000.1,5000295.1");
  EXPECT_EQ(open()->GetLayerByName("segments")->GetFeatureCount(), 3000);
  EXPECT_EQ(open()->GetLayerByName("no_columns")->GetFeatureCount(), 2);
  EXPECT_EQ(open()->GetLayerCount(), 8) << "seven layers and the styles, but not the record of what is ours";
  EXPECT_EQ(objections_to(path), "");
  EXPECT_EQ(files_beside(path), "out.gpkg");
}

TEST_F(GeoPackageOutput, CellsKeepTheirTypeAndEmptyTextIsNotNull) {
  const std::vector<ColumnSpec> columns{{"i", ColumnType::Integer}, {"r", ColumnType::Real},
                                        {"f", ColumnType::Flag},    {"t", ColumnType::Text},
                                        {"d", ColumnType::Date},    {"b", ColumnType::Blob}};
  write_quietly(
      {path},
      {plain_table("t", columns,
                   {{INT64_MAX, 0.25, std::int64_t{1}, "007", "2020-02-29", std::string_view("\0\xff", 2)},
                    {{}, std::nan(""), {}, std::string_view(), {}, ""}})});
  EXPECT_EQ(sql(path, "SELECT quote(i), quote(r), quote(f), quote(t), quote(d), quote(b) FROM t"),
            "9223372036854775807,0.25,1,'007','2020-02-29',X'00FF',NULL,NULL,NULL,'',NULL,X''");
}

TEST_F(GeoPackageOutput, NamesThatLookLikeSqlStayNames) {
  ResultTable table = line_table("it's \"x\"; --", 60, "'); DROP TABLE run; --");
  table.spec.columns[0].name = "a\" TEXT); {} ?1 Doña";
  for (int run = 0; run < 2; ++run) write_quietly({path}, {plain_table("run"), table});
  const auto file = open();
  const OGRFeatureUniquePtr feature(file->GetLayerByName(table.spec.name.c_str())->GetFeature(8));
  EXPECT_EQ(feature->GetFieldAsInteger("a\" TEXT); {} ?1 Doña"), 7);
  EXPECT_STREQ(feature->GetFieldAsString("note"), "'); DROP TABLE run; --");
  EXPECT_EQ(sql(path, "SELECT key FROM run"), "value");
}

TEST_F(GeoPackageOutput, ATableWiderThanOneStatementIsWritten) {
  std::vector<ColumnSpec> columns(1500);
  for (std::size_t i = 0; i < columns.size(); ++i) columns[i].name = "c" + std::to_string(i);
  write_quietly({path},
                {plain_table("wide", columns, {std::vector<Cell>(1500, "a"), std::vector<Cell>(1500, "b")})});
  EXPECT_EQ(sql(path, "SELECT c1499 FROM wide"), "a,b");
}

// A node holds 51 entries, so these sizes lie on both sides of each new level of the tree.
TEST_F(GeoPackageOutput, TheIndexIsSoundAtEveryDepthAndRowsKeepTheirOrder) {
  for (const int rows : {1, 51, 52, 2601, 2602, 132'652}) {
    write_quietly({path}, {line_table("s", rows)});
    const std::string count = std::to_string(rows);
    EXPECT_EQ(sql(path, "SELECT rtreecheck('rtree_s_geom'), count(*) FROM rtree_s_geom"), "ok," + count);
    EXPECT_EQ(sql(path, "SELECT count(*) FROM s WHERE fid = n + 1"), count);
  }
}

TEST_F(GeoPackageOutput, TheIndexMissesNoLineThatOnlyTouchesTheWindow) {
  write_quietly({path}, {line_table("s", 10'000)});
  // Lines 10 to 19 of grid rows 30 to 34: the window's sides pass within a millimetre of their ends.
  EXPECT_EQ(sql(path,
                "SELECT count(*) FROM rtree_s_geom WHERE maxx >= 500105.099 AND minx <= 500190.101 "
                "AND maxy >= 5000305.099 AND miny <= 5000340.101"),
            "50");
  const auto file = open();
  file->GetLayerByName("s")->SetSpatialFilterRect(500'099, 5'000'299, 500'196, 5'000'346);
  EXPECT_EQ(file->GetLayerByName("s")->GetFeatureCount(), 50);
}

TEST_F(GeoPackageOutput, IndexNodesAreCompactThoughRowsAreScattered) {
  write_quietly({path}, {line_table("s", 10'000)});
  // 51 neighbours on the 10 m grid span about 70 m each way; 51 at random span nearly 1,000 m.
  EXPECT_LT(
      std::stod(sql(path,
                    "SELECT avg(span) FROM (SELECT max(maxx) - min(minx) + max(maxy) - min(miny) AS span "
                    "FROM rtree_s_geom JOIN rtree_s_geom_rowid AS r ON r.rowid = id GROUP BY nodeno)")),
      200);
}

TEST_F(GeoPackageOutput, LaterEditsKeepTheIndexRight) {
  write_quietly({path}, {line_table("s", 3000)});
  edit_and_check_index("s");
}

TEST_F(GeoPackageOutput, AFileOfVersion14GetsThatVersionsTriggers) {
  write_quietly({path}, {plain_table("s")});
  sql(path, "PRAGMA user_version = 10400");
  write_quietly({path}, {line_table("s", 3000)});
  EXPECT_EQ(sql(path, "SELECT substr(name, -1) FROM sqlite_master WHERE name GLOB '*_update?' ORDER BY 1"),
            "2,4,5,6,7");
  edit_and_check_index("s");
}

TEST_F(GeoPackageOutput, ALayerThatWasSetAsideCanStillBeEdited) {
  write_quietly({.path = path, .job = "assess"}, {plain_table("main"), line_table("findings", 3000)});
  write_quietly({.path = path, .job = "treat"}, {line_table("findings", 5)});
  EXPECT_EQ(objections_to(path), "");
  edit_and_check_index("assess_findings");
}

TEST_F(GeoPackageOutput, EachCrsReadsBackAndIsStoredOnce) {
  const std::vector<std::string> definitions{
      "EPSG:3035", "ESRI:102003", "+proj=tmerc +lon_0=13.3 +ellps=GRS80", "OGC:CRS84", "EPSG:2263"};
  std::vector<ResultTable> tables;
  tables.reserve(definitions.size());
  for (const std::string& crs : definitions) tables.push_back(shape_table(crs, Shape::Points, {crs}, {}));
  for (int run = 0; run < 2; ++run) write_quietly({path}, tables);

  const auto file = open();
  for (const std::string& definition : definitions) {
    OGRSpatialReference expected;
    expected.SetFromUserInput(definition == "OGC:CRS84" ? "EPSG:4326" : definition.c_str());
    expected.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    EXPECT_TRUE(file->GetLayerByName(definition.c_str())->GetSpatialRef()->IsSame(&expected)) << definition;
  }
  EXPECT_EQ(sql(path, "SELECT srs_id FROM gpkg_spatial_ref_sys"), "-1,0,2263,3035,4326,100000,102003");
}

TEST_F(GeoPackageOutput, ACrsWithHeightsIsFlattenedAndAFalseCodeIsNotTrusted) {
  const std::string false_code =
      R"(GEOGCS["x",DATUM["y",SPHEROID["z",6377397.155,299.15]],PRIMEM["Greenwich",0],)"
      R"(UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]])";
  write_quietly({path}, {shape_table("a", Shape::Points, {"EPSG:4979"}, {}),
                         shape_table("b", Shape::Points, {false_code}, {})});
  EXPECT_EQ(sql(path, "SELECT srs_id FROM gpkg_contents ORDER BY table_name"), "4326,100000");
}

TEST_F(GeoPackageOutput, OneThreadAndManyWriteTheSameRowsAndIndex) {
  const std::string other = dir.path("other.gpkg");
  with_threads(1, [&] { write_quietly({path}, {line_table("s", 50'000)}); });
  with_threads(0, [&] { write_quietly({other}, {line_table("s", 50'000)}); });
  EXPECT_EQ(
      sql(path,
          "ATTACH '" + other +
              "' AS o; SELECT count(*) FROM (SELECT * FROM s EXCEPT SELECT * FROM o.s); SELECT count(*) "
              "FROM (SELECT * FROM rtree_s_geom_node EXCEPT SELECT * FROM o.rtree_s_geom_node)"),
      "0,0");
}

TEST_F(GeoPackageOutput, RastersAndLayersMadeByGdalSurviveEvenAsInputs) {
  {
    GDALDriver* driver = GetGDALDriverManager()->GetDriverByName("GPKG");
    const GDALDatasetUniquePtr file(driver->Create(path.c_str(), 4, 4, 1, GDT_Float32, nullptr));
    std::array<double, 6> placement{0, 1, 0, 4, 0, -1};
    file->SetGeoTransform(placement.data());
    file->GetRasterBand(1)->Fill(7);
    OGRLayer* tracks = file->CreateLayer("tracks", nullptr, wkbLineString);
    OGRFeature feature(tracks->GetLayerDefn());
    ASSERT_EQ(tracks->CreateFeature(&feature), OGRERR_NONE);
  }
  for (int run = 0; run < 2; ++run) write_quietly({path, {{path, "tracks"}}}, {line_table("segments", 5)});

  EXPECT_EQ(open()->GetLayerByName("tracks")->GetFeatureCount(), 1);
  EXPECT_EQ(open()->GetLayerByName("segments")->GetFeatureCount(), 5);
  const GDALDatasetUniquePtr raster(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER));
  float cell = 0;
  ASSERT_EQ(raster->GetRasterBand(1)->RasterIO(GF_Read, 1, 1, 1, 1, &cell, 1, 1, GDT_Float32, 0, 0, nullptr),
            CE_None);
  EXPECT_EQ(cell, 7);
  EXPECT_EQ(objections_to(path), "");
}

TEST_F(GeoPackageOutput, ALayerThatTheUserRenamedIsKept) {
  write_quietly({path}, {line_table("segments", 5)});
  open(GDAL_OF_UPDATE)->ExecuteSQL("ALTER TABLE segments RENAME TO before", nullptr, nullptr);
  write_quietly({path}, {line_table("segments", 2)});
  EXPECT_EQ(sql(path, "SELECT count(*) FROM before; SELECT count(*) FROM segments"), "5,2");
}

}  // namespace
}  // namespace railrisk::output_test
