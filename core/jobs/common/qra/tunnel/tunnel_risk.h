#pragma once

// Reads tunnels from a table and from tracks, applies the tunnel model to them, and makes their layers.
// Guarantees: tunnels have distinct ids. One on the tracks is added only if no row of the table describes it.
// Does not handle: the mathematics (models/tunnel), or giving a tunnel's risk to segments (`assess`).

#include <array>
#include <memory>
#include <vector>

#include "railrisk/jobs/common/qra/accident_risk.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_set.h"

namespace railrisk {

/// A cause of one hazard in one tunnel.
struct TunnelCause {
  std::size_t site = 0;
  TunnelHazard hazard = TunnelHazard::Derailment;
  std::size_t event = 0;
  double per_train_km = 0;
  double share = 0;
};

/// The results for a set of tunnels. Each vector but `causes` has an entry for each site.
struct TunnelRisk {
  TunnelModel model;
  TunnelSet set;
  SharedQraSites qra;
  std::vector<TunnelLethality> lethality;
  std::vector<bool> given;  ///< The user gave some of the site's scenarios.
  std::vector<TunnelCause> causes;
};

using SharedTunnelRisk = std::shared_ptr<const TunnelRisk>;

/// Reads the input `scenarios` too, if it is given.
SharedTunnelRisk assess_tunnels(TunnelModel model, TunnelSet set, JobContext& context);

/// Adds the summary and the charts.
void describe_tunnels(const TunnelRisk& risk, Results& results);

LayerSpec tunnel_risk_layer();
ResultTable tunnel_risk_table(const SharedTunnelRisk& risk);

LayerSpec tunnel_causes_layer();
ResultTable tunnel_causes_table(const SharedTunnelRisk& risk);

}  // namespace railrisk
