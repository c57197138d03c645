#include "railrisk/models/track_quality/sectioning.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

void overlay(TrackCharacter& known, const TrackCharacter& entry) {
  if (entry.curvature_class) known.curvature_class = entry.curvature_class;
  if (entry.slope_class) known.slope_class = entry.slope_class;
  if (entry.traffic_class) known.traffic_class = entry.traffic_class;
  if (entry.mgt) known.mgt = entry.mgt;
  if (!entry.track_type.empty()) known.track_type = entry.track_type;
  if (!entry.asset.empty()) known.asset = entry.asset;
  known.first_run = std::max(known.first_run, entry.first_run);
}

}  // namespace

int class_between(double value, double first_break, double second_break) {
  if (value <= first_break) return 1;
  return value < second_break ? 2 : 3;
}

std::vector<CharacterRange> homogeneous_sections(ChainageRange extent,
                                                 const std::vector<CharacterRange>& entries,
                                                 double max_length_m) {
  const auto within = [&](double m) { return std::clamp(m, extent.from_m, extent.to_m); };
  std::vector<double> cuts{extent.from_m, extent.to_m};
  for (const CharacterRange& entry : entries)
    cuts.insert(cuts.end(), {within(entry.range.from_m), within(entry.range.to_m)});
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  std::vector<TrackCharacter> characters(cuts.size() - 1);
  for (const CharacterRange& entry : entries) {
    for (std::size_t i = std::ranges::lower_bound(cuts, within(entry.range.from_m)) - cuts.begin();
         cuts[i] < within(entry.range.to_m); ++i) {
      overlay(characters[i], entry.character);
    }
  }

  std::vector<CharacterRange> sections;
  std::size_t first = 0;
  for (std::size_t end = 1; end <= characters.size(); ++end) {
    if (end < characters.size() && characters[end] == characters[first]) continue;
    const auto pieces = static_cast<int>(std::ceil((cuts[end] - cuts[first]) / max_length_m));
    const auto cut = [&](double piece) { return std::lerp(cuts[first], cuts[end], piece / pieces); };
    for (int piece = 0; piece < pieces; ++piece)
      sections.push_back({{cut(piece), cut(piece + 1)}, characters[first]});
    first = end;
  }
  return sections;
}

}  // namespace railrisk
