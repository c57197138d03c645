#include "railrisk/report/content/compose.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/report/content/sections.h"

namespace railrisk {

namespace {

/// In the order of the report. The derailments take their back-test's chart before the crossings ask for
/// theirs.
constexpr std::array topics{
    add_track_risk,      add_derailments,   add_crossing_risk, add_hazard_register, add_crossing_verdicts,
    add_tunnel_verdicts, add_line_verdicts, add_exposure,      add_rates,           add_braking,
    add_flying_ballast,  add_track_quality, add_what_if,       add_spending_plan,   add_other_results};

/// Where several runs speak of one topic, each finding says whose it is.
void add_topic(void (*topic)(JobPages&), std::vector<JobPages>& jobs, ReportDraft& draft) {
  const std::size_t first = draft.findings.size();
  std::vector<std::string> speakers;
  for (JobPages& pages : jobs) {
    topic(pages);
    speakers.resize(draft.findings.size() - first, pages.job());
  }
  if (topic == add_other_results || speakers.empty() || speakers.front() == speakers.back()) return;
  for (std::size_t i = 0; i < speakers.size(); ++i)
    draft.findings[first + i] = fmt::format("The {} run: {}", speakers[i], draft.findings[first + i]);
}

std::string subtitle_of(const ResultsFile& file, const std::vector<JobPages>& jobs,
                        const Settings& settings) {
  std::string day;
  for (const JobPages& pages : jobs)
    day = std::max(day, run_value(pages.run(), "run", "time").value_or("").substr(0, 10));
  const std::string& author = settings.text("report.author");
  return fmt::format("{}Results{} in {}, computed with RailRisk", author.empty() ? "" : author + " · ",
                     day.empty() ? "" : " of " + day, std::filesystem::path(file.path()).filename().string());
}

DocSection main_findings(ReportDraft& draft) {
  constexpr std::size_t most_headlines = 8;
  DocSection section{"Main findings"};
  draft.headlines.resize(std::min(draft.headlines.size(), most_headlines));
  if (!draft.headlines.empty()) section.blocks.emplace_back(DocNumbers{draft.headlines});
  if (draft.findings.empty()) draft.findings.emplace_back("The results have no rows.");
  section.blocks.emplace_back(DocList{draft.findings});
  return section;
}

}  // namespace

std::vector<SettingSpec> report_settings() {
  return {{.key = "report.title",
           .default_value = std::string("Railway risk report"),
           .help = "The title of the report."},
          {.key = "report.author",
           .default_value = std::string(),
           .help = "Who made the report, for the line under its title."},
          {.key = "report.rows",
           .default_value = 15.0,
           .help = "The most rows in a table of the worst places.",
           .min = 1,
           .max = 1000,
           .whole = true},
          {.key = "report.routes",
           .default_value = 3.0,
           .help = "How many routes get a strip chart, those with the most risk first.",
           .min = 0,
           .max = 100,
           .whole = true},
          {.key = "report.paper",
           .default_value = std::string("a4"),
           .help = "The size of a PDF's pages.",
           .choices = {"a4", "letter"}}};
}

ReportDocument compose_report(const ResultsFile& file, const Settings& settings, Feedback& feedback) {
  ReportDraft draft;
  std::vector<JobPages> jobs;
  for (const std::string& job : file.jobs()) jobs.emplace_back(file, job, settings, feedback, draft);
  for (const auto topic : topics) add_topic(topic, jobs, draft);
  // In this order: the first two add to the main findings.
  const std::array closing{data_quality_section(jobs, draft), assumptions_section(jobs, draft),
                           settings_section(jobs), sources_section(jobs, draft)};

  ReportDocument document{
      settings.text("report.title"), subtitle_of(file, jobs, settings), {main_findings(draft)}};
  std::ranges::move(draft.sections, std::back_inserter(document.sections));
  document.sections.insert(document.sections.end(), closing.begin(), closing.end());
  return document;
}

}  // namespace railrisk
