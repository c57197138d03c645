#pragma once

#include "railrisk/io/fields/suggest/suggestions.h"
#include "railrisk/io/input.h"

namespace railrisk {

/// How a run would read a layer's columns, and what it would miss.
struct ColumnSurvey {
  FieldPlan plan;
  Rows rows;  ///< Those that the allow-lists keep.
  /// Rows that a quiet allow-list passes over without a finding: its reason, and their number.
  std::vector<std::pair<std::string, std::size_t>> passed_over;
  std::vector<Suggestion> suggestions;
};

/// Unpacks the tags that the plan reads, and those of `also_unpack`. Throws Error as plan_fields() does.
ColumnSurvey survey_columns(const InputSpec& spec, const Input& input, SourceTable& table,
                            const Settings& settings, const Feedback& feedback,
                            std::vector<std::string> also_unpack = {});

}  // namespace railrisk
