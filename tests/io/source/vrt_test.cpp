#include <fmt/format.h>

#include "railrisk/io/source/plain_select.h"
#include "source_support.h"

namespace railrisk::source_test {
namespace {

using testing::HasSubstr;

class VectorVrt : public testing::Test {
 protected:
  static std::string vrt_of(const std::string& source,
                            const std::string& more = "<SrcLayer>stops</SrcLayer>") {
    return fmt::format(R"(<OGRVRTDataSource><OGRVRTLayer name="v"><SrcDataSource>{}</SrcDataSource>{})"
                       "</OGRVRTLayer></OGRVRTDataSource>",
                       source, more);
  }
  std::string copying_vrt() const { return vrt_of(data, "<SrcSQL>VACUUM INTO '" + copy + "'</SrcSQL>"); }
  void TearDown() override { EXPECT_FALSE(std::filesystem::exists(copy)); }

  TempDir dir;
  TempDir elsewhere;
  std::string data =
      translate(elsewhere.write("stops.csv", "id,kind\na,gates\nb,lights\n"), elsewhere.path("stops.gpkg"));
  std::string copy = elsewhere.path("copy.db");
};

TEST_F(VectorVrt, OneThatIsNamedMaySelect) {
  const std::string sql = "<SrcSQL>SELECT upper(id) AS id FROM stops WHERE kind IN ('lights', ';');</SrcSQL>";
  const std::string inner = dir.write("a.vrt", vrt_of(data, sql));
  EXPECT_EQ(read_source({inner}).values("id"), Strings{"B"});
  EXPECT_EQ(read_source({dir.write("b.vrt", vrt_of(inner, "<SrcLayer>v</SrcLayer>"))}).values("id"),
            Strings{"B"});
}

TEST_F(VectorVrt, NoSqlThatWritesIsRun) {
  const std::string inner = dir.write("a.vrt", copying_vrt());
  EXPECT_THAT(refusal({inner}), HasSubstr("is not a SELECT"));
  EXPECT_THAT(refusal({dir.write("b.vrt", vrt_of(inner))}), HasSubstr("is not a SELECT"));
  const std::string option =
      "<OpenOptions><OOI key='PRELUDE_STATEMENTS'>VACUUM INTO '" + copy + "'</OOI></OpenOptions>";
  EXPECT_THAT(refusal({dir.write("c.vrt", vrt_of(data, option))}), HasSubstr("PRELUDE_STATEMENTS"));
  const std::string joined = "<srcsql dialect='sqlite'>SELECT * FROM \"" + inner + "\".v</srcsql>";
  EXPECT_THAT(refusal({dir.write("d.vrt", vrt_of(data, joined))}), HasSubstr("is not a SELECT"));
}

TEST_F(VectorVrt, OneInAFolderOrArchiveIsNotOpenedWhateverItsName) {
  for (const char* name : {"a.vrt", "a.geojson"}) {
    const TempDir folder;
    folder.write(name, vrt_of(data));
    EXPECT_THAT(refusal({folder.path("")}), HasSubstr("only if you name it"));
    const std::string zip = add_to_zip(dir.path(name + std::string(".zip")), name, copying_vrt());
    EXPECT_THAT(refusal({zip}), HasSubstr("only if you name it"));
    EXPECT_EQ(read_source({add_to_zip(zip, "b.csv", "id,n\nc,1\n")}).values("id"), Strings{"c"});
  }
}

TEST_F(VectorVrt, OneUnderAnotherNameInACircleOrWithoutItsSourceIsRefused) {
  EXPECT_THAT(refusal({dir.write("a.geojson", vrt_of(data))}), HasSubstr("under another name"));
  EXPECT_THAT(refusal({dir.write("a.vrt", vrt_of(dir.path("a.vrt")))}), HasSubstr("in a circle"));
  EXPECT_THAT(refusal({dir.write("b.vrt", vrt_of(dir.path("gone.csv")))}), HasSubstr("is missing"));
}

TEST(PlainSelect, OnlyOneSelectWithKnownFunctionsPasses) {
  EXPECT_EQ(check_select("select \"a;b\", 'it''s (', CAST(x AS float) from t where (a or b)").fault, "");
  EXPECT_THAT(check_select("SELECT 1; DROP TABLE t").fault, HasSubstr("more than one"));
  EXPECT_THAT(check_select("SELECT \"BlobToFile\" (a, 'f')").fault, HasSubstr("calls BlobToFile"));
  EXPECT_THAT(check_select("SELECT f/**/(a)").fault, HasSubstr("comment"));
  EXPECT_THAT(check_select("SELECT 'a").fault, HasSubstr("not closed"));
  EXPECT_EQ(check_select("SELECT * FROM t JOIN 'b.csv'.b ON t.id = 1").qualifiers, (Strings{"b.csv", "t"}));
}

}  // namespace
}  // namespace railrisk::source_test
