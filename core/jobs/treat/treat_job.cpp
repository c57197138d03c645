#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/jobs/treat/spending_plan.h"
#include "railrisk/models/treatment/value.h"

namespace railrisk {

namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();

/// In the order in which `auto` prefers them.
std::vector<TreatedHazard> treated_hazards() {
  return {crossing_hazard(), track_hazard(), crossing_qra_hazard(), tunnel_hazard(), ballast_hazard()};
}

std::vector<SettingSpec> treat_settings() {
  std::vector<std::string> hazards{"auto"};
  for (const TreatedHazard& hazard : treated_hazards()) hazards.push_back(hazard.section.name);
  return {{.key = "treat.budget",
           .default_value = no_limit,
           .help = "The most that the plan may cost, in the catalogue's currency. With no limit (inf), the "
                   "plan is that of least cost plus risk, or all that helps if risk has no value.",
           .min = 0,
           .max = 1e30},
          {.key = "treat.hazard",
           .default_value = std::string("auto"),
           .help = "What to plan for. A plan has one objective, so it covers one hazard; auto takes the "
                   "first of these that the results hold.",
           .choices = hazards},
          {.key = "treat.skip",
           .default_value = std::vector<std::string>{},
           .help = "The ids of measures to leave out of the plan."},
          {.key = "treat.cost_factor",
           .default_value = 1.0,
           .help = "Multiplies every cost of the catalogue, as for inflation. The built-in costs for "
                   "crossings are in dollars of 2015.",
           .min = 1e-9,
           .max = 1e9},
          {.key = "treat.all_packages",
           .default_value = false,
           .help = "Also list the packages that no plan would take, since a cheaper one does as much."},
          {.key = "treat.value_per_fatality",
           .default_value = 13.2e6,
           .help = "What preventing one death, or one FWI, is worth; 0 for no value. The default is USDOT's "
                   "value of a statistical life for 2023, and is used only with costs in USD.",
           .min = 0,
           .max = 1e15},
          {.key = "treat.value_per_injury_accident",
           .default_value = 0.0,
           .help = "What preventing a crossing accident that injures but does not kill is worth. With 0, "
                   "benefits are understated.",
           .min = 0,
           .max = 1e15},
          {.key = "treat.years",
           .default_value = 20.0,
           .help = "The years over which a measure's benefit is counted. The default is an example.",
           .min = 1,
           .max = 200},
          {.key = "treat.discount_rate",
           .default_value = 0.03,
           .help = "Discounts each later year's benefit: 0.03 is 3 %. The default is an example.",
           .min = 0,
           .max = 0.5}};
}

TreatedHazard choose_hazard(const ResultsFile& file, const Settings& settings, Results& results) {
  const std::string& wanted = settings.text("treat.hazard");
  std::optional<TreatedHazard> chosen;
  std::vector<std::string> others;
  for (TreatedHazard& hazard : treated_hazards()) {
    if (!hazard.found_in(file)) continue;
    if (!chosen && (wanted == "auto" || wanted == hazard.section.name)) {
      chosen = std::move(hazard);
    } else {
      others.push_back(hazard.section.name);
    }
  }
  if (!chosen && others.empty()) {
    throw Error(
        fmt::format("{}: it holds nothing to treat, only results of {}. Give results of assess, crossings, "
                    "crossing-qra or tunnel-qra.",
                    file.path(), join(file.jobs(), ", ")));
  }
  if (!chosen)
    throw Error(fmt::format("{}: it holds no risk of the hazard '{}'. It allows --hazard {}.", file.path(),
                            wanted, join(others, " or ")));
  if (wanted == "auto" && !others.empty()) {
    results.summary.push_back(
        fmt::format("This plan is for {}. For a plan with another objective, use --hazard {}.",
                    chosen->sites_name, join(others, " or ")));
  }
  return *chosen;
}

MeasureCatalogue load_catalogue(const JobContext& context, const std::string& section, Results& results) {
  const bool own = context.has("measures");
  const std::string label = own ? context.input("measures").path : "the built-in catalogue";
  const std::string text = own ? read_text_file(label) : std::string(built_in_catalogue());
  std::vector<CatalogueSection> sections;
  for (const TreatedHazard& hazard : treated_hazards()) sections.push_back(hazard.section);
  std::map<std::string, MeasureCatalogue> catalogues = read_catalogue(text, label, sections);
  if (!catalogues.contains(section)) {
    throw Error(
        fmt::format("{}: it has no section [{}], which this plan needs. Add one, or choose another --hazard.",
                    label, section));
  }
  results.notes.emplace_back("catalogue_text", text);
  return std::move(catalogues[section]);
}

/// A mistyped id would otherwise leave a measure on offer where it cannot be built.
void report_unknown_sites(const SpendingPlan& plan, Findings& findings) {
  for (const CatalogueMeasure& measure : plan.catalogue.measures) {
    std::set<std::string> named(measure.except.begin(), measure.except.end());
    if (measure.only) named.insert(measure.only->begin(), measure.only->end());
    for (const auto& entry : measure.site_costs) named.insert(entry.first);
    if (measure.effect == "reduction") {
      for (const auto& entry : measure.table) named.insert(entry.first);
    }
    for (const std::string& id : named) {
      if (plan.appraisal.known_ids.contains(id)) continue;
      findings.add(
          {.input = "measures",
           .code = "unknown_site",
           .message = fmt::format("{}: the measure '{}' names the site '{}', which is not in the results.",
                                  measure.place, measure.id, id),
           .feature_id = measure.id});
    }
  }
}

std::optional<double> money_per_risk(const SpendingPlan& plan, const Settings& settings, Results& results) {
  const Appraisal& appraisal = plan.appraisal;
  if (appraisal.fatalities == 0) return std::nullopt;
  if (settings.is_default("treat.value_per_fatality") &&
      !equal_ignoring_case(plan.catalogue.currency, "USD")) {
    results.summary.push_back(fmt::format("Risk is not valued in money: set treat.value_per_fatality, in {}.",
                                          plan.catalogue.currency));
    return std::nullopt;
  }
  const double a_year = appraisal.fatalities * settings.number("treat.value_per_fatality") +
                        appraisal.injury_accidents * settings.number("treat.value_per_injury_accident");
  if (a_year == 0) return std::nullopt;
  return a_year *
         present_value_factor(settings.number("treat.years"), settings.number("treat.discount_rate"));
}

void solve(SpendingPlan& plan, const Feedback& feedback) {
  const std::vector<TreatmentSite>& sites = plan.appraisal.sites;
  for (const TreatmentSite& site : sites) plan.risk_before += site.risk;
  plan.order = order_of_investment(sites);
  if (plan.money_per_risk) plan.least_total = least_cost_plus_risk(sites, *plan.money_per_risk);
  if (!plan.budget && plan.least_total) {
    plan.plans = {*plan.least_total, follow_order(sites, plan.order, plan.least_total->cost),
                  plan.least_total->reduction};
  } else {
    plan.plans = plan_within_budget(sites, plan.order, plan.budget.value_or(no_limit), feedback);
  }
}

Results run_treat(JobContext& context) {
  const Settings& settings = context.settings();
  Results results;
  context.feedback().phase("Trying measures", 0, 0.45);
  const ResultsFile file(context.input("results").path);
  const auto plan = std::make_shared<SpendingPlan>();
  plan->hazard = choose_hazard(file, settings, results);
  plan->catalogue = load_catalogue(context, plan->hazard.section.name, results);
  plan->appraisal = plan->hazard.appraise(Appraiser(context, file, plan->catalogue));
  results.summary.insert(results.summary.end(), plan->appraisal.remarks.begin(),
                         plan->appraisal.remarks.end());
  report_unknown_sites(*plan, context.findings());

  context.feedback().phase("Planning", 0.45, 0.6);
  if (std::isfinite(settings.number("treat.budget"))) plan->budget = settings.number("treat.budget");
  plan->money_per_risk = money_per_risk(*plan, settings, results);
  solve(*plan, context.feedback());

  describe_spending(*plan, results);
  const std::vector<RunEntry> source = file.run(file.layer(plan->appraisal.layer).job);
  results.notes.emplace_back("source_time", run_value(source, "run", "time").value_or(""));
  results.charts = spending_charts(*plan);
  results.tables.push_back(treatments_table(plan));
  return results;
}

}  // namespace

Job treat_job() {
  return {
      .name = "treat",
      .title = "Plan safety spending",
      .help =
          "Tries a catalogue of measures at every site of a results file. Gives the order of investment by "
          "benefit over cost, and the plan that removes the most risk within a budget.",
      .inputs =
          {{.name = "results",
            .kind = InputKind::File,
            .title = "Results",
            .help =
                "A GeoPackage from assess, crossings, crossing-qra or tunnel-qra. It may also be the output.",
            .required = true},
           {.name = "measures",
            .kind = InputKind::File,
            .title = "Catalogue of measures",
            .help = "A TOML file with your measures and costs, in place of the built-in catalogue."}},
      .options = {{"budget", "treat.budget"}, {"hazard", "treat.hazard"}},
      .settings = treat_settings(),
      .outputs = {treatments_layer()},
      .run = run_treat};
}

}  // namespace railrisk
