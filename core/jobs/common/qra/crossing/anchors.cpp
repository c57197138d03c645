#include "railrisk/jobs/common/qra/crossing/anchors.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "railrisk/jobs/common/crossings/history.h"
#include "railrisk/models/crossing/forecast.h"

namespace railrisk {

namespace {

/// The formula was fitted in the United States, and is checked against Canada's record.
bool formula_applies(const CrossingSet& set) {
  const auto numbered = std::ranges::count_if(
      set.crossings, [](const Crossing& crossing) { return is_usdot_number(crossing.id); });
  return set.records.preset.starts_with("fra") || set.records.preset == "transport_canada" ||
         2 * static_cast<std::size_t>(numbered) > set.crossings.size();
}

using Rates = std::vector<RatePosterior>;

bool has_trains(const Crossing& crossing) { return crossing.inputs.trains_per_day > 0.0; }
bool has_history(const Crossing& crossing) { return crossing.inputs.history_years > 0.0; }
bool has_trusted_history(const Crossing& crossing) {
  return has_history(crossing) && !crossing.forecast.doubted;
}

Rates formula_rates(const CrossingSet& set, double limit) {
  Rates rates;
  rates.reserve(set.crossings.size());
  for (const Crossing& crossing : set.crossings)
    rates.push_back(usdot_posterior(std::min(crossing.risk.formula_accidents_per_year, limit), {}));
  return rates;
}

/// The crossings with trains share the total. The others never get more than the formula gives them.
Rates shared_by_formula(const CrossingSet& set, Rates rates, double total) {
  double before = 0;
  for (std::size_t i = 0; i < rates.size(); ++i) before += has_trains(set.crossings[i]) ? rates[i].mean : 0;
  const double factor = before > 0 ? total / before : 1;
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i].mean *= has_trains(set.crossings[i]) ? factor : std::min(factor, 1.0);
  return rates;
}

void report_limited(const CrossingSet& set, double limit, bool by_record, Findings& findings) {
  for (const Crossing& crossing : set.crossings) {
    if (crossing.risk.formula_accidents_per_year <= limit || (by_record && has_trusted_history(crossing)))
      continue;
    findings.add(set.records.finding(
        crossing.row, "formula_limited", Action::Assumed,
        fmt::format(
            "The USDOT formula gives {:.2g} accidents a year, more than the records of such crossings "
            "support. {:g} is used.",
            crossing.risk.formula_accidents_per_year, limit)));
  }
}

struct RecordAnchor {
  Anchor anchor{"record", "the forecast from your accident record"};
  bool trusted = false;
};

/// Where the formula applies. A record that looks incomplete can raise a crossing, but not lower it.
RecordAnchor record_with_formula(const CrossingSet& set, Rates rates) {
  for (std::size_t i = 0; i < rates.size(); ++i) {
    const Crossing& crossing = set.crossings[i];
    const bool raises = crossing.inputs.accidents > 0.0 && crossing.risk.accidents_per_year > rates[i].mean;
    if (has_trusted_history(crossing) || raises) rates[i] = forecast_of(crossing);
  }
  RecordAnchor record{.trusted = std::ranges::any_of(set.crossings, has_trusted_history)};
  record.anchor.collisions_per_year = std::move(rates);
  return record;
}

/// Elsewhere the formula's level is unknown, so a record too small for a fit starts from the reference rates,
/// and is judged against them. Crossings without a history follow the others only if those are the most.
RecordAnchor record_with_reference(const CrossingSet& set, const Rates& reference, const Feedback& feedback) {
  Rates rates = reference;
  std::vector<std::size_t> recorded;
  std::vector<double> priors;
  std::vector<AccidentCount> histories;
  PredictionTotals totals;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    if (!has_history(set.crossings[i])) continue;
    recorded.push_back(i);
    priors.push_back(reference[i].mean);
    histories.push_back(history_of(set.crossings[i].inputs));
    totals.observed += histories.back().accidents;
    totals.predicted += histories.back().years * priors.back();
  }
  const Rates pooled =
      set.forecast.fitted < recorded.size() ? pool_with_record(priors, histories, feedback) : Rates();
  double after = 0;
  for (std::size_t k = 0; k < recorded.size(); ++k) {
    const Crossing& crossing = set.crossings[recorded[k]];
    rates[recorded[k]] = crossing.forecast.fitted ? forecast_of(crossing) : pooled[k];
    after += rates[recorded[k]].mean;
  }
  const double level =
      2 * recorded.size() > rates.size() ? after / std::reduce(priors.begin(), priors.end()) : 1;
  for (std::size_t i = 0; i < rates.size(); ++i) rates[i].mean *= has_history(set.crossings[i]) ? 1 : level;

  RecordAnchor record{.trusted =
                          set.forecast.fitted > 0 || is_credible_count(totals.observed, totals.predicted)};
  record.anchor.collisions_per_year = std::move(rates);
  if (set.forecast.fitted == 0)
    record.anchor.description = "your accident record, pooled with the reference rate";
  return record;
}

}  // namespace

std::vector<SettingSpec> anchor_settings() {
  return {
      {.key = "crossing_qra.frequency",
       .default_value = std::string("anchored"),
       .help = "'anchored' takes each crossing's collisions from recorded accidents or the USDOT formula. "
               "'trees' takes them from the fault and event trees, which fit no accident record.",
       .choices = {"anchored", "trees"}},
      {.key = "crossing_qra.anchor",
       .default_value = std::string("auto"),
       .help =
           "'auto' takes your 'record' unless it looks incomplete, else the 'formula' for US and Canadian "
           "inventories, else the 'reference' rate. 'train_km' is Marchetta's Eq. 4.6.",
       .choices = {"auto", "record", "formula", "reference", "train_km"}},
      {.key = "crossing_qra.reference_rate",
       .default_value = 3.1e-3,
       .help = "Collisions a year at an average crossing. The default is Italy's rate of significant "
               "accidents in 2010 to 2020.",
       .min = 1e-9,
       .max = 10},
      {.key = "crossing_qra.formula_limit",
       .default_value = 0.15,
       .help = "The most accidents a year that the formula alone may give a crossing. In Texas and Canada, "
               "the record does not rise above it.",
       .min = 0.001,
       .max = 100},
      {.key = "crossing_qra.km_per_crossing",
       .default_value = 1.15,
       .help = "The line's length over its number of crossings, for the anchor 'train_km'. The default is "
               "that of the Circumetnea.",
       .min = 0.01,
       .max = 1000}};
}

bool is_anchored(const Settings& settings) { return settings.text("crossing_qra.frequency") == "anchored"; }

void share_inputs_with_formula(CrossingSet& set, const std::vector<FilledCrossing>& filled,
                               const Settings& settings) {
  const auto is_set = [&](std::string_view field) {
    return !settings.is_default(fmt::format("crossing_qra.defaults.{}", field));
  };
  const bool class_set = is_set("class");
  const bool adt_set = is_set("road_adt");
  const bool trains_set = is_set("trains_per_day");
  const bool speed_set = is_set("local_speed_kmh");
  const FieldValues& estimates = set.records.field("road_traffic");
  for (std::size_t i = 0; i < filled.size(); ++i) {
    Crossing& crossing = set.crossings[i];
    CrossingInputs& known = crossing.inputs;
    const CrossingQraInputs& in = filled[i].inputs;
    const auto share = [&](std::string_view field, bool even_if_assumed, CrossingInput mark, auto& to,
                           auto value) {
      const bool assumed = std::ranges::count(filled[i].assumed, field) > 0;
      if (to || (assumed && !even_if_assumed)) return;
      to = value;
      (assumed ? crossing.assumed : crossing.derived).add(mark);
    };
    share("class", class_set, CrossingInput::Device, known.device, device_of_class(in.protection_class));
    share("road_adt", adt_set || estimates.whole(crossing.row), CrossingInput::Aadt, known.aadt, in.road_adt);
    if (!stated_through_trains(known))
      share("trains_per_day", trains_set, CrossingInput::Trains, known.trains_per_day, in.trains_per_day);
    share("local_speed_kmh", speed_set, CrossingInput::MaxSpeed, known.max_speed,
          Speed::from_mph(std::max(in.speed.mph(), 1.0)));
  }
}

void take_traffic_from_formula(const CrossingSet& set, std::vector<FilledCrossing>& filled) {
  for (std::size_t i = 0; i < filled.size(); ++i) {
    const Crossing& crossing = set.crossings[i];
    const auto take = [&](std::string_view field, CrossingInput mark, double& to, double value) {
      if (std::ranges::count(filled[i].assumed, field) == 0) return;
      to = value;
      if (crossing.derived.has(mark)) std::erase(filled[i].assumed, field);
    };
    take("trains_per_day", CrossingInput::Trains, filled[i].inputs.trains_per_day,
         crossing.inputs.trains_per_day.value());
    take("road_adt", CrossingInput::Aadt, filled[i].inputs.road_adt, crossing.inputs.aadt.value());
  }
}

Anchors find_anchors(const CrossingSet& set, JobContext& context) {
  const Settings& settings = context.settings();
  const double rate = settings.number("crossing_qra.reference_rate");
  const double limit = settings.number("crossing_qra.formula_limit");
  const Rates formula = formula_rates(set, limit);
  // Marchetta's Eq. 4.6 for 2020, the last year of its data.
  const double per_train_km = 1e-7 * std::exp(-0.087 * (2020 - 2002));
  double trains = 0;
  for (const Crossing& crossing : set.crossings) trains += crossing.inputs.trains_per_day.value();
  const double train_km = 365 * trains * settings.number("crossing_qra.km_per_crossing");
  const Rates reference = shared_by_formula(
      set, formula, rate * static_cast<double>(std::ranges::count_if(set.crossings, has_trains)));

  Anchors anchors;
  const bool by_formula = formula_applies(set);
  std::string wanted = by_formula ? "formula" : "reference";
  if (std::ranges::any_of(set.crossings, has_history)) {
    RecordAnchor record = by_formula ? record_with_formula(set, formula)
                                     : record_with_reference(set, reference, context.feedback());
    anchors.all.push_back(std::move(record.anchor));
    if (record.trusted) wanted = "record";
  }
  anchors.all.push_back({"formula", "the USDOT formula", formula});
  anchors.all.push_back(
      {"reference",
       fmt::format("a reference rate of {:.2g} a crossing-year, shared by the USDOT formula", rate),
       reference});
  anchors.all.push_back({"train_km", "Marchetta's rate for each train-km, shared by the USDOT formula",
                         shared_by_formula(set, formula, per_train_km * train_km)});

  if (settings.text("crossing_qra.anchor") != "auto") wanted = settings.text("crossing_qra.anchor");
  anchors.chosen = std::ranges::find(anchors.all, wanted, &Anchor::name) - anchors.all.begin();
  if (anchors.chosen == anchors.all.size()) {
    throw UsageError(
        "crossing_qra.anchor=record needs a history: --accidents with a full year that covers the crossings, "
        "or their field accidents.");
  }
  report_limited(set, limit, wanted == "record", context.findings());
  return anchors;
}

}  // namespace railrisk
