#include "railrisk/jobs/treat/appraisal.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/models/treatment/order.h"

namespace railrisk {

namespace {

bool is_reduction(const CatalogueMeasure& measure) { return measure.effect == "reduction"; }

std::optional<double> entry_for(const std::map<std::string, double, std::less<>>& table,
                                const std::vector<std::string>& ids) {
  for (const std::string& id : ids) {
    if (const auto found = table.find(id); found != table.end()) return found->second;
  }
  return std::nullopt;
}

double risk_with(const SiteModel& model, const MeasureCatalogue& catalogue, MeasureSet measures) {
  MeasureList changes;
  double left = 1;
  for (std::size_t i = 0; i < catalogue.measures.size(); ++i) {
    if (!holds_measure(measures, i)) continue;
    const CatalogueMeasure& measure = catalogue.measures[i];
    if (is_reduction(measure)) {
      left *= 1 - entry_for(measure.table, model.ids).value_or(measure.parameters.at("reduction"));
    } else {
      changes.push_back(&measure);
    }
  }
  return left * (changes.empty() ? model.risk : model.risk_with(changes));
}

}  // namespace

Appraiser::Appraiser(JobContext& context, const ResultsFile& file, const MeasureCatalogue& catalogue)
    : context_(context),
      file_(file),
      catalogue_(catalogue),
      cost_factor_(context.settings().number("treat.cost_factor")),
      all_packages_(context.settings().flag("treat.all_packages")) {
  std::vector<std::string> ids;
  ids.reserve(catalogue.measures.size());
  for (const CatalogueMeasure& measure : catalogue.measures) ids.push_back(measure.id);
  for (const std::string& id : context.settings().texts("treat.skip")) {
    const auto found = std::ranges::find(ids, id);
    if (found == ids.end())
      throw Error(fmt::format("treat.skip names '{}', which is no measure of this plan. They are: {}.", id,
                              join(ids, ", ")));
    skipped_ |= measure_bit(found - ids.begin());
  }
}

bool Appraiser::allows(std::size_t measure, const std::vector<std::string>& ids) const {
  const CatalogueMeasure& entry = catalogue_.measures[measure];
  const auto among = [&](const auto& list) {
    return std::ranges::any_of(ids, [&](const std::string& id) { return list.contains(id); });
  };
  return !holds_measure(skipped_, measure) && !among(entry.except) && (!entry.only || among(*entry.only));
}

TreatmentSite Appraiser::appraise(const SiteModel& model) const { return appraise_together({&model, 1}); }

TreatmentSite Appraiser::appraise_together(std::span<const SiteModel> models) const {
  const std::vector<CatalogueMeasure>& measures = catalogue_.measures;
  std::vector<MeasureSet> offered(models.size());
  MeasureSet offered_anywhere = 0;
  MeasureSet in_place = 0;
  std::vector<double> costs(measures.size());
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const CatalogueMeasure& measure = measures[i];
    double once = 0;
    for (std::size_t m = 0; m < models.size(); ++m) {
      const SiteModel& model = models[m];
      const MeasureOffer offer = is_reduction(measure) ? MeasureOffer{.km = model.km} : model.offer(measure);
      if (offer.state == MeasureOffer::State::InPlace) in_place |= measure_bit(i);
      if (offer.state != MeasureOffer::State::Offered || !allows(i, model.ids)) continue;
      offered[m] |= measure_bit(i);
      offered_anywhere |= measure_bit(i);
      const std::optional<double> quoted = entry_for(measure.site_costs, model.ids);
      costs[i] += quoted.value_or(measure.cost_per_km * offer.km);
      if (!quoted) once = offer.cost.value_or(measure.cost);
    }
    costs[i] = cost_factor_ * (costs[i] + once);
  }

  TreatmentSite site{.packages =
                         allowed_packages(catalogue_.rules, offered_anywhere, in_place & ~offered_anywhere)};
  for (const SiteModel& model : models) site.risk += model.risk;
  for (MeasurePackage& package : site.packages) {
    for (std::size_t i = 0; i < measures.size(); ++i)
      package.cost += holds_measure(package.measures, i) ? costs[i] : 0;
    context_.feedback().throw_if_cancelled();
    for (std::size_t m = 0; m < models.size(); ++m)
      package.risk += risk_with(models[m], catalogue_, package.measures & offered[m]);
  }
  if (!all_packages_) drop_needless_packages(site);
  return site;
}

bool has_rows(const ResultsFile& file, std::string_view layer) {
  return file.has(layer) && file.layer(layer).rows > 0;
}

Geometry take_geometry(StoredLayer& layer, std::size_t row) {
  return layer.geometry.empty() ? Geometry() : std::move(layer.geometry[row]);
}

std::string stretch_id(std::string_view track_id, double from_m, double to_m) {
  return fmt::format("{}, {:.0f}-{:.0f} m", track_id, from_m, to_m);
}

bool above_limit(Speed speed, Speed limit) { return speed.mph() > limit.mph() + 0.01; }

}  // namespace railrisk
