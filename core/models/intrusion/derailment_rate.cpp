#include "railrisk/models/intrusion/derailment_rate.h"

#include <algorithm>
#include <cmath>

#include "railrisk/models/ata/index.h"

namespace railrisk {

namespace {

double traffic_factor(double mgt) {
  constexpr double first_middle = 10;
  constexpr double last_middle = 70;
  constexpr double band = 20;
  mgt = std::clamp(mgt, first_middle, last_middle);
  const double low =
      std::min(first_middle + band * std::floor((mgt - first_middle) / band), last_middle - band);
  const double at_low = score_accident({.mgt = low}).traffic;
  const double at_high = score_accident({.mgt = low + band}).traffic;
  return at_low * std::pow(at_high / at_low, std::log(mgt / low) / std::log((low + band) / low));
}

}  // namespace

double derailments_by_ratios(TrainMiles miles, const AtaTrack& track) {
  const AccidentScore own = score_accident(track);
  const AccidentScore average = score_accident(national_average_track);
  miles.freight *= traffic_factor(track.mgt) / average.traffic;
  return expected_derailments(miles) * own.track_class / average.track_class * own.signalling /
         average.signalling;
}

double class_change_ratio(int before, int after) {
  const auto factor = [](int track_class) {
    return score_accident({.track_class = static_cast<std::uint8_t>(track_class)}).track_class;
  };
  return factor(after) / factor(before);
}

}  // namespace railrisk
