#include "railrisk/report/content/chained_lines.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace railrisk {

std::vector<Line> chained_lines(std::vector<Line> lines) {
  const auto node = [](Point point) { return std::pair(std::lround(point.x), std::lround(point.y)); };
  std::multimap<std::pair<long, long>, std::size_t> ends;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].empty()) ends.insert({{node(lines[i].front()), i}, {node(lines[i].back()), i}});
  }
  // A line that is used is left empty.
  const auto extend = [&](Line& chain) {
    while (const auto end = ends.extract(node(chain.back()))) {
      Line next = std::exchange(lines[end.mapped()], {});
      if (next.empty()) continue;
      if (node(next.front()) != end.key()) std::ranges::reverse(next);
      chain.insert(chain.end(), next.begin() + 1, next.end());
    }
  };
  std::vector<Line> chains;
  for (Line& line : lines) {
    if (line.empty()) continue;
    Line& chain = chains.emplace_back(std::exchange(line, {}));
    extend(chain);
    std::ranges::reverse(chain);
    extend(chain);
  }
  return chains;
}

}  // namespace railrisk
