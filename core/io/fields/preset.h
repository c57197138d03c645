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

class SourceTable;

/// Holds in a row whose cell is one of the values, which are the codes of a CodeList. A missing column has
/// empty cells.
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
  std::string member;     ///< The cell is a JSON object, and this member of it is read.
  bool chainage = false;  ///< Numbers may be written as "173,1 + 13" or "mi:12.3".
  DateOrder date_order = DateOrder::Unknown;
  std::vector<Condition> when;
  std::vector<Condition> unless;
  std::string user_place;  ///< The file and line of a rule that the user wrote.
};

/// An allow-list of rows.
struct KeepRule {
  Condition condition;
  std::string reason;
  bool quiet = false;   ///< Other rows are only counted, being no fault of the file.
  bool except = false;  ///< The values are those to leave out.
};

/// What the user must know of a file that has none of some columns.
struct Caveat {
  std::vector<std::string> without;
  std::string field;  ///< If set, it is dropped where the user has given this field a column.
  std::string text;
};

struct Preset {
  std::string name;
  std::string title;
  std::string input;
  std::string user_place;                                   ///< Empty for a built-in preset.
  std::map<std::string, std::vector<std::string>> columns;  ///< Short names for columns of many spellings.
  std::vector<std::vector<std::string>> recognise;          ///< One column of each list must be there.
  /// It also fits where each condition of one of these lists holds in most filled cells.
  std::vector<std::vector<Condition>> recognise_values;
  /// Short names that, where none of their spellings is there, stand for the column with these values.
  std::vector<Condition> by_values;
  std::vector<std::string> ignore;  ///< Columns that hold none of our fields, whatever their names suggest.
  std::vector<KeepRule> keep;
  bool may_be_empty = false;  ///< A file of which no row is kept says that there are none, and is no mistake.
  std::vector<Caveat> caveats;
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
/// Without a table, only the names of the columns decide.
PresetChoice choose_presets(const std::string& input, const ColumnNames& names, const Settings& settings,
                            const SourceTable* table = nullptr);

}  // namespace railrisk
