// The functions of qra_results.h that make columns and tables.
#include <algorithm>
#include <numeric>

#include "railrisk/base/layout.h"
#include "railrisk/jobs/common/qra/qra_results.h"

namespace railrisk {

namespace {

using Text = std::optional<std::string_view>;

struct RankedSite {
  const QraSite* site = nullptr;
  std::size_t rank = 0;
};

struct ScenarioRow {
  const QraSites* all = nullptr;
  const QraSite* site = nullptr;
  const RiskOutcome* outcome = nullptr;

  const ScenarioKind& kind() const { return all->kinds[outcome->kind]; }
  FrequencyClass frequency() const {
    return all->criteria.frequency_class(outcome->per_year / site->basis.class_divisor);
  }
  SeverityClass severity() const { return all->criteria.severity_class(outcome->fwi); }
};

double risk_of(const RiskOutcome& outcome) { return outcome.per_year * outcome.fwi; }

/// The layout keeps `all` alive. It is null when only the spec is wanted.
Layout<RankedSite> indicator_layout(const SharedQraSites& all) {
  using S = const RankedSite&;
  Layout<RankedSite> layout("", Shape::None, "");
  layout
      .add("fwi_per_year", "Risk (FWI a year)", "Expected fatalities and weighted injuries.",
           [](S s) { return s.site->indicators.fwi_per_year; })
      .add("verdict", "Verdict",
           "acceptable, tolerable or intolerable: the worse of fn_verdict and individual_verdict.",
           [](S s) { return word_of(s.site->indicators.verdict); })
      .add("individual_risk", "Individual risk",
           "FWI a year for each person exposed, and in a tunnel or on a line for each km. Null if their "
           "number is not given.",
           [](S s) { return s.site->indicators.individual_risk; })
      .add("individual_verdict", "Verdict on individual risk", "Null without an individual risk.",
           [](S s) {
             const std::optional<Verdict> verdict = s.site->indicators.individual_verdict;
             return verdict ? Text(word_of(*verdict)) : std::nullopt;
           })
      .add("fn_product", "Highest F x N",
           "Where the F-N curve comes nearest to the criterion lines, or goes farthest past them.",
           [](S s) { return s.site->indicators.fn_product; })
      .add("fn_verdict", "Verdict on the F-N curve", "fn_product against the two criterion lines.",
           [](S s) { return word_of(s.site->indicators.fn_verdict); })
      .add("frequency_class", "Frequency class", "Of the site's worst cell in the EN 50126 matrix.",
           [](S s) { return word_of(s.site->indicators.frequency_class); })
      .add("severity_class", "Severity class", "Of the same cell.",
           [](S s) { return word_of(s.site->indicators.severity_class); })
      .add("risk_class", "Risk class",
           "negligible, tolerable, undesirable or intolerable. It does not enter the verdict.",
           [](S s) { return word_of(s.site->indicators.risk_class); })
      .add("worst_scenario", "Largest scenario", "The scenario that adds most to the risk.",
           [all](S s) -> Text {
             if (s.site->indicators.fwi_per_year <= 0) return std::nullopt;
             return all->kinds[std::ranges::max(s.site->outcomes, {}, risk_of).kind].id;
           })
      .add("rank", "Rank", "1 for the most FWI a year; on a line, for each track-km.", &RankedSite::rank);
  return layout;
}

/// The layout keeps `groups` alive.
Layout<ScenarioRow> scenarios_layout(const std::vector<SharedQraSites>& groups) {
  using S = const ScenarioRow&;
  Layout<ScenarioRow> layout("scenarios", Shape::None,
                             "The accident scenarios of each crossing, tunnel or line section.");
  layout
      .add("site_id", "Site", "The id of the crossing, tunnel or line section.",
           [groups](S s) -> std::string_view { return s.site->id; })
      .add("site_type", "Kind of site", "crossing, tunnel or line.",
           [](S s) -> std::string_view { return s.all->type; })
      .add("scenario", "Scenario", "Its name in the event tree.",
           [](S s) -> std::string_view { return s.kind().id; })
      .add("hazard", "Hazard", "The event that it starts from.",
           [](S s) -> std::string_view { return s.kind().hazard; })
      .add("description", "Description", "What happens.",
           [](S s) -> std::string_view { return s.kind().description; })
      .add("frequency_per_year", "Frequency (a year)", "For the whole site.",
           [](S s) { return s.outcome->per_year; })
      .add("fwi", "Severity (FWI)", "Fatalities and weighted injuries each time that it happens.",
           [](S s) { return s.outcome->fwi; })
      .add("fwi_per_year", "Risk (FWI a year)", "Frequency times severity.",
           [](S s) { return risk_of(*s.outcome); })
      .add("share", "Share of the site's risk", "From 0 to 1; null if the site has none.",
           [](S s) {
             const double total = s.site->indicators.fwi_per_year;
             return total > 0 ? std::optional(risk_of(*s.outcome) / total) : std::nullopt;
           })
      .add("frequency_class", "Frequency class",
           "EN 50126: from incredible to frequent. On a line, for each track-km.",
           [](S s) { return word_of(s.frequency()); })
      .add("severity_class", "Severity class", "EN 50126: from insignificant to catastrophic.",
           [](S s) { return word_of(s.severity()); })
      .add("risk_class", "Risk class",
           "The cell of the matrix for this scenario alone; null for a near miss.", [](S s) {
             return s.outcome->accident
                        ? Text(word_of(s.all->criteria.risk_class(s.frequency(), s.severity())))
                        : std::nullopt;
           });
  return layout;
}

}  // namespace

void append_indicator_columns(LayerSpec& spec) {
  const LayerSpec added = indicator_layout(nullptr).spec();
  spec.columns.insert(spec.columns.end(), added.columns.begin(), added.columns.end());
}

void append_indicator_columns(ResultTable& table, const SharedQraSites& sites) {
  std::vector<std::size_t> order(sites->sites.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return sites->sites[i].ranked_risk(); });
  std::vector<RankedSite> rows(order.size());
  for (std::size_t place = 0; place < order.size(); ++place)
    rows[order[place]] = {&sites->sites[order[place]], place + 1};
  const ResultTable added = indicator_layout(sites).bind(std::move(rows));
  append_indicator_columns(table.spec);
  table.readers.insert(table.readers.end(), added.readers.begin(), added.readers.end());
}

LayerSpec around_indicators(LayerSpec first, const LayerSpec& last) {
  append_indicator_columns(first);
  first.columns.insert(first.columns.end(), last.columns.begin(), last.columns.end());
  return first;
}

ResultTable around_indicators(ResultTable first, const SharedQraSites& sites, const ResultTable& last) {
  append_indicator_columns(first, sites);
  first.spec.columns.insert(first.spec.columns.end(), last.spec.columns.begin(), last.spec.columns.end());
  first.readers.insert(first.readers.end(), last.readers.begin(), last.readers.end());
  return first;
}

LayerSpec scenarios_layer() { return scenarios_layout({}).spec(); }

ResultTable scenarios_table(const std::vector<SharedQraSites>& groups) {
  std::vector<ScenarioRow> rows;
  for (const SharedQraSites& group : groups) {
    for (const QraSite& site : group->sites) {
      for (const RiskOutcome& outcome : site.outcomes) rows.push_back({group.get(), &site, &outcome});
    }
  }
  return scenarios_layout(groups).bind(std::move(rows));
}

}  // namespace railrisk
