#include "railrisk/models/track_quality/degradation.h"

#include <algorithm>

namespace railrisk {

namespace {

bool has_improved(const SectionQuality& before, const SectionQuality& after, const DegradationRules& rules) {
  return std::ranges::any_of(
      std::array{QualityIndex::LevelSd, QualityIndex::AlignmentSd}, [&](QualityIndex index) {
        const auto was = value_of(before.values, index);
        const auto is = value_of(after.values, index);
        return was && is && *was - *is > std::max(rules.improvement_mm, rules.improvement_share * *was);
      });
}

/// Of two or more points that differ in x.
double slope(const std::vector<std::pair<double, double>>& points) {
  double mean_x = 0;
  for (const auto& point : points) mean_x += point.first / static_cast<double>(points.size());
  double xx = 0;
  double xy = 0;
  for (const auto& [x, y] : points) {
    xx += (x - mean_x) * (x - mean_x);
    xy += (x - mean_x) * y;
  }
  return xy / xx;
}

void compare_runs(SectionHistory& history, const std::vector<std::size_t>& runs,
                  const std::vector<double>& years) {
  const std::optional<double> mgt = years.empty() ? std::nullopt : history.character.mgt;
  history.runs_compared = runs.size();
  if (mgt) history.mgt_carried = *mgt * (years[runs.back()] - years[runs.front()]);
  for (std::size_t index = 0; index < history.change.size(); ++index) {
    std::vector<std::pair<double, double>> points;
    for (const std::size_t run : runs) {
      if (const auto value = history.by_run[run]->values[index])
        points.emplace_back(mgt ? *mgt * years[run] : 0, *value);
    }
    if (points.size() < 2) continue;
    history.change[index] = points.back().second - points.front().second;
    if (points.back().first > points.front().first) history.per_mgt[index] = slope(points);
  }
}

}  // namespace

std::string_view name_of(SectionStatus status) {
  constexpr std::array<std::string_view, 7> names{"used",      "asset", "maintained", "short",
                                                  "unaligned", "gap",   "improved"};
  return names.at(static_cast<std::size_t>(status));
}

SectionHistory follow_section(const CharacterRange& section, const AlignedRuns& aligned,
                              const DegradationRules& rules) {
  SectionHistory history{section};
  history.by_run.resize(aligned.runs.size());
  std::vector<std::size_t> compared;
  // Why there are not two runs to compare, should it come to that.
  SectionStatus lack = SectionStatus::Gap;
  for (std::size_t run = 0; run < aligned.runs.size(); ++run) {
    const auto range = run == 0 ? section.range : aligned.alignments[run - 1].in_later_run(section.range);
    if (range) history.by_run[run] = measure_quality(aligned.runs[run], *range, rules.defects);
    if (history.by_run[run]) history.latest_run = run;
    if (run < section.character.first_run) continue;
    if (!range) lack = SectionStatus::Unaligned;
    if (!history.by_run[run]) continue;
    if (!compared.empty() && has_improved(*history.by_run[compared.back()], *history.by_run[run], rules)) {
      compared.clear();
      lack = SectionStatus::Improved;
    }
    compared.push_back(run);
  }

  const bool is_short = section.range.length_m() < rules.min_length_m;
  if (!section.character.asset.empty()) {
    history.status = SectionStatus::Asset;
  } else if (section.character.first_run + 1 >= aligned.runs.size()) {
    history.status = SectionStatus::Maintained;
  } else if (is_short) {
    history.status = SectionStatus::Short;
  } else if (compared.size() < 2) {
    history.status = lack;
  }
  if (compared.size() >= 2 && !is_short) compare_runs(history, compared, aligned.years);
  return history;
}

}  // namespace railrisk
