#include <algorithm>
#include <functional>
#include <map>

#include "railrisk/base/parallel.h"
#include "railrisk/jobs/track_quality/study.h"

namespace railrisk {

namespace {

constexpr std::array<std::string_view, 4> factors{"curvature", "slope", "track_type", "traffic"};

/// For each of the factors; empty if unknown.
std::array<std::string, 4> classes_of(const TrackCharacter& character) {
  const auto text = [](std::optional<int> number) { return number ? std::to_string(*number) : ""; };
  return {text(character.curvature_class), text(character.slope_class), character.track_type,
          text(character.traffic_class)};
}

struct Basis {
  std::string name;
  std::optional<std::string> run;
  std::function<QualityValues(const QualitySection&)> values;
};

std::vector<Basis> bases_of(const QualityStudy& study) {
  std::vector<Basis> bases;
  const std::vector<Recording>& runs = study.survey.aligned.runs;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    bases.push_back({"condition", runs[run].name, [run](const QualitySection& section) {
                       return section.by_run[run] ? section.by_run[run]->values : QualityValues();
                     }});
  }
  const bool rates = std::ranges::any_of(
      study.sections, [](const QualitySection& section) { return section.mgt_carried > 0; });
  bases.push_back({rates ? "per_mgt" : "change", std::nullopt,
                   rates ? &QualitySection::per_mgt : &QualitySection::change});
  return bases;
}

ClassComparison compare(const QualityStudy& study, const Basis& basis, std::size_t index, std::size_t factor,
                        double significance) {
  std::map<std::string, std::vector<double>> by_class;
  for (const QualitySection& section : study.sections) {
    if (section.status != SectionStatus::Used) continue;
    const auto value = basis.values(section)[index];
    const std::string name = classes_of(section.character)[factor];
    if (value && !name.empty()) by_class[name].push_back(*value);
  }
  ClassComparison comparison{basis.name, basis.run, index, std::string(factors[factor])};
  std::vector<std::vector<double>> samples;
  for (auto& [name, values] : by_class) {
    comparison.classes.push_back(name);
    samples.push_back(std::move(values));
  }
  comparison.anova = analyse_variance(samples, significance);
  return comparison;
}

}  // namespace

std::vector<ClassComparison> compare_track_classes(const QualityStudy& study, JobContext& context) {
  const std::vector<Basis> bases = bases_of(study);
  const double significance = context.settings().number("track_quality.significance");
  const std::size_t per_basis = quality_index_names.size() * factors.size();
  std::vector<ClassComparison> comparisons(bases.size() * per_basis);
  parallel_for(comparisons.size(), context.feedback(), [&](std::size_t i) {
    comparisons[i] = compare(study, bases[i / per_basis], i % per_basis / factors.size(), i % factors.size(),
                             significance);
  });
  std::erase_if(comparisons, [](const ClassComparison& comparison) { return comparison.classes.empty(); });
  return comparisons;
}

}  // namespace railrisk
