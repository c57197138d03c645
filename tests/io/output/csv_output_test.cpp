#include <gmock/gmock.h>

#include "sample_tables.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk::output_test {
namespace {

using testing::HasSubstr;

class CsvOutput : public testing::Test {
 protected:
  /// The file without its byte order mark.
  std::string csv_of(const ResultTable& table) const {
    write_quietly({path}, {table});
    const std::string bytes = read_bytes(path);
    EXPECT_EQ(bytes.substr(0, 3), "\xEF\xBB\xBF");
    return bytes.substr(3);
  }
  std::string written(const Cell& cell) const {
    const std::string text = csv_of(plain_table("t", {{"a"}}, {{cell}}));
    return text.substr(3, text.size() - 5);
  }

  TempDir dir;
  std::string path = dir.path("out.csv");
};

TEST_F(CsvOutput, TextIsQuotedWhereASpreadsheetWouldSplitIt) {
  EXPECT_EQ(written("Doña Ana"), "Doña Ana");
  EXPECT_EQ(written("a,b"), "\"a,b\"");
  EXPECT_EQ(written("a;=b"), "\"a;=b\"");
  EXPECT_EQ(written("6\" high\nwall"), "\"6\"\" high\nwall\"");
  EXPECT_EQ(csv_of(plain_table("t", {{"a"}, {"b"}, {"c"}}, {{{}, "x,", {}}})), "a,b,c\r\n,\"x,\",\r\n");
}

TEST_F(CsvOutput, FormulasBecomeTextButNegativeNumbersStayNumbers) {
  for (const std::string formula : {"=1+1", "+A1", "-2+3", "@SUM(A1)", "-inf"}) {
    EXPECT_EQ(written(formula), "'" + formula);
  }
  EXPECT_EQ(written(" =1"), "\"' =1\"");
  EXPECT_EQ(written(-0.25), "-0.25");
  EXPECT_EQ(written(std::int64_t{-3}), "-3");
  EXPECT_EQ(written("-97.5"), "-97.5");
  EXPECT_EQ(csv_of(plain_table("t", {{"=name"}}, {})), "'=name\r\n");
}

TEST_F(CsvOutput, PointsGetDegreesUnderNamesThatAreFree) {
  // The origin of UTM zone 33 lies on the equator at 15 degrees east.
  ResultTable table = plain_table("t", {{"Latitude"}}, {{"old"}, {"none"}});
  table.spec.shape = Shape::Points;
  table.geometry = shape_table("t", Shape::Points, {}, {{.points = {{500'000, 0}}}, {}}).geometry;
  EXPECT_EQ(csv_of(table), "Latitude,x,y\r\nold,500000,0\r\nnone,,\r\n");
  table.crs = {"EPSG:32633"};
  EXPECT_EQ(csv_of(table), "Latitude,longitude,point_latitude\r\nold,15,0\r\nnone,,\r\n");
}

TEST_F(CsvOutput, FindingsAndRunGoBesideTheMainTable) {
  write_quietly(
      {path}, {line_table("segments", 1), plain_table("pairs"), plain_table("findings"), plain_table("run")});
  EXPECT_EQ(files_beside(path), "out.csv,out.findings.csv,out.run.csv");
  EXPECT_THAT(read_bytes(path), testing::EndsWith("n,note\r\n0,first\r\n"));
}

TEST_F(CsvOutput, AnInputIsNotOverwrittenByTheTableOrByAFileBesideIt) {
  for (const char* name : {"out.run.csv", "out.csv"}) {
    const Destination destination{path, {{dir.write(name, "input")}}};
    EXPECT_THAT(error_of([&] { check_destination(destination, {"t", "run"}); }), HasSubstr("is an input"));
    EXPECT_THAT(error_of([&] {
                  write_quietly(destination, {plain_table("t"), plain_table("run")});
                }),
                HasSubstr("is an input"));
    EXPECT_EQ(read_bytes(dir.path(name)), "input");
  }
}

TEST_F(CsvOutput, AFailureInTheLastFileLeavesTheFirstAsItWas) {
  dir.write("out.csv", "earlier");
  ResultTable run = plain_table("run");
  run.readers[0] = [](std::size_t, std::string&) -> Cell { throw Cancelled(); };
  EXPECT_THROW(write_quietly({path}, {line_table("segments", 200'000), run}), Cancelled);
  EXPECT_EQ(read_bytes(path), "earlier");
  EXPECT_EQ(files_beside(path), "out.csv");
}

}  // namespace
}  // namespace railrisk::output_test
