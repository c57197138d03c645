#pragma once

#include <map>
#include <optional>
#include <string>

#include "railrisk/jobs/common/zones/named_polygons.h"

namespace railrisk {

/// Finds a region by what a table calls it: its name in any letter case, a code in one of its usual columns,
/// or for a US state its name, postal code or FIPS code.
class RegionKeys {
 public:
  explicit RegionKeys(const NamedPolygons& regions);

  /// Nothing for a key that fits no region, or several.
  ZoneIndex find(std::string_view key) const;
  /// " Did you mean 'x'?"
  std::string suggest(std::string_view key) const;

 private:
  using Index = std::map<std::string, ZoneIndex>;

  std::vector<std::string> names_;
  Index by_name_;
  Index by_code_;
  Index by_state_;
};

}  // namespace railrisk
