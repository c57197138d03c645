#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "railrisk/base/embedded_file.h"

namespace railrisk {

/// Meanings, each with the phrases that give it. The first that fits a cell counts.
using Phrases = std::vector<std::pair<std::string, std::vector<std::string>>>;

/// How a column for one field is recognised. column_hints.toml explains the members.
struct ColumnHint {
  std::vector<std::string> names;
  std::vector<std::string> ruled_out_by;
  std::vector<std::string> prefer;
  double lowest = 0;
  double highest = 0;
  std::optional<double> or_scaled;
  Phrases values;
  std::vector<std::string> unless;
  bool by_values = false;
  bool zero_is_unknown = false;
  bool per_day = false;
  bool per_track = false;
  bool quiet = false;
};

struct ColumnHints {
  std::map<std::string, std::vector<std::string>, std::less<>> terms_of_word;
  std::map<std::string, std::map<std::string, ColumnHint>> inputs;  ///< By input, then by field.
  Phrases in_service;                                               ///< "yes" or "no"
};

const ColumnHints& column_hints();
/// Null if there is none.
const ColumnHint* find_column_hint(const std::string& input, const std::string& field);

std::span<const EmbeddedFile> column_hint_files();

}  // namespace railrisk
