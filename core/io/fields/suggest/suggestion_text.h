#pragma once

#include <string>
#include <vector>

#include "railrisk/io/fields/suggest/suggestions.h"

namespace railrisk {

/// Sentences on what the user must check before accepting it: its unit, placeholders and codes.
std::vector<std::string> doubts_of(const Suggestion& suggestion);

/// Names the column, the field and the flag. `flag_input` is "tracks", or "tracks:2" among several files.
std::string warning_of(const Suggestion& suggestion, const std::string& input, const std::string& flag_input);

/// The lines of a preset that accept these suggestions, to follow its header. They can be one of
/// Input::rules.
std::string preset_lines(const std::vector<Suggestion>& suggestions);

/// Puts Input::rules before the plan's own, except for fields whose column was chosen. Throws Error.
void adopt_rules(const std::vector<std::string>& rules, const InputSpec& spec,
                 const std::vector<std::string>& columns, FieldPlan& plan);

}  // namespace railrisk
