#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/suggest/column_hints.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using Texts = std::vector<std::string>;

class Inspect : public testing::Test {
 protected:
  /// A table with these rows, the first of which is the header. Each gets a line of 1113.195 m on the
  /// equator.
  std::string tracks(const Texts& rows) {
    std::string text = rows.front() + ",WKT\n";
    for (std::size_t i = 1; i < rows.size(); ++i)
      text += fmt::format("{0},\"LINESTRING ({1} 0, {1}.01 0)\"\n", rows[i], i);
    return folder.write("lines.csv", text);
  }

  std::string crossings(const Texts& rows) { return folder.write("inventory.csv", join(rows, "\n") + '\n'); }

  static std::string printout(const std::string& input, const std::string& path, const Texts& fields = {}) {
    Request request{.inputs = {{input, {.path = path}}}};
    for (const std::string& field : fields) choose_field(find_job("inspect"), request, field);
    Feedback silent;
    return run_job(find_job("inspect"), request, silent).printout;
  }

  /// "COLUMN>field" for each suggestion.
  static Texts suggestions(const std::string& input, const std::string& path) {
    Texts found;
    const OutputLayer columns = JobRun("inspect", {{input, path}}).layer("columns");
    for (const OutputRow& row : columns.rows) {
      if (!row.text("looks_like").empty())
        found.push_back(row.text("column_name") + '>' + row.text("looks_like"));
    }
    return found;
  }

  static Texts warnings(const JobRun& run) {
    Texts found;
    for (const OutputRow& row : run.layer("findings").rows) {
      if (row.text("code").starts_with("unused_")) found.push_back(row.text("message"));
    }
    return found;
  }

  JobRun run_with_printed_preset(const char* job, const std::string& input, const std::string& path,
                                 const Texts& fields = {}) {
    const std::string text = printout(input, path, fields);
    return {find_job(job),
            {.inputs = {{input, {.path = path}}},
             .settings_path = folder.write("settings.toml", "[segments]\nmax_length_m = 0\n[tracks]\n" +
                                                                text.substr(text.find("[presets.")))}};
  }

  TempDir folder;
};

TEST_F(Inspect, ARunNamesTheColumnTheFieldAndTheFlag) {
  const std::string path = tracks({"ID,NOTRKS,SPEEDHIGH,TRACKTYPE,LINENAME", "1,2,110,Main,Coast"});
  const JobRun plain("assess", {{"tracks", path}});
  EXPECT_THAT(
      warnings(plain),
      ElementsAre(AllOf(HasSubstr("'TRACKTYPE'"), HasSubstr("--field tracks.kind=TRACKTYPE")),
                  AllOf(HasSubstr("--field tracks.max_speed_mph=SPEEDHIGH"), HasSubstr("Check the unit")),
                  HasSubstr("--field tracks.track_count=NOTRKS")));
  EXPECT_THAT(plain.layer("segments").numbers("ata_index"), testing::Each(0));
  const JobRun mapped("assess", {{"tracks", path}}, {},
                      {"tracks.kind=", "tracks.max_speed_mph=SPEEDHIGH", "tracks.track_count=NOTRKS"});
  EXPECT_THAT(warnings(mapped), IsEmpty());
}

TEST_F(Inspect, NamesAreKnownInFiveLanguagesAndCutShort) {
  const std::vector<std::pair<Texts, Texts>> files{
      {{"NUM_TRACKS,SPEEDPASSE,SPEEDFREIT,TRACKUSAGE", "2,79,60,Main", "1,25,25,Spur"},
       {"NUM_TRACKS>track_count", "SPEEDPASSE>max_speed_mph", "TRACKUSAGE>kind"}},
      {{"gleisanzahl,geschwindigkeit,Züge pro Tag", "eingleisig,bis 50 km/h,12", "zweigleisig,160 km/h,140"},
       {"gleisanzahl>track_count", "geschwindigkeit>max_speed_kmh", "Züge pro Tag>trains_per_day"}},
      {{"NB_VOIES,v_max,pkd,pkf", "2,160,0,4.2"},
       {"NB_VOIES>track_count", "v_max>max_speed_kmh", "pkd>milepost_from", "pkf>milepost_to"}},
      {{"N_BINARI,Velocità massima,treni_gg", "2,140,60"},
       {"N_BINARI>track_count", "Velocità massima>max_speed_kmh", "treni_gg>trains_per_day"}},
      {{"numeroDeVias,VELOCIDAD_,TONELADAS", "Doble,200,12000000"},
       {"numeroDeVias>track_count", "VELOCIDAD_>max_speed_kmh", "TONELADAS>mgt"}},
      {{"GLEISANZAH,GESCHWINDI,FRA_TRK_CL", "2,120,4"},
       {"GLEISANZAH>track_count", "GESCHWINDI>max_speed_kmh", "FRA_TRK_CL>track_class"}}};
  for (const auto& [rows, expected] : files) EXPECT_EQ(suggestions("tracks", tracks(rows)), expected);
}

TEST_F(Inspect, ANameIsNotEnoughIfTheValuesCannotFit) {
  const std::string path = tracks({"TRACK_NO,TRACKS,SPEED,RR_CLASS,NOTUNLS,TRACK_MILES,NAME",
                                   "1,EAST,2019,Class I,2,3,Closed Line", "2,WEST,2021,Class II,1,4,Main"});
  EXPECT_THAT(warnings(JobRun("assess", {{"tracks", path}})), IsEmpty());
}

TEST_F(Inspect, ThePresetKnowsPlaceholdersRouteTotalsAndAbandonedLine) {
  const std::string path =
      tracks({"NOTRKS,DENSITY,Use,RR_STATUS", "2,50,Main Line,Active", "2,0,Main Line,Active",
              "0,1,\"Yard, \"\"old\"\"\",", "1,7,Main Line,Abandoned"});
  EXPECT_THAT(warnings(JobRun("assess", {{"tracks", path}})),
              testing::Contains(AllOf(HasSubstr("'RR_STATUS'"),
                                      HasSubstr("1 row seems not in service, by the value 'Abandoned'"))));
  const JobRun run = run_with_printed_preset("assess", "tracks", path);
  const OutputLayer segments = run.layer("segments");
  EXPECT_NEAR(segments.sum("length_m"), 3 * 1113.195, 0.01);
  // Half of 50 on each track, and the default where the column says 0.
  EXPECT_THAT(run.layer("track_pairs").numbers("mgt"), ElementsAre(25, 25, 30, 30));
  EXPECT_THAT(warnings(run), IsEmpty());
}

TEST_F(Inspect, ThePresetForCrossingsTranslatesCodesAndKeepsChosenColumns) {
  const std::string path =
      crossings({"ref,mnemo,TMJA,Trains par semaine,Vitesse train (km/h),état",
                 "A,PN public avec barrières,900,70,100,ouvert", "B,PN privé sans barrières,0,14,50,ouvert",
                 "C,PN public avec barrières,40,7,50,Supprimé"});
  const JobRun run = run_with_printed_preset("crossings", "crossings", path, {"crossings.id=ref"});
  const OutputLayer scored = run.layer("crossings");
  ASSERT_EQ(scored.size(), 2);
  const OutputRow a = scored.only("id", "A");
  EXPECT_EQ(a.text("device"), "gates");
  EXPECT_EQ(a.number("aadt"), 900);
  EXPECT_NEAR(a.number("trains_per_day"), 10, 1e-9);
  EXPECT_NEAR(a.number("max_speed_mph"), 62.137, 0.001);
  const OutputRow b = scored.only("id", "B");
  EXPECT_EQ(b.text("device"), "passive");
  EXPECT_EQ(b.number("public"), 0);
  EXPECT_THAT(b.text("assumed"), HasSubstr("aadt"));
  EXPECT_THAT(warnings(run), IsEmpty());
}

TEST_F(Inspect, ItShowsThePlaceTheFieldsAndWhatIsLeftOut) {
  const std::string text =
      printout("crossings", crossings({"id,aadt,closed,lon,lat,Inspector", "A,900,no,-97.5,31,Ann",
                                       "B,,no,-97,32,Ann", "C,5,yes,-90,40,Bo"}));
  EXPECT_THAT(text, AllOf(HasSubstr("Layers: 'inventory' (table)"),
                          HasSubstr("Rows: 3, which give 2 crossings"), HasSubstr("CRS: WGS 84"),
                          HasSubstr("longitude -97.5000 to -97.0000, latitude 31.0000 to 32.0000"),
                          testing::ContainsRegex("aadt +50 % +aadt"),
                          testing::ContainsRegex("Inspector +100 % +'Ann', 'Bo'"),
                          HasSubstr("1 closed_crossing"), HasSubstr("[presets.my_inventory]")));
}

TEST_F(Inspect, ItDescribesAFileOnWhichARunWouldStop) {
  const std::string path =
      folder.write("grid.csv", "TRACKS,WKT\n2,\"LINESTRING (500000 5000000, 500100 5000000)\"\n");
  EXPECT_THAT(printout("tracks", path), AllOf(HasSubstr("A run would stop"), HasSubstr("--crs tracks="),
                                              HasSubstr("fields.track_count = \"TRACKS\"")));
  EXPECT_THAT(error_of([] { JobRun("inspect", {}); }), HasSubstr("needs --tracks or --crossings"));
}

TEST_F(Inspect, EveryHintIsForADeclaredFieldAndUsesDeclaredTerms) {
  std::set<std::string, std::less<>> terms;
  for (const auto& word : column_hints().terms_of_word) terms.insert(word.second.begin(), word.second.end());
  for (const InputSpec& spec : find_job("inspect").inputs) {
    for (const auto& [field, hint] : column_hints().inputs.at(spec.name)) {
      EXPECT_EQ(std::ranges::count(spec.fields, field, &FieldSpec::name), 1) << field;
      std::string used =
          join(hint.names, " ") + ' ' + join(hint.ruled_out_by, " ") + ' ' + join(hint.prefer, " ");
      std::ranges::replace_if(
          used, [](char c) { return c == '=' || c == '+'; }, ' ');
      for (const std::string_view term : split(used, ' '))
        EXPECT_TRUE(term.empty() || terms.contains(term)) << field << ": " << term;
    }
  }
}

TEST_F(Inspect, CleanFilesAndThoseThatAPresetFitsGetNoWarning) {
  EXPECT_THAT(warnings(JobRun("inspect", {{"tracks", project_file("sample_layers/tracks.shp")},
                                          {"crossings", project_file("sample_layers/crossings.shp")}})),
              IsEmpty());
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [lines, points] :
       {std::pair("us/narn_billings.geojson", "us/crossings_portal_montgomery.geojson"),
        {"osm/portland.osm.pbf", "us/crossings_fra_predictions_2013.csv"},
        {"osm/ventimiglia_albenga.geojson", "tables/circumetnea_crossings.csv"}}) {
    EXPECT_THAT(
        warnings(JobRun("inspect", {{"tracks", shared_data(lines)}, {"crossings", shared_data(points)}})),
        IsEmpty());
  }
}

TEST_F(Inspect, PennsylvaniasOwnColumnsAreFoundAndMapped) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string path = shared_data("us/pennsylvania_lines.shp");
  EXPECT_THAT(warnings(JobRun("inspect", {{"tracks", path}})),
              testing::IsSupersetOf({HasSubstr("max_speed_mph=SPEEDHIGH"), HasSubstr("mgt=DENSITY"),
                                     HasSubstr("track_count=NOTRKS"), HasSubstr("'Abandoned'")}));
  const JobRun run = run_with_printed_preset("assess", "tracks", path);
  EXPECT_THAT(warnings(run), IsEmpty());
  std::map<std::string, double> per_track;
  for (const OutputRow& segment : run.layer("segments").rows) {
    if (segment.number("NOTRKS") >= 2 && segment.number("DENSITY") > 0)
      per_track[segment.text("track_id")] = segment.number("DENSITY") / segment.number("NOTRKS");
  }
  EXPECT_GT(per_track.size(), 100);
  const OutputLayer pairs = run.layer("track_pairs").where("direction", "outgoing");
  for (const OutputRow& pair : pairs.rows) {
    if (!per_track.contains(pair.text("track_id"))) continue;
    EXPECT_NEAR(pair.number("mgt"), per_track.at(pair.text("track_id")), 1e-9);
  }
  EXPECT_THAT(pairs.numbers("mgt"), Not(testing::Contains(0)));
}

}  // namespace
}  // namespace railrisk
