#include "railrisk/jobs/assess/derailment_pool.h"

#include <fmt/format.h>

#include <bit>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/assess/segment_names.h"
#include "railrisk/models/intrusion/derailment_rate.h"
#include "railrisk/network/place_grid.h"

namespace railrisk {

namespace {

constexpr double layout_reach_m = 1000;
constexpr double other_accidents_reach_m = 3000;
/// Counts go in classes that double: 0, 1, 2 to 3, 4 to 7, 8 to 15, and more.
constexpr int highest_count = 16;

int class_of_count(int count) { return static_cast<int>(std::bit_width(static_cast<unsigned>(count))); }

std::string count_class_text(int count_class, std::string_view things, double reach_m) {
  const int low = count_class == 0 ? 0 : 1 << (count_class - 1);
  const std::string count = low >= highest_count ? fmt::format("{} or more", low)
                            : low < 2            ? std::to_string(low)
                                                 : fmt::format("{} to {}", low, 2 * low - 1);
  return fmt::format("{} within {:g} km: {}", things, reach_m / 1000, count);
}

/// What is not pooled here still tells of the traffic and the shunting at a place.
std::vector<Vec3> other_accidents(const DerailmentRecord& record, YearSpan years, bool yards) {
  std::vector<Vec3> places;
  for (const RecordedAccident& accident : record.accidents) {
    if (accident.place && years.has(accident.year) && !(accident.derailment && accident.in_yard == yards))
      places.push_back(*accident.place);
  }
  return places;
}

/// Numbers the groups of one level in the order in which they are met.
template <class Key>
class GroupNumbers {
 public:
  explicit GroupNumbers(std::vector<DerailmentPool::Group>& groups) : groups_(groups) {}

  int of(const Key& key, DerailmentPool::Group group) {
    const auto [entry, is_new] = numbers_.try_emplace(key, static_cast<int>(groups_.size()));
    if (is_new) groups_.push_back(group);
    return entry->second;
  }

 private:
  std::vector<DerailmentPool::Group>& groups_;
  std::map<Key, int> numbers_;
};

}  // namespace

DerailmentPool pool_derailments(const Assessment& assessment, const DerailmentRecord& record,
                                const std::vector<Vec3>& line_ends, YearSpan years, bool yards,
                                JobContext& context) {
  const std::vector<Segment>& segments = assessment.segments.all;
  DerailmentPool pool{.yards = yards,
                      .cell_of_segment = std::vector<std::optional<std::uint32_t>>(segments.size())};
  const PlaceGrid ends(line_ends, layout_reach_m);
  const PlaceGrid others(other_accidents(record, years, yards), other_accidents_reach_m);
  const std::map<ZoneIndex, double> located = record.located_shares(years, yards);
  const double years_covered = record.years_in(years);
  const double stretch_m = context.settings().number("derailments.stretch_m");

  GroupNumbers<ZoneIndex> zones(pool.groups[0]);
  GroupNumbers<ZoneIndex> regions(pool.groups[1]);
  GroupNumbers<std::pair<ZoneIndex, std::string>> lines(pool.groups[2]);
  GroupNumbers<int> layouts(pool.groups[3]);
  GroupNumbers<int> surroundings(pool.groups[4]);
  GroupNumbers<std::pair<int, std::uint64_t>> stretches(pool.groups[5]);
  std::map<std::vector<int>, std::uint32_t> cells;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    context.feedback().throw_if_cancelled();
    const Segment& segment = segments[i];
    const Track& track = assessment.track_of(segment);
    const auto share = located.find(segment.region);
    const double expected = segment.running.starting_derailments * years_covered *
                            (share != located.end() ? share->second : located.at(std::nullopt));
    if (track.yard != yards || track.repeats || !record.covers[i] || expected <= 0) continue;
    const Vec3 middle = assessment.middle_of(segment);
    // Two lines end where one continues another.
    const int layout = class_of_count((ends.count_near(middle, 2 * highest_count) + 1) / 2);
    const int around = class_of_count(others.count_near(middle, highest_count));
    // Names such as "Main" recur from region to region. A stretch goes by place, so parallel tracks share it.
    const int line = lines.of({segment.region, lower(segment.name.line)}, {i});
    const auto [cell, is_new] = cells.try_emplace(
        {zones.of(segment.zone, {i}), regions.of(segment.region, {i}), line, layouts.of(layout, {i, layout}),
         surroundings.of(around, {i, around}), stretches.of({line, cube_of(middle, stretch_m)}, {i})},
        static_cast<std::uint32_t>(pool.cells.size()));
    if (is_new) pool.cells.push_back({.groups = cell->first});
    pool.cells[cell->second].expected += expected;
    pool.cell_of_segment[i] = cell->second;
  }
  for (const RecordedAccident& accident : record.accidents) {
    if (!accident.segment || !years.has(accident.year)) continue;
    if (const auto cell = pool.cell_of_segment[*accident.segment]) ++pool.cells[*cell].seen;
  }
  // Real stretches do not end at the borders of our cells. The share is from simulated records.
  constexpr double within_stretches = 0.5;
  pool.fit = pool_counts(pool.cells, network_rate_shape, context.feedback(), within_stretches);
  return pool;
}

std::string group_name(const Assessment& assessment, PoolLevel level, const DerailmentPool::Group& group) {
  const Segment& segment = assessment.segments.all[group.segment];
  std::string region = segment.region ? assessment.region_names.at(*segment.region) : "";
  switch (level) {
    case PoolLevel::Zone:
      return segment.zone ? assessment.zone_names.at(*segment.zone) : "In no zone";
    case PoolLevel::Region:
      return region.empty() ? "In no region" : region;
    case PoolLevel::Line:
      return std::string(segment.name.line.empty() ? "Lines without a name" : segment.name.line) +
             (region.empty() ? "" : ", " + region);
    case PoolLevel::Layout:
      return count_class_text(group.count_class, "Ends of lines", layout_reach_m);
    case PoolLevel::OtherAccidents:
      return count_class_text(group.count_class, "Other accidents", other_accidents_reach_m);
    case PoolLevel::Stretch:
      break;
  }
  return "Around " + place_name(assessment, segment, segment);
}

}  // namespace railrisk
