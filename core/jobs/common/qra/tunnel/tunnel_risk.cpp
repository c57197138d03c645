#include "railrisk/jobs/common/qra/tunnel/tunnel_risk.h"

#include <fmt/format.h>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

/// Far below the thesis's own values, 0.05 to 0.11.
constexpr double doubtful_lethality = 1e-3;

struct GivenOutcome {
  std::optional<double> per_km_year;
  std::optional<double> fwi;
};

/// For each site, by scenario.
using GivenOutcomes = std::vector<std::map<std::size_t, GivenOutcome>>;

GivenOutcomes read_given(JobContext& context, const TunnelModel& model, const TunnelSet& set) {
  GivenOutcomes given(set.sites.size());
  if (!context.has("scenarios")) return given;
  const Records records = context.read("scenarios");
  std::map<std::string, std::size_t, std::less<>> sites;
  for (const TunnelSite& site : set.sites) sites.emplace(site.tunnel.id, sites.size());
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto refusal = [&](const std::string& cause) {
      return Error(fmt::format("{}, feature or line {}: {}", records.label, records.features[row], cause));
    };
    const std::string_view id = records.field("site_id").text(row).value_or("");
    const std::string_view name = records.field("scenario").text(row).value_or("");
    const auto site = sites.find(id);
    const std::optional<std::size_t> scenario = find_part(model.scenarios(), name);
    const GivenOutcome outcome{records.field("frequency_per_km_year").number(row),
                               records.field("fwi").number(row)};
    if (site == sites.end()) throw refusal(fmt::format("there is no tunnel '{}'.", id));
    if (!scenario) throw refusal(fmt::format("the trees have no scenario '{}'.", name));
    if (!outcome.per_km_year && !outcome.fwi) throw refusal("give frequency_per_km_year, fwi or both.");
    if (!given[site->second].emplace(*scenario, outcome).second)
      throw refusal(fmt::format("{} of {} is given twice.", name, id));
  }
  return given;
}

/// What is given holds for the tunnel as it is. Added measures change it as they change the model's own
/// figures.
std::vector<RiskOutcome> outcomes_of(const TunnelModel& model, const Tunnel& tunnel,
                                     const std::map<std::size_t, GivenOutcome>& given) {
  std::vector<RiskOutcome> outcomes = model.outcomes(tunnel);
  if (given.empty()) return outcomes;
  Tunnel as_it_is = tunnel;
  as_it_is.added.clear();
  const std::vector<RiskOutcome> before = model.outcomes(as_it_is);
  for (const auto& [i, own] : given) {
    const RiskOutcome known{own.per_km_year ? *own.per_km_year * tunnel.km() : before[i].per_year,
                            own.fwi.value_or(before[i].fwi), i};
    outcomes[i] = changed_like(known, before[i], outcomes[i]);
  }
  return outcomes;
}

void add_causes(TunnelRisk& risk, std::size_t site) {
  const std::vector<double> p = risk.model.probabilities(risk.set.sites[site].tunnel);
  for (const TunnelHazard hazard : {TunnelHazard::Derailment, TunnelHazard::Collision, TunnelHazard::Fire}) {
    for (const CauseShare& cause : risk.model.trees().shares(risk.model.initiator(hazard), p))
      risk.causes.push_back({site, hazard, cause.event, p[cause.event], cause.share});
  }
}

void question_probit(const TunnelRisk& risk, JobContext& context) {
  std::size_t doubtful = 0;
  for (std::size_t i = 0; i < risk.lethality.size(); ++i) {
    if (risk.lethality[i].fire >= doubtful_lethality) continue;
    ++doubtful;
    context.findings().add(
        {.input = "tunnels",
         .code = "low_fire_lethality",
         .message = fmt::format("The probit gives a fire lethality of {:.2g}. It counts carbon monoxide "
                                "alone, not heat, other gases or lost visibility.",
                                risk.lethality[i].fire),
         .feature_id = risk.set.sites[i].tunnel.id});
  }
  if (doubtful > 0)
    context.feedback().warn(
        fmt::format("By the probit next to nobody dies in a fire in {} of {} tunnels. It counts carbon "
                    "monoxide alone: do not rest a verdict on it.",
                    doubtful, risk.lethality.size()));
}

}  // namespace

SharedTunnelRisk assess_tunnels(TunnelModel model, TunnelSet set, JobContext& context) {
  const GivenOutcomes given = read_given(context, model, set);
  TunnelRisk risk{.model = std::move(model), .set = std::move(set)};
  QraSites qra{.type = "tunnel",
               .criteria = risk_criteria(context.settings()),
               .kinds = scenario_kinds(risk.model),
               .sites = std::vector<QraSite>(given.size())};
  risk.lethality.resize(given.size());
  parallel_for(given.size(), context.feedback(), [&](std::size_t i) {
    const Tunnel& tunnel = risk.set.sites[i].tunnel;
    QraSite& site = qra.sites[i];
    site = {.id = tunnel.id,
            .outcomes = outcomes_of(risk.model, tunnel, given[i]),
            .basis = risk.model.basis(tunnel)};
    site.indicators = risk_indicators(site.outcomes, site.basis, qra.criteria);
    risk.lethality[i] = risk.model.lethality(tunnel);
  });
  for (std::size_t i = 0; i < given.size(); ++i) {
    context.feedback().throw_if_cancelled();
    risk.given.push_back(!given[i].empty());
    add_causes(risk, i);
  }
  if (risk.model.rules().probit) question_probit(risk, context);
  risk.qra = std::make_shared<const QraSites>(std::move(qra));
  return std::make_shared<const TunnelRisk>(std::move(risk));
}

void describe_tunnels(const TunnelRisk& risk, Results& results) {
  for (const TunnelSite& site : risk.set.sites) {
    for (const std::string& field : site.assumed) ++results.assumed["tunnels"][field];
  }
  describe_qra(*risk.qra, results, risk.model.rules().fn_per_km ? "a km and year" : "a year");
  results.charts.push_back(hazards_chart(*risk.qra));
}

}  // namespace railrisk
