#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/models/track_quality/recording.h"

namespace railrisk {

/// What is alike all along a section. Empty or without a value where it is unknown.
struct TrackCharacter {
  std::optional<int> curvature_class;
  std::optional<int> slope_class;
  std::optional<int> traffic_class;
  std::string track_type;
  std::optional<double> mgt;  ///< A year.
  std::string asset;          ///< A bridge, a station or the like.
  std::size_t first_run = 0;  ///< The first since it was last maintained, as far as is recorded.

  bool operator==(const TrackCharacter&) const = default;
};

struct CharacterRange {
  ChainageRange range;
  TrackCharacter character;
};

/// 1 up to and with the first break, 3 from the second on, and 2 between: as in Marchetta's Table 4.20.
int class_between(double value, double first_break, double second_break);

/// Cuts the extent where the character changes, then evenly to the longest length. The entries may overlap
/// and may each know only some things; where two know the same thing, the later one holds. The sections add
/// up to the extent.
std::vector<CharacterRange> homogeneous_sections(ChainageRange extent,
                                                 const std::vector<CharacterRange>& entries,
                                                 double max_length_m);

}  // namespace railrisk
