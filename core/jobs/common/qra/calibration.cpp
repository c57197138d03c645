// The inputs of calibration.h, and their reading.
#include "railrisk/jobs/common/qra/calibration.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

using Names = std::vector<std::string>;

/// A row that calibration cannot use stops the run, since leaving it out would change the risk unseen.
[[noreturn]] void refuse(const Records& records, std::size_t row, const std::string& cause) {
  throw Error(fmt::format("{}, feature or line {}: {}", records.label, records.features[row], cause));
}

/// The model's own spelling of the name in a field; empty if the cell is.
std::string known_name(const Records& records, std::size_t row, std::string_view field, const Names& known) {
  const std::string_view given = trim(records.field(field).text(row).value_or(""));
  if (given.empty()) return {};
  if (std::ranges::count(known, given) > 0) return std::string(given);
  for (const std::string& name : known) {
    if (equal_ignoring_case(name, given)) return name;
  }
  refuse(records, row, fmt::format("there is no {} '{}'.{}", field, given, suggestion(given, known)));
}

/// The causes or scenarios of one hazard, or of all if `hazard` is empty.
Names names_under(const std::vector<CalibratedHazard>& hazards, const std::string& hazard,
                  Names CalibratedHazard::*list) {
  Names names;
  for (const CalibratedHazard& each : hazards) {
    if (hazard.empty() || each.name == hazard)
      names.insert(names.end(), (each.*list).begin(), (each.*list).end());
  }
  return names;
}

std::string hazard_of(const Records& records, std::size_t row, const std::vector<CalibratedHazard>& hazards) {
  Names names(hazards.size());
  std::ranges::transform(hazards, names.begin(), &CalibratedHazard::name);
  return known_name(records, row, "hazard", names);
}

std::string title_of(const ReferenceRate& rate) {
  return rate.cause.empty() ? rate.hazard : rate.hazard + ", " + rate.cause;
}

ReferenceYear year_of(const Records& records, std::size_t row) {
  const auto needed = [&](std::string_view field) {
    const std::optional<double> value = records.field(field).number(row);
    if (!value) refuse(records, row, fmt::format("{} is blank, or not a possible number.", field));
    return *value;
  };
  const ReferenceYear year{needed("year"), needed("events"), needed("exposure")};
  if (year.events >= year.exposure)
    refuse(records, row,
           "there are more events than units of exposure. Give the exposure in full, not in millions.");
  return year;
}

void fit(ReferenceRate& rate, const Records& records, JobContext& context) {
  const Settings& settings = context.settings();
  const auto note = [&](const char* code, Action action, const std::string& message) {
    context.findings().add({.input = records.input,
                            .code = code,
                            .action = action,
                            .message = fmt::format("{}: {}", title_of(rate), message)});
  };
  std::ranges::sort(rate.record, {}, &ReferenceYear::year);
  const double first = rate.record.front().year;
  const double last = rate.record.back().year;
  rate.year = settings.number("calibration.year") > 0 ? settings.number("calibration.year") : last;
  const auto is_this = [&](const std::string& name) { return equal_ignoring_case(name, rate.hazard); };
  rate.method = std::ranges::any_of(settings.texts("calibration.without_trend"), is_this)
                    ? TrendFit::Mean
                    : static_cast<TrendFit>(settings.choice("calibration.fit"));
  std::optional<RateTrend> trend = fit_trend(rate.record, rate.method);
  if (!trend) {
    note("too_few_for_trend", Action::Assumed,
         "a trend needs three years, two of them with events. The mean is used.");
    rate.method = TrendFit::Mean;
    trend = fit_trend(rate.record, rate.method);
  }
  rate.trend = trend.value_or(RateTrend{});
  if (rate.trend.a == 0) {
    double exposure = 0;
    for (const ReferenceYear& year : rate.record) exposure += year.exposure;
    rate.trend.a = 0.5 / exposure;
    note("no_events", Action::Assumed,
         "a record without events does not show that the rate is 0. Half an event is counted.");
  }
  if (rate.method != TrendFit::Mean && (rate.year < first || rate.year > last))
    note("trend_extrapolated", Action::Noted,
         fmt::format("the trend of {} to {} is carried to {}.", first, last, rate.year));
  const auto is_empty = [](const ReferenceYear& year) { return year.events == 0; };
  if (rate.method == TrendFit::LeastSquares && std::ranges::any_of(rate.record, is_empty))
    note("years_without_events", Action::Noted,
         "least squares leaves out the years without events, which raises the rate.");
  if (!(rate.rate() < 1))
    throw Error(fmt::format("{}: the trend of {} reaches a rate of {:.3g} in {}, which is not a probability.",
                            records.label, title_of(rate), rate.rate(), rate.year));
}

std::vector<ReferenceRate> read_reference(JobContext& context, const std::vector<CalibratedHazard>& hazards) {
  const Records records = context.read("reference");
  std::map<std::pair<std::string, std::string>, std::vector<ReferenceYear>> by_name;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::string hazard = hazard_of(records, row, hazards);
    if (hazard.empty()) refuse(records, row, "the hazard is missing.");
    std::vector<ReferenceYear>& record = by_name[{
        hazard, known_name(records, row, "cause", names_under(hazards, hazard, &CalibratedHazard::causes))}];
    const ReferenceYear year = year_of(records, row);
    if (std::ranges::count(record, year.year, &ReferenceYear::year) > 0)
      refuse(records, row, fmt::format("{} is given twice for this hazard and cause.", year.year));
    record.push_back(year);
  }
  std::vector<ReferenceRate> rates;
  for (auto& [name, record] : by_name) {
    rates.push_back({.hazard = name.first, .cause = name.second, .record = std::move(record)});
    fit(rates.back(), records, context);
  }
  return rates;
}

double factor_of(const Records& records, std::size_t row) {
  if (const auto factor = records.field("factor").number(row)) return *factor;
  const auto local = records.field("local_failure").number(row);
  const auto reference = records.field("reference_failure").number(row);
  if (!local || !reference)
    refuse(records, row,
           "give a factor above 0, or both local_failure and reference_failure, each above 0 and at most 1.");
  return *local / *reference;
}

ImpactOn effect_of(const Records& records, std::size_t row, bool has_cause, bool has_scenario) {
  const std::optional<ImpactOn> given = records.field("acts_on").choice<ImpactOn>(row);
  if (has_cause && has_scenario)
    refuse(records, row, "a factor is for a cause or for a scenario, not for both.");
  if (!has_cause && !has_scenario) {
    if (!given)
      refuse(records, row,
             "name a cause or a scenario, or set acts_on to frequency or severity for all of them.");
    return *given;
  }
  const ImpactOn on = has_cause ? ImpactOn::Frequency : ImpactOn::Severity;
  if (given && *given != on)
    refuse(records, row, "a cause's factor acts on frequency, and a scenario's on severity.");
  return on;
}

ImpactMatrix read_factors(JobContext& context, const std::vector<CalibratedHazard>& hazards,
                          const Names& site_ids) {
  const Records records = context.read("factors");
  const std::set<std::string, std::less<>> sites(site_ids.begin(), site_ids.end());
  ImpactMatrix matrix;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::string hazard = hazard_of(records, row, hazards);
    const std::string cause =
        known_name(records, row, "cause", names_under(hazards, hazard, &CalibratedHazard::causes));
    const std::string scenario =
        known_name(records, row, "scenario", names_under(hazards, hazard, &CalibratedHazard::scenarios));
    const std::string_view site = records.field("site_id").text(row).value_or("");
    matrix.add(
        {.site = sites.contains(site) ? std::string(site) : known_name(records, row, "site_id", site_ids),
         .hazard = hazard,
         .target = cause + scenario,
         .on = effect_of(records, row, !cause.empty(), !scenario.empty()),
         .factor = factor_of(records, row),
         .barrier = std::string(records.field("barrier").text(row).value_or(""))});
  }
  return matrix;
}

}  // namespace

std::optional<double> Calibration::rate(std::string_view hazard, std::string_view cause) const {
  for (const ReferenceRate& each : rates) {
    if (each.hazard == hazard && each.cause == cause) return each.rate();
  }
  return std::nullopt;
}

InputSpec reference_input(const std::string& exposure) {
  return {
      .name = "reference",
      .title = "Reference network's record",
      .help =
          "Accidents by year on a network that has a history. A trend is fitted, and its rate replaces the "
          "shipped one.",
      .fields = {{.name = "hazard", .help = "The hazard, as the layer scenarios names it.", .required = true},
                 {.name = "cause",
                  .help = "An event of the hazard's fault tree.",
                  .fallback = "the hazard as a whole"},
                 {.name = "year",
                  .type = FieldType::Number,
                  .help = "The year of the record.",
                  .min = 1800,
                  .max = 2200,
                  .required = true},
                 {.name = "events",
                  .type = FieldType::Number,
                  .help = "How many happened in that year.",
                  .required = true},
                 {.name = "exposure",
                  .type = FieldType::Number,
                  .help = fmt::format("The network's {} in that year.", exposure),
                  .min = 1,
                  .required = true}},
      .repeatable = true};
}

InputSpec factors_input() {
  const auto failure = [](std::string name, std::string help) {
    return FieldSpec{
        .name = std::move(name), .type = FieldType::Number, .help = std::move(help), .min = 1e-15, .max = 1};
  };
  return {
      .name = "factors",
      .title = "Impact factors",
      .help =
          "How each difference in safety barriers changes a cause or a consequence from the reference "
          "network to yours. Factors that meet are multiplied.",
      .fields = {{.name = "barrier", .help = "The safety barrier that differs, for the record."},
                 {.name = "site_id",
                  .help = "The id of a crossing, a tunnel, a line section or a track.",
                  .fallback = "every site"},
                 {.name = "hazard",
                  .help = "The hazard, as the layer scenarios names it.",
                  .fallback = "every hazard"},
                 {.name = "cause", .help = "The event of the fault tree whose frequency changes."},
                 {.name = "scenario", .help = "The scenario whose severity changes."},
                 {.name = "acts_on",
                  .type = FieldType::Choice,
                  .help = "For a row without cause or scenario: whether all causes or all scenarios change.",
                  .choices = {"frequency", "severity"}},
                 {.name = "factor",
                  .type = FieldType::Number,
                  .help = "Below 1 where your railway is the safer.",
                  .min = 1e-15,
                  .max = 1e9,
                  .fallback = "local_failure / reference_failure"},
                 failure("local_failure",
                         "The probability that the barrier fails on your railway; 1 if it has none."),
                 failure("reference_failure", "The same on the reference network.")},
      .repeatable = true};
}

std::vector<SettingSpec> calibration_settings() {
  return {{.key = "calibration.fit",
           .default_value = trend_fit_words().front(),
           .help = "How a trend is fitted to the reference network's record: to the counts, to the "
                   "logarithms of the rates, or not at all.",
           .choices = trend_fit_words()},
          {.key = "calibration.year",
           .default_value = 0.0,
           .help = "The year whose rate is used; 0 for the last year of the record.",
           .min = 1800,
           .max = 2200,
           .whole = true,
           .zero_turns_off = true},
          {.key = "calibration.without_trend",
           .default_value = Names{},
           .help = "Hazards that take the mean of their record, because their trend comes from equipment "
                   "that your railway lacks."}};
}

Calibration read_calibration(JobContext& context, const std::vector<CalibratedHazard>& hazards,
                             const std::vector<std::string>& site_ids) {
  Calibration calibration;
  if (context.has("reference")) calibration.rates = read_reference(context, hazards);
  if (context.has("factors")) calibration.factors = read_factors(context, hazards, site_ids);
  return calibration;
}

}  // namespace railrisk
