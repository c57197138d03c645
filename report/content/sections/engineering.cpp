// Studies of trains and track: braking, flying ballast and track geometry.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/report/content/map_maker.h"
#include "railrisk/report/content/publications.h"
#include "railrisk/report/content/sections.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

using namespace rows_of;
using namespace wording;

void add_significant_tests(JobPages& pages) {
  if (!pages.has("anova", {"p"})) return;
  const StoredLayer tests = pages.read("anova");
  Rows rows = where(all(tests), [&](std::size_t row) { return tests.number("p", row).has_value(); });
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return value(tests, "p", row); });
  rows = first(rows, pages.most_rows());
  pages.add(pages.table("anova", tests, rows,
                        {{"quality_index"}, {"basis"}, {"run"}, {"factor"}, {"f"}, {"p"}},
                        "Which characteristics matter: analysis of variance, the clearest first",
                        pages.rest_note(rows.size(), tests.size(), "anova") +
                            "The p-values are not adjusted for the number of "
                            "tests: one in twenty falls under 0.05 by chance."));
}

}  // namespace

void add_braking(JobPages& pages) {
  if (!pages.has("braking", {"id", "speed_kmh", "stopping_distance_m"})) return;
  const StoredLayer cases = pages.read("braking");
  const Rows stopping = highest_first(cases, "stopping_distance_m", where(all(cases), [&](std::size_t row) {
                                        return cases.number("stopping_distance_m", row).has_value();
                                      }));
  std::string sentence = fmt::format("Braking was computed for {}.", count_of(cases.size(), "case"));
  if (!stopping.empty())
    sentence += fmt::format(" The longest stop is {} m, from {} km/h.",
                            figure(value(cases, "stopping_distance_m", stopping.front())),
                            figure(value(cases, "speed_kmh", stopping.front())));
  if (stopping.size() < cases.size())
    sentence += fmt::format(" In {} no stopping distance could be given.",
                            count_of(cases.size() - stopping.size(), "case"));
  if (const std::size_t late =
          where(all(cases), [&](std::size_t row) { return value(cases, "impact_kmh", row) > 0; }).size();
      late > 0)
    sentence += fmt::format(" In {} the train cannot stop within sight.", count_of(late, "case"));
  pages.finding(sentence);

  pages.open("Braking distances");
  pages.add_charts();
  const Rows rows = first(all(cases), 4 * pages.most_rows());
  pages.add(pages.table("braking", cases, rows,
                        {{"id"},
                         {"formula"},
                         {"speed_kmh"},
                         {"gradient_permille"},
                         {"braking_distance_m"},
                         {"stopping_distance_m"},
                         {"sight_distance_m"},
                         {"impact_kmh"},
                         {"safe_speed_kmh"},
                         {"warning"}},
                        "The cases",
                        pages.rest_note(rows.size(), cases.size(), "braking") +
                            "The stopping distance includes the way covered before the brakes act."));
  add_plain_layers(pages, {"braking_fit", "braking_tests"});
  pages.cite(publication::local_railways);
}

void add_flying_ballast(JobPages& pages) {
  if (!pages.has("ballast", {"id", "worst_per_train", "simulated_per_train"})) return;
  const StoredLayer scenarios = pages.read("ballast");
  const bool published = any_known(scenarios, "worst_per_train", all(scenarios));
  const char* measure = published ? "worst_per_train" : "simulated_per_train";
  const Rows ranked = highest_first(scenarios, measure, where(all(scenarios), [&](std::size_t row) {
                                      return scenarios.number(measure, row).has_value();
                                    }));
  std::string sentence =
      fmt::format("Flying ballast was computed for {}.", count_of(scenarios.size(), "scenario"));
  if (!ranked.empty()) {
    const std::size_t row = ranked.front();
    sentence +=
        fmt::format(" By the {}, a train lifts the most in “{}”: {} particles over {} m.",
                    published ? "published table" : "simulation", shortened(scenarios.text("id", row), 80),
                    figure(value(scenarios, measure, row)), figure(value(scenarios, "length_m", row)));
  }
  pages.finding(sentence);

  pages.open("Flying ballast");
  const Rows rows = first(all(scenarios), 4 * pages.most_rows());
  pages.add(pages.table("ballast", scenarios, rows,
                        {{"id"},
                         {"speed_kmh"},
                         {"bed_height_m"},
                         {"shoulder_height_m"},
                         {"length_m"},
                         {"ballast_per_train"},
                         {"shoulder_per_train"},
                         {"p_lift"},
                         {"simulated_per_train"}},
                        "The scenarios", pages.rest_note(rows.size(), scenarios.size(), "ballast")));
  mention_layers(pages, {"ballast_counts"});
  pages.add_charts();
  pages.cite(publication::flying_ballast);
}

void add_track_quality(JobPages& pages) {
  if (!pages.has("track_sections",
                 {"section", "from_m", "to_m", "length_m", "status", "level_sd_mm", "quality_level"}))
    return;
  const StoredLayer sections = pages.read("track_sections", {.geometry = true});
  const auto km_where = [&](const std::function<bool(std::size_t)>& keep) {
    return figure(sum(sections, "length_m", where(all(sections), keep)) / 1000);
  };
  const auto km_high = [&](std::string_view column) {
    return km_where([&](std::size_t row) { return level(sections, column, row) >= 4; });
  };
  const std::string all_km = km_where([](std::size_t /*row*/) { return true; });
  const bool has_rates = any_known(sections, "degradation_level", all(sections));
  pages.headline(km_high("quality_level") + " km", "of track with high or very high roughness");
  pages.finding(fmt::format(
      "Of {} km of recorded track, {} km have a high or very high level of roughness{}. "
      "Defects over the alert limit: {}.",
      all_km, km_high("quality_level"),
      has_rates
          ? fmt::format(", and {} km a high or very high rate of degradation", km_high("degradation_level"))
          : "",
      any_known(sections, "defects_over_limit", all(sections))
          ? whole(sum(sections, "defects_over_limit", all(sections)))
          : "not counted"));

  pages.open("Track geometry");
  pages.add(DocText{fmt::format(
      "The recording runs were aligned and cut into {} of like curvature, slope, track type and traffic. Of "
      "their {} km, {} km enter the statistics; the rest hold special assets, were maintained, or lack data.",
      count_of(sections.size(), "section"), all_km,
      km_where([&](std::size_t row) { return sections.text("status", row) == "used"; }))});
  const Rows worst = first(highest_first(sections, "level_sd_mm", all(sections)), pages.most_rows());
  MapMaker map(sections, pages.feedback());
  map.by_level("quality_level", "No value");
  map.call_out(worst);
  pages.add_map(
      map.finish("Roughness of the longitudinal level", "The numbers are those of the table below."));
  pages.add(pages.table("track_sections", sections, worst,
                        {numbering(worst),
                         {"from_m"},
                         {"to_m"},
                         {"status"},
                         {"level_sd_mm"},
                         {"quality_level"},
                         {"level_sd_per_mgt"},
                         {"degradation_level"},
                         {"defects_over_limit"}},
                        "The roughest sections",
                        pages.rest_note(worst.size(), sections.size(), "track_sections")));
  pages.add_charts("along_line");
  add_significant_tests(pages);
  mention_layers(pages, {"run_alignment", "section_runs", "anova_groups", "tukey_pairs"});
  pages.add_charts();
  pages.cite(publication::local_railways);
}

}  // namespace railrisk
