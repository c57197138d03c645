#pragma once

// The Poisson-gamma model with several groupings at once:
//   seen ~ Poisson(expected × overall factor × the factor of each of its groups), factor ~ Gamma(shape k,
//   mean 1).
// Each grouping has its own k, which the counts decide: one whose groups do not differ has no effect.
// Guarantees: the same cells give the same result, and a record without events gives finite, positive
// factors. Does not handle: errors in the counts, or a rate that changes over time.
#include <vector>

#include "railrisk/base/feedback.h"

namespace railrisk {

/// A part of the exposure that lies in one group of every grouping.
struct PoolCell {
  int seen = 0;
  double expected = 0;      ///< Before any factor. Above 0.
  std::vector<int> groups;  ///< For each grouping. Its groups are numbered from 0 without gaps.
};

/// A mean with its 90 % interval.
struct Estimate {
  double mean = 0;
  double low = 0;
  double high = 0;

  Estimate operator*(double by) const { return {mean * by, low * by, high * by}; }
};

Estimate gamma_estimate(double mean, double shape);

/// The shape of the gamma distribution with this mean and this mean logarithm (Minka, "Estimating a Gamma
/// distribution"). The logarithm gets the long lower tail right, which the variance does not.
double gamma_shape_for(double mean, double mean_log);

struct GroupFactor {
  int seen = 0;
  double expected = 0;  ///< With all the other factors, and without its own.
  double factor = 1;
};

struct Grouping {
  std::vector<GroupFactor> groups;  ///< None if all cells are in one group, which the overall factor covers.
  double k = 0;                     ///< The posterior's geometric mean.
};

struct Pooled {
  GroupFactor overall;
  std::vector<Grouping> groupings;
  std::vector<Estimate> cells;  ///< Each mean is the product of the overall factor and those of its groups.
  Estimate total;               ///< Of expected × factor over the cells.
};

/// Gibbs sampling with a fixed seed. `overall_k` is the shape of the overall factor's prior.
/// Where the last grouping's borders are arbitrary, the rate varies within its groups too: `within_groups` is
/// that variance as a share of the one between them, and widens the cells' intervals.
Pooled pool_counts(const std::vector<PoolCell>& cells, double overall_k, const Feedback& feedback,
                   double within_groups = 0);

struct RankedExposure {
  double score = 0;
  double exposure = 0;
  double events = 0;
};

struct RankingSkill {
  double auc = 0.5;           ///< The chance that an event's place scores above a random unit of exposure.
  double in_top_tenth = 0.1;  ///< The share of the events in the tenth of the exposure that scores highest.
};

/// Equal scores share their events evenly. Without events there is no skill.
RankingSkill ranking_skill(const std::vector<RankedExposure>& places);

}  // namespace railrisk
