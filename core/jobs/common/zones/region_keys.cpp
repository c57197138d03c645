#include "railrisk/jobs/common/zones/region_keys.h"

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/us_states.h"

namespace railrisk {

namespace {

constexpr std::array<std::string_view, 14> code_columns{
    "code",       "usps",    "stusps", "postal",  "abbr",       "state_abbr", "fips",
    "state_fips", "statefp", "geoid",  "nuts_id", "iso_3166_2", "iso_a2",     "iso_a3"};

/// With single plain spaces: text from a web page has no-break ones.
std::string respaced(std::string_view text) {
  constexpr std::string_view no_break = "\u00a0";
  std::string result;
  for (text = trim(text); !text.empty();) {
    const bool space = text.front() == ' ' || text.starts_with(no_break);
    result += space ? ' ' : text.front();
    text = space ? trim(text) : text.substr(1);
  }
  return result;
}

/// A spreadsheet turns 06 into 6, or 6.0.
std::string plain_key(std::string_view key) {
  key = trim(key);
  std::string_view number = key.ends_with(".0") ? key.substr(0, key.size() - 2) : key;
  if (number.empty() || number.find_first_not_of("0123456789") != std::string_view::npos)
    return lower(respaced(key));
  while (number.size() > 1 && number.front() == '0') number.remove_prefix(1);
  return std::string(number);
}

void add_key(std::map<std::string, ZoneIndex>& index, std::string_view key, int region) {
  if (trim(key).empty()) return;
  const auto entry = index.try_emplace(plain_key(key), region).first;
  if (entry->second != region) entry->second = std::nullopt;
}

}  // namespace

RegionKeys::RegionKeys(const NamedPolygons& regions) {
  const int count = static_cast<int>(regions.rows.size());
  for (int region = 0; region < count; ++region) {
    names_.push_back(regions.map->name(region));
    add_key(by_name_, names_.back(), region);
    if (const auto state = us_postal_code(names_.back())) add_key(by_state_, *state, region);
  }
  // Among counties, Washington is no state.
  if (2 * by_state_.size() <= names_.size()) by_state_.clear();
  for (const Column& column : *regions.records.source_columns) {
    if (std::ranges::count(code_columns, lower(column.name())) == 0) continue;
    Index codes;
    for (int region = 0; region < count; ++region) {
      for (const std::size_t row : regions.rows[region]) add_key(codes, to_text(column[row]), region);
    }
    // A code that regions share is that of something larger, such as the state of a county.
    if (std::ranges::any_of(codes, [](const auto& entry) { return !entry.second; })) continue;
    for (const auto& [code, region] : codes) add_key(by_code_, code, *region);
  }
}

ZoneIndex RegionKeys::find(std::string_view key) const {
  const auto exact = std::ranges::lower_bound(names_, trim(key));
  if (exact != names_.end() && *exact == trim(key)) return static_cast<int>(exact - names_.begin());
  const std::string plain = plain_key(key);
  const std::string state = lower(us_postal_code(plain).value_or(""));
  for (const auto& [index, wanted] :
       {std::pair(&by_name_, &plain), {&by_code_, &plain}, {&by_state_, &state}}) {
    if (const auto found = index->find(*wanted); found != index->end()) return found->second;
  }
  return std::nullopt;
}

std::string RegionKeys::suggest(std::string_view key) const { return suggestion(key, names_); }

}  // namespace railrisk
