#include "railrisk/jobs/common/crossings/clusters.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "railrisk/network/earth.h"
#include "railrisk/network/transform.h"

namespace railrisk {

namespace {

/// Metres from the centre of the earth, where neither a pole nor 180° is a special case.
struct Site {
  std::size_t group;
  double x;
  double y;
  double z;
  std::size_t index;

  auto place() const { return std::tie(group, x, y, z); }
};

std::vector<Site> sorted_sites(const std::vector<GroupedPoint>& points, const Crs& crs) {
  std::vector<Point> degrees(points.size());
  std::ranges::transform(points, degrees.begin(), &GroupedPoint::position);
  Transform(crs, Crs::wgs84()).apply(degrees);
  std::vector<Site> sites;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(degrees[i].x) || !std::isfinite(degrees[i].y)) continue;
    const Vec3 place = on_earth(degrees[i]);
    sites.push_back({points[i].group, place.x, place.y, place.z, i});
  }
  std::ranges::sort(sites, {}, &Site::place);
  return sites;
}

class Links {
 public:
  explicit Links(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  void link(std::size_t a, std::size_t b) {
    const std::size_t root_a = root(a);
    const std::size_t root_b = root(b);
    parent_[std::max(root_a, root_b)] = std::min(root_a, root_b);
  }

  std::vector<std::vector<std::size_t>> sets() {
    std::vector<std::vector<std::size_t>> members(parent_.size());
    for (std::size_t i = 0; i < parent_.size(); ++i) members[root(i)].push_back(i);
    std::erase_if(members, [](const auto& set) { return set.size() < 2; });
    return members;
  }

 private:
  std::size_t root(std::size_t i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  std::vector<std::size_t> parent_;
};

}  // namespace

std::vector<std::vector<std::size_t>> chained_clusters(const std::vector<GroupedPoint>& points,
                                                       const Crs& crs, double distance_m,
                                                       Feedback& feedback) {
  if (points.size() < 2) return {};
  Links links(points.size());
  // Coincident points are swept once, or a placeholder position would take quadratic time.
  std::vector<Site> swept;
  for (const Site& site : sorted_sites(points, crs)) {
    feedback.throw_if_cancelled();
    if (!swept.empty() && swept.back().place() == site.place()) {
      links.link(swept.back().index, site.index);
      continue;
    }
    for (auto other = swept.rbegin(); other != swept.rend(); ++other) {
      if (other->group != site.group || site.x - other->x > distance_m) break;
      if (std::hypot(site.x - other->x, site.y - other->y, site.z - other->z) <= distance_m)
        links.link(other->index, site.index);
    }
    swept.push_back(site);
  }
  return links.sets();
}

}  // namespace railrisk
