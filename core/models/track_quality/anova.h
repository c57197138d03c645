#pragma once

#include <optional>
#include <string>
#include <vector>

namespace railrisk {

/// Quartiles as R's quantile() gives them. Whiskers reach the furthest value within 1.5 box lengths of the
/// box.
struct BoxSummary {
  double low = 0;
  double lower_quartile = 0;
  double median = 0;
  double upper_quartile = 0;
  double high = 0;
  std::vector<double> outliers;
};

struct AnovaGroup {
  std::size_t count = 0;
  double mean = 0;
  std::optional<double> sd;
  BoxSummary box;
  std::string letters;  ///< Groups that share a letter do not differ. A has the highest mean.
};

struct TukeyPair {
  std::size_t first = 0;
  std::size_t second = 0;
  double difference = 0;  ///< The second's mean less the first's.
  double low = 0;
  double high = 0;
  double p = 1;
};

struct AnovaTest {
  int df_between = 0;
  int df_within = 0;
  double f = 0;
  double p = 1;
  std::vector<TukeyPair> pairs;
};

struct Anova {
  std::vector<AnovaGroup> groups;
  /// None for one group, for more than 26, or if nothing varies within the groups.
  std::optional<AnovaTest> test;
};

/// One-way analysis of variance with the Tukey-Kramer comparisons. No sample may be empty.
Anova analyse_variance(const std::vector<std::vector<double>>& samples, double significance);

}  // namespace railrisk
