#include "railrisk/io/fields/suggest/survey.h"

#include <algorithm>
#include <numeric>

#include "railrisk/io/fields/crs_check.h"
#include "railrisk/io/fields/read_field.h"
#include "railrisk/io/fields/suggest/suggestion_text.h"

namespace railrisk {

ColumnSurvey survey_columns(const InputSpec& spec, const Input& input, SourceTable& table,
                            const Settings& settings, const Feedback& feedback,
                            std::vector<std::string> also_unpack) {
  const CheckedCrs given = check_crs(input.crs, "--crs " + spec.name + '=' + input.crs);
  ColumnSurvey survey{plan_fields(spec, table.names(), settings, input.fields,
                                  given.crs.known() && !given.geographic, &table),
                      Rows(table.layer().size())};
  adopt_rules(input.rules, spec, table.names(), survey.plan);
  std::ranges::move(survey.plan.columns_read(), std::back_inserter(also_unpack));
  table.unpack_tags(also_unpack);
  std::iota(survey.rows.begin(), survey.rows.end(), 0);
  for (const KeepRule& keep : survey.plan.keep) {
    std::vector<RowProblem> reported_by_the_run;
    const std::size_t removed = apply_allow_list(keep, table, survey.rows, reported_by_the_run);
    if (keep.quiet && removed > 0) survey.passed_over.emplace_back(keep.reason, removed);
  }
  survey.suggestions = suggest_columns(spec, survey.plan, table, survey.rows, settings, feedback);
  return survey;
}

}  // namespace railrisk
