#pragma once

// Turns a site's scenarios into expected harm, individual risk, an F-N curve, an EN 50126 class and a
// verdict.
// Guarantees: the verdict is the worse of the individual and the societal one. Individual risk is unknown
// where the number of people exposed is unknown.
// Does not handle: the scenarios' frequencies and severities, which the models of the sites give.

#include <optional>
#include <span>
#include <vector>

#include "railrisk/models/indicators/criteria.h"

namespace railrisk {

/// One scenario at one site.
struct RiskOutcome {
  double per_year = 0;
  double fwi = 0;        ///< Fatalities and weighted injuries each time that it happens.
  std::size_t kind = 0;  ///< Which scenario it is, in the caller's own list.
  bool accident = true;  ///< A near miss is none, and has no place in the EN 50126 matrix.
};

/// What a site's risk is divided by before it is judged.
struct RiskBasis {
  /// For individual risk: the people exposed, or a tunnel's passenger-km a year. Unknown or 0 gives none.
  std::optional<double> exposed;
  double fn_divisor = 1;  ///< For the F-N curve: a tunnel's length in km, to judge it for each km.
  /// For the EN 50126 classes: a line section's length in km, so that its cut does not decide them.
  double class_divisor = 1;
};

/// How often accidents of `fwi` or more happen.
struct FnPoint {
  double fwi = 0;
  double per_year = 0;
};

struct RiskIndicators {
  double fwi_per_year = 0;
  std::optional<double> individual_risk;
  std::optional<Verdict> individual_verdict;
  double fn_product = 0;  ///< The highest F * N^slope on the F-N curve.
  Verdict fn_verdict = Verdict::Acceptable;
  Verdict verdict = Verdict::Acceptable;  ///< The worse of the two.
  /// The site's worst cell in the matrix. The scenarios of one severity class count together.
  FrequencyClass frequency_class = FrequencyClass::Incredible;
  SeverityClass severity_class = SeverityClass::Insignificant;
  RiskClass risk_class = RiskClass::Negligible;
};

/// Marchetta (2023), Eq. 2.3.
double expected_fwi(std::span<const RiskOutcome> outcomes);

/// Eq. 2.4: a point for each severity above 0 that can happen, the lowest first.
std::vector<FnPoint> fn_curve(std::span<const RiskOutcome> outcomes, double divisor = 1);

RiskIndicators risk_indicators(std::span<const RiskOutcome> outcomes, const RiskBasis& basis,
                               const RiskCriteria& criteria);

}  // namespace railrisk
