// What the presets make of each publisher's exports. Counts for the real files were made with Python.
#include "fields_support.h"

namespace railrisk::fields_test {
namespace {

InputSpec with_names(InputSpec spec) {
  for (const char* name : {"line_name", "operator_name", "road_name", "town_name", "county_name"})
    spec.fields.push_back({name, FieldType::Text});
  spec.fields.push_back({.name = "milepost_at", .type = FieldType::Number, .min = -1000});
  spec.fields.push_back({"signalled", FieldType::Flag});
  return spec;
}

Strings ids_kept(const Strings& rows) { return translate(tracks(), lines(rows)).values("id"); }

TEST(OsmExports, TheStatusIsFoundInAnyColumn) {
  for (const std::string header :
       {"osm_id|name|type", "osm_id|name|fclass", "osmid|name|Art", "id|name|railway"})
    EXPECT_EQ(ids_kept({header, "1|a|rail", "2|b|abandoned", "3|c|tram"}), Strings{"1"}) << header;
  EXPECT_EQ(ids_kept({"id|type", "way/1|rail", "way/2|disused"}), Strings{"way/1"});
  EXPECT_EQ(ids_kept({"osm_id|construction|type", "1||rail", "2|rail|construction", "3||rail"}),
            (Strings{"1", "3"}));
  EXPECT_EQ(
      translate(crossings(), table({"osm_id|type", "1|signal", "2|level_crossing", "3|cafe"})).values("id"),
      Strings{"2"});
}

TEST(OsmExports, AnAgencysColumnCalledRailwayIsNotTheTag) {
  const Outcome got = translate(tracks(), lines({"id|railway|type", "1|BNSF|rail", "2|UP|rail"}));
  EXPECT_EQ(got.records.preset, "");
  EXPECT_EQ(got.records.size(), 2U);
}

TEST(OsmExports, DisusedYesIsNotInServiceButDisusedNoIs) {
  EXPECT_EQ(
      ids_kept({"@id|railway|disused|abandoned", "1|rail||", "2|rail|yes|", "3|rail||yes", "4|rail|no|"}),
      (Strings{"1", "4"}));
  EXPECT_EQ(ids_kept({"osm_id|railway|other_tags", "1|rail|", R"(2|rail|"disused"=>"yes")"}), Strings{"1"});
}

TEST(OsmExports, OneWithoutServiceSaysSoUnlessTheKindIsGiven) {
  const Outcome got = translate(tracks(), lines({"osm_id|code|fclass", "1|6101|rail"}));
  EXPECT_THAT(got.warnings, AllOf(HasSubstr("service"), HasSubstr(".osm.pbf")));
  EXPECT_EQ(got.findings.at(0).field, "kind");
  EXPECT_EQ(got.values("kind"), Strings{"?"});
  for (const std::string column : {"service", "kind"})
    EXPECT_THAT(translate(tracks(), lines({"osm_id|fclass|" + column, "1|rail|yard"})).warnings, IsEmpty());
}

TEST(OsmExports, OneWithoutAnyStatusSaysSo) {
  EXPECT_THAT(translate(crossings(), table({"osm_id|name", "1|a"})).warnings,
              HasSubstr("every point counts as a level crossing"));
}

TEST(OsmExports, ABellIsNoBarrierWhereAShapefileCutsBothAlike) {
  const Outcome got = translate(crossings(), table({"osm_id|railway|crossing_b|crossing_l",
                                                    "1|level_crossing|half|", "2|level_crossing|yes|yes"}));
  EXPECT_EQ(got.values("device"), (Strings{"gates", "lights"}));
}

TEST(OverturePreset, KeepsRailInServiceAndReadsItsName) {
  const Outcome got =
      translate(with_names(tracks()),
                lines({"id|subtype|class|rail_flags|names",
                       R"(a|rail|standard_gauge||{"common": null, "primary": "Ring"})",
                       R"(b|rail|unknown|[{"values": ["is_bridge", "is_disused"]}]|)", "c|road|primary||",
                       "d|rail|tram||", "e|rail|light_rail|[{'values': [is_tunnel], 'between': NULL}]|"}));
  EXPECT_EQ(got.values("id"), (Strings{"a", "e"}));
  EXPECT_EQ(got.values("tunnel"), (Strings{"no", "yes"}));
  EXPECT_EQ(got.values("line_name"), (Strings{"Ring", "?"}));
  EXPECT_EQ(ids_kept({"id|subtype|class", "a|rail|unknown", "b|road|primary"}), Strings{"a"});
  EXPECT_EQ(ids_kept({"id|subtype|class", "a|Main|1", "b|Yard|2"}), (Strings{"a", "b"}));
}

TEST(OverturePreset, AFlagHoldsOnlyForItsPartOfASegment) {
  VectorLayer layer =
      lines({"id|subtype|rail_flags", R"(a|rail|[{"values": ["is_bridge"], "between": [0.25, 0.5]},)"
                                      R"({"between": [0.75, 1], "values": ["is_abandoned"]}])"});
  layer.geometry[0].lines = {{{8, 50}, {8, 51}, {8, 54}}};
  const Outcome got = translate(tracks(), layer);
  ASSERT_EQ(got.values("bridge"), (Strings{"no", "yes", "no"}));
  EXPECT_EQ(got.records.geometry[1].lines[0], (Line{{8, 51}, {8, 52}}));
  EXPECT_EQ(got.records.geometry[2].lines[0], (Line{{8, 52}, {8, 53}}));
}

TEST(NarnPreset, ReadsLabelsAndKeepsTouristLines) {
  const Outcome got =
      translate(with_names(tracks()),
                lines({"FRAARCID|NET|TRACKS|SUBDIV|YARDNAME|RROWNER1", "1|Main sub network|2|LAUREL||BNSF",
                       "2|Abandoned rail line|0|||", "3|Z|1|||", "4|Yard Tracks|1|#N\\A|BRICK|CM"}));
  EXPECT_EQ(got.values("kind"), (Strings{"main", "?", "yard"}));
  EXPECT_EQ(got.values("track_count"), (Strings{"2", "1", "?"}));
  EXPECT_EQ(got.values("line_name"), (Strings{"LAUREL", "?", "BRICK"}));
  EXPECT_EQ(got.values("operator_name"), (Strings{"BNSF", "?", "CM"}));
}

TEST(NarnPreset, ARefusalShowsTheValuesThatItFound) {
  EXPECT_THAT(refusal(tracks(), lines({"FRAARCID|NET", "1|Haupt", "2|Neben", "3|Neben"})),
              HasSubstr("holds 'Neben', 'Haupt'; the preset keeps 'M'"));
}

TEST(FraPreset, NamesThePlace) {
  const Outcome got = translate(
      with_names(crossings()),
      table({"CrossingID|WdCode|Street|Highway|MilePost|RrSubDiv|Railroad|CityName|CountyName|Sgnleqp",
             "A|8|County Road 1250|Cr1250|0560.140|Toyah Sub|UP|MIDLAND|ECTOR|2", "B|8||US 59|0000.00|||||1",
             "C|8||ST 0000|1.5|||||"}));
  EXPECT_EQ(got.values("road_name"), (Strings{"County Road 1250", "US 59", "?"}));
  EXPECT_EQ(got.values("milepost_at"), (Strings{"560.14", "?", "1.5"}));
  EXPECT_EQ(got.values("signalled"), (Strings{"no", "yes", "?"}));
  for (const auto& [field, value] : std::map<std::string, std::string>{{"line_name", "Toyah Sub"},
                                                                       {"operator_name", "UP"},
                                                                       {"town_name", "MIDLAND"},
                                                                       {"county_name", "ECTOR"}})
    EXPECT_EQ(got.values(field).front(), value);
}

TEST(CanadaPreset, ReadsUnitsHistoryAndSpurs) {
  const Outcome got = translate(
      with_names(crossings()),
      table(
          {"TC Number|Access|Mile|Subdivision|Spur Mile|Spur Name|Road Authority|Protection|Accident|"
           "Total Trains Daily|Train Max Speed (mph)|Road Speed (km/h)|Tracks|Urban Y/N",
           "1|Public|26.98|Oakville|||Burlington (ON)|Active - FLBG|2|110|60|80.4672|3|Y",
           "2|Private|103.04|Chatham|2.04|Chrysler|Private Road Authority #1|Active - FLB|0|0.14|0|0|1|N"}));
  const std::map<std::string, Strings> expected{{"device", {"gates", "lights"}},
                                                {"public", {"yes", "no"}},
                                                {"accidents", {"2", "0"}},
                                                {"history_years", {"5", "5"}},
                                                {"trains_per_day", {"110", "0.14"}},
                                                {"max_speed_mph", {"60", "?"}},
                                                {"road_speed_mph", {"50", "?"}},
                                                {"main_tracks", {"3", "1"}},
                                                {"line_name", {"Oakville", "Chrysler"}},
                                                {"milepost_at", {"26.98", "2.04"}},
                                                {"town_name", {"Burlington (ON)", "?"}},
                                                {"urban", {"yes", "no"}}};
  for (const auto& [field, values] : expected) EXPECT_EQ(got.values(field), values) << field;
}

TEST(CanadaPreset, TheWorkbookNeedsNoFlag) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = translate(crossings(), Input{.path = shared_data("canada/grade_crossings_2022.xlsx")});
  EXPECT_EQ(got.counts("device"),
            (std::map<std::string, int>{{"passive", 18111}, {"lights", 4127 + 11}, {"gates", 2906}}));
  EXPECT_EQ(got.sum("accidents"), 652);
  EXPECT_THAT(got.warnings, IsEmpty());
}

TEST(DbNetzPreset, ReadsKilometresAndGivesWayToTheUsersPresetOfItsName) {
  const VectorLayer layer = table({"STRECKE_NR|KM_L|BEZEICHNUNG|TECHN_SICHERUNG|STRASSENART",
                                   "1000|173,1 + 13|a|Schrankenabschluss|Strasse",
                                   "4040|-0,6 + -9|b|Nicht technisch gesichert|Fuss- und Radwege"},
                                  ';');
  const Outcome got = translate(with_names(crossings()), layer);
  EXPECT_EQ(got.values("milepost_at"), (Strings{"173.113", "-0.609"}));
  EXPECT_EQ(got.values("device"), (Strings{"gates", "passive"}));
  EXPECT_EQ(got.values("pathway"), (Strings{"no", "yes"}));
  const Outcome own =
      translate(crossings(), layer, "[presets.db_netz]\ninput = 'crossings'\nfields.id = 'STRECKE_NR'");
  EXPECT_EQ(own.values("id"), (Strings{"1000", "4040"}));
  EXPECT_EQ(own.values("device"), (Strings{"?", "?"}));
}

TEST(CutNames, OfARegionAndInTheUsersPresetStillMatch) {
  VectorLayer layer = lines({"REGION|REGION_NAM", "4|Western"});
  layer.geometry[0] = {.polygons = {{{{0, 0}, {1, 0}, {1, 1}, {0, 0}}}}};
  const InputSpec regions{.name = "regions", .kind = InputKind::Polygons, .fields = {{"name"}}};
  EXPECT_EQ(translate(regions, layer).values("name"), Strings{"Western"});
  EXPECT_EQ(translate(tracks(), lines({"GROSS_TONN", "12"}),
                      "[presets.p]\ninput = 'tracks'\nfields.mgt = 'gross_tonnage'")
                .values("mgt"),
            Strings{"12"});
  EXPECT_THAT(
      translate(tracks(), lines({"GROSS_TONN", "12"}),
                "[presets.p]\ninput = 'tracks'\nfields.mgt = 'gross_tonnage'\nfields.id = 'gross_tonnage_id'")
          .warnings,
      HasSubstr("is not used"));
}

}  // namespace
}  // namespace railrisk::fields_test
