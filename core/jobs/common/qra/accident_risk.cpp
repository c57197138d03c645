#include "railrisk/jobs/common/qra/accident_risk.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::string capitalised(const std::string& word) { return upper(word.substr(0, 1)) + word.substr(1); }

}  // namespace

std::vector<CalibratedHazard> calibrated_hazards(const AccidentTrees& model) {
  std::vector<CalibratedHazard> hazards;
  for (std::size_t i = 0; i < tunnel_hazard_words.size(); ++i) {
    hazards.push_back({.name = tunnel_hazard_words[i]});
    for (const std::size_t event : model.causes(static_cast<TunnelHazard>(i)))
      hazards.back().causes.push_back(model.trees().model().events[event].name);
  }
  for (const TunnelScenario& scenario : model.scenarios())
    hazards[static_cast<std::size_t>(scenario.accident.hazard)].scenarios.push_back(scenario.name);
  return hazards;
}

void calibrate_trees(AccidentTrees& model, const Calibration& calibration) {
  for (std::size_t i = 0; i < tunnel_hazard_words.size(); ++i) {
    const auto hazard = static_cast<TunnelHazard>(i);
    std::map<std::size_t, double> cause_rates;
    for (const std::size_t event : model.causes(hazard)) {
      if (const auto rate =
              calibration.rate(tunnel_hazard_words[i], model.trees().model().events[event].name))
        cause_rates[event] = *rate;
    }
    model.set_rates(hazard, cause_rates, calibration.rate(tunnel_hazard_words[i]));
  }
  model.set_factors(calibration.factors);
}

std::vector<ScenarioKind> scenario_kinds(const AccidentTrees& model) {
  std::vector<ScenarioKind> kinds;
  for (const TunnelScenario& scenario : model.scenarios())
    kinds.push_back({scenario.name,
                     tunnel_hazard_words.at(static_cast<std::size_t>(scenario.accident.hazard)),
                     scenario.label});
  return kinds;
}

double hazard_fwi_per_year(const QraSites& all, const QraSite& site, std::string_view hazard) {
  double sum = 0;
  for (const RiskOutcome& outcome : site.outcomes) {
    if (all.kinds[outcome.kind].hazard == hazard) sum += outcome.per_year * outcome.fwi;
  }
  return sum;
}

Chart hazards_chart(const QraSites& all) {
  constexpr std::size_t most_shown = 12;
  std::vector<const QraSite*> shown =
      highest_sites(all, [](const QraSite& site) { return site.ranked_risk(); });
  shown.resize(std::min(shown.size(), most_shown));
  Chart chart{
      .name = all.type + "_hazards",
      .title = capitalised(all.type) + " risk by hazard",
      .x = {.label = capitalised(all.noun())},
      .y = {.label = all.cut_freely ? "Risk (FWI a track-km and year)" : "Risk (FWI a year)", .min = 0},
      .horizontal = true};
  if (shown.size() < all.sites.size()) {
    chart.caption =
        fmt::format("The {} of {} {}s with the most risk.{}", shown.size(), all.sites.size(), all.noun(),
                    all.cut_freely ? " Of those within 1 % of each other, one is shown." : "");
  }
  for (const QraSite* site : shown) chart.x.categories.push_back(site->id);
  for (const char* hazard : tunnel_hazard_words) {
    ChartSeries bars{.kind = SeriesKind::Bars, .label = capitalised(hazard)};
    for (const QraSite* site : shown)
      bars.points.push_back({.x = static_cast<double>(bars.points.size()),
                             .y = hazard_fwi_per_year(all, *site, hazard) / site->basis.class_divisor});
    chart.series.push_back(std::move(bars));
  }
  return chart;
}

}  // namespace railrisk
