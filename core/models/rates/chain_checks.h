#pragma once

#include <span>

namespace railrisk {

struct ChainCheck {
  double mean = 0;
  double sd = 0;
  double r_hat = 0;
  double effective_size = 0;
  double standard_error = 0;  ///< Of the mean.
};

/// For chains of equal length, one after the other. Split R-hat and the effective sample size follow Gelman
/// and others, Bayesian Data Analysis, 3rd edition, sections 11.4 and 11.5.
ChainCheck check_chains(std::span<const double> draws, int chains);

}  // namespace railrisk
