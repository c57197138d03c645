#include "railrisk/io/fields/names.h"

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/base/units.h"
#include "railrisk/io/fields/parse_words.h"

namespace railrisk {

namespace {

constexpr Unit mph{"mph", Quantity::Speed, metres_per_mile / 3600};
constexpr Unit kmh{"kmh", Quantity::Speed, 1 / 3.6};
constexpr Unit mps{"mps", Quantity::Speed, 1};
constexpr Unit metre{"m", Quantity::Length, 1};
constexpr Unit foot{"ft", Quantity::Length, metres_per_foot};
constexpr Unit millimetre{"mm", Quantity::Length, 0.001};
constexpr Unit centimetre{"cm", Quantity::Length, 0.01};
constexpr Unit kilometre{"km", Quantity::Length, 1000};
constexpr Unit mile{"mi", Quantity::Length, metres_per_mile};

constexpr std::array units_of_names{&mph, &kmh, &metre, &foot};

struct Spelling {
  std::string_view text;
  const Unit* unit;
};

constexpr auto spellings = std::to_array<Spelling>(
    {{"mph", &mph},       {"mi/h", &mph},      {"km/h", &kmh},     {"kmh", &kmh},   {"kph", &kmh},
     {"kmph", &kmh},      {"km/hr", &kmh},     {"m/s", &mps},      {"m", &metre},   {"metres", &metre},
     {"meters", &metre},  {"ft", &foot},       {"ft.", &foot},     {"feet", &foot}, {"'", &foot},
     {"mm", &millimetre}, {"cm", &centimetre}, {"km", &kilometre}, {"mi", &mile},   {"miles", &mile}});

}  // namespace

const Unit* find_unit(std::string_view text) {
  for (const Spelling& spelling : spellings) {
    if (equal_ignoring_case(spelling.text, text)) return spelling.unit;
  }
  return nullptr;
}

const Unit* unit_of_name(std::string_view name) {
  const std::size_t at = name.rfind('_');
  // In "cost_per_m" the unit divides.
  if (at == std::string_view::npos || name.substr(0, at).ends_with("_per")) return nullptr;
  for (const Unit* unit : units_of_names) {
    if (equal_ignoring_case(name.substr(at + 1), unit->name)) return unit;
  }
  return nullptr;
}

std::string_view name_without_unit(std::string_view name) {
  return unit_of_name(name) ? name.substr(0, name.rfind('_')) : name;
}

std::vector<std::string> names_of_field(const std::string& name) {
  std::vector<std::string> names{name};
  const Unit* own = unit_of_name(name);
  for (const Unit* unit : units_of_names) {
    if (!own || unit == own || unit->quantity != own->quantity) continue;
    names.push_back(std::string(name_without_unit(name)).append("_").append(unit->name));
  }
  return names;
}

std::string name_key(std::string_view name) {
  std::string key;
  for (const char c : lower(trim(name))) {
    if (key.empty() || std::string_view(" \t\r\n_-.:/()[]").find(c) == std::string_view::npos) key += c;
    if (key.ends_with("（") || key.ends_with("）")) key.resize(key.size() - std::string_view("（").size());
  }
  return key;
}

bool one_slip_apart(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) a.remove_prefix(1), b.remove_prefix(1);
  while (!a.empty() && !b.empty() && a.back() == b.back()) a.remove_suffix(1), b.remove_suffix(1);
  const bool swapped = a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0];
  return swapped || (a.size() <= 1 && b.size() <= 1);
}

bool is_near_miss(std::string_view column, std::string_view field) {
  constexpr std::size_t shortest = 5;  // Shorter names resemble each other by chance.
  const std::string key = name_key(column);
  if (key.size() < shortest) return false;
  const std::string_view stem = name_without_unit(field);
  if (one_slip_apart(key, name_key(field)) || one_slip_apart(key, name_key(stem))) return true;
  const std::vector<std::string_view> words = split(field, '_');
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string run;
    for (std::size_t last = first; last < words.size(); ++last) {
      run += words[last];
      if (key == run) return true;
      // "speed_kmh" for "max_speed_mph"
      if (unit_of_name(field) && key.starts_with(run) && run.size() >= shortest &&
          find_unit(std::string_view(key).substr(run.size()))) {
        return true;
      }
    }
  }
  return false;
}

ColumnNames::ColumnNames(std::vector<std::string> names) : names_(std::move(names)) {
  for (const std::string& name : names_) keys_.push_back(name_key(name));
}

std::optional<std::string> ColumnNames::find(std::string_view name) const {
  if (const auto exact = std::ranges::find(names_, name); exact != names_.end()) return *exact;
  const std::string key = name_key(name);
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    if (same_word(keys_[i], key)) return names_[i];
  }
  return std::nullopt;
}

std::optional<std::string> ColumnNames::find_first(std::span<const std::string> names) const {
  for (const std::string& name : names) {
    if (auto found = find(name)) return found;
  }
  return std::nullopt;
}

}  // namespace railrisk
