#pragma once

// Sorts the segments into the groups whose record is pooled, and fits their factors.
#include "railrisk/jobs/assess/derailment_record.h"
#include "railrisk/models/rates/pooling.h"

namespace railrisk {

enum class PoolLevel : std::uint8_t { Zone, Region, Line, Layout, OtherAccidents, Stretch };
inline constexpr std::array<std::string_view, 6> pool_level_words{"zone",   "region",          "line",
                                                                  "layout", "other_accidents", "stretch"};

/// The fit for the running lines or for the yards, over some years of the record.
struct DerailmentPool {
  bool yards = false;
  std::vector<PoolCell> cells;
  std::vector<std::optional<std::uint32_t>> cell_of_segment;  ///< None for one that the fit leaves alone.
  /// For each level and group: a segment in it, and for the two that count things, the class of the count.
  struct Group {
    std::size_t segment = 0;
    int count_class = 0;
  };
  std::array<std::vector<Group>, pool_level_words.size()> groups;
  Pooled fit;
};

/// `line_ends` are the ends of the source's lines, which gather at junctions, stations and yards.
DerailmentPool pool_derailments(const Assessment& assessment, const DerailmentRecord& record,
                                const std::vector<Vec3>& line_ends, YearSpan years, bool yards,
                                JobContext& context);

/// "4A", "2 to 3 line ends within 1 km"
std::string group_name(const Assessment& assessment, PoolLevel level, const DerailmentPool::Group& group);

}  // namespace railrisk
