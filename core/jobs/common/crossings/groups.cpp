#include "railrisk/jobs/common/crossings/groups.h"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <unordered_map>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/base/units.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/network/transform.h"

namespace railrisk {

namespace {

constexpr double county_km = 40;
constexpr double stretch_km = 10;

/// The middle of the square cell that holds a point; infinite for a point that is.
Point cell_middle(Point degrees, double size_km) {
  const auto middle = [](double value, double step) { return (std::floor(value / step) + 0.5) * step; };
  const double height = size_km / 111.2;
  const double latitude = middle(degrees.y, height);
  return {middle(degrees.x, height / std::max(std::cos(latitude * radians_per_degree), 0.01)), latitude};
}

std::string cell_name(Point degrees, double size_km) {
  if (!std::isfinite(degrees.x) || !std::isfinite(degrees.y)) return "without a position";
  const Point middle = cell_middle(degrees, size_km);
  return fmt::format("near {:.2f}, {:.2f}", middle.y, middle.x);
}

std::vector<Point> in_degrees(const CrossingSet& set, const std::vector<std::size_t>& chosen) {
  std::vector<Point> points;
  for (const std::size_t i : chosen) {
    if (!set.crossings[i].positions.empty()) points.push_back(set.crossings[i].positions.front());
  }
  if (!points.empty()) Transform(set.records.crs, Crs::wgs84()).apply(points);
  std::vector<Point> degrees(chosen.size(), {HUGE_VAL, HUGE_VAL});
  for (std::size_t k = 0, next = 0; k < chosen.size(); ++k) {
    if (!set.crossings[chosen[k]].positions.empty()) degrees[k] = points[next++];
  }
  return degrees;
}

struct GroupName {
  std::string text;
  bool named = false;
};

std::string within(std::string_view name, std::string_view wider) {
  return wider.empty() ? std::string(name) : fmt::format("{}, {}", name, wider);
}

}  // namespace

std::vector<CrossingGrouping> group_crossings(const CrossingSet& set,
                                              const std::vector<std::size_t>& chosen) {
  const std::vector<Point> degrees = in_degrees(set, chosen);
  const auto text_of = [&](const char* field) {
    return [&, &values = set.records.field(field)](std::size_t k) {
      return values.text(set.crossings[chosen[k]].row).value_or("");
    };
  };
  const auto railway = text_of("operator_name");
  const auto county = text_of("county_name");
  const auto state = [&, stated = text_of("state")](std::size_t k) {
    const std::optional<std::string>& region = set.crossings[chosen[k]].place.region;
    return stated(k).empty() && region ? std::string_view(*region) : stated(k);
  };
  const auto or_none = [](std::string_view name, const char* none) {
    return GroupName{std::string(name.empty() ? none : name), !name.empty()};
  };
  // Names such as "Main Line" recur, so a line belongs to one railway and one state.
  const auto line = [&, stated = text_of("line_name")](std::size_t k) {
    GroupName name =
        or_none(stated(k).empty() ? set.crossings[chosen[k]].place.line_name : stated(k), "No line named");
    name.text = within(within(name.text, railway(k)), state(k));
    return name;
  };
  const std::array<std::function<GroupName(std::size_t)>, crossing_grouping_names.size()> names{
      [&](std::size_t k) { return or_none(railway(k), "No railway named"); },
      [&](std::size_t k) { return or_none(state(k), "No state named"); }, line,
      [&](std::size_t k) {
        return county(k).empty() ? GroupName{"Crossings " + cell_name(degrees[k], county_km)}
                                 : GroupName{within(county(k), state(k)), true};
      },
      [&](std::size_t k) { return GroupName{within(line(k).text, cell_name(degrees[k], stretch_km))}; }};

  std::vector<CrossingGrouping> groupings(names.size());
  Feedback silent;
  parallel_for(groupings.size(), silent, [&](std::size_t g) {
    CrossingGrouping& grouping = groupings[g];
    grouping.name = crossing_grouping_names[g];
    std::unordered_map<std::string, int> numbers;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      GroupName name = names[g](k);
      const auto [entry, is_new] = numbers.try_emplace(upper(name.text), numbers.size());
      grouping.groups.push_back(entry->second);
      if (!is_new) continue;
      grouping.group_names.push_back(std::move(name.text));
      grouping.named.push_back(name.named);
    }
  });
  // Groups are numbered as they first occur, so two groupings that divide alike are equal.
  std::vector<CrossingGrouping> dividing;
  for (CrossingGrouping& grouping : groupings) {
    if (grouping.group_names.size() > 1 &&
        std::ranges::find(dividing, grouping.groups, &CrossingGrouping::groups) == dividing.end())
      dividing.push_back(std::move(grouping));
  }
  return dividing;
}

}  // namespace railrisk
