#include <algorithm>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/rates/rate_study.h"

namespace railrisk {

namespace {

struct RateRow {
  std::optional<std::string> unit;
  std::optional<int> count;
  std::optional<double> exposure;
  std::optional<RateEstimate> estimate;
  std::optional<double> loo_score;
  std::string pairing;
  std::optional<double> relative_rate;
  std::optional<int> level;
  std::optional<int> rank;
  std::optional<int> count_zone_unknown;
  std::string assumed;
};

auto estimated(double RateEstimate::*member) {
  return [member](const RateRow& row) {
    return row.estimate ? std::optional((*row.estimate).*member) : std::nullopt;
  };
}

template <class Value>
auto predicted(Value CountPrediction::*member) {
  return [member](const RateRow& row) {
    return row.estimate ? std::optional(row.estimate->predicted.*member) : std::nullopt;
  };
}

void add_observed(Layout<RateRow>& layout) {
  layout.add("unit", "Unit", "Null for the row of the accidents in no region.", &RateRow::unit)
      .add("count", "Count", "The events that were observed.", &RateRow::count)
      .add("exposure", "Exposure", "The product of the columns that `run` names under `exposure`.",
           &RateRow::exposure);
}

void add_predicted(Layout<RateRow>& layout) {
  using P = CountPrediction;
  layout
      .add("predicted_mean", "Predicted count", "The mean count in another period with the same exposure.",
           predicted(&P::mean))
      .add("predicted_sd", "Predicted count, SD", "Its standard deviation.", predicted(&P::sd))
      .add("predicted_low", "Predicted count, from", "The lower end of its interval.", predicted(&P::low))
      .add("predicted_high", "Predicted count, to", "The upper end.", predicted(&P::high))
      .add("predicted_min", "Predicted minimum",
           "The least of rates.draws such counts; by quadrature, its median.", predicted(&P::min))
      .add("predicted_q1", "Predicted lower quartile", "The count that a quarter do not exceed.",
           predicted(&P::lower_quartile))
      .add("predicted_q3", "Predicted upper quartile", "The count that three quarters do not exceed.",
           predicted(&P::upper_quartile))
      .add("predicted_max", "Predicted maximum",
           "The most of rates.draws such counts; by quadrature, its median.", predicted(&P::max))
      .add("p_observed", "Chance of the observed count",
           "The chance that such a count equals the observed one.", predicted(&P::p_observed))
      .add("p_observed_low", "Wilson interval, from",
           "The 95 % interval of p_observed as a share of rates.draws draws.", predicted(&P::p_observed_low))
      .add("p_observed_high", "Wilson interval, to", "Its upper end.", predicted(&P::p_observed_high))
      .add("p_within_one", "Chance within one",
           "The chance that such a count is within one of the observed one.", predicted(&P::p_within_one))
      .add("loo_score", "Leave-one-out score",
           "The log chance of the count under the model fitted to the other units.", &RateRow::loo_score);
}

const Layout<RateRow>& rates_layout() {
  static const Layout<RateRow> layout = [] {
    using E = RateEstimate;
    Layout<RateRow> result("rates", Shape::Polygons,
                           "A row for each unit, with the geometry of its input, if that has any. Rates are "
                           "events for each unit of exposure, over the whole period of the counts.");
    add_observed(result);
    result
        .add("raw_rate", "Raw rate", "Count over exposure.",
             [](const RateRow& row) {
               return row.estimate ? std::optional(*row.count / *row.exposure) : std::nullopt;
             })
        .add("rate", "Rate", "The posterior mean. Null without a count or an exposure.", estimated(&E::rate))
        .add("rate_low", "Rate, from",
             "The lower end of the credible interval, whose chance is rates.interval.", estimated(&E::low))
        .add("rate_high", "Rate, to", "The upper end.", estimated(&E::high))
        .add("rate_sd", "Rate, SD", "The posterior standard deviation.", estimated(&E::sd))
        .add("rate_mcse", "Simulation error of the rate", "The sampler's standard error; null by quadrature.",
             [](const RateRow& row) { return row.estimate ? row.estimate->simulation_error : std::nullopt; })
        .add("relative_rate", "Times the pooled rate", "The rate over that of all units together.",
             &RateRow::relative_rate)
        .add("rate_level", "Rate level", "From relative_rate: 1 (very low) to 5 (very high).",
             &RateRow::level)
        .add("rank", "Rank", "1 has the highest rate.", &RateRow::rank)
        .add("p_above_pooled", "Chance of being above the pooled rate",
             "The chance that the unit's true rate is above that of all together.",
             estimated(&E::p_above_pooled))
        .add("p_worst", "Chance of being the worst",
             "The chance that the unit's true rate is the highest of all.", estimated(&E::p_worst));
    add_predicted(result);
    result
        .add("count_zone_unknown", "Accidents with the zone unknown",
             "Those of the region. They are part of its count, unless one zone was chosen.",
             &RateRow::count_zone_unknown)
        .add("assumed", "Assumed", "The factors of the exposure that were assumed and not measured.",
             &RateRow::assumed);
    return result;
  }();
  return layout;
}

const Layout<RateRow>& predictions_layout() {
  static const Layout<RateRow> layout = [] {
    Layout<RateRow> result("pairing_predictions", Shape::None, "What each pairing predicts for each unit.");
    result.add("pairing", "Pairing", "R1, or X1 to X7.", &RateRow::pairing);
    add_observed(result);
    result.add("rate", "Rate", "The posterior mean, for each unit of this pairing's exposure.",
               estimated(&RateEstimate::rate));
    add_predicted(result);
    return result;
  }();
  return layout;
}

struct PairingRow {
  ExposurePairing pairing;
  std::size_t units = 0;
  std::optional<int> rank;
  std::optional<double> score;
  std::optional<double> behind_best;
  std::optional<double> error;
};

const Layout<PairingRow>& pairings_layout() {
  using Row = PairingRow;
  static const Layout<Row> layout =
      Layout<Row>(
          "pairings", Shape::None,
          "The pairings of traffic and turnouts that the input has columns for, if it has two or more.")
          .add("pairing", "Pairing", "R1, or X1 to X7.", [](const Row& row) { return row.pairing.name; })
          .add("traffic", "Traffic", "The column for traffic.",
               [](const Row& row) { return row.pairing.traffic; })
          .add("turnouts", "Turnouts", "The column for turnouts.",
               [](const Row& row) { return row.pairing.turnouts; })
          .add("units", "Units", "Those that have an exposure under every pairing.", &Row::units)
          .add("rank", "Rank", "1 predicts best. Null if only one unit has events.", &Row::rank)
          .add("loo_score", "Leave-one-out score", "The sum over the units; higher is better.", &Row::score)
          .add("loo_difference", "Behind the best", "The best score less this one.", &Row::behind_best)
          .add("loo_difference_se", "Its standard error",
               "A difference of less than twice this decides nothing.", &Row::error);
  return layout;
}

struct SamplerRow {
  std::string exposure;
  std::string parameter;
  double acceptance = 0;
  std::size_t draws = 0;
  ChainCheck check;
};

const Layout<SamplerRow>& sampler_layout() {
  using Row = SamplerRow;
  static const Layout<Row> layout =
      Layout<Row>("sampler", Shape::None, "How the sampler did, if it was used.")
          .add("exposure", "Exposure", "The pairing, or the columns of the exposure.", &Row::exposure)
          .add("parameter", "Parameter", "`log_alpha` or `log_mu`.", &Row::parameter)
          .add("mean", "Mean", "Of the draws.", [](const Row& row) { return row.check.mean; })
          .add("sd", "SD", "Their standard deviation.", [](const Row& row) { return row.check.sd; })
          .add("mcse", "Simulation error", "The standard error of the mean.",
               [](const Row& row) { return row.check.standard_error; })
          .add("draws", "Draws", "Over all chains.", &Row::draws)
          .add("acceptance_rate", "Acceptance rate", "The share of proposals that were taken.",
               &Row::acceptance)
          .add("r_hat", "R-hat", "Split R-hat; it should be below 1.01.",
               [](const Row& row) { return row.check.r_hat; })
          .add("effective_sample_size", "Effective sample size", "It should be above 400.",
               [](const Row& row) { return row.check.effective_size; });
  return layout;
}

void take_estimate(RateRow& row, const RateFit& fit, std::size_t i) {
  row.estimate = fit.estimates[i];
  if (fit.loo_scores) row.loo_score = (*fit.loo_scores)[i];
}

std::vector<RateRow> rate_rows(const RateStudy& study, const std::vector<double>& breaks) {
  std::vector<RateRow> rows;
  rows.reserve(study.units.all.size());
  for (const RateUnit& unit : study.units.all) {
    rows.push_back({.unit = unit.name,
                    .count = unit.count,
                    .exposure = unit.exposure,
                    .count_zone_unknown = unit.count_zone_unknown,
                    .assumed = unit.assumed});
  }
  if (!study.fit) return rows;
  const RateFit& fit = *study.fit;
  std::vector<double> rates(fit.estimates.size());
  std::ranges::transform(fit.estimates, rates.begin(), &RateEstimate::rate);
  std::ranges::sort(rates);
  const double pooled_rate = fit.model.pooled_rate();
  for (std::size_t i = 0; i < fit.units.size(); ++i) {
    RateRow& row = rows[fit.units[i]];
    take_estimate(row, fit, i);
    row.relative_rate = row.estimate->rate / pooled_rate;
    row.level = 1 + static_cast<int>(std::ranges::upper_bound(breaks, *row.relative_rate) - breaks.begin());
    row.rank = 1 + static_cast<int>(rates.end() - std::ranges::upper_bound(rates, row.estimate->rate));
  }
  return rows;
}

ResultTable rates_table(const RateStudy& study, const Settings& settings) {
  ResultTable table = rates_layout().bind(rate_rows(study, settings.numbers("levels.relative_rate")));
  table.spec.shape = study.units.shape;
  if (table.spec.shape == Shape::None) return table;
  const auto shapes = std::make_shared<std::vector<Geometry>>();
  for (const RateUnit& unit : study.units.all) shapes->push_back(unit.geometry);
  table.crs = study.units.crs;
  table.geometry = [shapes](std::size_t row, Geometry& out) { out = (*shapes)[row]; };
  return table;
}

void add_pairing_tables(std::vector<ResultTable>& tables, const RateStudy& study) {
  std::vector<PairingRow> pairings;
  std::vector<RateRow> predictions;
  for (const PairingFit& pairing : study.pairings) {
    const RateFit& fit = pairing.fit;
    pairings.push_back({pairing.pairing, fit.units.size(), pairing.rank, pairing.score, pairing.behind_best,
                        pairing.behind_best_error});
    for (std::size_t i = 0; i < fit.units.size(); ++i) {
      predictions.push_back({.unit = study.units.all[fit.units[i]].name,
                             .count = fit.model.unit(i).count,
                             .exposure = fit.model.unit(i).exposure,
                             .pairing = fit.name});
      take_estimate(predictions.back(), fit, i);
    }
  }
  tables.push_back(pairings_layout().bind(std::move(pairings)));
  tables.push_back(predictions_layout().bind(std::move(predictions)));
}

ResultTable sampler_table(const RateStudy& study) {
  std::vector<SamplerRow> rows;
  const auto add = [&](const RateFit& fit) {
    for (const auto& [name, parameter] : {std::pair("log_alpha", &*fit.log_alpha), {"log_mu", &*fit.log_mu}})
      rows.push_back({fit.name, name, parameter->acceptance, parameter->draws.size(), parameter->check});
  };
  add(*study.fit);
  for (const PairingFit& pairing : study.pairings) {
    if (pairing.fit.name != study.fit->name || pairing.fit.units != study.fit->units) add(pairing.fit);
  }
  return sampler_layout().bind(std::move(rows));
}

}  // namespace

std::vector<LayerSpec> rate_layers() {
  return {rates_layout().spec(), pairings_layout().spec(), predictions_layout().spec(),
          sampler_layout().spec()};
}

std::vector<ResultTable> rate_tables(const RateStudy& study, const Settings& settings) {
  std::vector<ResultTable> tables{rates_table(study, settings)};
  if (!study.pairings.empty()) add_pairing_tables(tables, study);
  if (study.fit && study.fit->log_alpha) tables.push_back(sampler_table(study));
  return tables;
}

}  // namespace railrisk
