#include "railrisk/models/crossing/risk.h"

#include <fmt/format.h>

#include <numeric>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

std::string normalising_key(std::string_view device) {
  return fmt::format("crossings.normalising.{}", device);
}
std::string ratios_key(std::string_view who) {
  return fmt::format("crossings.derailment.{}_speed_ratios", who);
}
std::string weights_key(std::string_view who) {
  return fmt::format("crossings.derailment.{}_speed_weights", who);
}

void add_distribution(std::vector<SettingSpec>& specs, std::string_view who, std::string_view limit) {
  specs.push_back(
      {.key = ratios_key(who),
       .default_value = std::vector{1.0},
       .help = fmt::format("Actual {} speeds in collisions, as multiples of the {}. If calibrated, the "
                           "default stands for speeds measured in accidents.",
                           who, limit),
       .min = 0,
       .max = 3});
  specs.push_back({.key = weights_key(who),
                   .default_value = std::vector{1.0},
                   .help = fmt::format("How often each of {}_speed_ratios occurs, as counts or shares.", who),
                   .min = 0,
                   .max = 1e9});
}

std::vector<SpeedShare> distribution(const Settings& settings, std::string_view who) {
  const std::vector<double>& ratios = settings.numbers(ratios_key(who));
  const std::vector<double>& weights = settings.numbers(weights_key(who));
  if (ratios.size() != weights.size()) {
    throw Error(fmt::format("{} has {} values and {} has {}. Give one weight for each ratio.",
                            ratios_key(who), ratios.size(), weights_key(who), weights.size()));
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (total <= 0) throw Error(fmt::format("{} needs a weight above 0.", weights_key(who)));
  std::vector<SpeedShare> shares(ratios.size());
  for (std::size_t i = 0; i < shares.size(); ++i) shares[i] = {ratios[i], weights[i] / total};
  return shares;
}

}  // namespace

std::vector<SettingSpec> crossing_model_settings() {
  const CrossingModel defaults;
  std::vector<SettingSpec> specs;
  for (std::size_t i = 0; i < device_names.size(); ++i) {
    specs.push_back({.key = normalising_key(device_names[i]),
                     .default_value = defaults.normalising[i],
                     .help = fmt::format("Scales the accidents predicted where the device is '{}'. The "
                                         "default is FRA's constant of 2013.",
                                         device_names[i]),
                     .min = least_normalising_constant,
                     .max = greatest_normalising_constant});
  }
  specs.push_back({.key = "crossings.derailment.method",
                   .default_value = std::string("calibrated"),
                   .help =
                       "'calibrated' gives the model of Chadwick et al. trucks' share of the accidents and "
                       "actual speeds, and scales it to the US record. 'published' gives it their share of "
                       "the traffic and posted speeds.",
                   .choices = {"calibrated", "published"}});
  specs.push_back({.key = "crossings.derailment.truck_odds_ratio",
                   .default_value = 5.0,
                   .help = "If calibrated: how many times likelier a truck is to be in an accident than "
                           "another vehicle. Vehicle types in the accident file update it.",
                   .min = 0.01,
                   .max = 100});
  specs.push_back({.key = "crossings.derailment.level",
                   .default_value = 7.7,
                   .help = "If calibrated: multiplies the odds of a derailment. The default gives the US "
                           "rate of 2011 to 2015.",
                   .min = 0.01,
                   .max = 100});
  add_distribution(specs, "road", "posted speed");
  add_distribution(specs, "train", "timetable speed");
  specs.push_back({.key = "crossings.hazmat.p_release",
                   .default_value = defaults.release.probability,
                   .help = "The probability that a derailment releases hazardous material. The default is "
                           "inferred from the two examples of Chadwick et al.",
                   .min = 0,
                   .max = 1});
  specs.push_back({.key = "crossings.hazmat.casualty_area_km2",
                   .default_value = defaults.release.casualty_area_km2,
                   .help = "A release harms as many people as live on this area. The default is 1.25 square "
                           "miles.",
                   .min = 0,
                   .max = 10000});
  return specs;
}

CrossingModel crossing_model(const Settings& settings) {
  CrossingModel model;
  for (std::size_t i = 0; i < device_names.size(); ++i)
    model.normalising[i] = settings.number(normalising_key(device_names[i]));
  model.speeds.road = distribution(settings, "road");
  model.speeds.train = distribution(settings, "train");
  if (settings.text("crossings.derailment.method") == "calibrated") {
    if (settings.is_default(ratios_key("road"))) model.speeds.road = measured_speeds().road;
    if (settings.is_default(ratios_key("train"))) model.speeds.train = measured_speeds().train;
    model.truck_odds_ratio = settings.number("crossings.derailment.truck_odds_ratio");
    model.derailment_level = settings.number("crossings.derailment.level");
  }
  model.release = {.probability = settings.number("crossings.hazmat.p_release"),
                   .casualty_area_km2 = settings.number("crossings.hazmat.casualty_area_km2")};
  return model;
}

CrossingRisk crossing_risk(const CrossingFactors& crossing, const CrossingModel& model) {
  const double scale = model.normalising[index_of(crossing.device)];
  const double basic = basic_accident_rate(crossing);
  CrossingRisk risk;
  risk.formula_accidents_per_year = scale * basic;
  risk.accidents_per_year = scale * weigh_with_history(basic, crossing.history);
  risk.casualty_accidents_per_year = risk.accidents_per_year * p_casualty(crossing);
  risk.fatal_accidents_per_year = risk.accidents_per_year * p_fatal(crossing);
  const double trucks = crossing.truck_accident_percent.value_or(
      model.truck_odds_ratio == 1 ? crossing.truck_percent
                                  : truck_accident_percent({crossing.truck_percent}, model.truck_odds_ratio));
  risk.p_derailment = with_odds_times(
      p_derailment(crossing.road_speed, crossing.max_speed, trucks, model.speeds), model.derailment_level);
  risk.derailments_per_year = risk.accidents_per_year * risk.p_derailment;
  if (crossing.population_per_km2) {
    risk.hazmat_casualties_per_year =
        hazmat_casualties(risk.derailments_per_year, *crossing.population_per_km2, model.release);
  }
  return risk;
}

CrossingRisk with_accidents(CrossingRisk risk, double accidents_per_year) {
  const double by = risk.accidents_per_year > 0 ? accidents_per_year / risk.accidents_per_year : 0;
  risk.accidents_per_year = accidents_per_year;
  risk.casualty_accidents_per_year *= by;
  risk.fatal_accidents_per_year *= by;
  risk.derailments_per_year *= by;
  if (risk.hazmat_casualties_per_year) *risk.hazmat_casualties_per_year *= by;
  return risk;
}

}  // namespace railrisk
