#include "railrisk/io/fields/suggest/suggestions.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/suggest/judge_values.h"

namespace railrisk {

namespace {

/// A column that the plan does not read. Its values are counted only when they are needed.
class UnusedColumn {
 public:
  UnusedColumn(const Column& column, const Rows& rows)
      : column_(column), rows_(rows), terms_(column.name()) {}

  const std::string& name() const { return column_.name(); }
  const NameTerms& terms() const { return terms_; }
  bool is_text() const { return column_.type() == ColumnType::Text; }

  /// A column whose name says nothing is of interest only if it holds a few codes.
  const ValueCounts& values(bool name_fits) {
    std::optional<ValueCounts>& counts = name_fits ? many_ : few_;
    if (!counts) counts = count_values(column_, rows_, name_fits ? 2000 : 50);
    return *counts;
  }

 private:
  const Column& column_;
  const Rows& rows_;
  NameTerms terms_;
  std::optional<ValueCounts> few_;
  std::optional<ValueCounts> many_;
};

/// Of two columns that fit, the one with fewer gaps is better, and 0 often fills a gap.
double share_not_zero(const ValueCounts& values, std::size_t rows) {
  if (!values.complete) return 1;
  std::size_t count = 0;
  for (const ValueCounts::Entry& entry : values.entries) {
    if (entry.text.find_first_not_of("0.,") != std::string::npos) count += entry.rows;
  }
  return static_cast<double>(count) / static_cast<double>(rows);
}

struct Candidate {
  double score = 0;
  bool by_name = false;
  JudgedValues judged;
};

class Suggester {
 public:
  Suggester(const InputSpec& spec, const FieldPlan& plan, const SourceTable& table, const Rows& rows,
            const Settings& settings)
      : spec_(spec), plan_(plan), table_(table), rows_(rows), settings_(settings) {
    const ColumnNames names(table.names());
    std::vector<std::string> known = plan.columns_read();
    for (Preset& preset : choose_presets(spec.name, names, settings, &table).presets) {
      for (const std::string& column : preset.ignore)
        known.push_back(preset.find(column, names).value_or(""));
      if (preset.user_place.empty()) built_in_ = std::move(preset);
    }
    for (const Column& column : table.layer().columns) {
      if (std::ranges::count(known, column.name()) == 0) unused_.emplace_back(column, rows);
    }
  }

  std::vector<Suggestion> suggest(const Feedback& feedback) {
    for (const FieldMatch& match : plan_.fields) {
      const ColumnHint* hint = find_column_hint(spec_.name, match.field.name);
      if (hint == nullptr || !is_wanted(match, *hint)) continue;
      for (UnusedColumn& column : unused_) {
        feedback.throw_if_cancelled();
        consider(match.field, *hint, column);
      }
    }
    std::vector<Suggestion> suggestions = best_for_each_field();
    if (status_is_settled()) return suggestions;
    for (UnusedColumn& column : unused_) {
      feedback.throw_if_cancelled();
      const bool named = column.terms().has_any({"status", "dead", "active"});
      if (!named && !column.is_text()) continue;
      if (auto status = judge_status(spec_, column.name(), column.terms(), column.values(named)))
        suggestions.push_back(std::move(*status));
    }
    return suggestions;
  }

 private:
  const FieldMatch* match_of(const std::string& field) const {
    const auto found =
        std::ranges::find(plan_.fields, field, [](const FieldMatch& match) { return match.field.name; });
    return found == plan_.fields.end() ? nullptr : &*found;
  }

  /// The user chose its column or turned it off, or something gives it a value.
  bool is_settled(const FieldMatch& match) const {
    const auto has_values = [this](const std::string& name) {
      const Column* column = table_.find(name);
      if (column == nullptr) return true;
      constexpr std::size_t ways_to_be_empty = 5;
      return count_values(*column, rows_, ways_to_be_empty).filled > 0;
    };
    const auto is_constant = [](const Rule& rule) { return rule.constant.has_value(); };
    return match.origin == FieldMatch::Origin::Chosen || std::ranges::any_of(match.rules, is_constant) ||
           (built_in_ && !match.rules.empty()) || std::ranges::any_of(match.columns(), has_values);
  }

  /// A built-in preset knows its publisher's columns, so only what the publisher never gives may be missed.
  bool preset_knows(const std::string& field) const {
    const auto has_rule = [this](const std::string& name) { return built_in_->fields.contains(name); };
    return built_in_ && std::ranges::any_of(names_of_field(field), has_rule);
  }

  bool is_wanted(const FieldMatch& match, const ColumnHint& hint) const {
    const auto stands_in = [this](const std::string& field) {
      return match_of(field) && !match_of(field)->rules.empty();
    };
    return !is_settled(match) && std::ranges::none_of(hint.unless, stands_in);
  }

  bool status_is_settled() const {
    const FieldMatch* closed = match_of("closed");
    if (closed != nullptr && closed->origin == FieldMatch::Origin::Chosen) return true;
    return built_in_ && (!plan_.keep.empty() || (closed != nullptr && !closed->rules.empty()));
  }

  void consider(const FieldSpec& field, const ColumnHint& hint, UnusedColumn& column) {
    constexpr int near_miss_score = 10;
    constexpr double convincing_share = 0.7;
    const bool is_text = field.type == FieldType::Text;
    std::optional<int> name_score = column.terms().fit(hint);
    if (!name_score && !hint.quiet && is_near_miss(column.name(), field.name) &&
        name_key(column.name()).size() + 1 >= name_key(name_without_unit(field.name)).size())
      name_score = near_miss_score;
    if (column.terms().has_any(hint.ruled_out_by)) name_score.reset();
    if (!name_score &&
        (!hint.by_values || built_in_ || !column.is_text() || column.terms().has_any({"name", "note"})))
      return;

    const ValueCounts& values = column.values(name_score && !is_text);
    std::optional<JudgedValues> judged = judge_values(field, hint, column.name(), column.terms(), values);
    if (!judged) return;
    if (!name_score && (judged->meanings < 2 || judged->share_understood < convincing_share)) return;
    judged->suggestion.matters = !hint.quiet && !preset_knows(field.name) &&
                                 !(built_in_ && std::ranges::count(hint.unless, lower(column.name())) > 0);
    const double filled = share_not_zero(values, rows_.size());
    const double score =
        name_score.value_or(0) + (judged->suggestion.usable ? 30 : 0) + judged->share_understood + filled;
    candidates_.push_back({score, name_score.has_value(), std::move(*judged)});
  }

  bool has_lines_of_several_tracks(const std::map<std::string, JudgedValues>& best) const {
    if (const auto suggested = best.find("track_count"); suggested != best.end())
      return suggested->second.highest > 1;
    const FieldMatch* given = match_of("track_count");
    return given != nullptr && !given->columns().empty();
  }

  /// A name speaks for one field, while values such as "private, with gates" may tell of several.
  std::vector<Suggestion> best_for_each_field() {
    std::ranges::stable_sort(candidates_, std::greater(), &Candidate::score);
    std::map<std::string, JudgedValues> best;
    std::set<std::string> taken;
    for (const Candidate& candidate : candidates_) {
      const Suggestion& suggestion = candidate.judged.suggestion;
      if (candidate.by_name && taken.contains(suggestion.column)) continue;
      if (best.try_emplace(suggestion.field, candidate.judged).second) taken.insert(suggestion.column);
    }
    for (const Candidate& candidate : candidates_) {
      const Suggestion& other = candidate.judged.suggestion;
      if (!taken.contains(other.column))
        best.at(other.field).suggestion.other_columns.push_back(other.column);
    }
    const FieldMatch* total = match_of("traffic_is_route_total");
    const bool route_totals = total != nullptr && total->rules.empty() && has_lines_of_several_tracks(best) &&
                              !route_totals_by_setting();
    std::vector<Suggestion> suggestions;
    for (const FieldMatch& match : plan_.fields) {
      const auto found = best.find(match.field.name);
      if (found == best.end()) continue;
      Suggestion& suggestion = suggestions.emplace_back(std::move(found->second.suggestion));
      suggestion.route_total = route_totals && find_column_hint(spec_.name, suggestion.field)->per_track &&
                               !NameTerms(suggestion.column).has("track");
    }
    return suggestions;
  }

  bool route_totals_by_setting() const {
    const std::string key = "tracks.traffic_is_route_total";
    return std::ranges::count(settings_.specs(), key, &SettingSpec::key) > 0 && settings_.flag(key);
  }

  const InputSpec& spec_;
  const FieldPlan& plan_;
  const SourceTable& table_;
  const Rows& rows_;
  const Settings& settings_;
  std::optional<Preset> built_in_;
  std::vector<UnusedColumn> unused_;
  std::vector<Candidate> candidates_;
};

}  // namespace

std::string Suggestion::field_with_unit() const {
  return rule.unit ? fmt::format("{}_{}", name_without_unit(field), rule.unit->name) : field;
}

std::vector<Suggestion> suggest_columns(const InputSpec& spec, const FieldPlan& plan,
                                        const SourceTable& table, const Rows& rows, const Settings& settings,
                                        const Feedback& feedback) {
  if (rows.empty() || !column_hints().inputs.contains(spec.name)) return {};
  return Suggester(spec, plan, table, rows, settings).suggest(feedback);
}

}  // namespace railrisk
