#include "railrisk/models/indicators/criteria.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

using Words = std::vector<std::string>;

constexpr std::array<std::string_view, 3> verdict_words{"acceptable", "tolerable", "intolerable"};
constexpr std::array<std::string_view, frequency_class_count> frequency_words{
    "incredible", "improbable", "remote", "occasional", "probable", "frequent"};
constexpr std::array<std::string_view, severity_class_count> severity_words{"insignificant", "marginal",
                                                                            "critical", "catastrophic"};
constexpr std::array<std::string_view, 4> risk_words{"negligible", "tolerable", "undesirable", "intolerable"};

/// Marchetta (2023), Table 2.13: the example matrix of EN 50126, from incredible to frequent.
constexpr std::array<std::array<std::string_view, severity_class_count>, frequency_class_count>
    example_matrix{{
        {"negligible", "negligible", "negligible", "negligible"},
        {"negligible", "negligible", "tolerable", "tolerable"},
        {"negligible", "tolerable", "undesirable", "undesirable"},
        {"tolerable", "undesirable", "undesirable", "intolerable"},
        {"tolerable", "undesirable", "intolerable", "intolerable"},
        {"undesirable", "intolerable", "intolerable", "intolerable"},
    }};

std::string matrix_key(std::size_t frequency) {
  return fmt::format("criteria.matrix.{}", frequency_words.at(frequency));
}

Verdict between(double value, double acceptable, double tolerable) {
  if (value < acceptable) return Verdict::Acceptable;
  return value < tolerable ? Verdict::Tolerable : Verdict::Intolerable;
}

void require_order(const Settings& settings, std::string_view indicator) {
  const std::string acceptable = fmt::format("criteria.{}_acceptable", indicator);
  const std::string tolerable = fmt::format("criteria.{}_tolerable", indicator);
  if (settings.number(acceptable) <= settings.number(tolerable)) return;
  throw Error(
      fmt::format("The setting {} ({}) is above {} ({}). The acceptable limit is the lower of the two.",
                  acceptable, settings.written(acceptable), tolerable, settings.written(tolerable)));
}

}  // namespace

std::string_view word_of(Verdict verdict) { return verdict_words.at(static_cast<std::size_t>(verdict)); }
std::string_view word_of(FrequencyClass frequency) {
  return frequency_words.at(static_cast<std::size_t>(frequency));
}
std::string_view word_of(SeverityClass severity) {
  return severity_words.at(static_cast<std::size_t>(severity));
}
std::string_view word_of(RiskClass risk) { return risk_words.at(static_cast<std::size_t>(risk)); }

Verdict RiskCriteria::individual_verdict(double individual_risk) const {
  return between(individual_risk, individual_acceptable, individual_tolerable);
}

Verdict RiskCriteria::fn_verdict(double fn_product) const {
  return between(fn_product, fn_acceptable, fn_tolerable);
}

FrequencyClass RiskCriteria::frequency_class(double per_year) const {
  return static_cast<FrequencyClass>(std::ranges::upper_bound(frequency_breaks, per_year) -
                                     frequency_breaks.begin());
}

SeverityClass RiskCriteria::severity_class(double fwi) const {
  // One minor injury, the first break, is still insignificant.
  if (fwi <= severity_breaks.front()) return SeverityClass::Insignificant;
  return static_cast<SeverityClass>(std::ranges::upper_bound(severity_breaks, fwi) - severity_breaks.begin());
}

RiskClass RiskCriteria::risk_class(FrequencyClass frequency, SeverityClass severity) const {
  return matrix.at(static_cast<std::size_t>(frequency)).at(static_cast<std::size_t>(severity));
}

std::vector<SettingSpec> criteria_settings() {
  const auto limit = [](std::string key, double value, std::string help) {
    return SettingSpec{
        .key = std::move(key), .default_value = value, .help = std::move(help), .min = 1e-30, .max = 1e6};
  };
  std::vector<SettingSpec> specs{
      limit("criteria.individual_acceptable", 1e-11,
            "Individual risk below this is acceptable. The value is Marchetta's (2023); it is not law."),
      limit("criteria.individual_tolerable", 1e-9,
            "Individual risk below this is tolerable. The value is Marchetta's (2023); it is not law."),
      limit("criteria.fn_acceptable", 1e-4,
            "An F-N curve that stays below the line F x N = this is acceptable. The value is our example."),
      limit("criteria.fn_tolerable", 1e-2,
            "An F-N curve that stays below the line F x N = this is tolerable. The value is our example."),
      {.key = "criteria.fn_slope",
       .default_value = 1.0,
       .help = "The power of N in the criterion lines. Above 1, large accidents weigh more.",
       .min = 0.5,
       .max = 3},
      {.key = "criteria.frequency_breaks",
       .default_value = std::vector<double>{0.006, 0.029, 0.143, 0.8, 4},
       .help = "Events a year at which improbable, remote, occasional, probable and frequent begin (CLC/TR "
               "50126-2).",
       .min = 0,
       .ascending = true,
       .count = frequency_class_count - 1},
      {.key = "criteria.severity_breaks",
       .default_value = std::vector<double>{0.01, 0.1, 2},
       .help = "FWI up to which an accident is insignificant, and at which critical and catastrophic begin.",
       .min = 0,
       .ascending = true,
       .count = severity_class_count - 1},
      {.key = "criteria.verdict_levels",
       .default_value = std::vector<double>{1, 3, 5},
       .help = "The map levels that acceptable, tolerable and intolerable count as in risk_level. These are "
               "ours.",
       .min = 1,
       .max = 5,
       .whole = true,
       .ascending = true,
       .count = verdict_words.size()}};
  for (std::size_t row = frequency_class_count; row-- > 0;) {
    specs.push_back(
        {.key = matrix_key(row),
         .default_value = Words(example_matrix[row].begin(), example_matrix[row].end()),
         .help = fmt::format(
             "The risk classes of {} accidents that are insignificant, marginal, critical and catastrophic.",
             frequency_words[row]),
         .choices = Words(risk_words.begin(), risk_words.end()),
         .count = severity_class_count});
  }
  return specs;
}

RiskCriteria risk_criteria(const Settings& settings) {
  require_order(settings, "individual");
  require_order(settings, "fn");
  RiskCriteria criteria{.individual_acceptable = settings.number("criteria.individual_acceptable"),
                        .individual_tolerable = settings.number("criteria.individual_tolerable"),
                        .fn_acceptable = settings.number("criteria.fn_acceptable"),
                        .fn_tolerable = settings.number("criteria.fn_tolerable"),
                        .fn_slope = settings.number("criteria.fn_slope"),
                        .frequency_breaks = settings.numbers("criteria.frequency_breaks"),
                        .severity_breaks = settings.numbers("criteria.severity_breaks")};
  for (std::size_t i = 0; i < verdict_words.size(); ++i)
    criteria.verdict_levels[i] = static_cast<int>(settings.numbers("criteria.verdict_levels").at(i));
  for (std::size_t row = 0; row < frequency_class_count; ++row) {
    const Words& cells = settings.texts(matrix_key(row));
    if (cells.size() != severity_class_count)
      throw Error(fmt::format("{} takes {} risk classes, not {}.", matrix_key(row), severity_class_count,
                              cells.size()));
    for (std::size_t column = 0; column < severity_class_count; ++column)
      criteria.matrix[row][column] =
          static_cast<RiskClass>(std::ranges::find(risk_words, cells.at(column)) - risk_words.begin());
  }
  return criteria;
}

}  // namespace railrisk
