#include "railrisk/jobs/rates/rate_units.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

std::vector<std::string> factors_of(const ExposurePairing& pairing) {
  return {std::string(pairing.traffic), std::string(pairing.turnouts)};
}

}  // namespace

Finding RateUnit::finding(std::string code, Action action, std::string message) const {
  Finding result = place;
  result.code = std::move(code);
  result.action = action;
  result.message = std::move(message);
  return result;
}

std::optional<std::size_t> pairing_of(const std::vector<std::string>& factors) {
  for (std::size_t i = 0; i < exposure_pairings.size(); ++i) {
    if (std::ranges::is_permutation(factors, factors_of(exposure_pairings[i]), equal_ignoring_case)) return i;
  }
  return std::nullopt;
}

void warn_of_rates(JobContext& context, const char* code, const std::string& message) {
  context.feedback().warn(message);
  context.findings().add(
      {.input = context.has("table") ? "table" : "results", .code = code, .message = message});
}

void choose_exposure(RateUnits& units, const Settings& settings,
                     const std::function<bool(const std::string&)>& has_column) {
  for (std::size_t i = 0; i < exposure_pairings.size(); ++i) {
    if (std::ranges::all_of(factors_of(exposure_pairings[i]), has_column)) units.pairings.push_back(i);
  }
  units.factors = settings.texts("rates.exposure");
  if (!settings.is_default("rates.pairing")) {
    if (!units.factors.empty())
      throw UsageError("--exposure and --pairing both choose the exposure. Give one of them.");
    const ExposurePairing& pairing = exposure_pairings.at(settings.choice("rates.pairing") - 1);
    units.factors = factors_of(pairing);
    for (const std::string& factor : units.factors) {
      if (!has_column(factor))
        throw Error(
            fmt::format("{} has no {}, which the pairing {} needs.", units.label, factor, pairing.name));
    }
  }
  if (units.factors.empty() && has_column("exposure")) units.factors = {"exposure"};
  if (units.factors.empty() && !units.pairings.empty())
    units.factors = factors_of(exposure_pairings[units.pairings.front()]);
  if (units.pairings.size() < 2 || !settings.flag("rates.compare_pairings")) units.pairings.clear();
}

void multiply_exposures(RateUnit& unit, const RateUnits& units,
                        const std::function<std::optional<double>(const std::string&)>& value) {
  const auto product = [&](const std::vector<std::string>& factors) -> std::optional<double> {
    double result = 1;
    for (const std::string& factor : factors) {
      const std::optional<double> number = value(factor);
      if (!number) return std::nullopt;
      result *= *number;
    }
    return result;
  };
  if (!units.factors.empty()) unit.exposure = product(units.factors);
  for (const std::size_t pairing : units.pairings)
    unit.by_pairing[pairing] = product(factors_of(exposure_pairings[pairing]));
  std::vector<std::string> assumed;
  std::ranges::copy_if(units.factors, std::back_inserter(assumed),
                       [](const std::string& factor) { return lower(factor).ends_with("_assumed"); });
  unit.assumed = join(assumed, ", ");
}

}  // namespace railrisk
