#include "railrisk/io/source/partial_download.h"

#include <fmt/format.h>

#include "source_support.h"

namespace railrisk::source_test {
namespace {

using testing::HasSubstr;

/// Two features, between the given members.
std::string answer_with(const std::string& before, const std::string& after = "") {
  const std::string feature = R"({"type": "Feature", "geometry": {"type": "Point", "coordinates": [7, 51]},
      "properties": {"exceededTransferLimit": true, "note": "a \" and a } \\"}})";
  return fmt::format(R"({{"type": "FeatureCollection", {0} "features": [{1}, {1}] {2}}})", before, feature,
                     after);
}

std::string download_refusal(const std::string& name, const std::string& text) {
  const TempDir dir;
  return refusal({dir.write(name, text)});
}

TEST(PartialDownload, ArcGisSaysSoBeforeOrAfterTheFeatures) {
  for (const std::string& text : {answer_with(R"("properties": {"exceededTransferLimit": true},)"),
                                  answer_with("", R"(, "exceededTransferLimit" : true)")}) {
    EXPECT_THAT(download_refusal("a.geojson", text),
                HasSubstr("incomplete: the server stopped at its limit"));
  }
  EXPECT_THAT(download_refusal("a.json", R"({"geometryType": "esriGeometryPoint", "fields": [],
      "features": [{"attributes": {}, "geometry": {"x": 7, "y": 51}}], "exceededTransferLimit": true})"),
              HasSubstr("exceededTransferLimit"));
}

TEST(PartialDownload, AWholeAnswerPasses) {
  for (const char* members : {"", R"("exceededTransferLimit": false,)", R"("totalFeatures": "unknown",)",
                              R"("numberMatched": 2, "links": [{"rel": "next"}],)"}) {
    EXPECT_EQ(download_refusal("a.geojson", answer_with(members)), "no error") << members;
  }
}

TEST(PartialDownload, AFirstPageOfWfsOrOgcApi) {
  EXPECT_THAT(download_refusal("a.geojson", answer_with("", R"(, "totalFeatures": 478)")),
              HasSubstr("2 of the 478 features"));
  EXPECT_THAT(download_refusal("a.geojson", answer_with(R"("links": [{"rel": "self"}, {"rel": "next"}],)")),
              HasSubstr("a next page"));
  EXPECT_THAT(download_refusal("a.gml", R"(<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs/2.0"
      xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:a="urn:a" numberMatched="9" numberReturned="1">
      <wfs:member><a:stop gml:id="s1"><a:name>x</a:name></a:stop></wfs:member></wfs:FeatureCollection>)"),
              HasSubstr("1 of the 9 features"));
  EXPECT_EQ(gml_shortfall("<FeatureCollection numberMatched='9' numberReturned='9'>", ""), "");
  EXPECT_THAT(gml_shortfall("<FeatureCollection numberMatched='unknown' next='p2'>", ""), HasSubstr("next"));
}

TEST(PartialDownload, IsFoundInAnArchiveAndBehindAVrt) {
  const TempDir dir;
  const std::string text = answer_with(R"("exceededTransferLimit": true,)");
  EXPECT_THAT(refusal({add_to_zip(dir.path("a.zip"), "a.geojson", text)}), HasSubstr("incomplete"));
  dir.write("a.geojson", text);
  EXPECT_THAT(refusal({dir.write("a.vrt", R"(<OGRVRTDataSource><OGRVRTLayer name="a">
      <SrcDataSource relativeToVRT="1">a.geojson</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>)")}),
              HasSubstr("incomplete"));
}

TEST(PartialDownload, BlocksMayEndAnywhere) {
  JsonAnswer answer;
  for (const char c : answer_with("", R"(, "numberMatched": 30)")) answer.add({&c, 1});
  EXPECT_THAT(answer.shortfall(), HasSubstr("2 of the 30"));
}

}  // namespace
}  // namespace railrisk::source_test
