#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/rates/pairings.h"

namespace railrisk {

/// A state, a line or whatever else has a count and an exposure.
struct RateUnit {
  std::optional<std::string> name;  ///< None for the accidents outside every region.
  std::optional<int> count;
  std::optional<double> exposure;
  std::array<std::optional<double>, exposure_pairings.size()> by_pairing;
  std::optional<int> count_zone_unknown;
  std::string assumed;
  Geometry geometry;
  Finding place;  ///< Where the input has it, for findings about it.

  Finding finding(std::string code, Action action, std::string message) const;
};

struct RateUnits {
  std::vector<RateUnit> all;
  std::vector<std::string> factors;   ///< The columns whose product is the exposure; none if there is none.
  std::vector<std::size_t> pairings;  ///< Those of exposure_pairings that the input can give.
  std::string label;                  ///< The input, for messages.
  Shape shape = Shape::None;
  Crs crs;
};

/// Sets `factors` from the settings, else to `exposure`, else to the first pairing; and `pairings`.
void choose_exposure(RateUnits& units, const Settings& settings,
                     const std::function<bool(const std::string&)>& has_column);

/// Sets a unit's exposures, given its value in any column.
void multiply_exposures(RateUnit& unit, const RateUnits& units,
                        const std::function<std::optional<double>(const std::string&)>& value);

/// The position in exposure_pairings of the pairing that these columns make.
std::optional<std::size_t> pairing_of(const std::vector<std::string>& factors);

/// A doubt about the rates as a whole, as a warning and as a finding.
void warn_of_rates(JobContext& context, const char* code, const std::string& message);

InputSpec rate_table_input();
/// From the input `table`, with its own geometry or that of the input `regions`.
RateUnits units_from_table(JobContext& context, Results& results);
/// From the inputs `results` and `accidents`. Adds the layers of accidents to the results.
RateUnits units_from_results(JobContext& context, Results& results);

}  // namespace railrisk
