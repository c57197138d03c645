#include "railrisk/models/hazards/conditions.h"

#include "railrisk/models/ata/track_class.h"

namespace railrisk {

namespace {

HazardAnswer answer(std::optional<bool> present, std::string_view field = {}) {
  return {present, present ? std::string_view() : field};
}

/// Present if either is; else unknown if either is.
HazardAnswer either(const HazardAnswer& a, const HazardAnswer& b) {
  if (a.present == true || b.present == false) return a;
  return b.present == true || a.present == false ? b : a;
}

template <class Test>
HazardAnswer on_a_neighbour(const HazardSite& site, const Test& test) {
  HazardAnswer found = answer(false);
  for (const HazardTrack& track : site.neighbours) found = either(found, test(track));
  return found;
}

template <class Test>
HazardAnswer on_any_track(const HazardSite& site, const Test& test) {
  return either(test(site.own), on_a_neighbour(site, test));
}

HazardAnswer is_yard(const HazardTrack& track) {
  return answer(track.kind == TrackKind::Yard || track.kind == TrackKind::Industrial);
}

HazardAnswer has_freight(const HazardTrack& track) {
  const TrackInputs& given = *track.given;
  if (given.passenger_only) return answer(!*given.passenger_only);
  if (given.hazmat == true || given.flammables == true || given.kind == TrackKind::Industrial)
    return answer(true);
  if (given.trains_per_day && given.passenger_trains)
    return answer(*given.trains_per_day > *given.passenger_trains);
  return answer(std::nullopt, "passenger_only");
}

HazardAnswer has_hazmat(const HazardTrack& track) {
  const TrackInputs& given = *track.given;
  if (given.hazmat) return answer(given.hazmat);
  if (given.flammables == true) return answer(true);
  return has_freight(track).present == false ? answer(false) : answer(std::nullopt, "hazmat");
}

HazardAnswer has_flammables(const HazardTrack& track) {
  if (!track.given->flammables && has_hazmat(track).present == false) return answer(false);
  return answer(track.given->flammables, "flammables");
}

/// The table asks only for several tracks, so this holds unless the source rules passengers out.
HazardAnswer may_have_passengers(const HazardTrack& track) {
  return answer(track.given->passenger_trains != 0);
}

HazardAnswer is_fast(const HazardTrack& track, Speed high_speed) {
  const TrackInputs& given = *track.given;
  const auto reaches = [&](Speed speed) { return speed.mph() >= high_speed.mph() - 1e-6; };
  if (given.max_speed) return answer(reaches(*given.max_speed));
  if (given.avg_speed && reaches(*given.avg_speed)) return answer(true);
  if (given.track_class && *given.track_class < lowest_class_for(high_speed, true)) return answer(false);
  return track.kind == TrackKind::Main ? answer(std::nullopt, "max_speed_mph") : answer(false);
}

}  // namespace

HazardAnswer hazard_at(Hazard hazard, const HazardSite& site, Speed high_speed) {
  const TrackInputs& own = *site.own.given;
  switch (hazard) {
    case Hazard::Derailment:
      return answer(true);
    case Hazard::ShiftedLoad:
      return on_a_neighbour(site, has_freight);
    case Hazard::Aerodynamic:
    case Hazard::Vibration:
      return on_any_track(site, [&](const HazardTrack& track) { return is_fast(track, high_speed); });
    case Hazard::MaintenanceIntrusion:
      return either(
          either(answer(own.frequent_maintenance, "frequent_maintenance"), answer(own.bridge, "bridge")),
          answer(own.tunnel, "tunnel"));
    case Hazard::Obstruction:
      return either(answer(site.near_crossing, "crossings"), on_any_track(site, is_yard));
    case Hazard::Drainage:
      return answer(own.poor_drainage, "poor_drainage");
    case Hazard::Evacuation:
      return on_any_track(site, may_have_passengers);
    case Hazard::Hazmat:
      return on_a_neighbour(site, has_hazmat);
    case Hazard::Fire:
      return either(on_a_neighbour(site, has_flammables), answer(own.fuel_nearby, "fuel_nearby"));
    case Hazard::Interference:
      return on_any_track(
          site, [](const HazardTrack& track) { return answer(track.given->electrified, "electrified"); });
  }
  return {};
}

}  // namespace railrisk
