#include "railrisk/jobs/treat/line_sites.h"

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

using Members = std::vector<std::size_t>;

bool can_be_treated(const StoredSegment& segment) { return !segment.repeated && !segment.pairs.empty(); }

/// The segments that lie beside its middle.
Members beside(const std::vector<StoredSegment>& segments, const StoredSegment& segment) {
  Members found;
  for (const StoredPair& pair : segment.pairs) {
    const auto other = std::ranges::lower_bound(segments, pair.neighbour_fid, {}, &StoredSegment::fid);
    if (pair.same_line || other == segments.end() || other->fid != pair.neighbour_fid) continue;
    if (can_be_treated(*other)) found.push_back(other - segments.begin());
  }
  return found;
}

}  // namespace

std::vector<Members> stretches_of_line(const std::vector<StoredSegment>& segments) {
  Members longest_first;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (can_be_treated(segments[i])) longest_first.push_back(i);
  }
  std::stable_sort(longest_first.begin(), longest_first.end(), [&](std::size_t a, std::size_t b) {
    return std::round(segments[a].length_m()) > std::round(segments[b].length_m());
  });

  // Joining every segment to all its neighbours would chain three staggered tracks into one endless stretch.
  std::vector<Members> stretches;
  std::vector<std::optional<std::size_t>> stretch_of(segments.size());
  const auto is_free = [&](std::size_t i) { return !stretch_of[i]; };
  const auto leads = [&](std::size_t i) { return stretch_of[i] && stretches[*stretch_of[i]].front() == i; };
  const auto put = [&](std::size_t i, std::size_t stretch) {
    stretch_of[i] = stretch;
    stretches[stretch].push_back(i);
  };
  for (const std::size_t i : longest_first) {
    if (!is_free(i)) continue;
    const Members others = beside(segments, segments[i]);
    auto host = std::ranges::find_if(others, leads);
    if (host == others.end() && std::ranges::none_of(others, is_free)) host = others.begin();
    if (host != others.end()) {
      put(i, stretch_of[*host].value_or(0));
      continue;
    }
    stretches.emplace_back();
    put(i, stretches.size() - 1);
    for (const std::size_t other : others) {
      if (is_free(other)) put(other, stretches.size() - 1);
    }
  }
  std::ranges::sort(stretches);
  return stretches;
}

}  // namespace railrisk
