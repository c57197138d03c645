#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class SeveralFiles : public testing::Test {
 protected:
  std::string add(const std::string& input, const std::string& name, const std::string& text) {
    std::string path = folder.write(name, text);
    add_input_file(request, input, {.path = path});
    return path;
  }

  JobRun run(const char* job) { return {find_job(job), request}; }

  /// Two accidents a month at the crossing, from January of `first` to December of `last`.
  static std::string reports(const std::string& crossing, const std::string& state, int first, int last) {
    std::string text = "crossing_id,state,date\n";
    for (int month = first * 12; month < (last + 1) * 12; ++month) {
      for (const int day : {3, 17})
        text += fmt::format("{},{},{}-{:02}-{:02}\n", crossing, state, month / 12, month % 12 + 1, day);
    }
    return text;
  }

  TempDir folder;
  Request request;
};

TEST_F(SeveralFiles, EachHasItsOwnLayoutAndARowInTwoCountsOnce) {
  add("crossings", "crossings.csv", "id,state\n123456A,TX\n");
  const std::string own =
      add("accidents", "own.csv", "crossing_id,date,state\n123456A,2020-01-05,TX\n123456A,2021-03-04,TX\n");
  const std::string fra = add("accidents", "fra.csv",
                              "GXID,Date,STATE\n123456A,3/4/2021,TX\n123456A,12/30/2021,TX\n123456A,,TX\n");
  const JobRun done = run("crossings");
  EXPECT_EQ(done.layer("crossings")[0].number("accidents"), 3);
  const OutputRow repeat = done.layer("findings").only("code", "repeated_row");
  EXPECT_EQ(repeat.text("file"), fra);
  EXPECT_EQ(repeat.number("feature"), 2);
  EXPECT_THAT(repeat.text("message"), HasSubstr("feature 3 of " + own));
  EXPECT_THAT(repeat.text("what_to_do"), HasSubstr("tells them apart"));
  EXPECT_EQ(done.layer("findings").only("code", "undated_accident").text("file"), fra);
  EXPECT_THAT(done.run_value("accidents.path"), HasSubstr("own.csv"));
  EXPECT_THAT(done.run_value("accidents:2.path"), HasSubstr("fra.csv"));
  EXPECT_EQ(done.run_value("accidents:2.preset"), "fra_form_57");
  EXPECT_EQ(done.run_value("accidents:2.rows"), "3");
  EXPECT_THAT(done.outcome().summary, Contains(HasSubstr("  undated_accident: Fill in its date")));
}

TEST_F(SeveralFiles, EqualRowsWithinAFileStayAndAnUnusedColumnTellsRowsApart) {
  add("cases", "a.csv", "OBJECTID,speed_kmh,site\n1,50,north\n2,50,north\n3,60,north\n");
  add("cases", "b.csv", "site,speed_kmh,OBJECTID\nnorth,50.0,7\nnorth,50,8\nnorth,50,9\nsouth,60,10\n");
  const JobRun done = run("braking");
  const OutputLayer cases = done.layer(find_job("braking").outputs.front().name);
  EXPECT_THAT(cases.texts("id"), ElementsAre("1:2", "1:3", "1:4", "2:4", "2:5"));
  EXPECT_EQ(done.layer("findings").where("code", "repeated_row").size(), 2);
}

TEST_F(SeveralFiles, ARowIsFoundAgainAfterASpreadsheetChangedItsNotation) {
  add("cases", "a.csv", "speed_kmh,seen,load,code\n50,2021-03-04,1200.5,007\n60,2021-03-24,21,1\n");
  add("cases", "b.csv", "speed_kmh;seen;load;code\n50;4.3.2021;1.200,5;7\n60;24.3.2021;12;1\n");
  EXPECT_THAT(run("braking").layer("findings").where("code", "repeated_row").numbers("feature"),
              ElementsAre(2));
}

TEST_F(SeveralFiles, RowsOfDifferentLayoutsNeedAnIdOrAPlaceToBeTheSame) {
  add("cases", "a.csv", "speed_kmh,site\n50,north\n");
  add("cases", "b.csv", "speed_kmh,station\n50,south\n");
  EXPECT_THAT(run("braking").layer("findings").texts("code"), IsEmpty());
}

TEST_F(SeveralFiles, TracksInTwoSystemsAreJoinedInTheFirst) {
  // On the equator, 0.01 degrees are 1113.195 m in Web Mercator and on the ellipsoid.
  add("tracks", "west.csv", "WKT,owner\n\"LINESTRING (1 0, 1.01 0)\",7\n");
  add("tracks", "east.csv",
      "WKT,OWNER,mgt\n\"LINESTRING (111319.49079327 0, 112432.68570121 0)\",7,\n"
      "\"LINESTRING (222638.98158655 0, 224865.37140241 0)\",East,many\n");
  choose_crs(find_job("assess"), request, "tracks:1=EPSG:4326");
  choose_crs(find_job("assess"), request, "tracks:2=EPSG:3857");
  request.assignments = {"segments.max_length_m=0"};
  const JobRun done = run("assess");
  const OutputLayer segments = done.layer("segments");
  EXPECT_EQ(segments.crs, "EPSG:4326");
  EXPECT_NEAR(segments.sum("length_m"), 3 * 1113.195, 0.01);
  EXPECT_THAT(segments.texts("owner"), ElementsAre("7", "East"));
  EXPECT_NEAR(done.layer("findings").only("code", "unreadable_number").points.at(0).x, 2.01, 0.011);
}

TEST_F(SeveralFiles, AFlagNamesAllFilesOrOne) {
  add("cases", "a.csv", "v\n50\n");
  add("cases", "b.csv", "tempo\n60\n");
  const Job& job = find_job("braking");
  choose_field(job, request, "cases.speed_kmh=v");
  EXPECT_THAT(error_of([&] { run("braking"); }),
              AllOf(HasSubstr("b.csv"), HasSubstr("cases:2 for this one")));
  choose_field(job, request, "cases:2.speed_kmh=tempo");
  EXPECT_THAT(run("braking").layer(job.outputs.front().name).numbers("speed_kmh"),
              ElementsAre(testing::DoubleEq(50), testing::DoubleEq(60)));
  EXPECT_THAT(error_of([&] { choose_crs(job, request, "cases:3=EPSG:4326"); }), HasSubstr("from 1 to 2"));
}

TEST_F(SeveralFiles, AnInputThatTakesOneFileIsRefused) {
  add("results", "a.gpkg", "");
  add("results", "b.gpkg", "");
  EXPECT_THAT(error_of([&] { run("treat"); }), HasSubstr("--results is given 2 times"));
}

TEST_F(SeveralFiles, NoneIsOverwritten) {
  add("cases", "a.csv", "speed_kmh\n50\n");
  request.output = add("cases", "b.csv", "speed_kmh\n60\n");
  EXPECT_NE(error_of([&] { run("braking"); }), "no error");
  EXPECT_EQ(read_bytes(request.output), "speed_kmh\n60\n");
}

TEST_F(SeveralFiles, AStateWhoseFileEndsEarlyDoesNotPassForSafe) {
  add("crossings", "crossings.csv", "id,state\n123456A,TX\n654321B,OK\n");
  add("accidents", "texas.csv", reports("123456A", "TX", 2016, 2020));
  add("accidents", "oklahoma.csv", reports("654321B", "OK", 2016, 2018));
  EXPECT_THAT(error_of([&] { run("crossings"); }),
              HasSubstr("no file has reports of OK for the 24 months from 2019-01, where about 48"));
  add("accidents", "oklahoma_later.csv", reports("654321B", "OK", 2019, 2020));
  EXPECT_THAT(run("crossings").layer("crossings").numbers("accidents"), ElementsAre(120, 120));
}

TEST_F(SeveralFiles, AYearBetweenTwoFaultLogsIsNotTakenForFreeOfFaults) {
  add("crossings", "crossings.csv", "id,class\nA,3\n");
  add("faults", "2019.csv", "cause,date\nlights,2019-02-01\nlights,2019-11-01\n");
  add("faults", "2023.csv", "cause,date\nlights,2023-02-01\n");
  EXPECT_THAT(error_of([&] { run("crossing-qra"); }), HasSubstr("Give --fault-years"));
}

}  // namespace
}  // namespace railrisk
