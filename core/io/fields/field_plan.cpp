#include "railrisk/io/fields/field_plan.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/own_names.h"

namespace railrisk {

namespace {

using Texts = std::vector<std::string>;
using Origin = FieldMatch::Origin;

void add_new(Texts& list, const Texts& names) {
  for (const std::string& name : names) {
    if (!name.empty() && std::ranges::count(list, name) == 0) list.push_back(name);
  }
}

Texts find_each(const Texts& columns, const Preset& preset, const ColumnNames& names) {
  Texts found;
  for (const std::string& column : columns) {
    if (const auto name = preset.find(column, names)) found.push_back(*name);
  }
  return found;
}

/// The rule in the source's own spelling, if the source has the columns that it needs.
std::optional<Rule> bound(Rule rule, const Preset& preset, const ColumnNames& names) {
  const std::size_t needed = rule.combine == Rule::Combine::Highest ? 1 : rule.columns.size();
  rule.columns = find_each(rule.columns, preset, names);
  rule.plus = find_each(rule.plus, preset, names);
  if (rule.columns.size() < needed) return std::nullopt;
  for (Condition& condition : rule.unless)
    condition.column = preset.find(condition.column, names).value_or("");
  for (Condition& condition : rule.when) {
    condition.column = preset.find(condition.column, names).value_or("");
    if (condition.column.empty() && std::ranges::count(condition.values, "") == 0) return std::nullopt;
  }
  return rule;
}

bool is_built_in_field(const std::string& name) {
  return std::ranges::any_of(built_in_presets(),
                             [&](const Preset& preset) { return preset.fields.contains(name); });
}

class Planner {
 public:
  Planner(const InputSpec& spec, const Texts& columns, const Settings& settings,
          const std::map<std::string, std::string>& chosen, const SourceTable* table)
      : spec_(spec), names_(columns), settings_(settings) {
    PresetChoice choice = choose_presets(spec.name, names_, settings, table);
    presets_ = std::move(choice.presets);
    plan_.warnings = std::move(choice.warnings);
    for (const FieldSpec& field : spec.fields) add_new(field_names_, names_of_field(field.name));
    if (has_coordinates()) add_new(field_names_, {"longitude", "latitude", "x", "y"});
    for (const auto& [field, column] : chosen) choose(lower(trim(field)), column);
  }

  FieldPlan plan(bool projected) {
    for (const Preset& preset : presets_) adopt(preset);
    for (const FieldSpec& field : spec_.fields) plan_.fields.push_back(match(field));
    if (has_coordinates()) plan_.coordinates = match_coordinates(projected);
    for (const Preset& preset : presets_) add_caveats(preset);
    add_new(known_, plan_.columns_read());
    add_new(plan_.warnings, near_miss_warnings(spec_.name, plan_.fields, names_, known_));
    return std::move(plan_);
  }

 private:
  bool has_coordinates() const { return spec_.kind == InputKind::Points || spec_.kind == InputKind::Table; }

  void choose(const std::string& field, const std::string& column) {
    const std::string flag = fmt::format("--field {}.{}={}", spec_.name, field, column);
    if (std::ranges::count(field_names_, field) == 0) {
      throw UsageError(
          fmt::format("{}: there is no field '{}'.{}", flag, field, suggestion(field, field_names_)));
    }
    auto found = trim(column).empty() ? std::optional<std::string>("") : names_.find(column);
    if (!found) found = find_cut_name(lower(trim(column)), names_);
    if (!found) {
      throw Error(
          fmt::format("{}: there is no column '{}'.{}", flag, column, suggestion(column, names_.all())));
    }
    chosen_[field] = *found;
  }

  void adopt(const Preset& preset) {
    plan_.preset = plan_.preset.empty() ? preset.name : preset.name + "+" + plan_.preset;
    if (plan_.preset_title.empty()) plan_.preset_title = preset.title;
    plan_.may_be_empty |= preset.may_be_empty;
    add_new(ignored_, find_each(preset.ignore, preset, names_));
    add_new(known_, ignored_);
    for (const auto& entry : preset.columns) add_new(known_, find_each(entry.second, {}, names_));
    const std::vector<KeepRule> earlier = plan_.keep;
    for (KeepRule keep : preset.keep) {
      const auto column = preset.find(keep.condition.column, names_);
      // Among OpenStreetMap's tags, a key that is missing is one that is empty in every row.
      if (!column && !names_.find("other_tags")) continue;
      keep.condition.column = column.value_or(keep.condition.column);
      const auto overrules = [&](const KeepRule& other) { return other.condition.column == column; };
      if (std::ranges::none_of(earlier, overrules)) plan_.keep.push_back(keep);
    }
    if (!preset.user_place.empty()) check_field_names(preset);
  }

  void add_caveats(const Preset& preset) {
    for (const Caveat& caveat : preset.caveats) {
      const auto is_given_by_user = [&](const FieldMatch& match) {
        return match.field.name == caveat.field && !match.rules.empty() &&
               (match.origin != Origin::Preset || match.rules.front().user_place != preset.user_place);
      };
      if (find_each(caveat.without, preset, names_).empty() &&
          std::ranges::none_of(plan_.fields, is_given_by_user))
        plan_.caveats.push_back(caveat);
    }
  }

  /// One settings file serves many jobs, so only a field that looks misspelt is an error.
  void check_field_names(const Preset& preset) {
    for (const auto& entry : preset.fields) {
      const std::string& field = entry.first;
      if (std::ranges::count(field_names_, field) > 0 || is_built_in_field(field)) continue;
      const std::string message = fmt::format("{}: {} has no field '{}'.{}", entry.second.front().user_place,
                                              spec_.name, field, suggestion(field, field_names_));
      const auto resembles = [&](const std::string& name) {
        return one_slip_apart(field, name) || field == name_without_unit(name);
      };
      if (std::ranges::any_of(field_names_, resembles)) throw Error(message);
      plan_.warnings.push_back(message);
    }
  }

  /// The rules of the first preset that can give the field.
  std::vector<Rule> preset_rules(const Texts& field_names) const {
    std::vector<Rule> rules;
    for (const Preset& preset : presets_) {
      for (const std::string& name : field_names) {
        if (!preset.fields.contains(name)) continue;
        for (const Rule& rule : preset.fields.at(name)) {
          auto usable = bound(rule, preset, names_);
          if (!usable) continue;
          if (!usable->unit) usable->unit = unit_of_name(name);
          rules.push_back(std::move(*usable));
        }
      }
      if (!rules.empty()) break;
    }
    return rules;
  }

  /// A chosen column keeps the codes and placeholders that the preset knows for it.
  Rule chosen_rule(const std::string& name, const std::string& column, const std::vector<Rule>& of_preset) {
    const auto known = std::ranges::find(of_preset, Texts{column}, &Rule::columns);
    Rule rule = known == of_preset.end() ? Rule{.columns = {column}} : *known;
    const Unit* hinted = rule.unit ? rule.unit : unit_of_name(column);
    rule.unit = unit_of_name(name);
    rule.when.clear();
    rule.unless.clear();
    rule.plus.clear();
    if (hinted && rule.unit && hinted != rule.unit) {
      plan_.warnings.push_back(
          fmt::format("the column '{}' seems to be in {}, but --field {}.{} reads it as {}.", column,
                      hinted->name, spec_.name, name, rule.unit->name));
    }
    return rule;
  }

  std::optional<FieldMatch> match_chosen(const FieldSpec& field, const Texts& field_names) {
    std::optional<FieldMatch> result;
    for (const std::string& name : field_names) {
      const auto column = chosen_.find(name);
      if (column == chosen_.end()) continue;
      if (!result) result = FieldMatch{field, Origin::Chosen};
      if (column->second.empty()) continue;
      result->rules.push_back(chosen_rule(name, column->second, preset_rules(field_names)));
    }
    return result;
  }

  FieldMatch match(const FieldSpec& field) {
    if (auto chosen = match_chosen(field, names_of_field(field.name))) return std::move(*chosen);
    const FieldMatch by_preset{field, Origin::Preset, preset_rules(names_of_field(field.name))};
    // A column that the preset reads for this field has the source's meaning, even under our name.
    Texts taken = ignored_;
    add_new(taken, by_preset.columns());
    FieldMatch result = match_own_name(field, spec_, names_, taken, settings_);
    if (result.rules.empty() && !by_preset.rules.empty()) result.origin = Origin::Preset;
    result.rules.insert(result.rules.end(), by_preset.rules.begin(), by_preset.rules.end());
    return result;
  }

  FieldMatch match_axis(const std::string& name, const Texts& spellings) {
    const double limit = name == "longitude" ? 360 : name == "latitude" ? 90 : 1e9;
    const FieldSpec field{.name = name, .type = FieldType::Number, .min = -limit, .max = limit};
    if (auto chosen = match_chosen(field, {name})) return std::move(*chosen);
    FieldMatch result{field, Origin::Preset, preset_rules({name})};
    if (!result.rules.empty()) return result;
    const auto column = names_.find_first(spellings);
    return column ? FieldMatch{field, Origin::OwnName, {Rule{.columns = {*column}}}} : FieldMatch{field};
  }

  std::optional<CoordinateMatch> match_coordinates(bool projected) {
    std::vector<CoordinateMatch> pairs{
        {match_axis("longitude",
                    {"longitude", "longitud", "lon", "long", "lng", "long_dd", "lon_dd", "lon_wgs84",
                     "longitudine", "geogr_laenge", "geogr_laen", "laengengrad", "längengrad"}),
         match_axis("latitude", {"latitude", "latitud", "lat", "lat_dd", "lat_wgs84", "latitudine",
                                 "geogr_breite", "geogr_brei", "breitengrad"}),
         true},
        {match_axis("x", {"x", "easting", "x_coord", "coord_x", "point_x", "rechtswert"}),
         match_axis("y", {"y", "northing", "y_coord", "coord_y", "point_y", "hochwert"}), false}};
    if (projected) std::swap(pairs[0], pairs[1]);
    const auto complete = [](const CoordinateMatch& pair) {
      return !pair.x.rules.empty() && !pair.y.rules.empty();
    };
    for (const CoordinateMatch& pair : pairs) {
      if (pair.x.origin != Origin::Chosen && pair.y.origin != Origin::Chosen) continue;
      if (complete(pair)) return pair;
      const FieldMatch& missing = pair.x.rules.empty() ? pair.x : pair.y;
      if (missing.origin == Origin::Chosen) return std::nullopt;
      throw Error(fmt::format("there is no column for {1}. Name it with --field {0}.{1}=COLUMN.", spec_.name,
                              missing.field.name));
    }
    const auto found = std::ranges::find_if(pairs, complete);
    return found == pairs.end() ? std::nullopt : std::optional(*found);
  }

  const InputSpec& spec_;
  const ColumnNames names_;
  const Settings& settings_;
  std::vector<Preset> presets_;
  std::map<std::string, std::string> chosen_;
  Texts field_names_;
  Texts ignored_;
  Texts known_;  ///< Columns whose meaning is known, so that they are no near miss.
  FieldPlan plan_;
};

}  // namespace

Texts FieldMatch::columns() const {
  Texts result;
  for (const Rule& rule : rules) {
    add_new(result, rule.columns);
    add_new(result, rule.plus);
  }
  return result;
}

Texts FieldPlan::columns_read() const {
  Texts result;
  const auto add = [&result](const FieldMatch& match) {
    add_new(result, match.columns());
    for (const Rule& rule : match.rules) {
      for (const Condition& condition : rule.when) add_new(result, {condition.column});
      for (const Condition& condition : rule.unless) add_new(result, {condition.column});
    }
  };
  for (const FieldMatch& match : fields) add(match);
  if (coordinates) add(coordinates->x), add(coordinates->y);
  for (const KeepRule& rule : keep) add_new(result, {rule.condition.column});
  return result;
}

FieldPlan plan_fields(const InputSpec& spec, const Texts& columns, const Settings& settings,
                      const std::map<std::string, std::string>& chosen, bool projected,
                      const SourceTable* table) {
  return Planner(spec, columns, settings, chosen, table).plan(projected);
}

}  // namespace railrisk
