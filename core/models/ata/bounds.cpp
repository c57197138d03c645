// Most inputs move the index one way only, and go straight to their extreme. Traffic and height do not:
// heavy traffic makes accidents rarer but trains more often present, and a slope helps one direction as it
// harms the other. Those two are tried value by value.
#include "railrisk/models/ata/bounds.h"

#include <algorithm>
#include <optional>

#include "railrisk/models/ata/track_fields.h"

namespace railrisk {

namespace {

AtaTrack at_extreme(AtaTrack track, AtaInputs open, bool worst) {
  const AtaInputs pushed = track.assumed & open;
  if (pushed == AtaInputs{}) return track;
  // These two depend on the track's other values. One that is known to be signalled is not dark.
  const bool may_be_dark =
      !track.signalled || track.assumed.has(AtaInput::Signalled) || track.control == Control::Dark;
  if (pushed.has(AtaInput::Control))
    track.control = !worst ? Control::Advanced : may_be_dark ? Control::Dark : Control::Typical;
  if (pushed.has(AtaInput::TrackClass))
    track.track_class = worst ? std::min(track.lowest_class, track.track_class) : 9;
  pushed.for_each([&](AtaInput input) {
    const TrackField& field = track_field(input);
    if (field.used) field.used.set(track, worst ? field.worst : field.best);
  });
  return track;
}

std::span<const double> possible_mgt(const AtaTrack& track, AtaInputs open) {
  static constexpr std::array one_in_each_band{10.0, 30.0, 50.0, 70.0};
  if ((track.assumed & open).has(AtaInput::Mgt)) return one_in_each_band;
  return {&track.mgt, 1};
}

std::span<const Height> possible_heights(const AtaPair& pair, AtaInputs open) {
  static constexpr std::array all{Height::Lower, Height::Level, Height::Higher};
  if (pair.height_assumed && open.has(AtaInput::Elevation)) return all;
  return {&pair.height, 1};
}

void keep_extreme(std::optional<int>& kept, int index, bool worst) {
  if (!kept || (worst ? index > *kept : index < *kept)) kept = index;
}

int extreme_of_pair(const AtaPair& pair, double own_mgt, PresenceFrom presence, AtaInputs open, bool worst) {
  AtaPair trial = pair;
  trial.own = at_extreme(pair.own, open, worst);
  trial.own.mgt = own_mgt;
  trial.other = at_extreme(pair.other, open, worst);
  if (open.has(AtaInput::Spacing)) trial.spacing_m = worst ? pair.closest_m : pair.widest_m;

  std::optional<int> extreme;
  for (const double other_mgt : possible_mgt(pair.other, open)) {
    for (const Height height : possible_heights(pair, open)) {
      trial.other.mgt = other_mgt;
      trial.height = height;
      keep_extreme(extreme, trial.outgoing(presence).index + trial.incoming(presence).index, worst);
    }
  }
  return *extreme;
}

int extreme_index(std::span<const AtaPair> pairs, PresenceFrom presence, AtaInputs open, bool worst) {
  std::optional<int> extreme;
  for (const double own_mgt : possible_mgt(pairs.front().own, open)) {
    int sum = 0;
    for (const AtaPair& pair : pairs) sum += extreme_of_pair(pair, own_mgt, presence, open, worst);
    keep_extreme(extreme, sum, worst);
  }
  return *extreme;
}

}  // namespace

IndexRange index_range(std::span<const AtaPair> pairs, PresenceFrom presence, AtaInputs open) {
  if (pairs.empty()) return {};
  return {extreme_index(pairs, presence, open, false), extreme_index(pairs, presence, open, true)};
}

AtaInputs all_ata_inputs() {
  AtaInputs all;
  for (int i = 0; i < ata_input_count; ++i) all.set(static_cast<AtaInput>(i));
  return all;
}

}  // namespace railrisk
