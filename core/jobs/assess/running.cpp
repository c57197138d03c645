#include "railrisk/jobs/assess/running.h"

#include "railrisk/base/parallel.h"
#include "railrisk/models/intrusion/derailment_rate.h"

namespace railrisk {

namespace {

struct RunningRules {
  double tons_per_train;
  double passenger_line_trains;
  double yard_per_km;
  bool by_ratios;

  double trains_per_mgt() const { return 1e6 / tons_per_train / days_a_year; }
};

Running trains_of(const TrackInputs& given, const AtaTrack& track,
                  const std::optional<CountedTrains>& counted, const RunningRules& rules) {
  std::optional<double> all = given.trains_per_day;
  std::optional<double> passenger = given.passenger_trains;
  if (track.passenger_only && !all) all = passenger;
  Running running{.trains_assumed = !all && !counted, .trains_derived = !all && counted};
  if (running.trains_derived) {
    all = std::max(counted->all, passenger.value_or(0));
    if (!passenger) passenger = counted->passenger;
  }
  if (track.passenger_only) {
    running.trains.passenger = all.value_or(rules.passenger_line_trains);
  } else {
    running.trains.passenger = std::min(passenger.value_or(0), all.value_or(passenger.value_or(0)));
    running.trains.freight = all ? *all - running.trains.passenger : track.mgt * rules.trains_per_mgt();
    // A tonnage of 0 is rounded, or stands for unknown. Only a count of trains says that none run.
    if (rules.by_ratios && !all && track.mgt == 0 && running.trains.passenger == 0)
      running.trains.freight = 1;
  }
  return running;
}

void settle_derailments(Running& running, const TrackInputs& given, AtaTrack track, bool yard, double track_m,
                        const RunningRules& rules) {
  const TrainMiles miles = running.miles_a_year(track_m);
  if (given.derailment_rate) {
    running.basis = RateBasis::Given;
    running.starting_derailments = *given.derailment_rate * (miles.freight + miles.passenger) / 1e6;
  } else if (yard) {
    running.basis = RateBasis::Yard;
    running.starting_derailments = rules.yard_per_km * track_m / 1000;
  } else if (rules.by_ratios) {
    running.basis = RateBasis::Ratios;
    // Counted trains tell more of the tonnage than its default does.
    if (track.assumed.has(AtaInput::Mgt)) track.mgt = running.trains.freight / rules.trains_per_mgt();
    // The default traffic is that of an average line. A slow line has less, so a class that was only guessed
    // from the speed must not multiply it.
    if (running.trains_assumed && !given.mgt && !given.track_class)
      track.track_class = national_average_track.track_class;
    running.track_class = track.track_class;
    running.starting_derailments = derailments_by_ratios(miles, track);
  } else {
    running.basis = RateBasis::Flat;
    running.starting_derailments = expected_derailments(miles);
  }
}

}  // namespace

void settle_running(Assessment& assessment, const Sites& sites, const AlongRoutes<CountedTrains>& counted,
                    JobContext& context) {
  const Settings& settings = context.settings();
  const RunningRules rules{
      settings.number("defaults.gross_tons_per_train"), settings.number("defaults.passenger_trains_per_day"),
      settings.number("derailments.yard_per_km"), settings.text("derailments.method") == "ratios"};
  const Network& network = *assessment.network;
  parallel_for(network.tracks.size(), context.feedback(), [&](std::size_t index) {
    const Track& track = network.tracks[index];
    const TrackInputs& given = assessment.set.inputs[track.row];
    for (Segment& segment : assessment.segments.of_track(index)) {
      std::optional<CountedTrains> nearest;
      if (track.main) nearest = counted.at(route_place(network, index, segment.middle_m()));
      if (nearest) nearest = nearest->on_each_track(track.lanes);
      segment.running = trains_of(given, sites.track_as_given(index), nearest, rules);
      settle_derailments(segment.running, given, sites.track_as_given(index), track.yard,
                         track.repeats ? 0 : segment.length_m() * track.lanes, rules);
    }
  });
}

}  // namespace railrisk
