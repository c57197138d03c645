#pragma once

#include <span>
#include <string>
#include <vector>

#include "railrisk/io/results/results_file.h"
#include "railrisk/models/tunnel/tunnel_model.h"

namespace railrisk {

/// The tunnels of a results file with the model that assessed them, ready to be run again.
/// Positions are those of the rows of `tunnel_risk`. Any thread may use it.
class StoredTunnels {
 public:
  /// Throws Error if the file has no layer `tunnel_risk`.
  explicit StoredTunnels(const ResultsFile& file);

  const std::vector<Tunnel>& tunnels() const { return tunnels_; }
  /// Those of the run's file of measures: IG1 to IG4 as shipped.
  const std::vector<InterventionGroup>& groups() const { return model_.measures().groups; }

  /// A tunnel's risk with these groups or measures in place as well. With none it is the stored risk.
  /// Throws Error for an unknown name.
  RiskIndicators risk_with(std::size_t tunnel, std::span<const std::string> added) const;

 private:
  StoredTunnels(const ResultsFile& file, const std::string& job);

  Settings settings_;
  RiskCriteria criteria_;
  TunnelModel model_;
  std::vector<Tunnel> tunnels_;
  std::vector<std::vector<RiskOutcome>> stored_;
};

}  // namespace railrisk
