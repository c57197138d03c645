#include "railrisk/base/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

void check_number(const SettingSpec& spec, double number) {
  if (spec.zero_turns_off && number == 0) return;
  if (std::isinf(number) && spec.default_value == SettingValue(number)) return;  // "No limit".
  if (!std::isfinite(number) || number < spec.min || number > spec.max) {
    throw Error(fmt::format("{} must be {}from {} to {}, not {}.", spec.key,
                            spec.zero_turns_off ? "0 (off) or " : "", spec.min, spec.max, number));
  }
  if (spec.whole && number != std::floor(number)) {
    throw Error(fmt::format("{} must be a whole number, not {}.", spec.key, number));
  }
}

void check_numbers(const SettingSpec& spec, const std::vector<double>& numbers) {
  for (const double number : numbers) check_number(spec, number);
  if (spec.count != 0 && numbers.size() != spec.count) {
    throw Error(fmt::format("{} takes {} numbers, not {}.", spec.key, spec.count, numbers.size()));
  }
  if (spec.ascending && std::ranges::adjacent_find(numbers, std::greater_equal()) != numbers.end()) {
    throw Error(fmt::format("Each number of {} must be greater than the one before it.", spec.key));
  }
}

std::string checked_choice(const SettingSpec& spec, const std::string& text) {
  if (spec.choices.empty()) return text;
  for (const std::string& choice : spec.choices) {
    if (equal_ignoring_case(choice, trim(text))) return choice;
  }
  throw Error(fmt::format("{} must be one of {}, not '{}'.{}", spec.key, join(spec.choices, ", "), text,
                          suggestion(text, spec.choices)));
}

}  // namespace

Settings::Settings(const std::vector<SettingSpec>& specs) {
  for (const SettingSpec& spec : specs) {
    if (!positions_.emplace(spec.key, specs_.size()).second) continue;
    specs_.push_back(spec);
    values_.push_back(spec.default_value);
  }
}

std::size_t Settings::position(std::string_view key) const {
  if (const auto found = positions_.find(key); found != positions_.end()) return found->second;
  std::vector<std::string> keys;
  std::vector<std::string> in_a_section;
  for (const SettingSpec& spec : specs_) {
    keys.push_back(spec.key);
    if (spec.key.ends_with(fmt::format(".{}", key))) in_a_section.push_back(spec.key);
  }
  throw Error(fmt::format("There is no setting '{}'.{}", key,
                          suggestion(key, in_a_section.empty() ? keys : in_a_section)));
}

void Settings::assign(std::size_t position, SettingValue value) {
  const SettingSpec& spec = specs_[position];
  if (const auto* number = std::get_if<double>(&value)) check_number(spec, *number);
  if (const auto* numbers = std::get_if<std::vector<double>>(&value)) check_numbers(spec, *numbers);
  if (auto* text = std::get_if<std::string>(&value)) *text = checked_choice(spec, *text);
  if (auto* texts = std::get_if<std::vector<std::string>>(&value)) {
    for (std::string& text : *texts) text = checked_choice(spec, text);
  }
  values_[position] = std::move(value);
}

bool Settings::flag(std::string_view key) const { return std::get<bool>(values_[position(key)]); }

double Settings::number(std::string_view key) const { return std::get<double>(values_[position(key)]); }

int Settings::whole(std::string_view key) const { return static_cast<int>(number(key)); }

const std::string& Settings::text(std::string_view key) const {
  return std::get<std::string>(values_[position(key)]);
}

const std::vector<double>& Settings::numbers(std::string_view key) const {
  return std::get<std::vector<double>>(values_[position(key)]);
}

const std::vector<std::string>& Settings::texts(std::string_view key) const {
  return std::get<std::vector<std::string>>(values_[position(key)]);
}

int Settings::choice(std::string_view key) const {
  const std::vector<std::string>& choices = specs_[position(key)].choices;
  return static_cast<int>(std::ranges::find(choices, text(key)) - choices.begin());
}

bool Settings::is_default(std::string_view key) const {
  const std::size_t at = position(key);
  return values_[at] == specs_[at].default_value;
}

}  // namespace railrisk
