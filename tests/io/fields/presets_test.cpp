// Counts for the real files were made with Python's csv and json modules and with OGR.
#include <algorithm>

#include "fields_support.h"

namespace railrisk::fields_test {
namespace {

using Counts = std::map<std::string, int>;

Outcome real(const InputSpec& spec, const std::string& file, const std::string& toml = {}) {
  return translate(spec, Input{.path = shared_data(file)}, toml);
}

Strings source_values(const Outcome& got, const std::string& name) {
  const Column& column = *std::ranges::find(*got.records.source_columns, name, &Column::name);
  Strings values;
  for (std::size_t row = 0; row < column.size(); ++row)
    values.push_back(std::to_string(std::stoi(to_text(column[row]))));
  return values;
}

TEST(OsmPreset, TagsThatCarryOurNamesKeepTheirOwnMeaning) {
  const Outcome got = translate(
      tracks(),
      lines(
          {"osm_id|railway|barrier|other_tags",
           R"(1|rail|fence|"bridge"=>"viaduct","electrified"=>"contact_line","track_class"=>"D4","id"=>"x")",
           R"(2|rail|yes|"tunnel"=>"building_passage","railway:track_class"=>"4","passenger_lines"=>"2")",
           R"(3|light_rail||"tunnel"=>"yes","electrified"=>"no","service"=>"spur","railway:etcs"=>"2")"}));
  EXPECT_THAT(got.findings, IsEmpty());
  EXPECT_THAT(got.warnings, IsEmpty());
  EXPECT_EQ(got.values("id"), (Strings{"1", "2", "3"}));
  EXPECT_EQ(got.values("bridge"), (Strings{"yes", "no", "no"}));
  EXPECT_EQ(got.values("tunnel"), (Strings{"no", "no", "yes"}));
  EXPECT_EQ(got.values("electrified"), (Strings{"yes", "?", "no"}));
  EXPECT_EQ(got.values("track_class"), (Strings{"?", "4", "?"}));
  EXPECT_EQ(got.values("track_count"), (Strings{"1", "1", "1"}));
  EXPECT_EQ(got.values("barrier"), (Strings{"?", "?", "?"}));
  EXPECT_EQ(got.values("kind"), (Strings{"?", "?", "industrial"}));
  EXPECT_EQ(got.values("control"), (Strings{"?", "?", "advanced"}));
  EXPECT_EQ(got.values("passenger_only"), (Strings{"?", "?", "yes"}));
  EXPECT_EQ(got.records.source_columns->size(), 4);
}

TEST(OsmPreset, SpeedsAreKmhUnlessTheySayOtherwise) {
  const Outcome got = translate(
      tracks(), lines({"@id|railway|maxspeed|maxspeed:forward", "a|rail|160.9344|", "b|rail|79 mph|",
                       "c|rail|40 mph;60 mph|", "d|rail|80|70 mph", "e|rail|signals|"}));
  EXPECT_EQ(got.values("max_speed_mph"), (Strings{"100", "79", "60", "70", "?"}));
  EXPECT_THAT(got.findings, IsEmpty());
}

TEST(OsmPreset, PlatformsAreCountedAndDisusedTracksReported) {
  const Outcome got = translate(tracks(), lines({"@id|railway", "a|platform", "b|disused", "c|rail"}));
  EXPECT_EQ(got.values("id"), Strings{"c"});
  ASSERT_EQ(got.codes(), Strings{"not_kept@2"});
  EXPECT_EQ(got.findings[0].feature_id, "b");
  EXPECT_THAT(got.log, HasSubstr("1 features passed over"));
}

TEST(OsmPreset, DeviceNeedsEvidence) {
  const Outcome got = translate(
      crossings(),
      table({"@id|railway|crossing:barrier|crossing:light", "a|level_crossing|half|no",
             "b|level_crossing|no|yes", "c|level_crossing|no|no", "d|level_crossing||", "e|crossing|yes|"}));
  EXPECT_THAT(got.records.preset, testing::StartsWith("osm"));
  EXPECT_EQ(got.values("device"), (Strings{"gates", "lights", "passive", "?"}));
  EXPECT_THAT(got.findings, IsEmpty());
}

TEST(OsmPreset, ExtractWithoutRailwaysHasNoCrossings) {
  const VectorLayer cafe = table({"osm_id|other_tags", R"(1|"amenity"=>"cafe")"});
  EXPECT_EQ(translate(crossings(), cafe).records.size(), 0);
  InputSpec required = crossings();
  required.required = true;
  EXPECT_THAT(refusal(required, cafe), HasSubstr("no usable rows"));
}

TEST(OsmPreset, RealExtractsServeAsTracksAndCrossings) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome imperial = real(tracks(), "osm/imperial_county.osm.pbf");
  EXPECT_EQ(imperial.records.size(), 462 + 32);
  EXPECT_EQ(imperial.findings.size(), 70 + 6);
  EXPECT_EQ(real(crossings(), "osm/imperial_county.osm.pbf").records.size(), 191);
  EXPECT_EQ(real(tracks(), "osm/ventimiglia_albenga.geojson").records.size(), 248);
  EXPECT_EQ(real(crossings(), "osm/ventimiglia_albenga.geojson").records.size(), 2);
  for (const char* file : {"baltimore.osm.pbf", "erfurt_halle.osm.pbf", "portland.osm.pbf"}) {
    const Outcome got = real(tracks(), std::string("osm/") + file);
    EXPECT_THAT(got.codes(), testing::Each(testing::StartsWith("not_kept"))) << file;
    EXPECT_THAT(got.warnings, IsEmpty()) << file;
  }
}

TEST(NarnPreset, TrackCountsAreForMainLinesOnly) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(tracks(), "us/narn_billings.geojson");
  EXPECT_EQ(got.counts("kind"), (Counts{{"main", 247}, {"siding", 36}, {"yard", 73}, {"industrial", 118}}));
  EXPECT_EQ(got.counts("track_count"), (Counts{{"1", 219}, {"2", 28}, {"?", 227}}));
  EXPECT_EQ(got.findings.size(), 4);

  const Outcome without_net = real(tracks(), "us/narn_passenger.shp");
  EXPECT_EQ(without_net.records.preset, "narn");
  EXPECT_EQ(without_net.counts("passenger_only"), (Counts{{"?", 17645}}));
  EXPECT_THAT(without_net.warnings, IsEmpty());
}

TEST(FraPreset, ShortNamesOfTheDictionaryAndTheirPlaceholders) {
  const Outcome got = translate(
      crossings(),
      table({"id|CrossingID|WdCode|Gates|DayThru|NghtThru|TotalSwt|MaxTtSpd|MainTrk|SidingTrk|YardTrk|"
             "HwyPved|HwyClassCD|ReasonID",
             "1|A|9|4|3|2|1|60|2|1|2|1|1|14", "2|B||2|0|0|0|0|0|0|0|2|0|16", "3|C|3|0|0|0||10|0|0|1|||14"}));
  EXPECT_EQ(got.values("id"), (Strings{"A", "B", "C"}));
  EXPECT_EQ(got.values("device"), (Strings{"gates", "gates", "passive"}));
  EXPECT_EQ(got.values("four_quadrant"), (Strings{"yes", "?", "no"}));
  EXPECT_EQ(got.values("trains_per_day"), (Strings{"6", "0", "?"}));
  EXPECT_EQ(got.values("through_trains"), (Strings{"5", "0", "?"}));
  EXPECT_EQ(got.values("max_speed_mph"), (Strings{"60", "?", "10"}));
  EXPECT_EQ(got.values("main_tracks"), (Strings{"2", "?", "0"}));
  EXPECT_EQ(got.values("other_tracks"), (Strings{"3", "?", "1"}));
  EXPECT_EQ(got.values("paved"), (Strings{"yes", "no", "?"}));
  EXPECT_EQ(got.values("urban"), (Strings{"yes", "no", "?"}));
  EXPECT_EQ(got.values("closed"), (Strings{"no", "yes", "no"}));
  EXPECT_FALSE(got.records.field("history_years").in_source());
}

TEST(FraPreset, LayoutOf2013KeepsTheInputsThatFraUsed) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(crossings(), "us/crossings_fra_predictions_2013.csv");
  const std::map<std::string, std::string> columns{{"trains_per_day", "TOTALTRN"},
                                                   {"day_through_trains", "DAYTHRU"},
                                                   {"switching_trains", "TOTALSWT"},
                                                   {"max_speed_mph", "MAXTTSPD"},
                                                   {"main_tracks", "MAINTRK"},
                                                   {"other_tracks", "OTHRTRK"},
                                                   {"lanes", "TRAFICLN"},
                                                   {"aadt", "AADT"}};
  for (const auto& [field, column] : columns)
    EXPECT_TRUE(got.values(field) == source_values(got, column)) << field;
  EXPECT_EQ(got.counts("device"), (Counts{{"passive", 646}, {"lights", 293}, {"gates", 862}}));
  EXPECT_EQ(got.counts("urban"), (Counts{{"yes", 975}, {"no", 826}}));
  EXPECT_EQ(got.counts("history_years"), (Counts{{"5", 1801}}));
  EXPECT_EQ(got.counts("closed"), (Counts{{"no", 1801}}));
  EXPECT_EQ(got.counts("road_speed_mph")["?"], 746);
  EXPECT_EQ(got.sum("accidents"), 100 + 105 + 123 + 829 + 116);
  // Three rows hold whole degrees where the others hold ten millionths.
  EXPECT_THAT(got.codes(), AllOf(testing::SizeIs(3), testing::Each(testing::StartsWith("zero_position"))));
  EXPECT_THAT(got.warnings, IsEmpty());
}

TEST(FraPreset, TexasHasNoSwitchingSoNoThroughTrainsIsUnknown) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(crossings(), "us/crossings_texas.csv");
  EXPECT_EQ(got.records.size(), 14940);
  // Counted in the file: 2,879 rows have no through trains, and six a negative number by night.
  EXPECT_EQ(got.counts("day_through_trains")["?"], 2879);
  EXPECT_EQ(got.counts("through_trains")["?"], 2879 + 6);
  EXPECT_EQ(got.counts("trains_per_day")["?"], 2879 + 6 - 170);  // Less those with "No Train Traffic".
  EXPECT_EQ(got.sum("trains_per_day"), 168938);
  EXPECT_EQ(got.counts("device"), (Counts{{"passive", 3118}, {"lights", 458}, {"gates", 5374}, {"?", 5990}}));
  EXPECT_EQ(got.counts("at_grade")["yes"], 13042);
  EXPECT_EQ(got.counts("pathway")["yes"], 139);
  EXPECT_THAT(got.codes(), testing::Each(testing::StartsWith("impossible_value")));
  EXPECT_THAT(got.warnings, IsEmpty());
}

TEST(FraPreset, PortalDecidesClosureByItsOwnColumn) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(crossings(), "us/crossings_portal_montgomery.geojson");
  EXPECT_EQ(got.counts("closed"), (Counts{{"yes", 69}, {"no", 170}}));
  EXPECT_EQ(got.counts("urban"), (Counts{{"yes", 62}, {"no", 86}, {"?", 91}}));
  EXPECT_EQ(got.counts("max_speed_mph")["?"], 30 + 1);  // Zeros, and a null.
  EXPECT_EQ(got.sum("trains_per_day"), 1550);
  EXPECT_EQ(got.records.id(0), "024379H");
  EXPECT_THAT(got.codes(), AllOf(testing::SizeIs(35), testing::Each(testing::StartsWith("no_position"))));
  EXPECT_THAT(got.warnings, IsEmpty());
}

TEST(Form57Preset, ApiAndLegacyNames) {
  const Outcome api =
      translate(accidents(), table({"gradecrossingid|date|totalkilledform57", "A|3/4/2021|1"}));
  EXPECT_EQ(api.values("date"), Strings{"2021-03-04"});
  EXPECT_EQ(api.values("killed"), Strings{"1"});
  const Outcome legacy = translate(accidents(), table({"GXID|YEAR|YEAR4|MONTH|TOTINJ", "A|13|2013|07|2"}));
  EXPECT_EQ(legacy.values("year"), Strings{"2013"});
  EXPECT_EQ(legacy.values("month"), Strings{"7"});
}

TEST(Form57Preset, TitlesOfThePortal) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(accidents(), "us/crossing_accidents_texas.csv");
  EXPECT_EQ(got.counts("state"), (Counts{{"TEXAS", 3228}}));
  EXPECT_EQ(got.counts("date")["2023-06-07"], 5);
  EXPECT_EQ(got.sum("killed"), 242 + 2 * 17 + 3 * 4);
  EXPECT_THAT(got.findings, IsEmpty());
}

TEST(AreaPresets, StateNameNamesARegion) {
  VectorLayer layer = lines({"STATE_FIPS|STATE_NAME", "48|Texas"});
  layer.geometry[0] = {.polygons = {{{{0, 0}, {1, 0}, {1, 1}, {0, 0}}}}};
  const InputSpec regions{.name = "regions", .kind = InputKind::Polygons, .fields = {{"name"}}};
  EXPECT_EQ(translate(regions, layer).values("name"), Strings{"Texas"});
}

TEST(UserPreset, GermanCrossings) {
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome got = real(crossings(), "as_saved/bahnuebergaenge.csv", R"(
[presets.db_netz]
input = "crossings"

[presets.db_netz.fields.device]
column = "TECHN_SICHERUNG"
values = { Schrankenabschluss = "gates", "Lichtzeichen / Blinklicht" = "lights", "Nicht technisch gesichert" = "passive" }
)");
  EXPECT_EQ(got.counts("device"), (Counts{{"gates", 7742}, {"lights", 798}, {"passive", 3573}, {"?", 1322}}));
  EXPECT_EQ(got.records.geometry[0].points, (Line{{9.39961214, 54.759941}}));
}

TEST(UserPreset, GoesBeforeTheBuiltInOneWhichStillGivesTheRest) {
  const Outcome got = translate(tracks(), lines({"FRAARCID|NET|TONS|V", "7|O|2500|160.9344", "8|A|1|1"}), R"(
[presets.mine]
input = "tracks"
fields.mgt = { column = "TONS", scale = 0.001 }
fields.max_speed_kmh = "V"
fields.kind = { column = "NET", values = { O = "yard" } }
)");
  EXPECT_EQ(got.records.preset, "narn+mine");
  EXPECT_EQ(got.values("id"), Strings{"7"});
  EXPECT_EQ(got.values("mgt"), Strings{"2.5"});
  EXPECT_EQ(got.values("max_speed_mph"), Strings{"100"});
  EXPECT_EQ(got.values("kind"), Strings{"yard"});
}

TEST(UserPreset, OurOwnColumnPatchesThePresetRowByRow) {
  const Outcome got =
      translate(tracks(), lines({"FRAARCID|TRACKS|track_count", "1|2|", "2|2|4", "3|2|many"}));
  EXPECT_EQ(got.values("track_count"), (Strings{"2", "4", "?"}));
}

TEST(UserPreset, MistakesNameFileLineAndNearestWord) {
  const auto with = [](const std::string& line) {
    return refusal(crossings(), table({"T", "a"}), "[presets.p]\ninput = 'crossings'\n" + line);
  };
  const auto says = [](const std::string& words) {
    return AllOf(HasSubstr("my.toml, line 3"), HasSubstr(words));
  };
  EXPECT_THAT(with("fields.device = { colum = 'T' }"), says("Did you mean 'column'"));
  EXPECT_THAT(with("fields.devise = 'T'"), says("Did you mean 'device'"));
  EXPECT_THAT(with("fields.device = { column = 'T', values = { a = 'gate' } }"),
              says("Did you mean 'gates'"));
  EXPECT_THAT(with("fields.aadt = { column = 'T', unit = 'mph' }"), says("not measured in mph"));
  EXPECT_THAT(with("fields.aadt = { column = 'T', value = 1 }"), says("exactly one"));
  EXPECT_THAT(with("fields.device = { sum = ['T'] }"), says("need numbers"));
}

TEST(UserPreset, OneThatFitsNoColumnSaysSo) {
  const Outcome got =
      translate(crossings(), table({"DTV", "5"}), "[presets.p]\ninput = 'crossings'\nfields.aadt = 'DVT'");
  EXPECT_THAT(got.warnings, HasSubstr("no column 'DVT'"));
}

TEST(PresetSetting, ForcesOrTurnsOff) {
  EXPECT_EQ(
      translate(tracks(), lines({"FRAARCID|NET", "1|A"}), "input.presets = ['tracks=none']").records.size(),
      1);
  EXPECT_EQ(translate(tracks(), lines({"NET", "S"}), "input.presets = ['narn']").values("kind"),
            Strings{"siding"});
  EXPECT_THAT(refusal(tracks(), lines({"NET", "S"}), "input.presets = ['tracks=nran']"),
              HasSubstr("Did you mean 'narn'"));
}

}  // namespace
}  // namespace railrisk::fields_test
