#include "railrisk/models/ata/track.h"

#include <array>
#include <bit>

namespace railrisk {

int AtaInputs::size() const { return std::popcount(bits_); }

std::string_view field_name(AtaInput input) {
  static constexpr std::array<std::string_view, ata_input_count> names{
      "kind",       "track_count",   "spacing_m", "track_class", "mgt",         "signalled",
      "control",    "max_speed_mph", "idw",       "equipment",   "hazmat",      "barrier",
      "guard_rail", "parapet",       "structure", "curved",      "on_gradient", "elevation_m"};
  return names[static_cast<std::size_t>(input)];
}

void append_field_names(std::string& list, AtaInputs inputs, std::string_view prefix) {
  for (int i = 0; i < ata_input_count; ++i) {
    const auto input = static_cast<AtaInput>(i);
    if (!inputs.has(input)) continue;
    if (!list.empty()) list += ',';
    list.append(prefix).append(field_name(input));
  }
}

}  // namespace railrisk
