#include "railrisk/jobs/treat/catalogue.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/column.h"
#include "railrisk/base/embedded_file.h"
#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/units.h"

namespace railrisk {

std::span<const EmbeddedFile> shipped_data_files();

namespace {

using Texts = std::vector<std::string>;

constexpr int catalogue_version = 1;
constexpr double dearest = 1e15;

/// The name of a parameter in the other unit of its pair, and what turns a value in that unit into its own.
std::optional<std::pair<std::string, double>> in_other_unit(const std::string& name) {
  const std::string stem = name.substr(0, name.rfind('_'));
  if (name.ends_with("_mph")) return std::pair(stem + "_kmh", Speed::from_kmh(1).mph());
  if (name.ends_with("_kmh")) return std::pair(stem + "_mph", Speed::from_mph(1).kmh());
  if (name.ends_with("_m")) return std::pair(stem + "_ft", metres_per_foot);
  return std::nullopt;
}

template <class Named>
Texts names_in(std::span<const Named> list, std::string Named::*name) {
  Texts names;
  for (const Named& item : list) names.push_back(item.*name);
  return names;
}

class CatalogueReader {
 public:
  explicit CatalogueReader(std::string file) : file_(std::move(file)) {}

  std::map<std::string, MeasureCatalogue> read_all(const toml::table& document,
                                                   std::span<const CatalogueSection> sections) const {
    check_version(document);
    Texts keys = names_in(sections, &CatalogueSection::name);
    keys.emplace_back("format_version");
    table_with_keys(document, "a catalogue", keys);
    std::map<std::string, MeasureCatalogue> found;
    for (const CatalogueSection& section : sections) {
      if (const toml::node* node = document.get(section.name))
        found[section.name] = read_section(*node, section);
    }
    return found;
  }

 private:
  std::string place(const toml::node& node) const {
    return fmt::format("{}, line {}", file_, node.source().begin.line);
  }

  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    throw Error(fmt::format("{}: {}", place(node), cause));
  }

  void check_version(const toml::table& document) const {
    const toml::node* node = document.get("format_version");
    if (!node)
      throw Error(fmt::format("{}: a catalogue of measures begins with `format_version = {}`.", file_,
                              catalogue_version));
    const std::int64_t found = node->value_exact<std::int64_t>().value_or(0);
    if (found < 1) fail(*node, "format_version must be a whole number from 1.");
    if (found > catalogue_version) {
      fail(
          *node,
          fmt::format(
              "this catalogue has format version {}, and this RailRisk reads up to {}. Use a newer RailRisk.",
              found, catalogue_version));
    }
  }

  const toml::table& table_with_keys(const toml::node& node, std::string_view what, const Texts& keys) const {
    if (!node.is_table()) fail(node, fmt::format("{} must be a table of keys and values.", what));
    for (const auto& [key, value] : *node.as_table()) {
      if (std::ranges::count(keys, key.str()) > 0) continue;
      fail(value, fmt::format("'{}' is not a key of {}.{}", key.str(), what, suggestion(key.str(), keys)));
    }
    return *node.as_table();
  }

  std::string text(const toml::node& node, std::string_view key) const {
    if (node.is_integer()) return to_text(node.as_integer()->get());
    if (!node.is_string()) fail(node, fmt::format("'{}' takes text in quotes.", key));
    return std::string(trim(node.as_string()->get()));
  }

  std::string text_or(const toml::table& table, std::string_view key, std::string fallback) const {
    return table.contains(key) ? text(*table.get(key), key) : std::move(fallback);
  }

  Texts texts(const toml::table& table, std::string_view key) const {
    const toml::node* node = table.get(key);
    if (!node) return {};
    if (!node->is_array()) return {text(*node, key)};
    Texts list;
    for (const toml::node& element : *node->as_array()) list.push_back(text(element, key));
    return list;
  }

  double number(const toml::node& node, std::string_view key, double min, double max) const {
    const std::optional<double> value = node.is_number() ? node.value<double>() : std::nullopt;
    if (!value) fail(node, fmt::format("'{}' must be a number, without quotes or a unit.", key));
    if (std::isnan(*value) || *value < min || *value > max)
      fail(node, fmt::format("'{}' must be from {:g} to {:g}, not {}.", key, min, max, *value));
    return *value;
  }

  std::map<std::string, double, std::less<>> numbers(const toml::table& table, std::string_view key,
                                                     double max) const {
    const toml::node* node = table.get(key);
    if (!node) return {};
    if (!node->is_table())
      fail(*node, fmt::format(R"('{}' must be a table, such as {{ "name" = 0.5 }}.)", key));
    std::map<std::string, double, std::less<>> found;
    for (const auto& [name, value] : *node->as_table())
      found[std::string(name.str())] = number(value, name.str(), 0, max);
    return found;
  }

  const MeasureEffect& effect_of(const toml::node& node, const CatalogueSection& section) const {
    if (!node.is_table()) fail(node, fmt::format("each measure begins with [[{}.measures]].", section.name));
    const std::string name = text_or(*node.as_table(), "effect", "");
    const auto found = std::ranges::find(section.effects, name, &MeasureEffect::name);
    if (found != section.effects.end()) return *found;
    fail(node, fmt::format("the measure's 'effect' must be one of {}{}.",
                           join(names_in(std::span(section.effects), &MeasureEffect::name), ", "),
                           name.empty() ? "" : fmt::format(", not '{}'", name)));
  }

  static Texts keys_for(const MeasureEffect& effect, const CatalogueSection& section) {
    Texts keys{"id",     "name",  "effect",   "cost",    "site_costs", "only",
               "except", "needs", "excludes", "assumed", "source"};
    if (section.by_length) keys.emplace_back("cost_per_km");
    if (!effect.table.empty()) keys.push_back(effect.table);
    for (const EffectParameter& parameter : effect.parameters) {
      keys.push_back(parameter.name);
      if (const auto other = in_other_unit(parameter.name)) keys.push_back(other->first);
    }
    return keys;
  }

  std::optional<double> parameter(const toml::table& table, const EffectParameter& spec) const {
    const toml::node* own = table.get(spec.name);
    if (const auto other = in_other_unit(spec.name); other && table.contains(other->first)) {
      const auto& [key, scale] = *other;
      if (own) fail(*own, fmt::format("give '{}' or '{}', not both.", spec.name, key));
      return scale * number(*table.get(key), key, spec.min / scale, spec.max / scale);
    }
    if (!own && spec.required) fail(table, fmt::format("this measure needs '{}'.", spec.name));
    if (!own) return std::nullopt;
    const double value = number(*own, spec.name, spec.min, spec.max);
    if (spec.whole && value != std::floor(value))
      fail(*own, fmt::format("'{}' must be a whole number.", spec.name));
    return value;
  }

  void read_costs(const toml::table& table, CatalogueMeasure& measure) const {
    if (!table.contains("cost") && !table.contains("cost_per_km")) {
      fail(table, fmt::format("the measure '{}' has no 'cost'. Write `cost = 0` if it is free.", measure.id));
    }
    if (const toml::node* node = table.get("cost")) measure.cost = number(*node, "cost", 0, dearest);
    if (const toml::node* node = table.get("cost_per_km"))
      measure.cost_per_km = number(*node, "cost_per_km", 0, dearest);
    measure.site_costs = numbers(table, "site_costs", dearest);
  }

  CatalogueMeasure read_measure(const toml::node& node, const CatalogueSection& section) const {
    const MeasureEffect& effect = effect_of(node, section);
    const toml::table& table = table_with_keys(
        node, fmt::format("a measure with the effect '{}'", effect.name), keys_for(effect, section));
    CatalogueMeasure measure{.id = text_or(table, "id", ""),
                             .effect = effect.name,
                             .assumed = texts(table, "assumed"),
                             .source = text_or(table, "source", ""),
                             .place = place(node)};
    if (measure.id.empty() || measure.id.find(',') != std::string::npos)
      fail(node, "a measure needs an 'id', without commas.");
    measure.name = text_or(table, "name", measure.id);
    read_costs(table, measure);
    for (const EffectParameter& spec : effect.parameters) {
      if (const auto value = parameter(table, spec)) measure.parameters[spec.name] = *value;
    }
    if (!effect.table.empty()) measure.table = numbers(table, effect.table, 1);
    for (const std::string& key : measure.assumed) {
      if (!table.contains(key))
        fail(*table.get("assumed"),
             fmt::format("'assumed' names '{}', which is not a key of this measure.", key));
    }
    if (table.contains("only")) {
      const Texts only = texts(table, "only");
      measure.only.emplace(only.begin(), only.end());
    }
    const Texts except = texts(table, "except");
    measure.except.insert(except.begin(), except.end());
    return measure;
  }

  MeasureSet named(const toml::table& table, std::string_view key, const Texts& ids, std::size_t own) const {
    MeasureSet set = 0;
    for (const std::string& id : texts(table, key)) {
      const auto at = static_cast<std::size_t>(std::ranges::find(ids, id) - ids.begin());
      if (at == ids.size())
        fail(*table.get(key), fmt::format("'{}' names '{}', which is no measure of this section.{}", key, id,
                                          suggestion(id, ids)));
      if (at == own) fail(*table.get(key), fmt::format("'{}' names the measure itself.", key));
      set |= measure_bit(at);
    }
    return set;
  }

  static bool clash(const MeasureEffect& a, const MeasureEffect& b) {
    const auto group = [](const MeasureEffect& effect) {
      return effect.group.empty() ? effect.name : effect.group;
    };
    return a.alone || b.alone || (!a.repeats && group(a) == group(b));
  }

  std::vector<MeasureRule> read_rules(const toml::array& nodes, const CatalogueSection& section,
                                      const Texts& ids) const {
    std::vector<MeasureRule> rules(ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (std::find(ids.begin(), ids.end(), ids[i]) - ids.begin() != static_cast<std::ptrdiff_t>(i))
        fail(nodes[i], fmt::format("there are two measures with the id '{}'.", ids[i]));
      rules[i].needs = named(*nodes[i].as_table(), "needs", ids, i);
      const MeasureSet stated = named(*nodes[i].as_table(), "excludes", ids, i);
      for (std::size_t k = 0; k < ids.size(); ++k) {
        if (k == i ||
            !(holds_measure(stated, k) || clash(effect_of(nodes[i], section), effect_of(nodes[k], section))))
          continue;
        rules[i].excludes |= measure_bit(k);
        rules[k].excludes |= measure_bit(i);
      }
    }
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if ((rules[i].needs & rules[i].excludes) != 0)
        fail(nodes[i], fmt::format("'{}' needs a measure that cannot be built with it.", ids[i]));
    }
    return rules;
  }

  MeasureCatalogue read_section(const toml::node& node, const CatalogueSection& section) const {
    Texts keys{"currency", "measures"};
    if (section.can_be_joint) keys.emplace_back("together");
    const toml::table& table = table_with_keys(node, fmt::format("[{}]", section.name), keys);
    MeasureCatalogue catalogue{.currency = text_or(table, "currency", "")};
    if (catalogue.currency.empty())
      fail(node,
           fmt::format(R"([{}] needs the currency of its costs, as in `currency = "USD"`.)", section.name));
    if (const toml::node* together = table.get("together")) {
      if (!together->is_boolean()) fail(*together, "'together' must be true or false.");
      catalogue.together = together->as_boolean()->get();
    }
    const toml::array* nodes = table["measures"].as_array();
    if (!nodes || nodes->empty())
      fail(node, fmt::format("[{0}] has no measures. Each begins with [[{0}.measures]].", section.name));
    if (nodes->size() > most_measures)
      fail(node, fmt::format("[{}] has more than {} measures.", section.name, most_measures));
    for (const toml::node& measure : *nodes) catalogue.measures.push_back(read_measure(measure, section));
    catalogue.rules = read_rules(
        *nodes, section, names_in(std::span(std::as_const(catalogue.measures)), &CatalogueMeasure::id));
    return catalogue;
  }

  std::string file_;
};

}  // namespace

MeasureEffect reduction_effect() {
  return {
      .name = "reduction", .parameters = {{"reduction", 0, 1}}, .repeats = true, .table = "site_reductions"};
}

std::optional<double> CatalogueMeasure::parameter(std::string_view key) const {
  const auto found = parameters.find(key);
  return found == parameters.end() ? std::nullopt : std::optional(found->second);
}

MeasureSet measures_with_effect(const MeasureCatalogue& catalogue, std::string_view effect) {
  MeasureSet found = 0;
  for (std::size_t i = 0; i < catalogue.measures.size(); ++i) {
    if (catalogue.measures[i].effect == effect) found |= measure_bit(i);
  }
  return found;
}

std::string_view built_in_catalogue() {
  return std::ranges::find(shipped_data_files(), std::string_view("measures.toml"), &EmbeddedFile::name)
      ->text;
}

std::map<std::string, MeasureCatalogue> read_catalogue(std::string_view text, const std::string& label,
                                                       std::span<const CatalogueSection> sections) {
  try {
    return CatalogueReader(label).read_all(toml::parse(text), sections);
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: this is not valid TOML. {}", label, error.source().begin.line,
                            error.description()));
  }
}

}  // namespace railrisk
