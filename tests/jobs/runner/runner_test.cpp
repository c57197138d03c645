#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "railrisk/base/layout.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// A job that reads a table of posts, does what the test asks, and writes one row.
Job job_that(const std::function<void(JobContext&, Results&)>& act) {
  const auto layout = Layout<int>("totals", Shape::None, "").add("total", "", "", [](int n) { return n; });
  const InputSpec posts{.name = "posts",
                        .kind = InputKind::Table,
                        .required = true,
                        .fields = {{.name = "id"}, {.name = "height_m", .type = FieldType::Number}}};
  return {.name = "count",
          .inputs = {posts, {.name = "roads", .kind = InputKind::Lines}},
          .outputs = {layout.spec()},
          .run = [layout, act](JobContext& context) {
            Results results;
            results.tables.push_back(layout.bind({static_cast<int>(context.read("posts").size())}));
            act(context, results);
            return results;
          }};
}

Job plain_job() {
  return job_that([](JobContext&, Results&) {});
}

Job job_that_finds(const std::vector<Finding>& findings) {
  return job_that([findings](JobContext& context, Results&) {
    context.findings().set_crs("roads", {"EPSG:32631"});
    context.findings().set_crs("rivers", Crs::wgs84());
    for (const Finding& finding : findings) context.findings().add(finding);
  });
}

class Runner : public testing::Test {
 protected:
  std::string error(const Job& job) {
    return error_of([&] { JobRun(job, request); });
  }

  TempDir folder;
  std::string posts = folder.write("posts.csv", "id,tall\nA,2\nB,3\n");
  Request request{.inputs = {{"posts", {.path = posts}}}, .output = folder.path("out.gpkg")};
};

TEST_F(Runner, BadRequestFailsBeforeTheJobStarts) {
  const Job job = job_that([](JobContext&, Results&) { ADD_FAILURE() << "the job ran"; });
  const Request good = request;
  request.inputs["road"].path = posts;
  EXPECT_THAT(error(job), HasSubstr("Did you mean 'roads'?"));
  request = good;
  request.inputs["posts"].fields["hight_m"] = "tall";
  EXPECT_THAT(error(job), HasSubstr("Did you mean 'height_m'?"));
  request = good;
  request.inputs.clear();
  EXPECT_THAT(error(job), HasSubstr("needs --posts"));
  request = good;
  request.output = folder.path("out.docx");
  EXPECT_THAT(error(job), HasSubstr("out.docx"));
}

TEST_F(Runner, TwinUnitsAndCoordinatesAreFieldsButLinesHaveNoCoordinateColumns) {
  const Job job = plain_job();
  request.inputs["roads"].path = "roads.shp";
  choose_field(job, request, "Posts.HEIGHT_FT=a=b.c");
  choose_field(job, request, "posts.latitude=Breite");
  const std::map<std::string, std::string> expected{{"height_ft", "a=b.c"}, {"latitude", "Breite"}};
  EXPECT_EQ(request.inputs["posts"].fields, expected);
  EXPECT_THROW(choose_field(job, request, "posts.height_mph=tall"), UsageError);
  EXPECT_THROW(choose_field(job, request, "roads.x=east"), UsageError);
}

TEST_F(Runner, InputIsNeverTheOutput) {
  request.output = posts;
  EXPECT_THAT(error(plain_job()), HasSubstr("posts.csv"));
  EXPECT_EQ(read_bytes(posts), "id,tall\nA,2\nB,3\n");
}

TEST_F(Runner, FindingsOfInputsInDifferentSystemsMeetInWgs84) {
  // The origin of UTM zone 31 is on the equator at 3 degrees east.
  const JobRun run(
      job_that_finds({{"roads", "utm", Action::LeftOut, "Why", 7, "R7", "width", Point{500000, 0}},
                      {.input = "rivers", .code = "past_180", .position = Point{350, 10}},
                      {.input = "rivers", .code = "swapped", .position = Point{31, -97}},
                      {.input = "rivers", .code = "nowhere"},
                      {.input = "posts", .code = "no_crs", .position = Point{1, 2}}}),
      request);
  const OutputLayer findings = run.layer("findings");
  EXPECT_EQ(findings.crs, "EPSG:4326");
  const OutputRow utm = findings.only("code", "utm");
  EXPECT_NEAR(utm.points.at(0).x, 3, 1e-9);
  EXPECT_NEAR(utm.points.at(0).y, 0, 1e-9);
  EXPECT_EQ(utm.text("action"), "left_out");
  EXPECT_EQ(utm.number("feature"), 7);
  EXPECT_EQ(utm.text("feature_id") + utm.text("field") + utm.text("message"), "R7widthWhy");
  EXPECT_THAT(findings.only("code", "past_180").points, ElementsAre(Point{-10, 10}));
  for (const char* code : {"swapped", "nowhere", "no_crs"}) {
    EXPECT_TRUE(findings.only("code", code).points.empty()) << code;
    EXPECT_TRUE(findings.only("code", code).null("feature_id")) << code;
  }
}

TEST_F(Runner, RunTableHoldsWhatIsNeededToRepeatTheRun) {
  const std::string text = "[crossings]\nrank_private = true  # ours\n";
  request.settings_path = folder.write("mine.toml", text);
  request.inputs["posts"].fields["height_m"] = "tall";
  const JobRun run(job_that([](JobContext&, Results& results) {
                     results.notes = {{"window", "2020"}};
                   }),
                   request);
  EXPECT_EQ(run.run_value("job"), "count");
  EXPECT_EQ(run.run_value("format_version"), "1");
  EXPECT_TRUE(std::filesystem::equivalent(run.run_value("posts.path"), posts));
  EXPECT_EQ(run.run_value("posts.field.height_m"), "tall");
  EXPECT_EQ(run.run_value("posts.rows"), "2");
  EXPECT_EQ(run.run_value("settings_text"), text);
  EXPECT_EQ(run.run_value("window"), "2020");

  const OutputLayer settings = run.layer("run").where("section", "setting");
  EXPECT_EQ(settings.size(), default_settings().specs().size());
  EXPECT_THAT(settings.where("is_default", "0").texts("key"), ElementsAre("crossings.rank_private"));
  Settings repeated = default_settings();
  for (const OutputRow& row : settings.rows) repeated.set(row.text("key"), row.text("value"));
  EXPECT_EQ(repeated.to_toml(), settings_for(request).to_toml());
}

TEST_F(Runner, AssignmentBeatsTheSettingsFile) {
  request.settings_path = folder.write("mine.toml", "[crossings]\nrank_private = true\n");
  request.assignments = {"crossings.rank_private = no"};
  EXPECT_FALSE(settings_for(request).flag("crossings.rank_private"));
}

TEST_F(Runner, SummaryCountsByActionAndReasonLargestFirst) {
  std::vector<Finding> findings(1002, {"posts", "rotten", Action::LeftOut});
  findings.push_back({"posts", "absent", Action::LeftOut});
  findings.push_back({"posts", "bent", Action::Repaired});
  EXPECT_THAT(JobRun(job_that_finds(findings), request).outcome().summary,
              ElementsAre(HasSubstr("Read posts: 2 rows from "), "Left out of posts: rotten 1,002, absent 1",
                          "Repaired in posts: bent 1", HasSubstr("totals (1 row), findings (1,004 rows)")));
}

TEST_F(Runner, SummaryNamesDefaultsThatWereUsed) {
  const Job job = job_that([](JobContext&, Results& results) {
    results.assumed = {{"posts", {{"height_m", 2}, {"id", 0}}}, {"roads", {{"width_m", 0}}}};
  });
  EXPECT_THAT(JobRun(job, request).outcome().summary,
              AllOf(Contains("Defaults assumed for posts, in result rows: height_m 2"),
                    Not(Contains(HasSubstr("roads")))));
}

TEST_F(Runner, CsvOutputClaimsOnlyTheMainTable) {
  request.output = folder.path("OUT.CSV");
  const JobRun run(plain_job(), request);
  ASSERT_EQ(run.outcome().layers.size(), 1U);
  EXPECT_EQ(run.outcome().layers[0].name, "totals");
}

TEST_F(Runner, StrictRunListsTheFirstFindingsAndKeepsTheEarlierResult) {
  request.strict = true;
  const std::string earlier = read_bytes(JobRun(plain_job(), request).path());
  std::vector<Finding> findings;
  for (int line = 20; line > 10; --line) findings.push_back({"posts", "bent", Action::Noted, "Bent.", line});
  EXPECT_THAT(error(job_that_finds(findings)),
              AllOf(HasSubstr("10 findings"), HasSubstr("posts.csv, feature or line 11: Bent."),
                    Not(HasSubstr("line 17")), HasSubstr("and 4 more")));
  EXPECT_EQ(read_bytes(request.output), earlier);
}

TEST_F(Runner, StrayExceptionsBecomePlainErrors) {
  EXPECT_THAT(error(job_that([](JobContext&, Results&) { throw std::bad_alloc(); })),
              HasSubstr("not enough memory"));
  EXPECT_THAT(error(job_that([](JobContext& context, Results&) { context.read("lamps"); })),
              HasSubstr("fault in RailRisk"));
  EXPECT_FALSE(std::filesystem::exists(request.output));
}

TEST_F(Runner, CancelThatTheJobDidNotNoticeStillWritesNothing) {
  struct Switch : Feedback {
    bool pressed = false;
    bool cancelled() const override { return pressed; }
  } feedback;
  const Job job = job_that([&](JobContext&, Results&) { feedback.pressed = true; });
  EXPECT_THROW(run_job(job, request, feedback), Cancelled);
  EXPECT_FALSE(std::filesystem::exists(request.output));
}

// Only the first declaration of a key counts, so a second that differs would be ignored in silence.
TEST(Declarations, JobsAgreeOnTheSettingsThatTheyShare) {
  const Settings settings = default_settings();
  for (const Job& job : all_jobs()) {
    for (const SettingSpec& spec : job.settings) {
      const auto first = std::ranges::find(settings.specs(), spec.key, &SettingSpec::key);
      EXPECT_TRUE(first->default_value == spec.default_value && first->help == spec.help) << spec.key;
    }
  }
}

TEST(Declarations, AShapefileCanTellTheFieldsOfTracksApart) {
  std::set<std::string> cut;
  for (const FieldSpec& field : find_job("assess").inputs.front().fields)
    EXPECT_TRUE(cut.insert(field.name.substr(0, 10)).second) << field.name;
}

TEST(Declarations, FieldsAndOptionsPointToSettingsThatExist) {
  const Settings settings = default_settings();
  for (const Job& job : all_jobs()) {
    for (const Option& option : job.options) EXPECT_NO_THROW(settings.written(option.setting));
    for (const InputSpec& input : job.inputs) {
      for (const FieldSpec& field : input.fields) {
        for (const std::string& key : field.default_settings) EXPECT_NO_THROW(settings.written(key)) << key;
      }
    }
  }
}

}  // namespace
}  // namespace railrisk
