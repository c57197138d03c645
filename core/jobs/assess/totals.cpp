#include "railrisk/jobs/assess/totals.h"

#include <fmt/format.h>

#include <array>

namespace railrisk {

void add_segment_totals(TrackTotals& totals, const Assessment& assessment) {
  for (const Segment& segment : assessment.segments.all) {
    if (assessment.track_of(segment).repeats) continue;
    TrackTotal& total = totals.in(segment.region, segment.zone);
    total.length_m += segment.length_m();
    if (assessment.track_of(segment).yard) total.yard_length_m += segment.length_m();
    total.ata_km += segment.ata->initiating * segment.length_m() / 1000;
    total.lc_accidents += segment.lc_accidents;
    total.lc_derailments += segment.lc_derailments;
    total.risk_level = std::max(total.risk_level, segment.risk_level());
  }
}

void describe_segments(const Assessment& assessment, Results& results) {
  double all_km = 0;
  double repeated_km = 0;
  double ata_km = 0;
  std::array<double, 6> km_by_level{};
  std::array<std::size_t, ata_input_count> assumed{};
  for (const Segment& segment : assessment.segments.all) {
    const double km = segment.length_m() / 1000;
    all_km += km;
    (assessment.track_of(segment).repeats ? repeated_km : km_by_level[segment.risk_level()]) += km;
    ata_km += assessment.initiating(segment) * km;
    for (int i = 0; i < ata_input_count; ++i)
      assumed[i] += segment.ata->assumed_inputs.has(static_cast<AtaInput>(i)) ? 1 : 0;
  }

  std::string line = fmt::format("{} segments, {:.2f} km", assessment.segments.all.size(), all_km);
  if (repeated_km > 0)
    line += fmt::format(", of which {:.2f} km repeat other lines and enter no total", repeated_km);
  results.summary.push_back(std::move(line));
  results.summary.push_back(
      fmt::format("Kilometres at risk level 0 to 5: {:.1f}", fmt::join(km_by_level, ", ")));
  results.summary.push_back(fmt::format("ATA total: {:.1f} index points × km", ata_km));
  for (int i = 0; i < ata_input_count; ++i) {
    if (assumed[i] > 0)
      results.assumed["tracks"][std::string(field_name(static_cast<AtaInput>(i)))] = assumed[i];
  }
  results.notes.emplace_back("track_km", fmt::format("{:.3f}", all_km - repeated_km));
  results.notes.emplace_back("ata_km", fmt::format("{:.3f}", ata_km));
}

}  // namespace railrisk
