#include "railrisk/jobs/assess/totals.h"

#include <fmt/format.h>

#include <array>

namespace railrisk {

namespace {

/// Kilometres by HazardStatus.
using StatusKm = std::array<double, 3>;

void describe_status(Results& results, std::string_view title, const std::string& key, const StatusKm& km,
                     std::string_view remedy) {
  const auto [unknown, absent, assessed] = km;
  std::string line = fmt::format("{}: {:.1f} km assessed, {:.1f} km absent, {:.1f} km unknown", title,
                                 assessed, absent, unknown);
  if (unknown > 0) line.append(". To settle it, ").append(remedy);
  results.summary.push_back(std::move(line));
  for (std::size_t i = 0; i < km.size(); ++i)
    results.notes.emplace_back(fmt::format("{}_{}_km", key, word_of(static_cast<HazardStatus>(i))),
                               fmt::format("{:.3f}", km[i]));
}

}  // namespace

void add_segment_totals(TrackTotals& totals, const Assessment& assessment) {
  for (const Segment& segment : assessment.segments.all) {
    if (assessment.track_of(segment).repeats) continue;
    TrackTotal& total = totals.in(segment.region, segment.zone);
    total.length_m += segment.length_m();
    if (assessment.track_of(segment).yard) total.yard_length_m += segment.length_m();
    total.ata_km += segment.ata->initiating * segment.length_m() / 1000;
    if (segment.ata_status == HazardStatus::Unknown) total.ata_unknown_m += segment.length_m();
    if (segment.lc_status == HazardStatus::Unknown) total.lc_unknown_m += segment.length_m();
    total.derailments += segment.derailments.mean;
    total.collisions += assessment.collisions_per_year(segment).value_or(0);
    total.lc_accidents += segment.lc_accidents;
    total.lc_derailments += segment.lc_derailments;
    total.risk_level = std::max(total.risk_level, segment.risk_level());
  }
}

void describe_segments(const Assessment& assessment, bool has_crossings, Results& results) {
  double all_km = 0;
  double repeated_km = 0;
  double ata_km = 0;
  double unknown_km = 0;
  std::array<double, 6> km_by_level{};
  StatusKm ata{};
  StatusKm lc{};
  std::map<std::string_view, double> filled_km;
  std::array<std::size_t, ata_input_count> assumed{};
  for (const Segment& segment : assessment.segments.all) {
    const double km = segment.length_m() / 1000;
    all_km += km;
    if (assessment.track_of(segment).repeats) {
      repeated_km += km;
    } else {
      const bool unknown =
          segment.ata_status == HazardStatus::Unknown || segment.lc_status == HazardStatus::Unknown;
      (unknown && segment.risk_level() == 0 ? unknown_km : km_by_level[segment.risk_level()]) += km;
      ata[static_cast<std::size_t>(segment.ata_status)] += km;
      lc[static_cast<std::size_t>(segment.lc_status)] += km;
      assessment.fills[segment.track].inputs().for_each(
          [&](AtaInput input) { filled_km[field_name(input)] += km; });
      if (segment.running.trains_derived) filled_km["trains_per_day"] += km;
    }
    ata_km += assessment.initiating(segment) * km;
    for (int i = 0; i < ata_input_count; ++i)
      assumed[i] += segment.ata->assumed_inputs.has(static_cast<AtaInput>(i)) ? 1 : 0;
  }

  std::string line = fmt::format("{} segments, {:.2f} km", assessment.segments.all.size(), all_km);
  if (repeated_km > 0)
    line += fmt::format(", of which {:.2f} km repeat other lines and enter no total", repeated_km);
  results.summary.push_back(std::move(line));
  results.summary.push_back(
      fmt::format("Kilometres at risk level 0 to 5: {:.1f}{}", fmt::join(km_by_level, ", "),
                  unknown_km > 0 ? fmt::format("; level unknown: {:.1f}", unknown_km) : ""));
  describe_status(
      results, "Adjacent tracks", "ata", ata,
      "give track_count or crossings that count main tracks, or set tracks.every_track_drawn=yes");
  describe_status(
      results, "Level crossings", "lc", lc,
      has_crossings
          ? "give crossings that cover it, or set crossings.coverage=everywhere if they are complete"
          : "give the crossings");
  std::vector<std::string> filled;
  filled.reserve(filled_km.size());
  for (const auto& [field, km] : filled_km) filled.push_back(fmt::format("{} on {:.1f} km", field, km));
  if (!filled.empty())
    results.summary.push_back(fmt::format("Taken from the crossings: {}", fmt::join(filled, ", ")));
  const double ata_unknown_km = ata[static_cast<std::size_t>(HazardStatus::Unknown)];
  results.summary.push_back(fmt::format(
      "ATA total: {:.1f} index points × km{}", ata_km,
      ata_unknown_km > 0 ? fmt::format(", without the {:.1f} km where it is unknown", ata_unknown_km) : ""));
  for (int i = 0; i < ata_input_count; ++i) {
    if (assumed[i] > 0)
      results.assumed["tracks"][std::string(field_name(static_cast<AtaInput>(i)))] = assumed[i];
  }
  results.notes.emplace_back("track_km", fmt::format("{:.3f}", all_km - repeated_km));
  results.notes.emplace_back("ata_km", fmt::format("{:.3f}", ata_km));
}

}  // namespace railrisk
