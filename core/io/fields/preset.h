#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "railrisk/base/embedded_file.h"
#include "railrisk/base/settings.h"
#include "railrisk/io/fields/names.h"
#include "railrisk/io/fields/parse_date.h"

namespace railrisk {

/// Holds in a row whose cell is one of the values. "" is an empty cell or a missing column; "*" is any other.
struct Condition {
  std::string column;
  std::vector<std::string> values;
};

/// One way to get a field's value. docs/presets.md describes the form.
struct Rule {
  enum class Combine { Single, Sum, Highest };

  std::vector<std::string> columns;  ///< None for a constant.
  Combine combine = Combine::Single;
  std::vector<std::string> plus;  ///< Parts of a sum that may be missing.
  std::optional<std::string> constant;
  std::vector<std::pair<std::string, std::string>> values;
  std::optional<std::string> other;
  std::vector<std::string> unknown;
  double scale = 1;
  std::optional<double> scale_if_above;
  const Unit* unit = nullptr;  ///< Of numbers that are written without one.
  char separator = 0;
  DateOrder date_order = DateOrder::Unknown;
  std::vector<Condition> when;
  std::vector<Condition> unless;
  std::string user_place;  ///< The file and line of a rule that the user wrote.
};

/// An allow-list of rows.
struct KeepRule {
  Condition condition;
  std::string reason;
  bool quiet = false;  ///< Other rows are only counted, being no fault of the file.
};

struct Preset {
  std::string name;
  std::string title;
  std::string input;
  std::string user_place;                                   ///< Empty for a built-in preset.
  std::map<std::string, std::vector<std::string>> columns;  ///< Short names for columns of many spellings.
  std::vector<std::vector<std::string>> recognise;          ///< One column of each list must be there.
  std::vector<std::string> ignore;  ///< Columns that have one of our names and another meaning.
  std::vector<KeepRule> keep;
  std::map<std::string, std::vector<Rule>> fields;
  std::vector<std::string> also_for;  ///< Other inputs that take the same files.

  bool serves(const std::string& name) const;

  /// The source's spelling of a column that this preset names.
  std::optional<std::string> find(const std::string& column, const ColumnNames& names) const;
};

/// The `[presets]` of TOML text. Throws Error, naming the file and line.
std::vector<Preset> parse_presets(const SettingsFile& file);

std::span<const EmbeddedFile> built_in_preset_files();
const std::vector<Preset>& built_in_presets();

struct PresetChoice {
  std::vector<Preset> presets;  ///< At most one of the user's, then at most one built in.
  std::vector<std::string> warnings;
};

/// The presets that `input.presets` names for this input, else those that its columns match.
PresetChoice choose_presets(const std::string& input, const ColumnNames& names, const Settings& settings);

}  // namespace railrisk
