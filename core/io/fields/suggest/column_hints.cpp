#include "railrisk/io/fields/suggest/column_hints.h"

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/base/toml_entry.h"

namespace railrisk {

namespace {

Phrases phrases_in(const TomlEntry& table) {
  Phrases phrases;
  const std::optional<TomlEntry> values = table.find("values");
  if (!values) return phrases;
  for (const TomlEntry& entry : values->list()) {
    const std::vector<std::string> texts = entry.texts();
    phrases.emplace_back(texts.at(0), std::vector(texts.begin() + 1, texts.end()));
  }
  return phrases;
}

ColumnHint hint_in(const TomlEntry& table) {
  table.allow_only({"names", "not", "prefer", "usual", "or_scaled", "values", "unless", "by_values",
                    "zero_is_unknown", "per_day", "per_track", "quiet"});
  const auto texts = [&table](const char* key) {
    const std::optional<TomlEntry> entry = table.find(key);
    return entry ? entry->texts() : std::vector<std::string>();
  };
  const auto flag = [&table](const char* key) { return table.find(key) && table.need(key).flag(); };
  ColumnHint hint{.names = texts("names"),
                  .ruled_out_by = texts("not"),
                  .prefer = texts("prefer"),
                  .values = phrases_in(table),
                  .unless = texts("unless"),
                  .by_values = flag("by_values"),
                  .zero_is_unknown = flag("zero_is_unknown"),
                  .per_day = flag("per_day"),
                  .per_track = flag("per_track"),
                  .quiet = flag("quiet")};
  if (const auto usual = table.find("usual")) {
    hint.lowest = usual->list().at(0).number();
    hint.highest = usual->list().at(1).number();
  }
  if (const auto factor = table.find("or_scaled")) hint.or_scaled = factor->number();
  return hint;
}

ColumnHints read_column_hints() {
  const EmbeddedFile& file = column_hint_files().front();
  ColumnHints hints;
  for (const TomlEntry& section : TomlEntry::parse(std::string(file.name), "hints", file.text).members()) {
    if (section.key() == "status") {
      hints.in_service = phrases_in(section);
    } else if (section.key() == "words") {
      for (const TomlEntry& term : section.members()) {
        std::string words = term.text();
        std::ranges::replace(words, '\n', ' ');
        for (const std::string_view word : split(words, ' ')) {
          if (!word.empty()) hints.terms_of_word[std::string(word)].push_back(term.key());
        }
      }
    } else {
      for (const TomlEntry& field : section.members())
        hints.inputs[section.key()][field.key()] = hint_in(field);
    }
  }
  return hints;
}

}  // namespace

const ColumnHints& column_hints() {
  static const ColumnHints hints = read_column_hints();
  return hints;
}

const ColumnHint* find_column_hint(const std::string& input, const std::string& field) {
  const auto fields = column_hints().inputs.find(input);
  if (fields == column_hints().inputs.end()) return nullptr;
  const auto hint = fields->second.find(field);
  return hint == fields->second.end() ? nullptr : &hint->second;
}

}  // namespace railrisk
