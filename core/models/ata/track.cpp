#include "railrisk/models/ata/track.h"

#include <bit>

#include "railrisk/models/ata/track_fields.h"

namespace railrisk {

int AtaInputs::size() const { return std::popcount(bits_); }

std::string_view field_name(AtaInput input) { return track_field(input).spec.name; }

void append_field_names(std::string& list, AtaInputs inputs, std::string_view prefix) {
  inputs.for_each([&](AtaInput input) {
    if (!list.empty()) list += ',';
    list.append(prefix).append(field_name(input));
  });
}

}  // namespace railrisk
