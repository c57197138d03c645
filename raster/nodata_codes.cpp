#include "railrisk/raster/nodata_codes.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace railrisk {

namespace {

/// Runs of nines, and the ends of the integer types. The last code stands for all huge values, such as the
/// ends of the real types and NetCDF's fill values.
constexpr std::array<double, nodata_code_count - 1> known_codes{
    -999,   -999.9, -999.99, -9999, -9999.9,      -99999,       -999999,     99999,
    -32768, -32767, 32767,   65535, -2147483648., -2147483647., 2147483647., 4294967295.};
constexpr double huge_value = 9.9e19;

}  // namespace

std::optional<int> nodata_code(double stored) {
  if (std::abs(stored) < 999) return std::nullopt;
  if (std::abs(stored) > huge_value) return nodata_code_count - 1;
  for (int code = 0; code < std::ssize(known_codes); ++code) {
    if (stored == known_codes[code] || stored == static_cast<float>(known_codes[code])) return code;
  }
  return std::nullopt;
}

std::string describe_nodata_code(int code, const std::string& label) {
  return fmt::format(
      "{} holds {}, which is a usual code for missing data, but does not declare it as nodata. Those cells "
      "are in no zone.",
      label, code < std::ssize(known_codes) ? fmt::format("{}", known_codes[code]) : "a value beyond ±1e20");
}

}  // namespace railrisk
