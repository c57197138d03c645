#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/base/settings.h"

namespace railrisk {

/// The three zones of the ALARP principle, from best to worst.
enum class Verdict { Acceptable, Tolerable, Intolerable };

/// The classes of EN 50126, each from best to worst.
enum class FrequencyClass { Incredible, Improbable, Remote, Occasional, Probable, Frequent };
enum class SeverityClass { Insignificant, Marginal, Critical, Catastrophic };
enum class RiskClass { Negligible, Tolerable, Undesirable, Intolerable };

inline constexpr std::size_t frequency_class_count = 6;
inline constexpr std::size_t severity_class_count = 4;

/// In lower case, as results and settings have them.
std::string_view word_of(Verdict verdict);
std::string_view word_of(FrequencyClass frequency);
std::string_view word_of(SeverityClass severity);
std::string_view word_of(RiskClass risk);

/// What risk is judged against. Make it with risk_criteria().
struct RiskCriteria {
  double individual_acceptable = 0;
  double individual_tolerable = 0;
  /// A criterion line is F = value / N^fn_slope.
  double fn_acceptable = 0;
  double fn_tolerable = 0;
  double fn_slope = 1;
  std::vector<double> frequency_breaks;
  std::vector<double> severity_breaks;
  std::array<std::array<RiskClass, severity_class_count>, frequency_class_count> matrix{};
  std::array<int, 3> verdict_levels{};

  /// A value on a limit is on its worse side.
  Verdict individual_verdict(double individual_risk) const;
  /// `fn_product` is F * N^fn_slope.
  Verdict fn_verdict(double fn_product) const;
  FrequencyClass frequency_class(double per_year) const;
  SeverityClass severity_class(double fwi) const;
  RiskClass risk_class(FrequencyClass frequency, SeverityClass severity) const;
  /// The map level, 1 to 5, that a verdict counts as in `risk_level`.
  int level_of(Verdict verdict) const { return verdict_levels.at(static_cast<std::size_t>(verdict)); }
};

/// The settings `criteria.*`.
std::vector<SettingSpec> criteria_settings();

/// Throws Error if an acceptable limit lies above its tolerable one.
RiskCriteria risk_criteria(const Settings& settings);

}  // namespace railrisk
