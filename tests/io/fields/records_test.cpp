#include <cmath>

#include "fields_support.h"
#include "railrisk/io/fields/field_plan.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/fields/parse_words.h"

namespace railrisk::fields_test {
namespace {

TEST(ParseNumber, ReadsEachWayOfGroupingThousands) {
  for (const char* text :
       {"1,234.5", "1.234,5", "1 234,5", "1'234.5", "1\u202F234,5", " +1234.50 ", "1.2345e3"}) {
    EXPECT_EQ(parse_number(text, DecimalMark::Unknown).value().value, 1234.5) << text;
  }
  EXPECT_EQ(parse_number("1.234.567", DecimalMark::Unknown).value().value, 1234567);
  EXPECT_EQ(parse_number("\u22120,125", DecimalMark::Unknown).value().value, -0.125);
}

TEST(ParseNumber, RefusesWhatOnlyBeginsLikeANumber) {
  for (const char* text :
       {"", "-", ".", "1.234", "1,2,3", "4.3.2021", "12 34", "1e999", "nan", "inf", "1..2"}) {
    EXPECT_FALSE(parse_number(text, DecimalMark::Unknown)) << text;
  }
}

TEST(ParseNumber, DegreesWithHemisphereOrMinutes) {
  EXPECT_EQ(parse_degrees("97.5 W"), -97.5);
  EXPECT_NEAR(parse_degrees("N 54°45'36\"").value(), 54.76, 1e-12);
  EXPECT_EQ(parse_degrees("-0° 30'"), -0.5);
  for (const char* text : {"54°61'", "9.5 O", "-97 W", "N"}) EXPECT_FALSE(parse_degrees(text)) << text;
}

TEST(ParseDate, UsualSpellingsOfOneDay) {
  // 44259 is that day in a spreadsheet, and 1614816000 its first second in Unix time.
  for (const char* text : {"2021-03-04", "2021/3/4", "20210304", "4.3.2021", "04-MAR-21", "March 4, 2021",
                           "2021-03-04T10:00:00.000", "2021 Mar 04 12:00:00 AM", "44259", "1614816000000"}) {
    EXPECT_EQ(parse_date(text, DateOrder::Unknown), "2021-03-04") << text;
  }
  for (const char* text : {"3/4/2021", "2021-02-29", "2021", "13/13/2021", "2021-03", "soon", "1-2-3-4"}) {
    EXPECT_FALSE(parse_date(text, DateOrder::Unknown)) << text;
  }
}

TEST(ParseHstore, QuotesAndCommasInsideValuesAndABrokenEnd) {
  const std::vector<Tag> tags = parse_hstore(R"("a"=>"x\",\"y", "n"=>NULL,"b"=>"c:\\","cut"=>"sh)");
  ASSERT_EQ(tags.size(), 2);
  EXPECT_EQ(without_escapes(tags[0].value), R"(x","y)");
  EXPECT_EQ(without_escapes(tags[1].value), R"(c:\)");
}

TEST(Matching, AnyCaseSpacesAndTheOtherUnit) {
  const Outcome got =
      translate(tracks(), lines({" Track Class |Max speed (km/h)|SPACING_FT", "4|160.9344|14"}));
  EXPECT_EQ(got.values("track_class"), Strings{"4"});
  EXPECT_EQ(got.values("max_speed_mph"), Strings{"100"});
  EXPECT_EQ(got.values("spacing_m"), Strings{"4.2672"});
  EXPECT_FALSE(got.records.field("mgt").in_source());
  EXPECT_THAT(got.log, HasSubstr("spacing_m = SPACING_FT (ft)"));
  EXPECT_THAT(got.findings, IsEmpty());
}

TEST(Matching, CutNamesMatchAndALostUnitIsAFinding) {
  const VectorLayer layer = lines({"TRACK_CLAS|track_coun|trains_per|max_speed_", "3|2|12|160.9344"});
  const Outcome got = translate(tracks(), layer);
  EXPECT_EQ(got.values("track_class"), Strings{"3"});
  EXPECT_EQ(got.values("track_count"), Strings{"2"});
  EXPECT_EQ(got.values("trains_per_day"), Strings{"12"});
  EXPECT_EQ(got.values("max_speed_mph"), Strings{"160.9344"});
  ASSERT_EQ(got.codes(), Strings{"cut_column_name"});
  EXPECT_THAT(got.findings[0].message, HasSubstr("--field tracks.max_speed_kmh=max_speed_"));

  for (const Outcome& told : {translate(tracks(), layer, "input.cut_speed_unit = 'kmh'"),
                              translate(tracks(), input_of(layer, {{"max_speed_kmh", "max_speed_"}}))}) {
    EXPECT_EQ(told.values("max_speed_mph"), Strings{"100"});
    EXPECT_THAT(told.findings, IsEmpty());
  }
}

TEST(Matching, PopulationBesideLongNamesIsNotADensity) {
  EXPECT_EQ(translate(crossings(), table({"population", "80"})).values("population_per_km2"), Strings{"80"});
  const Outcome got = translate(crossings(), table({"population|trains_per_day", "80000|4"}));
  EXPECT_EQ(got.values("population_per_km2"), Strings{"?"});
  EXPECT_THAT(got.warnings, HasSubstr("'population' is not used"));
}

TEST(Matching, NearMissesAreWarnedOfAndNotUsed) {
  const Outcome got = translate(tracks(), lines({"max_speed|speed|trak_class|owner", "60|50|4|UP"}));
  EXPECT_EQ(got.values("max_speed_mph"), Strings{"?"});
  EXPECT_THAT(got.warnings, AllOf(HasSubstr("tracks.max_speed_kmh=max_speed"), HasSubstr("'speed'"),
                                  HasSubstr("tracks.track_class=trak_class"), Not(HasSubstr("owner"))));
}

TEST(Matching, ChosenColumnBeatsOurNameAndAnEmptyOneTurnsItOff) {
  const VectorLayer layer = lines({"mgt|DENSITY", "1|2"});
  EXPECT_EQ(translate(tracks(), input_of(layer, {{"mgt", "density"}})).values("mgt"), Strings{"2"});
  EXPECT_EQ(translate(tracks(), input_of(layer, {{"mgt", ""}})).values("mgt"), Strings{"?"});
  EXPECT_THAT(refusal(tracks(), input_of(layer, {{"mtg", "DENSITY"}})), HasSubstr("Did you mean 'mgt'"));
  EXPECT_THAT(refusal(tracks(), input_of(layer, {{"mgt", "DENSTY"}})), HasSubstr("Did you mean 'DENSITY'"));
}

TEST(Matching, MissingRequiredFieldNamesTheRemedy) {
  InputSpec spec = accidents();
  spec.fields[0].required = true;
  EXPECT_THAT(refusal(spec, table({"xing", "a"})), HasSubstr("--field accidents.crossing_id=COLUMN"));
}

TEST(Matching, PlanNeedsNoRows) {
  const FieldPlan plan = plan_fields(tracks(), {"fraarcid", "Net"}, settings_of(""));
  EXPECT_EQ(plan.preset, "narn");
  EXPECT_EQ(plan.fields[0].columns(), Strings{"fraarcid"});
  EXPECT_EQ(plan.fields[1].origin, FieldMatch::Origin::None);
}

TEST(Values, UnreadableAndImpossibleAreUnknownNeverZero) {
  const Outcome got =
      translate(tracks(), lines({"id|track_class|max_speed_mph", "a|4.0|79 mph", "b|12|-5", "c|x|fast",
                                 "d|2.5|N/A", "e| - |160.9344 km/h", "f|null|60-80", "g||30 ft"}));
  EXPECT_EQ(got.values("track_class"), (Strings{"4", "?", "1", "?", "?", "?", "?"}));
  EXPECT_EQ(got.values("max_speed_mph"), (Strings{"79", "?", "?", "?", "100", "?", "?"}));
  EXPECT_EQ(got.codes(), (Strings{"impossible_value@2", "impossible_value@2", "impossible_value@4",
                                  "unreadable_number@3", "unreadable_number@6", "unreadable_number@7"}));
}

TEST(Values, FindingNamesRowFieldAndPlace) {
  const Outcome got =
      translate(crossings(), table({"id|lon|lat|truck_percent", "01|9|54|12 %", "02|9|55|140"}));
  EXPECT_EQ(got.values("truck_percent"), (Strings{"12", "?"}));
  ASSERT_EQ(got.findings.size(), 1);
  const Finding& finding = got.findings[0];
  EXPECT_EQ(finding.action, Action::Assumed);
  EXPECT_EQ(finding.feature_id, "02");
  EXPECT_EQ(finding.field, "truck_percent");
  EXPECT_EQ(finding.position, (Point{9, 55}));
  EXPECT_THAT(finding.message, HasSubstr("'140'"));
}

TEST(Values, TypedColumnsWithNanAndRealIds) {
  VectorLayer layer = lines({"other", "a", "b"});
  for (const char* name : {"id", "mgt"}) {
    layer.columns.emplace_back(name, ColumnType::Real).push(name[0] == 'i' ? 1e16 : 30.0);
    layer.columns.back().push(std::nan(""));
  }
  const Outcome got = translate(tracks(), layer);
  EXPECT_EQ(got.records.id(0), "10000000000000000");
  EXPECT_EQ(got.records.id(1), "2");
  EXPECT_EQ(got.values("mgt"), (Strings{"30", "?"}));
  EXPECT_EQ(got.codes(), Strings{"impossible_value@2"});
}

TEST(Values, PointZeroLeavesIdsOnlyIfAllHaveIt) {
  EXPECT_EQ(translate(crossings(), table({"id", "7.0", "10.0"})).values("id"), (Strings{"7", "10"}));
  EXPECT_EQ(translate(crossings(), table({"id", "7.0", "7.5"})).values("id"), (Strings{"7.0", "7.5"}));
}

TEST(Values, SpellingsOfYesAndNoAlsoServeChoices) {
  const Outcome got = translate(
      tracks(), lines({"bridge|barrier|structure", "Ja|TRUE|None", "0|n|SINGLE", "2| Left |n/a", "|1|yes"}));
  EXPECT_EQ(got.values("bridge"), (Strings{"yes", "no", "?", "?"}));
  EXPECT_EQ(got.values("barrier"), (Strings{"yes", "no", "left", "yes"}));
  EXPECT_EQ(got.values("structure"), (Strings{"none", "single", "?", "?"}));
  EXPECT_EQ(got.codes(), (Strings{"unreadable_value@3", "unreadable_value@4"}));
}

TEST(Values, DecimalMarkComesFromColumnFileDelimiterOrRange) {
  const auto first = [](const Strings& rows, char delimiter, const std::string& field = "aadt") {
    return translate(crossings(), table(rows, delimiter)).values(field)[0];
  };
  EXPECT_EQ(first({"aadt", "1.234", "2,5"}, ';'), "1234");
  EXPECT_EQ(first({"aadt", "1.234", "2.5"}, ';'), "1.234");
  EXPECT_EQ(first({"aadt|km", "1.234|17,25"}, ';'), "1234");
  EXPECT_EQ(first({"aadt", "1,234"}, ','), "1234");
  EXPECT_EQ(first({"truck_percent", "1.234"}, ';', "truck_percent"), "1.234");
}

TEST(Values, OneTypoDoesNotTurnThousandsIntoDecimals) {
  const Outcome got =
      translate(crossings(), table({"aadt", "1,200", "2,300", "3,400", "4,500", "5,600", "12,34"}));
  EXPECT_EQ(got.values("aadt"), (Strings{"1200", "2300", "3400", "4500", "5600", "?"}));
}

TEST(Values, TrulyAmbiguousNumberNamesPlaceAndSetting) {
  const VectorLayer layer = table({"aadt", "80", "1.234"}, ';');
  EXPECT_THAT(refusal(crossings(), layer),
              AllOf(HasSubstr("line 2, column 'aadt'"), HasSubstr("input.decimal_mark")));
  EXPECT_EQ(translate(crossings(), layer, "input.decimal_mark = 'comma'").values("aadt"),
            (Strings{"80", "1234"}));
}

TEST(Values, DayAndMonthAreDecidedByColumn) {
  EXPECT_EQ(translate(accidents(), table({"date", "3/4/2021", "25/4/2021"})).values("date")[0], "2021-04-03");
  EXPECT_EQ(translate(accidents(), table({"date", "3/4/2021", "4/25/2021"})).values("date")[0], "2021-03-04");
  const VectorLayer layer = table({"date", "3/4/2021"});
  EXPECT_THAT(refusal(accidents(), layer), HasSubstr("input.date_order"));
  EXPECT_EQ(translate(accidents(), layer, "input.date_order = 'day_first'").values("date")[0], "2021-04-03");
}

TEST(Values, WholeColumnsThatLookWrongAreWarnedOf) {
  EXPECT_THAT(translate(crossings(), table({"truck_percent|device", "0.08|A", "0.2|B"})).warnings,
              AllOf(HasSubstr("scale = 100"), HasSubstr("no usable device")));
}

TEST(Placing, BadPositionsAreFindingsAndTheRowsStay) {
  const Outcome got =
      translate(crossings(), table({"GEOGR_LAENGE|GEOGR_BREITE", "9,4|54,7", "9,5|54,1", "11|48", "8|50",
                                    "0|0", "52,5|13,4", "|", "9|540", "east|54"},
                                   ';'));
  ASSERT_EQ(got.records.size(), 9);
  EXPECT_EQ(got.codes(), (Strings{"bad_coordinates@8", "no_position@7", "no_position@9",
                                  "swapped_coordinates@6", "unreadable_number@9", "zero_position@5"}));
  EXPECT_EQ(got.records.geometry[5].points, (Line{{13.4, 52.5}}));
  for (const int row : {4, 6, 7, 8}) EXPECT_TRUE(got.records.geometry[row].empty()) << row;
  EXPECT_EQ(got.findings_crs, Crs::wgs84());
}

TEST(Placing, AlexandriaIsNotASwappedCairoNorGreenwichAPlaceholder) {
  EXPECT_THAT(
      translate(crossings(), table({"lon|lat", "31.2|30", "31.21|30", "31.2|30.01", "29.9|31.2"})).findings,
      IsEmpty());
  EXPECT_THAT(translate(crossings(), table({"lon|lat", "-0.1|51.5", "0|51.48", "0.2|51.4"})).findings,
              IsEmpty());
}

TEST(Placing, SwappedColumnsAreAnErrorThatFieldMends) {
  const VectorLayer layer = table({"lon|lat", "30|-97", "31|-98"});
  EXPECT_THAT(refusal(crossings(), layer), HasSubstr("swapped"));
  const Outcome got = translate(crossings(), input_of(layer, {{"longitude", "lat"}, {"latitude", "lon"}}));
  EXPECT_EQ(got.records.geometry[0].points, (Line{{-97, 30}}));
}

TEST(Placing, TableWithoutCoordinatesIsFine) {
  const Outcome got = translate(crossings(), table({"aadt", "5"}));
  EXPECT_THAT(got.findings, IsEmpty());
  EXPECT_TRUE(got.records.geometry.at(0).empty());
}

TEST(Placing, ProjectedColumnsNeedACrs) {
  const VectorLayer layer = table({"X|Y|lon|lat", "3525801|6070137|9.4|54.8"});
  EXPECT_EQ(translate(crossings(), layer).records.geometry[0].points, (Line{{9.4, 54.8}}));
  const Outcome got = translate(crossings(), input_of(layer, {}, "31467"));
  EXPECT_EQ(got.records.geometry[0].points, (Line{{3525801, 6070137}}));
  EXPECT_EQ(got.records.crs.definition, "EPSG:31467");
  EXPECT_THAT(refusal(crossings(), table({"X|Y", "3525801|6070137"})), HasSubstr("--crs crossings="));
  EXPECT_THAT(refusal(crossings(), input_of(table({"lon|lat", "9|54"}), {}, "EPSG:31467")),
              HasSubstr("not in degrees"));
  EXPECT_THAT(refusal(crossings(), input_of(layer, {}, "Gauss")), HasSubstr("not a known coordinate system"));
  EXPECT_THAT(translate(accidents(), table({"X|Y", "3525801|6070137"})).warnings,
              HasSubstr("without positions"));
}

TEST(Placing, NoCrsIsDegreesOnlyIfTheNumbersFit) {
  VectorLayer layer = lines({"id", "a"});
  layer.crs = {};
  const Outcome got = translate(tracks(), layer);
  EXPECT_EQ(got.records.crs, Crs::wgs84());
  EXPECT_EQ(got.codes(), Strings{"crs_assumed"});
  EXPECT_THAT(got.warnings, HasSubstr("--crs tracks="));

  layer.geometry[0].lines[0][1] = {500'000, 4'000'000};
  EXPECT_THAT(refusal(tracks(), layer), HasSubstr("--crs tracks="));
  layer.crs = {"EPSG:4269"};
  EXPECT_THAT(refusal(tracks(), layer), HasSubstr("cannot be in NAD83"));
  EXPECT_EQ(translate(tracks(), input_of(layer, {}, "EPSG:32614")).records.crs.definition, "EPSG:32614");
}

TEST(Placing, LeftOutLinesTakeTheirColumnsWithThem) {
  VectorLayer layer = lines({"id|mgt", "null_shape|1", "point|2", "mixed|3", "nan|4", "one_vertex|5"});
  layer.geometry[0] = {};
  layer.geometry[1] = {.points = {{10, 50}}};
  layer.geometry[2].points = {{10, 50}};
  layer.geometry[3].lines[0][0].x = std::nan("");
  layer.geometry[4].lines[0].pop_back();
  const Outcome got = translate(tracks(), layer);
  EXPECT_EQ(got.values("mgt"), Strings{"3"});
  EXPECT_EQ(to_text(got.records.source_columns->at(0)[0]), "mixed");
  EXPECT_EQ(got.records.rows_read, 5);
  EXPECT_THAT(got.records.geometry[0].points, IsEmpty());
  EXPECT_EQ(got.codes(),
            (Strings{"bad_coordinates@4", "no_geometry@1", "wrong_geometry@2", "wrong_geometry@5"}));
  for (const Finding& finding : got.findings) EXPECT_EQ(finding.action, Action::LeftOut);
}

TEST(Placing, NoUsableRowIsAnError) {
  EXPECT_THAT(refusal(tracks(), lines({"id"})), HasSubstr("no rows"));
  EXPECT_THAT(refusal(tracks(), table({"id", "a"})), HasSubstr("needs lines"));
  EXPECT_THAT(refusal(crossings(), lines({"id", "a"})), HasSubstr("needs points"));
  EXPECT_THAT(refusal(tracks(), lines({"FRAARCID|NET", "1|A"})), HasSubstr("tracks=none"));
}

}  // namespace
}  // namespace railrisk::fields_test
