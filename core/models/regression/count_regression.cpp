#include "railrisk/models/regression/count_regression.h"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <unordered_map>

#include "railrisk/base/error.h"
#include "railrisk/base/parallel.h"
#include "railrisk/models/rates/pooling.h"
#include "railrisk/models/regression/sparse_system.h"

namespace railrisk {

namespace {

/// The three-point Gauss-Hermite rule.
constexpr std::array<double, 3> hermite_weights{1.0 / 6, 2.0 / 3, 1.0 / 6};

/// Where each entry of the precision matrix is kept. The parameters are the coefficients and then the groups'
/// effects. Each parameter has a block of entries with all coefficients; those between groups come after.
struct PrecisionPattern {
  std::size_t terms = 0;
  std::size_t groupings = 0;
  std::vector<std::size_t> first_parameter;  ///< Of each grouping, and last the number of parameters.
  std::vector<SparseSystem::Entry> entries;
  std::vector<int> blocks;     ///< For each parameter: its first entry. Its last one is on the diagonal.
  std::vector<int> effects;    ///< For each row and grouping: the parameter.
  std::vector<int> crossings;  ///< For each row and pair of groupings: the entry.

  explicit PrecisionPattern(const CountData& data)
      : terms(data.term_sds.size()), groupings(data.groups.size()), first_parameter{terms} {
    for (const std::vector<int>& groups : data.groups)
      first_parameter.push_back(first_parameter.back() + std::ranges::max(groups) + 1);
    for (std::size_t a = 0; a < parameters(); ++a) {
      blocks.push_back(static_cast<int>(entries.size()));
      for (std::size_t b = 0; b < std::min(a, terms); ++b) entries.emplace_back(a, b);
      entries.emplace_back(a, a);
    }
    std::unordered_map<std::uint64_t, int> known;
    for (std::size_t row = 0; row < data.seen.size(); ++row) {
      for (std::size_t g = 0; g < groupings; ++g) {
        const std::size_t a = first_parameter[g] + data.groups[g][row];
        effects.push_back(static_cast<int>(a));
        for (std::size_t h = 0; h < g; ++h) {
          const int b = effects[row * groupings + h];
          const auto [entry, is_new] = known.try_emplace(a * parameters() + b, entries.size());
          if (is_new) entries.emplace_back(a, b);
          crossings.push_back(entry->second);
        }
      }
    }
  }

  std::size_t parameters() const { return first_parameter.back(); }
  std::size_t pairs() const { return groupings * (groupings - 1) / 2; }
  std::size_t diagonal(std::size_t parameter) const { return blocks[parameter] + std::min(parameter, terms); }
};

/// Derivatives of one row's expected log likelihood, without the gamma functions of theta.
struct RowDerivatives {
  double slope = 0;      ///< By the linear predictor.
  double curvature = 0;  ///< Negated.
  double theta_slope = 0;
  double theta_curvature = 0;
};

struct Pace {
  double damping = 1;
  double last_slope = 0;
};

class CountFitter {
 public:
  CountFitter(const CountData& data, const Feedback& feedback, const SpreadPriors& priors)
      : data_(data),
        feedback_(feedback),
        priors_(priors),
        pattern_(data),
        system_(static_cast<int>(pattern_.parameters()), pattern_.entries),
        means_(pattern_.parameters()),
        covariances_(pattern_.entries.size()),
        sds_(data.groups.size(), priors.group_sd),
        paces_(sds_.size()),
        theta_(priors.theta),
        rows_(data.seen.size()) {
    for (const double seen : data.seen) ++rows_by_count_[seen];
  }

  CountFit fit() {
    constexpr int most_rounds = 300;
    // The spreads wait for the first steps, since a wrong level would look like a wide spread.
    bool near = false;
    for (int round = 0; round < most_rounds; ++round) {
      for_each_row([&](std::size_t row) { rows_[row] = derivatives(row); });
      const double moved = newton_step();
      near = near || moved < 0.1;
      if (near && std::max({moved, update_sds(), update_theta()}) < 1e-3) break;
    }
    return result();
  }

 private:
  template <class Body>
  void for_each_row(const Body& body) const {
    constexpr std::size_t batch = 2048;
    Feedback silent;
    feedback_.throw_if_cancelled();
    parallel_for((rows_.size() + batch - 1) / batch, silent, [&](std::size_t i) {
      for (std::size_t row = i * batch; row < std::min(rows_.size(), (i + 1) * batch); ++row) body(row);
    });
  }

  const double* terms_of(std::size_t row) const { return data_.terms.data() + row * pattern_.terms; }
  const int* effects_of(std::size_t row) const { return pattern_.effects.data() + row * pattern_.groupings; }
  const int* crossings_of(std::size_t row) const {
    return pattern_.crossings.data() + row * pattern_.pairs();
  }

  /// The row's rate without `own`, at the points of the Gauss-Hermite rule.
  std::array<double, 3> likely_rates(std::size_t row) const {
    const double* x = terms_of(row);
    double mean = 0;
    double variance = 0;
    // Adding the blocks first, and multiplying by the terms once, lets the compiler use vector instructions.
    std::array<double, most_count_terms> with_terms{};
    const auto add = [&](std::size_t parameter, double value) {
      const double* block = &covariances_[pattern_.blocks[parameter]];
      const std::size_t before = std::min(parameter, pattern_.terms);
      mean += value * means_[parameter];
      variance += value * value * block[before];
      for (std::size_t t = 0; t < before; ++t) with_terms[t] += value * block[t];
    };
    for (std::size_t t = 0; t < pattern_.terms; ++t) add(t, x[t]);
    for (std::size_t g = 0; g < pattern_.groupings; ++g) add(effects_of(row)[g], 1);
    variance += 2 * std::inner_product(x, x + pattern_.terms, with_terms.begin(), 0.0);
    for (std::size_t i = 0; i < pattern_.pairs(); ++i) variance += 2 * covariances_[crossings_of(row)[i]];
    const double middle = data_.prior_rate[row] * std::exp(mean);
    const double ratio = std::exp(std::sqrt(3 * std::max(variance, 0.0)));
    return {middle / ratio, middle, middle * ratio};
  }

  RowDerivatives derivatives(std::size_t row) const {
    const double seen = data_.seen[row];
    const std::array<double, 3> rates = likely_rates(row);
    RowDerivatives sum;
    for (std::size_t i = 0; i < rates.size(); ++i) {
      const double expected = rates[i] * data_.years[row];
      const double inverse = 1 / (theta_ + expected);
      const double excess = (seen - expected) * inverse;
      const double weight = hermite_weights[i];
      sum.slope += weight * theta_ * excess;
      sum.curvature += weight * (seen + theta_) * theta_ * expected * inverse * inverse;
      sum.theta_slope += weight * (std::log(theta_ * inverse) - excess);
      sum.theta_curvature += weight * inverse * (expected / theta_ + excess);
    }
    return sum;
  }

  void add_row(std::size_t row, double value, std::vector<double>& by_parameter) const {
    for (std::size_t t = 0; t < pattern_.terms; ++t) by_parameter[t] += value * terms_of(row)[t];
    for (std::size_t g = 0; g < pattern_.groupings; ++g) by_parameter[effects_of(row)[g]] += value;
  }

  void add_curvature(std::size_t row, std::size_t parameter, double value,
                     std::vector<double>& precision) const {
    const double* x = terms_of(row);
    double* block = &precision[pattern_.blocks[parameter]];
    const std::size_t before = std::min(parameter, pattern_.terms);
    const double weight = rows_[row].curvature * value;
    for (std::size_t t = 0; t < before; ++t) block[t] += weight * x[t];
    block[before] += weight * value;
  }

  /// Returns the largest change that a full step makes.
  double newton_step() {
    std::vector<double> slopes(means_.size());
    std::vector<double> precision(covariances_.size());
    const auto add_prior = [&](std::size_t parameter, double sd) {
      slopes[parameter] = -means_[parameter] / (sd * sd);
      precision[pattern_.diagonal(parameter)] = 1 / (sd * sd);
    };
    for (std::size_t t = 0; t < pattern_.terms; ++t) add_prior(t, data_.term_sds[t]);
    for (std::size_t g = 0; g < sds_.size(); ++g) {
      for (std::size_t i = pattern_.first_parameter[g]; i < pattern_.first_parameter[g + 1]; ++i)
        add_prior(i, sds_[g]);
    }
    const auto add_terms = [&] {
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        for (std::size_t t = 0; t < pattern_.terms; ++t) add_curvature(row, t, terms_of(row)[t], precision);
      }
    };
    const auto add_groups = [&] {
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        add_row(row, rows_[row].slope, slopes);
        for (std::size_t g = 0; g < pattern_.groupings; ++g)
          add_curvature(row, effects_of(row)[g], 1, precision);
        for (std::size_t i = 0; i < pattern_.pairs(); ++i)
          precision[crossings_of(row)[i]] += rows_[row].curvature;
      }
    };
    // The two write to different entries.
    run_together({add_terms, add_groups});
    system_.factorise(precision);
    covariances_ = system_.inverse_at_entries();
    const std::vector<double> step = system_.solve(slopes);
    double largest = 0;
    for (const double change : step) largest = std::max(largest, std::abs(change));
    // Far from the solution the likelihood is nearly straight, and a full step overshoots.
    for (std::size_t i = 0; i < step.size(); ++i) means_[i] += step[i] / std::max(1.0, largest);
    return largest;
  }

  /// Fisher scoring of each grouping's variance. It leaves out how the groups compete, so a grouping whose
  /// steps swing is slowed, at most to MacKay's update, which is safe but creeps where the counts say little.
  double update_sds() {
    double largest = 0;
    for (std::size_t g = 0; g < sds_.size(); ++g) {
      const double variance = sds_[g] * sds_[g];
      double squares = priors_.group_weight * priors_.group_sd * priors_.group_sd;
      double determined = priors_.group_weight;
      double information = priors_.group_weight;
      for (std::size_t i = pattern_.first_parameter[g]; i < pattern_.first_parameter[g + 1]; ++i) {
        const double known = 1 - covariances_[pattern_.diagonal(i)] / variance;
        squares += means_[i] * means_[i];
        determined += known;
        information += known * known;
      }
      const double slope = squares / variance - determined;
      Pace& pace = paces_[g];
      if (slope * pace.last_slope < -0.5 * pace.last_slope * pace.last_slope) pace.damping *= 2;
      pace.last_slope = slope;
      const double step = slope / std::max(std::min(determined, pace.damping * information), 1e-9);
      // Above 1.5, three points no longer describe the distribution of a rate.
      const double sd = std::clamp(sds_[g] * std::sqrt(std::clamp(1 + step, 0.3, 4.0)), 0.01, 1.5);
      largest = std::max(largest, std::abs(sd - sds_[g]));
      sds_[g] = sd;
    }
    return largest;
  }

  /// A Newton step in log theta.
  double update_theta() {
    double slope = 0;
    double curvature = 0;
    for (const RowDerivatives& row : rows_) {
      slope += row.theta_slope;
      curvature += row.theta_curvature;
    }
    for (const auto& [seen, rows] : rows_by_count_) {
      slope += rows * (boost::math::digamma(theta_ + seen) - boost::math::digamma(theta_));
      curvature += rows * (boost::math::trigamma(theta_ + seen) - boost::math::trigamma(theta_));
    }
    const double log_slope = theta_ * slope - priors_.theta_weight * std::log(theta_ / priors_.theta);
    const double log_curvature = theta_ * (theta_ * curvature + slope) - priors_.theta_weight;
    const double step = log_slope / std::max({-log_curvature, 2 * std::abs(log_slope), 1e-9});
    const double before = theta_;
    theta_ = std::clamp(theta_ * std::exp(step), 0.05, 1000.0);
    return std::abs(std::log(theta_ / before));
  }

  CountFit result() const {
    CountFit fit{.theta = theta_};
    const auto posteriors = [&](std::size_t from, std::size_t to) {
      std::vector<NormalPosterior> found;
      for (std::size_t i = from; i < to; ++i)
        found.push_back({means_[i], covariances_[pattern_.diagonal(i)]});
      return found;
    };
    fit.coefficients = posteriors(0, pattern_.terms);
    for (std::size_t g = 0; g < sds_.size(); ++g)
      fit.groupings.push_back(
          {sds_[g], posteriors(pattern_.first_parameter[g], pattern_.first_parameter[g + 1])});

    std::map<double, double> mean_logs;
    for (const auto& [seen, rows] : rows_by_count_) mean_logs[seen] = boost::math::digamma(theta_ + seen);
    fit.group_rates.resize(rows_.size());
    fit.rates.resize(rows_.size());
    std::vector<double> own_variances(rows_.size());
    std::vector<double> sensitivities(rows_.size());
    for_each_row([&](std::size_t row) {
      const double shape = theta_ + data_.seen[row];
      const std::array<double, 3> rates = likely_rates(row);
      double mean = 0;
      double mean_log = mean_logs.at(data_.seen[row]);
      for (std::size_t i = 0; i < rates.size(); ++i) {
        const double scale = rates[i] / (theta_ + rates[i] * data_.years[row]);
        const double weight = hermite_weights[i];
        fit.group_rates[row] += weight * rates[i];
        mean += weight * shape * scale;
        mean_log += weight * std::log(scale);
        own_variances[row] += weight * shape * scale * scale;
        sensitivities[row] += weight * shape * scale * scale * theta_ / rates[i];
      }
      fit.rates[row] = {mean, gamma_shape_for(mean, mean_log)};
    });

    double variance = 0;
    std::vector<double> gradient(means_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      fit.total.mean += fit.rates[row].mean;
      variance += own_variances[row];
      add_row(row, sensitivities[row], gradient);
    }
    variance += std::inner_product(gradient.begin(), gradient.end(), system_.solve(gradient).begin(), 0.0);
    fit.total.shape = fit.total.mean * fit.total.mean / variance;
    return fit;
  }

  const CountData& data_;
  const Feedback& feedback_;
  SpreadPriors priors_;
  PrecisionPattern pattern_;
  SparseSystem system_;
  std::vector<double> means_;        ///< For each parameter.
  std::vector<double> covariances_;  ///< For each entry.
  std::vector<double> sds_;          ///< For each grouping.
  std::vector<Pace> paces_;          ///< For each grouping.
  double theta_;
  std::vector<RowDerivatives> rows_;
  std::map<double, double> rows_by_count_;
};

}  // namespace

CountFit fit_counts(const CountData& data, const Feedback& feedback, const SpreadPriors& priors) {
  if (data.term_sds.size() > most_count_terms) throw Error("The regression has too many terms.");
  return CountFitter(data, feedback, priors).fit();
}

}  // namespace railrisk
