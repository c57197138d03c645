#include "railrisk/jobs/common/stored/explain_derailments.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

ValueSource source_in(const StoredLayer& segment, std::string_view field) {
  const auto lists = [&](const char* column) {
    const std::string list = segment.text(column, 0);
    return std::ranges::count(split(list, ','), field) > 0;
  };
  return lists("assumed")   ? ValueSource::Assumed
         : lists("derived") ? ValueSource::Derived
                            : ValueSource::Given;
}

std::optional<ExplainedValue> factor_in(const ResultsFile& file, std::string_view fid_text) {
  const std::optional<std::string> layer = file.layer_of("assess", "derailment_factors");
  std::int64_t fid = 0;
  std::from_chars(fid_text.data(), fid_text.data() + fid_text.size(), fid);
  if (!layer) return std::nullopt;
  const StoredLayer row = file.read(*layer, {.where = {{"fid", fid}}});
  if (row.size() == 0) return std::nullopt;
  const std::string level = row.text("level", 0);
  const std::string_view prefix = level == "zone" ? "Climate zone " : level == "line" ? "Line: " : "";
  return ExplainedValue{
      fmt::format("{}{}", prefix, level == "stretch" ? "This stretch" : row.text("name", 0)),
      fmt::format("{} seen, {:.3g} expected", row.whole("seen", 0).value_or(0),
                  row.number("expected", 0).value_or(0)),
      ValueSource::Computed, row.number("factor", 0)};
}

}  // namespace

std::optional<ExplainedGroup> explain_derailments(const ResultsFile& file, const StoredLayer& segment) {
  const std::optional<double> starting = segment.number("derailments_before_record", 0);
  if (!starting || !segment.text("duplicate_of", 0).empty()) return std::nullopt;
  const auto number = [&](const char* column) { return segment.number(column, 0).value_or(0); };
  ExplainedGroup group{
      .title = "Derailments",
      .result = fmt::format("{:.2g} a year (90 %: {:.2g} to {:.2g})", number("derailments_per_year"),
                            number("derailments_low"), number("derailments_high"))};
  const std::optional<double> trains = segment.number("derailment_trains", 0);
  const ValueSource of_trains = source_in(segment, "trains_per_day");
  if (trains)
    group.values.push_back({"Trains a day on each track", fmt::format("{:.3g}", *trains), of_trains});
  if (const auto track_class = segment.whole("derailment_class", 0))
    group.values.push_back({"Track class", std::to_string(*track_class), source_in(segment, "track_class")});
  group.values.push_back({trains ? "Before the record" : "The default for yards",
                          fmt::format("{:.2g} a year", *starting),
                          trains ? ValueSource::Computed : ValueSource::Assumed});
  const std::string fids = segment.text("derailment_factors", 0);
  if (fids.empty()) {
    group.values.push_back({"Record of train accidents", "none for this place"});
    return group;
  }
  for (const std::string_view fid : split(fids, ',')) {
    if (std::optional<ExplainedValue> factor = factor_in(file, fid))
      group.values.push_back(std::move(*factor));
  }
  if (!trains || of_trains == ValueSource::Assumed)
    group.values.push_back({"The factors", "mix traffic with hazard, since the trains are not known"});
  return group;
}

}  // namespace railrisk
