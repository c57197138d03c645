#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

struct CrossingSet;

/// From the widest to the narrowest.
inline constexpr std::array<std::string_view, 5> crossing_grouping_names{"railway", "state", "line", "county",
                                                                         "stretch"};

/// One way to divide crossings into groups that may share a level of risk, or of reporting.
struct CrossingGrouping {
  std::string_view name;
  std::vector<std::string> group_names;
  std::vector<int> groups;  ///< For each crossing that was asked for.
  std::vector<bool> named;  ///< For each group: its name comes from the input, and not from a position.
};

/// The groupings that divide these crossings of the set. Without a county's name, nearby crossings are a
/// group.
std::vector<CrossingGrouping> group_crossings(const CrossingSet& set, const std::vector<std::size_t>& chosen);

}  // namespace railrisk
