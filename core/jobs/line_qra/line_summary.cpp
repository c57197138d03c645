// The function of line_risk.h that says in words what was found, and what it rests on.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/jobs/line_qra/line_risk.h"

namespace railrisk {

namespace {

double track_km_where(const LineSet& set, bool (*holds)(const LineSite&)) {
  double km = 0;
  for (const LineSite& site : set.sites) km += holds(site) ? site.section.track_km() : 0;
  return km;
}

std::string accidents_in_words(const LineRisk& risk) {
  double train_km = 0;
  std::array<double, tunnel_hazard_words.size()> accidents{};
  for (std::size_t i = 0; i < risk.set.sites.size(); ++i) {
    train_km += risk.set.sites[i].section.train_km_per_year();
    for (std::size_t hazard = 0; hazard < accidents.size(); ++hazard)
      accidents[hazard] += risk.accidents_per_year(i, tunnel_hazard_words[hazard]);
  }
  return fmt::format(
      "On {:.3g} million passenger train-km a year, the model expects {:.3g} derailments, {:.3g} collisions "
      "and {:.3g} fires a year. Compare these with the railway's own record",
      train_km / 1e6, accidents[0], accidents[1], accidents[2]);
}

/// The hazards that take the trees' own rate on some section.
std::vector<std::string> uncalibrated_hazards(const LineSet& set, const Calibration& calibration) {
  const bool own_rates = std::ranges::count(set.sites, RateSource::Trees, &LineSite::rate_source) == 0;
  std::vector<std::string> hazards;
  for (const std::string hazard : tunnel_hazard_words) {
    if (!calibration.rate(hazard) && !(own_rates && hazard == "derailment")) hazards.push_back(hazard);
  }
  return hazards;
}

bool changes_derailments(const Calibration& calibration) {
  const auto is_one = [](const ImpactFactor& factor) {
    return factor.on == ImpactOn::Frequency && (factor.hazard.empty() || factor.hazard == "derailment");
  };
  return std::ranges::count(calibration.rates, "derailment", &ReferenceRate::hazard) > 0 ||
         std::ranges::any_of(calibration.factors.all(), is_one);
}

/// The report puts each on its first page.
void add_cautions(const LineRisk& risk, const Calibration& calibration, bool shipped_trees,
                  Results& results) {
  const LineSet& set = risk.set;
  const auto caution = [&](const std::string& key, const std::string& text) {
    results.summary.push_back(text);
    results.notes.emplace_back("line.caution." + key, text);
  };
  const auto on_km = [&](const std::string& key, bool (*holds)(const LineSite&), std::string_view text) {
    if (const double km = track_km_where(set, holds); km > 0)
      caution(key, fmt::format("On {:.1f} km of track {}", km, text));
  };
  caution("record", accidents_in_words(risk));
  if (const auto hazards = uncalibrated_hazards(set, calibration); shipped_trees && !hazards.empty())
    caution("rates",
            fmt::format("The rates of {} start from Italy's national network. US passenger trains report "
                        "3 to 16 times as many accidents: give a reference record that fits your railway",
                        join(hazards, ", ")));
  on_km(
      "trains", [](const LineSite& site) { return site.assumes_trains(); },
      "the number of passenger trains is assumed, and the risk grows in proportion to it");
  on_km(
      "track_count", [](const LineSite& site) { return site.assumed.contains("track_count"); },
      "the number of tracks is unknown, so a second track is assumed beside it: give track_count");
  on_km(
      "freight", [](const LineSite& site) { return site.freight; },
      "freight trains run too. Their derailments are not counted, although they can hit a passenger train");
  if (changes_derailments(calibration))
    on_km(
        "own_rates", [](const LineSite& site) { return site.rate_source != RateSource::Trees; },
        "the derailment rate is given or comes from assess, so the calibration does not change it");
  std::vector<std::string> parts;
  parts.reserve(set.left_out_m.size());
  for (const auto& [reason, m] : set.left_out_m)
    parts.push_back(fmt::format("{:.1f} km {}", m / 1000, reason));
  if (!parts.empty()) caution("left_out", "Not assessed, and so without a verdict: " + join(parts, "; "));
}

void note_line_assumptions(const Settings& settings, Results& results) {
  const auto note = [&](const std::string& key, std::string text) {
    results.notes.emplace_back("line.assumption." + key, std::move(text));
  };
  note("per_km",
       "The F-N curve and the EN 50126 classes are those of one km of track, and individual risk is for "
       "each passenger-km. The thesis applies its criteria to tunnels, not to the open line.");
  note("severity",
       "Severity counts the deaths of passengers alone. A second train counts as a passenger train with "
       "as many on board. Lethality is that of 100 km/h at any lower speed, as in the thesis.");
  note("open_fire",
       fmt::format("The thesis gives no lethality for a fire in the open. Used are {:g} where none is "
                   "given, and {:g} for the injured. The shipped values are RailRisk's examples.",
                   settings.number("line.defaults.fire_lethality"),
                   settings.number("line.injured_fire_lethality")));
  note("adjacent_train",
       "The thesis gives no figures for a train on an adjacent track. The reach of a derailment is "
       "that of US records, with no credit for a barrier. The settings collision.* are RailRisk's "
       "examples.");
}

}  // namespace

void describe_line(const LineRisk& risk, const Calibration& calibration, bool shipped_trees,
                   const Settings& settings, Results& results) {
  for (const LineSite& site : risk.set.sites) {
    for (const std::string& field : site.assumed) ++results.assumed[risk.set.input][field];
  }
  describe_qra(*risk.qra, results, "a track-km and year");
  add_cautions(risk, calibration, shipped_trees, results);
  note_line_assumptions(settings, results);
  results.charts.push_back(hazards_chart(*risk.qra));
}

}  // namespace railrisk
