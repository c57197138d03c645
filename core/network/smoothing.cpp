#include "railrisk/network/smoothing.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

namespace railrisk {

namespace {

void append(std::vector<Stretch>& stretches, const Stretch& next) {
  if (!stretches.empty() && stretches.back().state == next.state) {
    stretches.back().to_m = next.to_m;
  } else {
    stretches.push_back(next);
  }
}

std::size_t most_common_state(std::span<const Stretch> pool) {
  std::map<std::size_t, double> length_m;
  for (const Stretch& stretch : pool) length_m[stretch.state] += stretch.length_m();
  return std::ranges::max_element(length_m, {}, &decltype(length_m)::value_type::second)->first;
}

/// Halves a pool of brief stretches, at the change nearest its middle, while both halves are long enough.
void append_pool(std::vector<Stretch>& out, std::span<const Stretch> pool, double min_length_m) {
  const double from_m = pool.front().from_m;
  const double to_m = pool.back().to_m;
  const auto off_centre_m = [&](const Stretch& s) { return std::abs(s.from_m - (from_m + to_m) / 2); };
  const auto middle = std::ranges::min_element(pool, {}, off_centre_m);
  if (std::min(middle->from_m - from_m, to_m - middle->from_m) >= min_length_m) {
    append_pool(out, {pool.begin(), middle}, min_length_m);
    append_pool(out, {middle, pool.end()}, min_length_m);
  } else {
    append(out, {from_m, to_m, most_common_state(pool)});
  }
}

}  // namespace

std::vector<Stretch> smooth(const std::vector<Stretch>& stretches, double min_length_m) {
  std::vector<Stretch> raw;
  for (const Stretch& stretch : stretches) append(raw, stretch);
  const auto lasts = [min_length_m](const Stretch& s) { return s.length_m() >= min_length_m; };

  std::vector<Stretch> out;
  for (auto first = raw.begin(); first != raw.end();) {
    if (lasts(*first)) {
      append(out, *first++);
      continue;
    }
    const auto next = std::find_if(first, raw.end(), lasts);
    const double from_m = first->from_m;
    const double to_m = (next - 1)->to_m;
    if (to_m - from_m >= min_length_m || (out.empty() && next == raw.end())) {
      append_pool(out, {first, next}, min_length_m);
    } else {
      // Too brief even together: the lasting stretches on each side share the ground.
      const double border_m = out.empty() ? from_m : next == raw.end() ? to_m : (from_m + to_m) / 2;
      if (!out.empty()) out.back().to_m = border_m;
      if (next != raw.end()) next->from_m = border_m;
    }
    first = next;
  }
  return out;
}

}  // namespace railrisk
