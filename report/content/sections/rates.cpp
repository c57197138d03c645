#include <fmt/format.h>

#include "railrisk/report/content/map_maker.h"
#include "railrisk/report/content/publications.h"
#include "railrisk/report/content/sections.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

using namespace rows_of;
using namespace wording;

/// The findings that put the rates as a whole in doubt.
std::string doubts_about(JobPages& pages) {
  if (!pages.has("findings", {"code"})) return "";
  std::string doubts;
  for (const auto& [code, words] :
       {std::pair("no_yard_track",
                  " Many of the events were on yard or industry track, which the exposure leaves out."),
        {"not_proportional",
         " Counts are not in proportion to the exposure, so the rates tell of a unit's size as well as its "
         "safety."},
        {"sampler_unsettled", " The sampler had not settled, so the figures are uncertain."}}) {
    if (pages.read("findings", {.columns = {"code"}, .where = {{"code", std::string(code)}}, .limit = 1})
            .size() > 0)
      doubts += words;
  }
  return doubts;
}

void add_rates_findings(JobPages& pages, const StoredLayer& rates, const Rows& ranked) {
  const double events = sum(rates, "count", all(rates));
  const double fitted = sum(rates, "count", ranked);
  pages.headline(whole(events), "recorded events behind the rates");
  if (ranked.empty()) return pages.finding("No rate could be estimated: see “Data quality”.");
  std::string sentence = fmt::format(
      "Rates were estimated for {} from {} recorded events{}.", count_of(ranked.size(), "unit"),
      whole(fitted),
      events > fitted ? fmt::format("; {} more belong to no unit with an exposure", whole(events - fitted))
                      : "");
  if (ranked.size() > 1) {
    const std::size_t row = ranked.front();
    sentence += fmt::format(
        " {} has the highest, {} times the pooled rate. The chance that it is truly the worst is {}.",
        shortened(rates.text("unit", row), 60), figure(value(rates, "relative_rate", row)),
        percent(value(rates, "p_worst", row)));
  }
  pages.finding(sentence + doubts_about(pages));
}

}  // namespace

void add_rates(JobPages& pages) {
  if (!pages.has("rates", {"unit", "count", "exposure", "rate", "rate_low", "rate_high", "relative_rate",
                           "rate_level", "p_worst"}))
    return;
  const StoredLayer rates = pages.read("rates", {.geometry = true});
  const Rows ranked = highest_first(rates, "rate", where(all(rates), [&](std::size_t row) {
                                      return rates.number("rate", row).has_value();
                                    }));
  const Rows worst = first(ranked, pages.most_rows());
  add_rates_findings(pages, rates, ranked);

  pages.open("Accident rates");
  std::string exposure = pages.note("exposure");
  if (exposure == "exposure") exposure = pages.note("exposure_basis");
  const std::optional<double> pooled = pages.number_note("pooled_rate");
  pages.add(DocText{
      "A rate is events for each unit of exposure, over the whole period of the counts. The estimate draws "
      "units with little exposure towards the others, so that none tops the list by chance." +
      (exposure.empty() ? "" : fmt::format(" Exposure is {}.", shortened(exposure))) +
      (pooled ? fmt::format(" The pooled rate, that of all units together, is {}.", figure(*pooled)) : "")});
  MapMaker map(rates, pages.feedback());
  map.by_level("rate_level", "No rate", level_ranges(pages.setting_numbers("levels.relative_rate"), false));
  map.call_out(worst);
  pages.add_map(
      map.finish("Estimated rate, in times the pooled rate", "The numbers are those of the table below."));
  const auto relative = [&](std::size_t row) {
    return DocCell(figure(value(rates, "relative_rate", row)), level_colour(level(rates, "rate_level", row)));
  };
  const std::vector<double> interval = pages.setting_numbers("rates.interval");
  pages.add(pages.table(
      "rates", rates, worst,
      {numbering(worst),
       {"unit"},
       {"count"},
       {"exposure"},
       {"raw_rate"},
       {"rate"},
       {"rate_low"},
       {"rate_high"},
       {"relative_rate", "", relative},
       share_column(rates, "p_worst")},
      "The highest rates",
      pages.rest_note(worst.size(), ranked.size(), "rates") +
          (interval.empty() ? ""
                            : fmt::format("The interval holds the true rate with a chance of {:g}%.",
                                          100 * interval.front()))));
  pages.add_charts("shrinkage");
  pages.add_charts();
  add_plain_layers(pages, {"pairings", "sampler"});
  mention_layers(pages, {"pairing_predictions", "accident_counts", "placed_accidents"});
  pages.cite(publication::turnout_exposure);
}

}  // namespace railrisk
