#include "railrisk/models/tunnel/measures.h"

#include <fmt/format.h>

#include <set>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

template <class Named>
const Named* named(const std::vector<Named>& all, std::string_view name) {
  for (const Named& each : all) {
    if (equal_ignoring_case(each.name, name)) return &each;
  }
  return nullptr;
}

}  // namespace

std::vector<std::size_t> TunnelMeasures::find(std::span<const std::string> names) const {
  std::set<std::size_t> found;
  const auto add = [&](const std::string& name) {
    const TunnelMeasure* measure = named(measures, name);
    if (measure == nullptr) {
      throw Error(fmt::format("There is no tunnel measure or group '{}'. Their names look like {}.", name,
                              groups.empty() || measures.empty()
                                  ? "those in the file of measures"
                                  : measures.front().name + " and " + groups.front().name));
    }
    found.insert(static_cast<std::size_t>(measure - measures.data()));
  };
  for (const std::string& name : names) {
    const InterventionGroup* group = named(groups, name);
    if (group == nullptr) {
      add(name);
    } else {
      for (const std::string& member : group->measures) add(member);
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace railrisk
