#include "railrisk/models/indicators/indicators.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace railrisk {

namespace {

/// Of cells with the same risk class, the most severe stands.
void find_worst_cell(std::span<const RiskOutcome> outcomes, double divisor, const RiskCriteria& criteria,
                     RiskIndicators& indicators) {
  std::array<double, severity_class_count> per_year{};
  for (const RiskOutcome& outcome : outcomes) {
    if (outcome.accident)
      per_year.at(static_cast<std::size_t>(criteria.severity_class(outcome.fwi))) += outcome.per_year;
  }
  for (std::size_t i = 0; i < per_year.size(); ++i) {
    if (per_year[i] <= 0) continue;
    const auto severity = static_cast<SeverityClass>(i);
    const FrequencyClass frequency = criteria.frequency_class(per_year[i] / divisor);
    const RiskClass risk = criteria.risk_class(frequency, severity);
    if (risk < indicators.risk_class) continue;
    indicators.frequency_class = frequency;
    indicators.severity_class = severity;
    indicators.risk_class = risk;
  }
}

}  // namespace

double expected_fwi(std::span<const RiskOutcome> outcomes) {
  double sum = 0;
  for (const RiskOutcome& outcome : outcomes) sum += outcome.per_year * outcome.fwi;
  return sum;
}

std::vector<FnPoint> fn_curve(std::span<const RiskOutcome> outcomes, double divisor) {
  std::vector<FnPoint> points;
  points.reserve(outcomes.size());
  for (const RiskOutcome& outcome : outcomes) {
    if (outcome.fwi > 0 && outcome.per_year > 0) points.push_back({outcome.fwi, outcome.per_year / divisor});
  }
  std::ranges::sort(points, std::less(), &FnPoint::fwi);
  for (std::size_t i = points.size(); i > 1; --i) points[i - 2].per_year += points[i - 1].per_year;
  const auto same_severity = [](const FnPoint& a, const FnPoint& b) { return a.fwi == b.fwi; };
  points.erase(std::unique(points.begin(), points.end(), same_severity), points.end());
  return points;
}

RiskIndicators risk_indicators(std::span<const RiskOutcome> outcomes, const RiskBasis& basis,
                               const RiskCriteria& criteria) {
  RiskIndicators indicators{.fwi_per_year = expected_fwi(outcomes)};
  for (const FnPoint& point : fn_curve(outcomes, basis.fn_divisor)) {
    indicators.fn_product =
        std::max(indicators.fn_product, point.per_year * std::pow(point.fwi, criteria.fn_slope));
  }
  indicators.fn_verdict = criteria.fn_verdict(indicators.fn_product);
  indicators.verdict = indicators.fn_verdict;
  if (basis.exposed && *basis.exposed > 0) {
    const double individual_risk = indicators.fwi_per_year / *basis.exposed;
    const Verdict verdict = criteria.individual_verdict(individual_risk);
    indicators.individual_risk = individual_risk;
    indicators.individual_verdict = verdict;
    indicators.verdict = std::max(indicators.verdict, verdict);
  }
  find_worst_cell(outcomes, basis.class_divisor, criteria, indicators);
  return indicators;
}

}  // namespace railrisk
