#include <fmt/format.h>

#include <algorithm>

#include "railrisk/io/source/osm.h"
#include "source_support.h"

namespace railrisk::source_test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Source osm_source(std::string_view text, InputKind kind = InputKind::Lines, const char* name = "a.osm") {
  const TempDir dir;
  return read_source({dir.write(name, text)}, kind);
}

std::string osm_refusal(std::string_view text) {
  const TempDir dir;
  return refusal({dir.write("a.osm", text)}, InputKind::Lines);
}

const std::string two_nodes = "<node id='1' lat='50' lon='8'/><node id='2' lat='50' lon='8.1'/>";
const std::string rail_way = "<way id='7'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way>";
const Line rail_line{{8, 50}, {8.1, 50}};

TEST(OsmXml, EightyThousandWaysBeforeTheirNodesAreAllRead) {
  std::string xml = "<osm>";
  for (int id = 1; id <= 80'000; ++id)
    xml += fmt::format("<way id='{0}'><nd ref='{0}'/><nd ref='-1'/><tag k='railway' v='rail'/></way>", id);
  for (int id = 80'000; id > 0; --id) xml += fmt::format("<node id='{0}' lat='1' lon='{0}e-4'/>", id);
  const Source got = osm_source(xml + "<node id='-1' lat='2' lon='3'/></osm>");
  ASSERT_EQ(got.layer.size(), 80'000U);
  EXPECT_EQ(got.layer.geometry.back().lines.at(0), (Line{{8, 1}, {3, 2}}));
  EXPECT_TRUE(std::ranges::none_of(got.layer.geometry, &Geometry::empty));
}

TEST(OsmXml, WhatOverpassPrintsTwiceCountsOnceAndKeepsItsTags) {
  const std::string xml = "<osm><node id='1' lat='50' lon='8'><tag k='railway' v='level_crossing'/></node>" +
                          rail_way + rail_way + "<way id='7'><nd ref='1'/><nd ref='2'/></way>" + two_nodes +
                          "</osm>";
  EXPECT_EQ(osm_source(xml).values("railway"), Strings{"rail"});
  EXPECT_EQ(osm_source(xml, InputKind::Points).values("railway"), Strings{"level_crossing"});
}

TEST(OsmXml, DeletedWaysAndNodesAreLeftOutAndReported) {
  const std::string xml = "<osm>" + two_nodes + rail_way + R"(
    <way id='8' action='delete'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way>
    <way id='9' visible='false'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way>
    <node id='3' action='delete' lat='50' lon='8'><tag k='railway' v='level_crossing'/></node></osm>)";
  const Source lines = osm_source(xml);
  EXPECT_EQ(lines.values("osm_id"), Strings{"7"});
  EXPECT_EQ(lines.codes(), (Strings{"deleted_in_editor@8", "deleted_in_editor@9"}));
  EXPECT_EQ(osm_source(xml, InputKind::Points).codes(), Strings{"deleted_in_editor@3"});
}

TEST(OsmXml, AWayIsNotDrawnAcrossMissingNodes) {
  const Source got = osm_source("<osm>" + two_nodes + R"(<way id='7'><nd ref='1'/><nd ref='2'/><nd ref='3'/>
    <nd ref='4' lat='51' lon='8'/><nd ref='5' lat='52' lon='8'/><tag k='railway' v='rail'/></way></osm>)");
  EXPECT_EQ(got.layer.geometry.at(0).lines, (std::vector<Line>{rail_line, {{8, 51}, {8, 52}}}));
  EXPECT_EQ(got.codes(), Strings{"missing_nodes@7"});
  EXPECT_THAT(osm_refusal("<osm>" + rail_way + "</osm>"), HasSubstr("out geom"));
}

TEST(OsmXml, ACrossingHasTheNamesOfItsWays) {
  const std::string xml = R"(<?xml version="1.0"?><!-- <way> --><osm>
    <node id="1" lat="50" lon="8"><tag k="railway" v="level_crossing"/><tag k="note" v="&quot;a&quot; > b"/></node>
    <way id="7"><nd ref="1"/><tag k="railway" v="rail"/><tag k="ref" v="6340"/><tag k="operator" v="B&amp;O"/></way>
    <way id="8"><nd ref="1"/><tag k="highway" v="primary"/><tag k="name" v="Gr&#252;ne Stra&#xDF;e"/></way></osm>)";
  const Source got = osm_source(xml, InputKind::Points);
  EXPECT_EQ(got.values("way_name"), Strings{"6340"});
  EXPECT_EQ(got.values("way_operator"), Strings{"B&O"});
  EXPECT_EQ(got.values("highway_name"), Strings{"Grüne Straße"});
  EXPECT_EQ(got.values("other_tags"), Strings{R"("note"=>"\"a\" > b")"});
}

TEST(OsmJson, OverpassAnswersAreReadUnderAnyName) {
  const std::string with_nodes = R"({"elements": [
    {"type": "way", "id": 7, "nodes": [1, 2], "tags": {"railway": "rail", "name": "\u00e4\ud83d\ude86"}},
    {"type": "relation", "id": 7, "members": [{"ref": 7}], "tags": {"railway": "rail"}},
    {"type": "node", "id": 2, "lat": 50, "lon": 8.1}, {"type": "node", "id": 1, "lat": 50, "lon": 8}]})";
  const std::string with_geometry = R"({"elements": [{"type": "way", "id": 7, "bounds": {"minlat": 50},
    "geometry": [null, {"lat": 50, "lon": 8}, {"lat": 50, "lon": 8.1}], "tags": {"railway": "rail", "name": "ä🚆"}}]})";
  for (const std::string& json : {with_nodes, with_geometry}) {
    for (const char* name : {"export.json", "interpreter"}) {
      const Source got = osm_source(json, InputKind::Lines, name);
      EXPECT_EQ(got.values("other_tags"), Strings{R"("name"=>"ä🚆")"});
      EXPECT_EQ(got.layer.geometry.at(0).lines, std::vector<Line>{rail_line});
    }
  }
}

TEST(OsmDownload, OneThatTheServerGaveUpOnIsRefusedWithTheCause) {
  const std::string data = "<osm>" + two_nodes + rail_way;
  const auto says = [](const char* cause) { return AllOf(HasSubstr("incomplete"), HasSubstr(cause)); };
  EXPECT_THAT(osm_refusal(data + "<remark> runtime error: Query timed out </remark></osm>"),
              says("timed out"));
  EXPECT_THAT(osm_refusal(data + "<error>Too many nodes</error></osm>"), says("Too many nodes"));
  EXPECT_THAT(osm_refusal(R"({"elements": [], "remark": "runtime error: Query ran out of memory"})"),
              says("out of memory"));
  EXPECT_EQ(osm_source(data + "<remark>runtime remark: Timeout is 180</remark></osm>").layer.size(), 1U);
}

TEST(OsmDownload, OneThatIsCutOffAnywhereIsRefused) {
  const std::string xml = "<osm>" + two_nodes + rail_way + "</osm>";
  const std::string json = R"({"elements": [{"type": "way", "id": 7, "nodes": [1, 2], "tags": {"a": "b"}}]})";
  for (const std::string& whole : {xml, json}) {
    for (std::size_t size = 12; size < whole.size(); size += 3)
      EXPECT_THAT(osm_refusal(whole.substr(0, size)), HasSubstr("cut short")) << size;
  }
}

TEST(OsmPbf, WaysMayComeBeforeTheirNodes) {
  for (const std::string name : {"pbf_raw", "pbf_zlib"}) {
    const Input input{project_file("tests/fuzz/seeds/osm/" + name)};
    EXPECT_EQ(read_source(input, InputKind::Lines).layer.geometry.at(0).lines.at(0),
              (Line{{-8, 50}, {-7.999, 50}, {-7.998, 50}}));
    EXPECT_EQ(read_source(input, InputKind::Points).values("osm_id"), Strings{"2"});
  }
}

TEST(OsmPbf, EveryVertexIsThatWhichGdalReads) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string path = shared_data("osm/imperial_county.osm.pbf");
  const VectorLayer own = read_source({path}, InputKind::Lines).layer;
  const TempDir dir;
  const VectorLayer gdals =
      read_source({translate(path, dir.path("lines.gpkg"), {"-preserve_fid", "lines"})}, InputKind::Lines)
          .layer;
  ASSERT_EQ(own.features, gdals.features);
  for (std::size_t row = 0; row < own.size(); ++row)
    EXPECT_EQ(own.geometry[row].lines, gdals.geometry[row].lines);
}

TEST(OsmLayerOfQgis, IsCheckedAgainstItsFile) {
  const TempDir dir;
  Findings findings;
  Feedback silent;
  const auto checked = [&](const std::string& xml) {
    VectorLayer layer{.features = {7, 8}, .geometry = {{.lines = {rail_line}}, {.lines = {rail_line}}}};
    Column& ids = layer.columns.emplace_back("osm_id", ColumnType::Text);
    for (const std::string_view id : {"7", "8"}) ids.push(id);
    check_against_osm_file(layer, dir.write("a.osm", "<osm>" + xml + "</osm>"),
                           {"tracks", "layer", "", findings, silent});
    return layer.features;
  };
  EXPECT_EQ(checked(two_nodes + rail_way + "<way id='8' action='delete'/>"), std::vector<std::int64_t>{7});
  EXPECT_THAT(error_of([&] { checked(rail_way + two_nodes); }), HasSubstr("ways before their nodes"));
  EXPECT_THAT(error_of([&] { checked("<remark>runtime error</remark>"); }), HasSubstr("incomplete"));
}

}  // namespace
}  // namespace railrisk::source_test
