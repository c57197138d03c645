#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/track_quality/chainage_line.h"
#include "railrisk/jobs/track_quality/characteristics.h"
#include "railrisk/jobs/track_quality/study.h"

namespace railrisk {

namespace {

double setting(const JobContext& context, const std::string& name) {
  return context.settings().number("track_quality." + name);
}

/// For a setting in which 0 stands for unknown.
std::optional<double> known_setting(const JobContext& context, const std::string& name) {
  return setting(context, name) > 0 ? std::optional(setting(context, name)) : std::nullopt;
}

void report_gaps(const SurveyRuns& survey, std::size_t run, Findings& findings) {
  std::map<std::pair<double, double>, std::vector<std::string>> gaps;
  for (std::size_t channel = 0; channel < track_channel_names.size(); ++channel) {
    for (const ChainageRange& gap :
         recording_gaps(survey.aligned.runs[run], static_cast<TrackChannel>(channel))) {
      gaps[{gap.from_m, gap.to_m}].emplace_back(track_channel_names[channel]);
    }
  }
  for (const auto& [gap, channels] : gaps) {
    findings.add(
        survey.finding(run, "gap", Action::Noted,
                       fmt::format("The run has a gap from {:.1f} to {:.1f} m of its own chainage, in {}.",
                                   gap.first, gap.second, join(channels, ", "))));
  }
}

void report_alignment(const SurveyRuns& survey, std::size_t run, Findings& findings) {
  const RunAlignment& alignment = survey.aligned.alignments[run - 1];
  for (const ChainageRange& range : alignment.unaligned) {
    findings.add(survey.finding(run, "unaligned", Action::LeftOut,
                                fmt::format("From {:.0f} to {:.0f} m the run cannot be aligned: its chainage "
                                            "jumps there, or too few peaks match.",
                                            range.from_m, range.to_m)));
  }
  for (const ShiftFit& fit : alignment.fits) {
    if (constexpr double rough_m = 0.5; fit.rms_m <= rough_m) continue;
    findings.add(survey.finding(
        run, "rough_alignment", Action::Noted,
        fmt::format("From {:.0f} to {:.0f} m the matched peaks scatter by {:.1f} m, so the alignment may be "
                    "out by a few metres. Try another track_quality.align_by.",
                    fit.range.from_m, fit.range.to_m, fit.rms_m)));
  }
  constexpr double slack_m = 500;
  const ChainageRange shared = alignment.overall.range;
  const double longer_m =
      std::max(survey.aligned.runs.front().extent().length_m(),
               survey.aligned.runs[run].extent().length_m() / (1 + alignment.overall.stretch));
  if (longer_m > shared.length_m() + slack_m) {
    findings.add(
        survey.finding(run, "partial_overlap", Action::Noted,
                       fmt::format("The run is compared with the earliest only from {:.0f} to {:.0f} m.",
                                   shared.from_m, shared.to_m)));
  }
}

void align(SurveyRuns& survey, JobContext& context) {
  const AlignmentRules rules{static_cast<TrackChannel>(context.settings().choice("track_quality.align_by")),
                             setting(context, "min_peak_mm"), setting(context, "max_shift_m"),
                             setting(context, "alignment_section_m"), setting(context, "min_correlation")};
  const std::vector<Recording>& runs = survey.aligned.runs;
  report_gaps(survey, 0, context.findings());
  const double share = 0.15 / static_cast<double>(runs.size() - 1);
  for (std::size_t run = 1; run < runs.size(); ++run) {
    const double done = 0.35 + share * static_cast<double>(run - 1);
    context.feedback().phase("Aligning " + runs[run].name, done, done + share);
    survey.aligned.alignments.push_back(align_runs(runs.front(), runs[run], rules, context.feedback()));
    report_gaps(survey, run, context.findings());
    report_alignment(survey, run, context.findings());
  }
}

std::optional<int> map_level(std::optional<double> value, const std::vector<double>& breaks) {
  if (!value) return std::nullopt;
  return 1 + static_cast<int>(std::ranges::lower_bound(breaks, *value) - breaks.begin());
}

std::vector<QualitySection> follow_sections(const SurveyRuns& survey,
                                            const std::vector<CharacterRange>& characteristics,
                                            JobContext& context) {
  const DegradationRules rules{
      {known_setting(context, "gauge_limit_mm"), known_setting(context, "level_limit_mm"),
       known_setting(context, "alignment_limit_mm"), known_setting(context, "twist_limit_mm"),
       setting(context, "defect_share_of_limit"), setting(context, "defect_spacing_m")},
      setting(context, "min_section_m"),
      setting(context, "improvement_share"),
      setting(context, "improvement_mm")};
  const std::optional<double> line_mgt = known_setting(context, "mgt");
  std::vector<CharacterRange> ranges = homogeneous_sections(
      survey.aligned.runs.front().extent(), characteristics, setting(context, "max_section_m"));
  std::vector<QualitySection> sections(ranges.size());
  parallel_for(sections.size(), context.feedback(), [&](std::size_t i) {
    std::vector<std::string> assumed;
    if (!ranges[i].character.mgt && line_mgt) {
      ranges[i].character.mgt = line_mgt;
      assumed.emplace_back("mgt");
    }
    if (std::ranges::any_of(survey.sources, &RunSource::gauge_assumed))
      assumed.emplace_back("nominal_gauge_mm");
    QualitySection& section = sections[i] = {follow_section(ranges[i], survey.aligned, rules), i + 1};
    if (section.latest_run) section.latest_name = survey.aligned.runs[*section.latest_run].name;
    section.quality_level = map_level(value_of(section.latest().values, QualityIndex::LevelSd),
                                      context.settings().numbers("track_quality.quality_levels_mm"));
    section.degradation_level =
        map_level(value_of(section.per_mgt, QualityIndex::LevelSd),
                  context.settings().numbers("track_quality.degradation_levels_mm_per_mgt"));
    section.assumed = join(assumed, ",");
  });
  return sections;
}

void put_on_map(QualityStudy& study, const ChainageLine& line, Findings& findings) {
  study.crs = line.crs();
  std::size_t missed = 0;
  for (QualitySection& section : study.sections) {
    section.line = line.between(section.range);
    if (section.line.empty()) ++missed;
  }
  if (missed == 0) return;
  findings.add(
      {.input = "tracks",
       .code = "off_the_line",
       .message = fmt::format("{} of {} sections lie outside the line's chainage, and have no geometry.",
                              missed, study.sections.size())});
}

void describe_sections(const QualityStudy& study, Results& results) {
  std::map<SectionStatus, std::size_t> counts;
  std::size_t without_tonnage = 0;
  for (const QualitySection& section : study.sections) {
    ++counts[section.status];
    if (section.status == SectionStatus::Used && !(section.mgt_carried > 0)) ++without_tonnage;
    for (const std::string_view field : split(section.assumed, ',')) {
      if (!field.empty()) ++results.assumed[field == "mgt" ? "characteristics" : "runs"][std::string(field)];
    }
  }
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", name_of(status), count));
  results.summary.push_back(fmt::format("{} sections over {:.1f} km: {}", study.sections.size(),
                                        study.survey.aligned.runs.front().extent().length_m() / 1000,
                                        join(parts, ", ")));
  if (without_tonnage > 0) {
    results.summary.push_back(fmt::format(
        "No change per MGT for {} sections: it needs mgt (or --mgt), and the runs' dates (or --years)",
        without_tonnage));
  }
}

Results describe(const QualityStudy& study, const JobContext& context) {
  Results results;
  const AlignedRuns& aligned = study.survey.aligned;
  for (std::size_t run = 0; run < aligned.runs.size(); ++run) {
    const RunSource& source = study.survey.sources[run];
    results.notes.emplace_back(
        fmt::format("run_{}", run + 1),
        fmt::format("{}, {}, {} samples, from {}", aligned.runs[run].name, source.date.value_or("no date"),
                    aligned.runs[run].chainage_m.size(), source.label));
    if (run == 0) continue;
    const ShiftFit& fit = aligned.alignments[run - 1].overall;
    results.summary.push_back(
        fmt::format("{} against {}: {} peaks matched; as one line, shift {:.2f} m at {:.0f} m and stretch "
                    "{:.4f} %, within {:.2f} m rms",
                    aligned.runs[run].name, aligned.runs.front().name, fit.peaks,
                    fit.shift_at(fit.range.from_m), fit.range.from_m, 100 * fit.stretch, fit.rms_m));
  }
  describe_sections(study, results);
  std::vector<std::string> unlimited;
  for (const std::string parameter : {"gauge", "level", "alignment", "twist"}) {
    if (!known_setting(context, parameter + "_limit_mm"))
      unlimited.push_back("track_quality." + parameter + "_limit_mm");
  }
  if (!unlimited.empty())
    results.summary.push_back("No AAID without an alert limit: set " + join(unlimited, ", "));
  if (std::ranges::none_of(study.comparisons,
                           [](const ClassComparison& one) { return one.anova.test.has_value(); })) {
    results.summary.emplace_back(
        "No ANOVA: it needs --characteristics that put the sections into two classes or more");
  }
  return results;
}

Results run_track_quality(JobContext& context) {
  Feedback& feedback = context.feedback();
  feedback.phase("Reading runs", 0, 0.35);
  QualityStudy study{read_survey_runs(context)};
  const std::vector<CharacterRange> characteristics = read_track_characteristics(study.survey, context);
  std::optional<ChainageLine> line;
  if (context.has("tracks")) line.emplace(context);
  align(study.survey, context);
  feedback.phase("Measuring sections", 0.5, 0.55);
  study.sections = follow_sections(study.survey, characteristics, context);
  if (line) put_on_map(study, *line, context.findings());
  feedback.phase("Comparing classes", 0.55, 0.6);
  study.comparisons = compare_track_classes(study, context);

  Results results = describe(study, context);
  results.charts = track_quality_charts(study, setting(context, "significance"));
  results.tables = track_quality_tables(std::move(study));
  return results;
}

}  // namespace

Job track_quality_job() {
  return {.name = "track-quality",
          .title = "Track geometry quality",
          .help =
              "Aligns two or more runs of a recording vehicle, cuts the line into homogeneous sections, and "
              "gives each its quality and its degradation per MGT. Tests which characteristics of the line "
              "matter.",
          .inputs = {recording_runs_input(false), recording_runs_input(true), track_characteristics_input(),
                     chainage_line_input()},
          .options = {{"years", "track_quality.years_between_runs"}, {"mgt", "track_quality.mgt"}},
          .settings = track_quality_settings(),
          .outputs = track_quality_layers(),
          .run = run_track_quality};
}

}  // namespace railrisk
