#include "railrisk/jobs/line_qra/track_sites.h"

#include <algorithm>
#include <cmath>

#include "railrisk/models/intrusion/accident_rates.h"
#include "railrisk/models/intrusion/derailment_rate.h"
#include "railrisk/models/line/adjacent_train.h"

namespace railrisk {

namespace {

TrainsADay trains_as_assessed(const TrackInputs& given, const AtaTrack& track, const Settings& settings) {
  if (track.passenger_only)
    return {.passenger = given.trains_per_day.value_or(
                given.passenger_trains.value_or(settings.number("defaults.passenger_trains_per_day")))};
  const double passenger = given.passenger_trains.value_or(0);
  if (!given.trains_per_day)
    return {track.mgt * 1e6 / settings.number("defaults.gross_tons_per_train") / 365, passenger};
  return {std::max(0.0, *given.trains_per_day - passenger), std::min(passenger, *given.trains_per_day)};
}

/// How many passenger trains derail as often as one freight train: about eight.
double national_freight_weight() {
  return expected_derailments({.freight = 1}) / expected_derailments({.passenger = 1});
}

/// The same in the figures of `assess`, where it depends on the tonnage.
double assessed_freight_weight(AtaTrack track, double freight_trains, const Settings& settings) {
  if (settings.text("derailments.method") != "ratios") return national_freight_weight();
  if (track.assumed.has(AtaInput::Mgt))
    track.mgt = freight_trains * 365 * settings.number("defaults.gross_tons_per_train") / 1e6;
  return derailments_by_ratios({.freight = 1}, track) / derailments_by_ratios({.passenger = 1}, track);
}

}  // namespace

TrackSites::TrackSites(const TrackSet& tracks, const Settings& read_with, const Settings& settings)
    : tracks_(tracks), settings_(settings), collisions_(collision_model(settings)) {
  running_.reserve(tracks.inputs.size());
  for (std::size_t row = 0; row < tracks.inputs.size(); ++row) {
    const TrackInputs& given = tracks.inputs[row];
    const AtaTrack track = with_defaults(given, tracks.defaults);
    const TrainsADay assessed = trains_as_assessed(given, track, read_with);
    Running running{
        .trains = assessed,
        .assessed = assessed,
        .freight_weight = given.derailment_rate ? national_freight_weight()
                                                : assessed_freight_weight(track, assessed.freight, read_with),
        .kinds_known = track.passenger_only || given.passenger_trains || given.trains_per_day == 0,
        .count_known = given.trains_per_day || given.passenger_trains,
        .speed = given.max_speed.value_or(track.speed),
        .detected = track.idw};
    const bool main = tracks.kind(row) == TrackKind::Main;
    if (main && !running.count_known) {
      running.trains = {.passenger = settings.number("defaults.passenger_trains_per_day")};
    } else if (main && !running.kinds_known) {
      running.trains = {.passenger = assessed.freight};
    }
    running_.push_back(running);
  }
}

std::optional<std::string> TrackSites::left_out(std::size_t row) const {
  const TrackKind kind = tracks_.kind(row);
  const Running& running = running_[row];
  if (kind == TrackKind::Yard || kind == TrackKind::Industrial) return "of yard and industrial track";
  if (kind == TrackKind::Siding && !(running.kinds_known && running.count_known))
    return "of sidings whose passenger trains are unknown";
  if (running.trains.passenger <= 0) return "without passenger trains";
  return std::nullopt;
}

void TrackSites::settle_neighbours(LineSite& site, const TrackPiece& piece) const {
  std::vector<PieceNeighbour> neighbours = piece.neighbours;
  const std::optional<double> spacing_m = tracks_.inputs[piece.row].spacing_m;
  if (piece.tracks_unknown) {
    neighbours.push_back({0, spacing_m.value_or(tracks_.defaults.spacing_m), piece.row});
    site.assumed.insert("track_count");
  }
  if (piece.spacing_assumed || (piece.tracks_unknown && !spacing_m)) site.assumed.insert("spacing_m");
  std::vector<AdjacentTrack> adjacent;
  for (const PieceNeighbour& neighbour : neighbours) {
    const Running& other = running_[neighbour.row];
    const TrackInputs& given = tracks_.inputs[neighbour.row];
    adjacent.push_back({neighbour.beside, neighbour.offset_m,
                        p_second_train_cannot_stop(collisions_, other.trains, other.speed, other.detected)});
    site.freight |= other.count_known && other.trains.freight > 0;
    if (neighbour.row == piece.row) continue;
    if (!other.count_known) site.assumed.insert("neighbour.trains_per_day");
    if (!given.max_speed && !given.avg_speed) site.assumed.insert("neighbour.speed_kmh");
  }
  site.section.p_adjacent_train =
      p_adjacent_train(std::move(adjacent), piece.tracks, running_[piece.row].speed, collisions_.p_towards);
}

void TrackSites::settle_rate(LineSite& site, const TrackPiece& piece) const {
  const Running& running = running_[piece.row];
  const std::optional<double> given = tracks_.inputs[piece.row].derailment_rate;
  const double all_trains = running.assessed.freight + running.assessed.passenger;
  std::optional<double> rate = given ? std::optional(per_train_km(*given)) : std::nullopt;
  if (given) site.rate_source = RateSource::Given;
  if (piece.derailments_per_year && all_trains > 0) {
    rate = *piece.derailments_per_year / (all_trains * 365 * site.section.track_km());
    site.rate_source = RateSource::Assessed;
  }
  if (!rate) return;
  // The rate is that of all trains. One that `assess` worked out holds the mix that it counted.
  const TrainsADay mix = given ? running.trains : running.assessed;
  site.section.derailments_per_train_km =
      *rate * (mix.freight + mix.passenger) / (mix.freight * running.freight_weight + mix.passenger);
}

LineSite TrackSites::site_of(const TrackPiece& piece) const {
  const TrackInputs& given = tracks_.inputs[piece.row];
  const Running& running = running_[piece.row];
  const std::string id = tracks_.records.id(piece.row);
  LineSite site{.section = {.id = id,
                            .length_m = piece.length_m,
                            .tracks = piece.tracks,
                            .trains_per_day = running.trains.passenger * piece.tracks,
                            .speed_kmh = std::round(running.speed.kmh() * 1e6) / 1e6,
                            .tunnel = given.tunnel.value_or(false)},
                .id = id,
                .row = piece.row,
                .line_name = std::string(tracks_.records.field("line_name").text(piece.row).value_or("")),
                .line = piece.line,
                .freight = running.trains.freight > 0};
  if (!given.kind) site.assumed.insert("kind");
  // In the results, trains_per_day counts passenger trains.
  if (!running.count_known || !running.kinds_known) site.assumed.insert("trains_per_day");
  if (!running.kinds_known) site.assumed.insert("trains_passenger");
  if (!given.max_speed && !given.avg_speed) site.assumed.insert("speed_kmh");
  if (!given.tunnel) site.assumed.insert("tunnel");
  settle_neighbours(site, piece);
  settle_rate(site, piece);
  settle_on_board(site, tracks_.records, std::nullopt, settings_);
  return site;
}

}  // namespace railrisk
