#include "railrisk/models/track_quality/anova.h"

#include <algorithm>
#include <boost/math/distributions/fisher_f.hpp>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "railrisk/models/track_quality/studentized_range.h"

namespace railrisk {

namespace {

constexpr std::size_t alphabet = 26;

BoxSummary box_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto quantile = [&](double share) {
    const double place = share * static_cast<double>(values.size() - 1);
    return std::lerp(values[static_cast<std::size_t>(place)],
                     values[static_cast<std::size_t>(std::ceil(place))], place - std::floor(place));
  };
  BoxSummary box{quantile(0.25), quantile(0.25), quantile(0.5), quantile(0.75), quantile(0.75)};
  const double reach = 1.5 * (box.upper_quartile - box.lower_quartile);
  for (const double value : values) {
    if (value < box.lower_quartile - reach || value > box.upper_quartile + reach) {
      box.outliers.push_back(value);
    } else {
      box.low = std::min(box.low, value);
      box.high = std::max(box.high, value);
    }
  }
  return box;
}

AnovaGroup describe(const std::vector<double>& sample) {
  const auto count = static_cast<double>(sample.size());
  AnovaGroup group{.count = sample.size(),
                   .mean = std::accumulate(sample.begin(), sample.end(), 0.0) / count,
                   .box = box_of(sample)};
  double squares = 0;
  for (const double value : sample) squares += (value - group.mean) * (value - group.mean);
  if (sample.size() > 1) group.sd = std::sqrt(squares / (count - 1));
  return group;
}

std::vector<TukeyPair> compare_pairs(const std::vector<AnovaGroup>& groups, double variance, int df,
                                     double significance) {
  const auto count = static_cast<int>(groups.size());
  const double critical = studentized_range_critical(significance, count, df);
  std::vector<TukeyPair> pairs;
  for (std::size_t a = 0; a < groups.size(); ++a) {
    for (std::size_t b = a + 1; b < groups.size(); ++b) {
      const double error =
          std::sqrt(variance / 2 *
                    (1 / static_cast<double>(groups[a].count) + 1 / static_cast<double>(groups[b].count)));
      const double difference = groups[b].mean - groups[a].mean;
      pairs.push_back({a, b, difference, difference - critical * error, difference + critical * error,
                       studentized_range_tail(std::abs(difference) / error, count, df)});
    }
  }
  return pairs;
}

/// Each letter stands for a largest set of groups in which no two differ.
void give_letters(std::vector<AnovaGroup>& groups, const std::vector<TukeyPair>& pairs, double significance) {
  std::vector<std::size_t> by_mean(groups.size());
  std::iota(by_mean.begin(), by_mean.end(), 0);
  std::ranges::stable_sort(by_mean, std::greater(), [&](std::size_t i) { return groups[i].mean; });
  std::vector<std::uint32_t> bit(groups.size());
  for (std::size_t rank = 0; rank < by_mean.size(); ++rank)
    bit[by_mean[rank]] = 1U << (by_mean.size() - 1 - rank);

  std::vector<std::uint32_t> sets{(1U << groups.size()) - 1};
  for (const TukeyPair& pair : pairs) {
    if (pair.p >= significance) continue;
    std::vector<std::uint32_t> parted;
    for (const std::uint32_t set : sets)
      parted.insert(parted.end(), {set & ~bit[pair.first], set & ~bit[pair.second]});
    std::ranges::sort(parted, std::greater());
    sets.clear();
    for (const std::uint32_t set : parted) {
      if (std::ranges::none_of(sets, [&](std::uint32_t kept) { return (set & kept) == set; }))
        sets.push_back(set);
    }
  }
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const std::string letter = static_cast<char>('A' + i % alphabet) + std::string(i / alphabet, '\'');
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if ((sets[i] & bit[group]) != 0) groups[group].letters += letter;
    }
  }
}

}  // namespace

Anova analyse_variance(const std::vector<std::vector<double>>& samples, double significance) {
  Anova anova;
  double count = 0;
  double sum = 0;
  double within = 0;
  for (const std::vector<double>& sample : samples) {
    const AnovaGroup& group = anova.groups.emplace_back(describe(sample));
    const auto size = static_cast<double>(group.count);
    count += size;
    sum += size * group.mean;
    within += (size - 1) * std::pow(group.sd.value_or(0), 2);
  }
  constexpr double rounding = 1e-20;
  if (samples.size() < 2 || samples.size() > alphabet || within <= rounding * count) return anova;

  double between = 0;
  for (const AnovaGroup& group : anova.groups)
    between += static_cast<double>(group.count) * std::pow(group.mean - sum / count, 2);
  AnovaTest test{static_cast<int>(samples.size() - 1),
                 static_cast<int>(count) - static_cast<int>(samples.size())};
  const double variance = within / test.df_within;
  test.f = between / test.df_between / variance;
  namespace policies = boost::math::policies;
  using Fisher =
      boost::math::fisher_f_distribution<double, policies::policy<policies::promote_double<false>>>;
  test.p = cdf(complement(Fisher(test.df_between, test.df_within), test.f));
  test.pairs = compare_pairs(anova.groups, variance, test.df_within, significance);
  give_letters(anova.groups, test.pairs, significance);
  anova.test = std::move(test);
  return anova;
}

}  // namespace railrisk
