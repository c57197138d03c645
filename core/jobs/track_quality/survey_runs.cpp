#include "railrisk/jobs/track_quality/survey_runs.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/track_quality/run_table.h"

namespace railrisk {

namespace {

namespace fs = std::filesystem;

/// The CSV files of a folder, unless the input is anything else.
std::vector<fs::path> files_of_folder(const Input& input) {
  std::vector<fs::path> files;
  std::error_code error;
  if (input.source || !input.layer.empty()) return files;
  for (const fs::directory_entry& entry : fs::directory_iterator(input.path, error)) {
    if (lower(entry.path().extension().string()) == ".csv" &&
        !entry.path().filename().string().starts_with('.'))
      files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

std::vector<ReadRun> read_input(const std::string& name, JobContext& context) {
  if (!context.has(name)) return {};
  const Input& input = context.input(name);
  const auto run_name = [&name](const Input& file) {
    const std::string stem = file.layer.empty() ? fs::path(file.path).stem().string() : file.layer;
    return stem.empty() ? name : stem;
  };
  if (input.further.empty() && files_of_folder(input).empty())
    return runs_of_table(context.read(name), run_name(input), context);
  // Each file has its own runs, so the files are not joined: equal samples in two runs are no repeats.
  std::vector<Input> files;
  for (const Input* given : each_file(input)) {
    Input file = *given;
    file.further.clear();
    const std::vector<fs::path> in_folder = files_of_folder(file);
    if (in_folder.empty()) files.push_back(file);
    for (const fs::path& path : in_folder) files.emplace_back(file).path = path.string();
  }
  std::vector<std::vector<ReadRun>> by_file(files.size());
  parallel_for(files.size(), context.feedback(), [&](std::size_t i) {
    const Records records = read_records(context.spec(name), files[i], context.settings(), context.findings(),
                                         context.feedback());
    by_file[i] = runs_of_table(records, run_name(files[i]), context);
  });
  std::vector<ReadRun> runs;
  for (std::vector<ReadRun>& some : by_file) std::ranges::move(some, std::back_inserter(runs));
  return runs;
}

/// Of a date as YYYY-MM-DD.
double year_of(const std::string& date) {
  using namespace std::chrono;
  const sys_days when = year(std::stoi(date)) / std::stoi(date.substr(5)) / std::stoi(date.substr(8));
  return static_cast<double>(when.time_since_epoch().count()) / 365.25;
}

void give_distinct_names(std::vector<ReadRun>& runs) {
  std::map<std::string, int> seen;
  for (ReadRun& run : runs) {
    if (const int count = ++seen[run.recording.name]; count > 1)
      run.recording.name += fmt::format(" ({})", count);
  }
}

std::vector<double> years_of(const SurveyRuns& survey, bool dated, JobContext& context) {
  const double between = context.settings().number("track_quality.years_between_runs");
  if (!dated) {
    context.findings().add(survey.finding(
        0, "undated_runs", Action::Assumed,
        fmt::format("Not all runs have a date, so they are taken in the order given, with this one as the "
                    "earliest.{}",
                    between > 0 ? "" : " There are no rates per MGT without dates or --years.")));
    if (between == 0) return {};
  }
  std::vector<double> years;
  years.reserve(survey.sources.size());
  for (const RunSource& source : survey.sources) {
    years.push_back(dated ? year_of(*source.date) - year_of(*survey.sources.front().date)
                          : between * static_cast<double>(years.size()));
  }
  if (dated && between > 0) context.feedback().warn("The runs have dates, so --years is not used.");
  return years;
}

}  // namespace

InputSpec recording_runs_input(bool later) {
  const auto number = [](std::string name, std::string help, double limit) {
    return FieldSpec{.name = std::move(name),
                     .type = FieldType::Number,
                     .help = std::move(help),
                     .min = -limit,
                     .max = limit};
  };
  return {
      .name = later ? "later" : "runs",
      .kind = InputKind::Table,
      .title = later ? "Later recording runs" : "Recording runs",
      .help = later ? "More runs of the same track, in the same form."
                    : "A row for each sample: one run, several that a column tells apart, or a folder of CSV "
                      "files.",
      .required = !later,
      .fields = {{.name = "run",
                  .help = "The run's name.",
                  .fallback = "that of the row before, else the file's name"},
                 {.name = "date",
                  .type = FieldType::Date,
                  .help = "When it was recorded. One row of a run is enough."},
                 number("chainage_m", "The distance along the track.", 2e7),
                 number("chainage_km", "The same in kilometres, if there is no chainage_m.", 2e4),
                 number("gauge_mm", "The gauge, or its deviation from the nominal gauge.", 3000),
                 number("twist_mm", "Twist, over the same base as its alert limit.", 200),
                 number("level_left_mm", "Longitudinal level of the left rail.", 200),
                 number("level_right_mm", "Longitudinal level of the right rail.", 200),
                 number("alignment_left_mm", "Alignment of the left rail, as a deviation from the design.",
                        500),
                 number("alignment_right_mm", "Alignment of the right rail, as a deviation from the design.",
                        500)},
      .repeatable = true};
}

SurveyRuns read_survey_runs(JobContext& context) {
  std::vector<ReadRun> runs;
  std::vector<ReadRun> later;
  run_together({[&] { runs = read_input("runs", context); }, [&] { later = read_input("later", context); }});
  std::ranges::move(later, std::back_inserter(runs));
  if (runs.size() < 2) {
    throw Error(
        fmt::format("{} holds one run, and two or more are needed. Give another with --later, or tell the "
                    "runs apart in a column 'run'.",
                    runs.front().source.label));
  }
  const bool dated =
      std::ranges::all_of(runs, [](const ReadRun& run) { return run.source.date.has_value(); });
  if (dated) std::ranges::stable_sort(runs, {}, [](const ReadRun& run) { return run.source.date; });
  give_distinct_names(runs);

  SurveyRuns survey;
  for (ReadRun& run : runs) {
    survey.aligned.runs.push_back(std::move(run.recording));
    survey.sources.push_back(std::move(run.source));
  }
  survey.aligned.years = years_of(survey, dated, context);
  return survey;
}

}  // namespace railrisk
