#include "railrisk/jobs/inspect/inspection.h"

#include <algorithm>
#include <numeric>

#include "railrisk/io/fields/code_list.h"
#include "railrisk/io/fields/suggest/value_counts.h"
#include "railrisk/io/source/file_source.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/tracks/track_network.h"

namespace railrisk {

namespace {

/// Lets a source that can be read only once be read again.
class RememberedSource final : public VectorSource {
 public:
  explicit RememberedSource(std::shared_ptr<VectorSource> source) : source_(std::move(source)) {}

  VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) override {
    if (!layer_) layer_ = source_->read(spec, found_, feedback);
    for (Finding& finding : found_.sorted()) findings.add(std::move(finding));
    return *layer_;
  }

 private:
  std::shared_ptr<VectorSource> source_;
  std::optional<VectorLayer> layer_;
  Findings found_;
};

class WarningList final : public Feedback {
 public:
  explicit WarningList(const Feedback& outer) : outer_(outer) {}

  void warn(std::string_view message) override {
    const std::lock_guard lock(mutex_);
    warnings_.emplace_back(message);
  }
  bool cancelled() const override { return outer_.cancelled(); }

  std::vector<std::string> without(const std::vector<Finding>& findings) {
    std::erase_if(warnings_, [&](const std::string& warning) {
      // A finding begins with a capital where its warning names the file.
      return std::ranges::any_of(findings, [&](const Finding& finding) {
        return finding.message.size() > 1 && warning.ends_with(std::string_view(finding.message).substr(1));
      });
    });
    return warnings_;
  }

 private:
  const Feedback& outer_;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
};

double share_with_value(const Column& column, const Rows& rows) {
  const auto filled =
      std::ranges::count_if(rows, [&](std::size_t row) { return !has_no_value(column[row]); });
  return rows.empty() ? 0 : static_cast<double>(filled) / static_cast<double>(rows.size());
}

void measure_records(const Records& records, const Rows& used, TrialRead& trial) {
  trial.rows_used = used.size();
  trial.crs = records.crs;
  const auto extend = [&trial](const Line& points) {
    for (const Point& point : points) {
      auto& [low, high] = trial.extent ? *trial.extent : trial.extent.emplace(point, point);
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
  };
  for (const std::size_t row : used) {
    extend(records.geometry[row].points);
    std::ranges::for_each(records.geometry[row].lines, extend);
  }
  for (const auto& [field, values] : records.fields) {
    if (const Column* column = values.column()) trial.share_filled[field] = share_with_value(*column, used);
  }
}

void try_tracks(JobContext& context, TrialRead& trial) {
  TrackSet set = read_tracks(context);
  Rows rows(set.records.size());
  std::iota(rows.begin(), rows.end(), 0);
  measure_records(set.records, rows, trial);
  const std::unique_ptr<const Network> network = build_network(set, context);
  std::vector<bool> has_length(rows.size());
  for (const Track& track : network->tracks) has_length[track.row] = true;
  trial.rows_used = std::count(has_length.begin(), has_length.end(), true);
}

void try_crossings(JobContext& context, TrialRead& trial) {
  const CrossingSet set = read_crossings(context);
  Rows rows(set.crossings.size());
  std::ranges::transform(set.crossings, rows.begin(), &Crossing::row);
  measure_records(set.records, rows, trial);
}

/// Reads with the steps of `assess`, so that what is left out here is what a run leaves out.
TrialRead try_reading(const Job& job, const InputSpec& spec, const Input& input, const JobContext& outer) {
  const Request request{.inputs = {{spec.name, input}}};
  Findings findings;
  WarningList warnings(outer.feedback());
  JobContext context(job, request, outer.settings(), findings, warnings);
  TrialRead trial;
  try {
    (spec.kind == InputKind::Lines ? try_tracks : try_crossings)(context, trial);
  } catch (const UsageError&) {
    throw;
  } catch (const Error& error) {
    trial.error = error.what();
  }
  trial.findings = findings.sorted();
  trial.warnings = warnings.without(trial.findings);
  return trial;
}

InspectedColumn inspect_column(const Column& column, const ColumnSurvey& survey,
                               const std::vector<std::string>& read) {
  constexpr std::size_t values_counted = 200;
  constexpr std::size_t values_shown = 3;
  const ValueCounts counts = count_values(column, survey.rows, values_counted);
  std::vector<std::string> values;
  for (const ValueCounts::Entry& entry : counts.entries) {
    if (counts.complete || values.size() < values_shown) values.push_back(entry.text);
  }
  return {.name = column.name(),
          .used = std::ranges::count(read, column.name()) > 0,
          .share_filled = share_with_value(column, survey.rows),
          .samples = list_values(values, values_shown) + (counts.complete ? "" : " and many more")};
}

InspectedFile survey_file(const InputSpec& spec, const Input& file, const JobContext& context) {
  // An OpenStreetMap extract has thousands of tags.
  constexpr std::size_t most_tags = 100;
  Feedback& feedback = context.feedback();
  Findings found_again_later;
  WarningList said_again_later(feedback);
  const VectorLayer layer =
      (file.source ? file.source : file_source(file))->read(spec, found_again_later, said_again_later);
  SourceTable table(layer, feedback);
  std::vector<std::string> shown = table.names();
  shown.resize(std::min(shown.size(), layer.columns.size() + most_tags));
  InspectedFile result{.label = layer.label,
                       .layers = file.source ? "" : layers_in_words(file, said_again_later),
                       .rows = layer.size()};
  try {
    result.survey = survey_columns(spec, file, table, context.settings(), feedback, shown);
  } catch (const UsageError&) {
    throw;
  } catch (const Error& error) {
    throw Error(layer.label + ": " + error.what());
  }
  for (const Preset& preset :
       choose_presets(spec.name, ColumnNames(table.names()), context.settings(), &table).presets) {
    if (!preset.user_place.empty()) result.users_preset = preset.name;
  }
  const std::vector<std::string> read = result.survey.plan.columns_read();
  for (const std::string& name : table.names()) {
    feedback.throw_if_cancelled();
    if (const Column* column = table.find(name))
      result.columns.push_back(inspect_column(*column, result.survey, read));
  }
  return result;
}

}  // namespace

Inspection inspect_input(const Job& job, const std::string& input, const JobContext& context) {
  const InputSpec& spec = context.spec(input);
  Input whole = context.input(input);
  Inspection inspection{input};
  for (Input* given : each_file(whole)) {
    if (given->source) given->source = std::make_shared<RememberedSource>(given->source);
    Input file = *given;
    file.further.clear();
    inspection.files.push_back(survey_file(spec, file, context));
    inspection.files.back().trial = try_reading(job, spec, file, context);
  }
  if (!whole.further.empty()) inspection.together = try_reading(job, spec, whole, context);
  return inspection;
}

}  // namespace railrisk
