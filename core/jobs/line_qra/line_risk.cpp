#include "railrisk/jobs/line_qra/line_risk.h"

#include <algorithm>

#include "railrisk/base/parallel.h"

namespace railrisk {

namespace {

std::vector<LineCause> causes_of(const LineRisk& risk, TunnelHazard hazard) {
  // Only impact factors make the shares differ between sections, so few groups remain.
  std::map<std::vector<double>, double> accidents;
  double total = 0;
  for (std::size_t i = 0; i < risk.set.sites.size(); ++i) {
    const double here = risk.accidents_per_year(i, tunnel_hazard_words.at(static_cast<std::size_t>(hazard)));
    accidents[risk.model.calibrated_probabilities(risk.set.sites[i].section.id)] += here;
    total += here;
  }
  std::map<std::size_t, double> by_event;
  for (const auto& [p, per_year] : accidents) {
    for (const CauseShare& cause : risk.model.trees().shares(risk.model.initiator(hazard), p))
      by_event[cause.event] += cause.share * per_year;
  }
  std::vector<LineCause> causes;
  causes.reserve(by_event.size());
  for (const auto& [event, per_year] : by_event)
    causes.push_back({hazard, event, per_year, total > 0 ? per_year / total : 0});
  std::ranges::stable_sort(causes, std::greater(), &LineCause::per_year);
  return causes;
}

}  // namespace

double LineRisk::accidents_per_year(std::size_t site, std::string_view hazard) const {
  double sum = 0;
  for (const RiskOutcome& outcome : qra->sites[site].outcomes) {
    if (qra->kinds[outcome.kind].hazard == hazard) sum += outcome.per_year;
  }
  return sum;
}

SharedLineRisk assess_line(LineModel model, LineSet set, JobContext& context) {
  LineRisk risk{.model = std::move(model), .set = std::move(set)};
  QraSites qra{.type = "line",
               .criteria = risk_criteria(context.settings()),
               .kinds = scenario_kinds(risk.model),
               .sites = std::vector<QraSite>(risk.set.sites.size()),
               .cut_freely = true};
  parallel_for(qra.sites.size(), context.feedback(), [&](std::size_t i) {
    const LineSite& line = risk.set.sites[i];
    QraSite& site = qra.sites[i];
    site = {.id = line.id, .outcomes = risk.model.outcomes(line.section), .basis = line_basis(line.section)};
    site.indicators = risk_indicators(site.outcomes, site.basis, qra.criteria);
  });
  risk.qra = std::make_shared<const QraSites>(std::move(qra));
  for (const TunnelHazard hazard : {TunnelHazard::Derailment, TunnelHazard::Collision, TunnelHazard::Fire}) {
    context.feedback().throw_if_cancelled();
    std::ranges::copy(causes_of(risk, hazard), std::back_inserter(risk.causes));
  }
  return std::make_shared<const LineRisk>(std::move(risk));
}

}  // namespace railrisk
