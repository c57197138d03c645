#include "railrisk/jobs/common/qra/crossing/fault_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "railrisk/base/layout.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

constexpr const char* years_key = "crossing_qra.fault_log_years";

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> cause_words{{{"detection", "RE2"},
                                                                                    {"logic", "RE3"},
                                                                                    {"barriers", "RE4"},
                                                                                    {"sound", "RE5"},
                                                                                    {"lights", "RE6"},
                                                                                    {"vandalism", "RE7"},
                                                                                    {"rush", "RE9"}}};

struct FaultTally {
  double faults = 0;
  double timed_faults = 0;
  double days = 0;
  std::optional<double> crossings;
};

std::optional<std::size_t> rate_named(const std::vector<FailureRate>& rates, std::string_view cause) {
  std::string_view event = cause;
  for (const auto& [word, name] : cause_words) {
    if (equal_ignoring_case(cause, word)) event = name;
  }
  for (std::size_t i = 0; i < rates.size(); ++i) {
    if (equal_ignoring_case(rates[i].event, event) || equal_ignoring_case(rates[i].label, cause)) return i;
  }
  return std::nullopt;
}

std::string known_causes(const std::vector<FailureRate>& rates) {
  std::vector<std::string> names;
  for (const FailureRate& rate : rates) {
    names.push_back(rate.event);
    for (const auto& [word, name] : cause_words) {
      if (name == rate.event) names.back() = fmt::format("{} or {}", word, name);
    }
  }
  return join(names, ", ");
}

std::vector<FaultTally> tally_faults(const Records& log, const std::vector<FailureRate>& rates,
                                     JobContext& context) {
  std::vector<FaultTally> tallies(rates.size());
  const std::string known = known_causes(rates);
  bool any = false;
  for (std::size_t row = 0; row < log.size(); ++row) {
    context.feedback().throw_if_cancelled();
    const std::string_view cause = trim(log.field("cause").text(row).value_or(""));
    const std::optional<std::size_t> at = rate_named(rates, cause);
    if (!at) {
      Finding finding = log.finding(row, "unknown_cause", Action::LeftOut,
                                    fmt::format("'{}' is not one of the causes: {}.", cause, known));
      finding.field = "cause";
      context.findings().add(std::move(finding));
      continue;
    }
    any = true;
    FaultTally& tally = tallies[*at];
    const double count = log.field("count").number(row).value_or(1);
    tally.faults += count;
    std::optional<double> days = log.field("repair_days").number(row);
    if (const auto hours = log.field("repair_hours").number(row); hours && !days) days = *hours / 24;
    if (days) {
      tally.timed_faults += count;
      tally.days += count * *days;
    }
    if (const std::optional<double> crossings = log.field("crossings").number(row)) {
      if (tally.crossings && tally.crossings != crossings) {
        throw Error(
            fmt::format("{}, feature or line {}: '{}' affects {} crossings here, and {} in an earlier row.",
                        log.label, log.features[row], cause, *crossings, *tally.crossings));
      }
      tally.crossings = crossings;
    }
  }
  if (!any) throw Error(fmt::format("{}: no row names one of the causes: {}.", log.label, known));
  return tallies;
}

/// From YYYY-MM-DD.
std::chrono::sys_days day_of(const std::string& date) {
  const auto part = [&](std::size_t at) { return static_cast<unsigned>(std::stoi(date.substr(at, 2))); };
  return std::chrono::year(std::stoi(date.substr(0, 4))) / std::chrono::month(part(5)) /
         std::chrono::day(part(8));
}

/// From the first date to the last, both included.
std::optional<double> years_spanned(const Records& log) {
  std::vector<std::string> dates;
  for (std::size_t row = 0; row < log.size(); ++row) {
    if (const auto date = log.field("date").text(row)) dates.emplace_back(*date);
  }
  if (dates.empty()) return std::nullopt;
  const auto [first, last] = std::ranges::minmax(dates);
  if (first == last) return std::nullopt;
  return static_cast<double>((day_of(last) - day_of(first)).count() + 1) / 365.25;
}

/// A year between two files may be one that was not logged, rather than one without faults.
bool files_leave_a_year_out(const Records& log) {
  std::map<std::string, const RecordFile*> files_by_date;
  for (std::size_t row = 0; row < log.size(); ++row) {
    if (const auto date = log.field("date").text(row)) files_by_date.emplace(*date, &log.file_of(row));
  }
  const auto far_apart = [](const auto& a, const auto& b) {
    return a.second != b.second && (day_of(b.first) - day_of(a.first)).count() > 365;
  };
  return std::ranges::adjacent_find(files_by_date, far_apart) != files_by_date.end();
}

void set_log_years(FailureRates& found, const Records& log, JobContext& context) {
  const std::optional<double> spanned = years_spanned(log);
  found.years = context.settings().number(years_key);
  if (found.years > 0) {
    if (spanned > found.years * 1.01) {
      context.findings().add(
          {.input = "faults",
           .code = "log_longer_than_stated",
           .message = fmt::format("The dates span {:.3g} years, but --fault-years is {}, which is used.",
                                  *spanned, found.years)});
    }
    return;
  }
  if (!spanned || files_leave_a_year_out(log))
    throw Error(
        fmt::format("{}: its dates do not show how many years it covers. Give --fault-years.", log.label));
  found.years = *spanned;
  found.years_assumed = true;
}

/// A crossing counts by its class's factor, so that the crossings together have the logged number of faults.
double crossings_affected(const std::string& event, const CrossingQraModel& model,
                          const std::vector<FilledCrossing>& crossings) {
  double total = 0;
  for (const FilledCrossing& crossing : crossings) {
    const TreeCase& protection = model.protection(crossing.inputs.protection_class);
    if (std::ranges::count(protection.certain, event) + std::ranges::count(protection.impossible, event) > 0)
      continue;
    double weight = 1;
    for (const auto& [name, factor] : protection.factors) {
      if (name == event) weight = factor;
    }
    total += weight;
  }
  return total;
}

Layout<FailureRate> failure_rates_layout() {
  return Layout<FailureRate>("failure_rates", Shape::None,
                             "The rates that the fault log gives. Written only with a log.")
      .add("event", "Event", "Its name in the trees.", &FailureRate::event)
      .add("label", "Description", "In words.", &FailureRate::label)
      .add("faults", "Faults", "In the whole log.", &FailureRate::faults)
      .add("repair_days", "Mean time to repair (days)", "Null for a cause that passes at once.",
           &FailureRate::repair_days)
      .add("crossings", "Crossings affected", "Those that can have this fault.", &FailureRate::crossings)
      .add("per_year", "Rate used (a year)",
           "For one crossing: faults a year times repair_days, over crossings.", &FailureRate::per_year)
      .add("per_year_in_trees", "Rate in the trees (a year)",
           "It stays in use for a cause that the log does not record.", &FailureRate::in_trees)
      .add("assumed", "Assumed",
           "`per_year` if the trees' rate stays; `repair_days` if some faults state none.",
           &FailureRate::assumed);
}

}  // namespace

InputSpec fault_log_input() {
  using enum FieldType;
  return {.name = "faults",
          .kind = InputKind::Table,
          .title = "Fault log",
          .help =
              "Your log of faults at these crossings, for failure rates of your own: a row for each fault, "
              "or for each cause.",
          .fields = {{.name = "cause",
                      .help = "detection, logic, barriers, sound, lights, vandalism or rush, or an event's "
                              "name in the trees.",
                      .required = true},
                     {.name = "date", .type = Date, .help = "The day of the fault."},
                     {.name = "repair_days",
                      .type = Number,
                      .help = "How long it lasted; in a row of several, the mean.",
                      .max = 3650,
                      .fallback = "repair_hours, else the mean of that cause, else 1"},
                     {.name = "repair_hours", .type = Number, .help = "The same in hours.", .max = 87600},
                     {.name = "count",
                      .type = Number,
                      .help = "The faults that the row stands for.",
                      .max = 1e7,
                      .fallback = "1"},
                     {.name = "crossings",
                      .type = Number,
                      .help = "How many crossings that the log covers can have this fault.",
                      .min = 1,
                      .max = 1e7,
                      .fallback = "those of the input whose class can"}},
          .repeatable = true};
}

SettingSpec fault_log_years_setting() {
  return {.key = years_key,
          .default_value = 0.0,
          .help = "The years that the fault log covers. With 0 they run from its first date to its last.",
          .min = 0.01,
          .max = 200,
          .zero_turns_off = true};
}

FailureRates read_failure_rates(JobContext& context, const CrossingQraModel& model,
                                const std::vector<FilledCrossing>& crossings) {
  FailureRates found;
  for (const BasicEvent& event : model.trees().events) {
    if (event.kind == BasicEvent::Kind::PerYear)
      found.rates.push_back({event.name, event.label, event.value, event.value});
  }
  const Records log = context.read("faults");
  const std::vector<FaultTally> tallies = tally_faults(log, found.rates, context);
  set_log_years(found, log, context);
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    const FaultTally& tally = tallies[i];
    FailureRate& rate = found.rates[i];
    rate.faults = tally.faults;
    // A few years without a fault do not show that it cannot happen.
    if (tally.faults == 0) {
      rate.assumed = "per_year";
      continue;
    }
    const double affected =
        tally.crossings ? *tally.crossings : crossings_affected(rate.event, model, crossings);
    if (affected == 0) {
      throw Error(
          fmt::format("{}: it records {} ({}), which no crossing of the input can have. Say in a column "
                      "'crossings' how many the log covers.",
                      log.label, rate.event, rate.label));
    }
    // A driver's rush is over with the train, however long the barrier then takes to mend.
    if (rate.event != "RE9") {
      rate.repair_days = tally.timed_faults > 0 ? tally.days / tally.timed_faults : 1;
      if (tally.timed_faults < tally.faults) rate.assumed = "repair_days";
    }
    rate.crossings = affected;
    rate.per_year = tally.faults / found.years * rate.repair_days.value_or(1) / affected;
    if (const double most = model.trees().demands_per_year.value_or(0);
        rate.per_year > most || (rate.repair_days && rate.per_year > 365)) {
      throw Error(
          fmt::format("{}: it gives {} ({}) {:.4g} days or events a year at each crossing, which cannot be. "
                      "Check its years, repair times and crossings.",
                      log.label, rate.event, rate.label, rate.per_year));
    }
  }
  return found;
}

TreeModel with_failure_rates(TreeModel trees, const FailureRates& rates) {
  for (const FailureRate& rate : rates.rates)
    trees.events[find_part(trees.events, rate.event).value()].value = rate.per_year;
  return trees;
}

LayerSpec failure_rates_layer() { return failure_rates_layout().spec(); }

void describe_failure_rates(const FailureRates& rates, Results& results) {
  std::vector<std::string> kept;
  for (const FailureRate& rate : rates.rates) {
    if (rate.faults == 0) kept.push_back(rate.event);
  }
  const std::string years = fmt::format("{:.4g} year{}{}", rates.years, rates.years == 1 ? "" : "s",
                                        rates.years_assumed ? ", assumed from its first and last date" : "");
  results.summary.push_back(
      fmt::format("Failure rates from a log of {}{}{}", years,
                  kept.empty() ? "" : "; not in it, and so as in the trees: ", join(kept, ", ")));
  results.notes.emplace_back("crossing.fault_log", years);
  results.tables.push_back(failure_rates_layout().bind(rates.rates));
}

}  // namespace railrisk
