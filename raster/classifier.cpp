#include "railrisk/raster/classifier.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/raster/nodata_codes.h"

namespace railrisk {

namespace {

ClassNames names_of_breaks(const ClassRules& rules) {
  const std::vector<double>& breaks = rules.breaks;
  ClassNames names{.source = "climate.breaks"};
  for (std::size_t i = 0; i <= breaks.size(); ++i) {
    std::string& name = names.legend[static_cast<int>(i)];
    if (i < rules.break_names.size()) name = trim(rules.break_names[i]);
    if (!name.empty()) continue;
    name = i == 0               ? fmt::format("below {}", breaks[i])
           : i == breaks.size() ? fmt::format("{} and above", breaks[i - 1])
                                : fmt::format("{} to {}", breaks[i - 1], breaks[i]);
  }
  return names;
}

void check(const ClassRules& rules) {
  if (!rules.break_names.empty() &&
      (rules.breaks.empty() || rules.break_names.size() != rules.breaks.size() + 1)) {
    throw UsageError(
        fmt::format("climate.names needs one name more than climate.breaks has numbers, but there "
                    "are {} names and {} breaks.",
                    rules.break_names.size(), rules.breaks.size()));
  }
  if (!rules.breaks.empty() && !rules.legend_path.empty())
    throw UsageError(
        "Give either a legend or climate.breaks. The setting climate.names names the breaks' classes.");
}

}  // namespace

Classifier::Classifier(std::string input, const RasterBand& band, const ClassRules& rules,
                       const std::string& name_column, Findings& findings)
    : input_(std::move(input)), band_(band), label_(band.label()), rules_(rules), findings_(findings) {
  check(rules);
  const ClassNames names = !rules.breaks.empty() ? names_of_breaks(rules)
                           : !rules.legend_path.empty()
                               ? read_legend_file(rules.legend_path)
                               : find_class_names(input_, band, name_column, findings);
  source_ = names.source;
  std::map<std::string, int> by_name;
  for (const auto& [value, name] : names.legend) {
    const auto [known, added] = by_name.emplace(name, static_cast<int>(names_.size()));
    if (added) names_.push_back(name);
    zones_[value] = known->second;
  }
}

void Classifier::refuse_as_continuous(const std::string& sign, const std::string& other_way) const {
  throw Error(
      fmt::format("{}: it looks like a continuous raster, not one of classes: {}. Divide it into classes "
                  "with the setting climate.breaks, as in --set climate.breaks=0,10,20{}.",
                  label_, sign, other_way));
}

bool Classifier::is_missing(int code) { return code <= no_data + nodata_code_count; }

int Classifier::code(double value) const {
  if (!std::isfinite(value)) return no_data;
  if (const std::optional<int> missing = band_.undeclared_code(value)) {
    const bool is_named =
        rules_.breaks.empty() && std::abs(value) < 1e9 && zones_.contains(static_cast<int>(value));
    if (!is_named) return no_data + 1 + *missing;
  }
  if (!rules_.breaks.empty()) {
    // A value stored in single precision may fall just short of the break that it stands for.
    const double nudged = value + std::min(6e-8 * std::abs(value), 0.25) + 1e-12;
    return static_cast<int>(std::ranges::upper_bound(rules_.breaks, nudged) - rules_.breaks.begin());
  }
  if (std::abs(value) >= -(no_data + nodata_code_count) || std::abs(value - std::round(value)) > 1e-6)
    refuse_as_continuous(fmt::format("it holds the value {:.7g}", value), "");
  return static_cast<int>(std::round(value));
}

std::vector<int> Classifier::codes(const std::vector<double>& values) const {
  std::vector<int> result(values.size(), no_data);
  std::set<int> unnamed;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0 && values[i] == values[i - 1]) {
      result[i] = result[i - 1];
    } else if (!std::isnan(values[i])) {
      result[i] = code(values[i]);
      if (!is_missing(result[i]) && !zones_.contains(result[i])) unnamed.insert(result[i]);
    }
  }
  count_unnamed(unnamed);
  return result;
}

void Classifier::count_unnamed(const std::set<int>& codes) const {
  const std::lock_guard lock(mutex_);
  unnamed_.insert(codes.begin(), codes.end());
  if (std::ssize(unnamed_) > rules_.max_classes) {
    refuse_as_continuous(
        fmt::format("it holds more than {} different values without a name", rules_.max_classes),
        ", or raise climate.max_classes if they are classes");
  }
}

ZoneIndex Classifier::zone(int code) const {
  if (code == no_data) return std::nullopt;
  if (zones_.empty() && !is_missing(code)) return code;
  if (const auto found = zones_.find(code); found != zones_.end()) return found->second;
  const std::lock_guard lock(mutex_);
  if (!reported_.insert(code).second) return std::nullopt;
  if (is_missing(code)) {
    findings_.add(
        {input_, "undeclared_nodata", Action::Assumed, describe_nodata_code(code - no_data - 1, label_)});
  } else {
    findings_.add({input_, "unnamed_class", Action::LeftOut,
                   fmt::format("The value {} of {} has no name in {}, so its cells are in no zone.", code,
                               label_, source_)});
  }
  return std::nullopt;
}

std::string Classifier::name(int zone) const { return zones_.empty() ? std::to_string(zone) : names_[zone]; }

std::string Classifier::description() const {
  if (zones_.empty()) return "classes named by their numbers";
  return fmt::format("{} classes named by {}", names_.size(), source_);
}

}  // namespace railrisk
