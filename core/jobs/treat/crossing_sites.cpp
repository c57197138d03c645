// Measures at crossings that the USDOT formula has scored.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/jobs/common/stored/rescore.h"
#include "railrisk/jobs/treat/appraisal.h"
#include "railrisk/jobs/treat/detours.h"

namespace railrisk {

namespace {

/// The effects that are warning devices, in the order of the enum Upgrade.
constexpr std::array<std::string_view, 5> device_effects{"lights", "gates", "four_quadrant_gates",
                                                         "channelization", "median"};

std::optional<Upgrade> upgrade_of(const CatalogueMeasure& measure) {
  const auto* const found = std::ranges::find(device_effects, measure.effect);
  if (found == device_effects.end()) return std::nullopt;
  return static_cast<Upgrade>(found - device_effects.begin());
}

Speed limit_of(const CatalogueMeasure& measure) {
  return Speed::from_mph(measure.parameters.at("speed_mph"));
}

/// What a closure does to the crossing that takes the traffic.
struct Diversion {
  double added_risk = 0;
  double distance_m = 0;
  std::string to;
};

/// The receiver's prediction grows as its formula does. Its history came from less traffic, and must not
/// hold the increase down.
double risk_of_more_traffic(const StoredCrossing& receiver, const StoredCrossing& closed,
                            const CrossingModel& model) {
  CrossingFactors busier = receiver.factors;
  busier.aadt += closed.factors.aadt;
  const double growth = crossing_risk(busier, model).formula_accidents_per_year /
                        crossing_risk(receiver.factors, model).formula_accidents_per_year;
  return receiver.risk.casualty_accidents_per_year * (growth - 1);
}

/// A road whose traffic is only a default is not closed on the strength of it.
bool could_close(const StoredCrossing& crossing, const CatalogueMeasure& closure) {
  return !crossing.assumed.has(CrossingInput::Aadt) &&
         crossing.factors.aadt <= closure.parameter("max_aadt").value_or(crossing.factors.aadt);
}

std::vector<std::optional<Diversion>> diversions(const Appraiser& appraiser,
                                                 const std::vector<StoredCrossing>& crossings,
                                                 const Appraisal& appraisal, const CrossingModel& model) {
  const std::vector<CatalogueMeasure>& measures = appraiser.catalogue().measures;
  std::vector<DetourSite> sites(crossings.size());
  for (std::size_t i = 0; i < crossings.size(); ++i) {
    const std::vector<Point>& points = appraisal.labels[i].geometry.points;
    if (points.empty() || !crossings[i].is_public()) continue;
    sites[i] = {points.front(), crossings[i].factors.aadt};
    for (std::size_t m = 0; m < measures.size(); ++m) {
      if (measures[m].effect != "closure" || !could_close(crossings[i], measures[m]) ||
          !appraiser.allows(m, {crossings[i].id}))
        continue;
      sites[i].reach_m = std::max(sites[i].reach_m, measures[m].parameters.at("within_m"));
    }
  }
  std::vector<std::optional<Diversion>> found;
  for (const std::optional<Detour>& detour :
       find_detours(sites, appraisal.crs, appraiser.context().feedback())) {
    const StoredCrossing& closed = crossings[found.size()];
    found.emplace_back();
    if (detour)
      found.back() = {risk_of_more_traffic(crossings[detour->to], closed, model), detour->distance_m,
                      crossings[detour->to].id};
  }
  return found;
}

MeasureOffer offer_at(const StoredCrossing& crossing, const std::optional<Diversion>& diversion,
                      const CatalogueMeasure& measure) {
  if (const std::optional<Upgrade> upgrade = upgrade_of(measure)) {
    MeasureOffer offer =
        MeasureOffer::unless(!upgrade_reduction(crossing.factors.device, crossing.four_quadrant(), *upgrade));
    if (crossing.factors.device == Device::Lights) offer.cost = measure.parameter("cost_from_lights");
    return offer;
  }
  if (measure.effect == "speed_limit")
    return MeasureOffer::unless(!above_limit(crossing.factors.max_speed, limit_of(measure)));
  if (measure.effect != "closure") return {};
  const bool possible = diversion && could_close(crossing, measure) &&
                        diversion->distance_m <= measure.parameters.at("within_m");
  return possible ? MeasureOffer{} : MeasureOffer::unsuited();
}

double risk_with(const StoredCrossing& crossing, double diverted_risk, const MeasureList& measures,
                 const CrossingModel& model) {
  CrossingChange change;
  for (const CatalogueMeasure* measure : measures) {
    if (measure->effect == "grade_separation") return 0;
    if (measure->effect == "closure") return diverted_risk;
    if (measure->effect == "speed_limit") change.inputs.max_speed = limit_of(*measure);
    // The reduction of an addition to gates includes that of the gates.
    change.upgrade = std::max(change.upgrade, upgrade_of(*measure));
  }
  return rescore_crossing(crossing, change, model).casualty_accidents_per_year;
}

/// Labels the crossings that enter the plan, and returns them.
std::vector<StoredCrossing> label_crossings(const Appraiser& appraiser, bool with_private,
                                            Appraisal& appraisal) {
  Feedback& feedback = appraiser.context().feedback();
  std::vector<StoredCrossing> all = load_crossings(appraiser.file(), std::nullopt, feedback);
  StoredLayer places = appraiser.file().read("crossings", {.columns = {"id"}, .geometry = true}, feedback);
  appraisal.crs = places.crs;
  std::vector<StoredCrossing> kept;
  for (std::size_t i = 0; i < all.size(); ++i) {
    appraisal.known_ids.insert(all[i].id);
    if (!all[i].is_public() && !with_private) continue;
    appraisal.labels.push_back({.id = all[i].id,
                                .fids = {all[i].fid},
                                .geometry = take_geometry(places, i),
                                .assumed = join(all[i].assumed.names(), ",")});
    kept.push_back(std::move(all[i]));
  }
  if (kept.size() < all.size()) {
    appraisal.remarks.push_back(
        fmt::format("Private crossings left out of the plan: {}. Set crossings.rank_private to take them in.",
                    all.size() - kept.size()));
  }
  return kept;
}

void note_severity(const std::vector<StoredCrossing>& crossings, Appraisal& appraisal) {
  double casualty = 0;
  double fatal = 0;
  for (const StoredCrossing& crossing : crossings) {
    casualty += crossing.risk.casualty_accidents_per_year;
    fatal += crossing.risk.fatal_accidents_per_year;
  }
  if (casualty == 0) return;
  appraisal.fatalities = std::min(fatal / casualty, 1.0);
  appraisal.injury_accidents = 1 - appraisal.fatalities;
}

Appraisal appraise_crossings(const Appraiser& appraiser) {
  const ResultsFile& file = appraiser.file();
  const Settings stored = stored_settings(file, crossings_job_of(file));
  const CrossingModel model = crossing_model(stored);
  const bool with_private =
      stored.flag("crossings.rank_private") || appraiser.context().settings().flag("crossings.rank_private");
  Appraisal appraisal{.layer = "crossings", .shape = file.layer("crossings").shape};
  const std::vector<StoredCrossing> crossings = label_crossings(appraiser, with_private, appraisal);
  note_severity(crossings, appraisal);

  const std::vector<std::optional<Diversion>> diverted = diversions(appraiser, crossings, appraisal, model);
  const MeasureSet closures = measures_with_effect(appraiser.catalogue(), "closure");
  const MeasureSet road_works = measures_with_effect(appraiser.catalogue(), "median") |
                                measures_with_effect(appraiser.catalogue(), "channelization");
  if (road_works != 0)
    appraisal.cautions.emplace_back(
        road_works,
        "The plan assumes that its crossings have no median or channelization yet, "
        "and room for one. Check each on the ground.");
  appraisal.sites.resize(crossings.size());
  parallel_for(crossings.size(), appraiser.context().feedback(), [&](std::size_t i) {
    const StoredCrossing& crossing = crossings[i];
    const std::optional<Diversion>& diversion = diverted[i];
    appraisal.sites[i] = appraiser.appraise(
        {.ids = {crossing.id},
         .risk = crossing.risk.casualty_accidents_per_year,
         .offer = [&](const CatalogueMeasure& measure) { return offer_at(crossing, diversion, measure); },
         .risk_with =
             [&](const MeasureList& measures) {
               return risk_with(crossing, diversion ? diversion->added_risk : 0, measures, model);
             }});
    if (!diversion) return;
    appraisal.labels[i].notes.emplace_back(
        closures, fmt::format("Its traffic moves to {}, {:.0f} m away; the risk after is what it adds there.",
                              diversion->to, diversion->distance_m));
  });
  return appraisal;
}

}  // namespace

TreatedHazard crossing_hazard() {
  return {.section = {.name = "crossings",
                      .effects = {{.name = "lights", .group = "device"},
                                  {.name = "gates",
                                   .parameters = {{"cost_from_lights", 0, 1e15, false}},
                                   .group = "device"},
                                  {.name = "four_quadrant_gates", .group = "addition"},
                                  {.name = "median", .group = "addition"},
                                  {.name = "channelization", .group = "addition"},
                                  {.name = "closure",
                                   .parameters = {{"within_m", 1, 50'000}, {"max_aadt", 0, 1e6, false}},
                                   .alone = true},
                                  {.name = "grade_separation", .alone = true},
                                  {.name = "speed_limit", .parameters = {{"speed_mph", 1, 250}}},
                                  reduction_effect()}},
          .objective = "casualty_accidents_per_year",
          .risk_name = "casualty accidents a year",
          .sites_name = "crossings",
          .found_in = [](const ResultsFile& file) { return has_rows(file, "crossings"); },
          .appraise = appraise_crossings};
}

}  // namespace railrisk
