#include "railrisk/jobs/assess/derailments.h"

#include <fmt/format.h>

#include "railrisk/base/layout.h"
#include "railrisk/base/parallel.h"
#include "railrisk/jobs/assess/derailment_backtest.h"
#include "railrisk/jobs/assess/derailment_pool.h"
#include "railrisk/jobs/runner/append_results.h"
#include "railrisk/models/intrusion/derailment_rate.h"
#include "railrisk/models/levels.h"
#include "railrisk/network/splitting.h"

namespace railrisk {

namespace {

struct FactorRow : GroupFactor {
  std::string_view tracks;
  std::string_view level;
  std::string name;
  std::optional<double> k;
};

Layout<FactorRow> factors_layout() {
  Layout<FactorRow> layout("derailment_factors", Shape::None,
                           "What the record of train accidents says of each group of segments. A segment's "
                           "forecast is its starting figure times the factors of its groups.");
  layout
      .add("tracks", "Tracks", "running (main lines and sidings) or yard. Each has a fit of its own.",
           &FactorRow::tracks)
      .add("level", "Grouping", "overall, zone, region, line, layout, other_accidents or stretch.",
           &FactorRow::level)
      .add("name", "Group", "The zone, region, line or place.", &FactorRow::name)
      .add("seen", "Derailments recorded", "Those placed on the group's segments.", &FactorRow::seen)
      .add("expected", "Derailments expected",
           "In the same years, with all the other factors; for overall, with none.", &FactorRow::expected)
      .add("factor", "Factor",
           "About (k + seen) / (k + expected). Where trains are assumed, it mixes traffic with hazard.",
           &FactorRow::factor)
      .add("k", "Weight of the expectation (k)", "In derailments. It is high where the groups differ little.",
           &FactorRow::k);
  return layout;
}

/// Applies the fit to its segments, and lists its factors.
void apply_pool(const DerailmentPool& pool, Assessment& all, std::vector<FactorRow>& rows) {
  if (pool.cells.empty()) return;
  const std::string_view tracks = pool.yards ? "yard" : "running";
  rows.push_back({pool.fit.overall, tracks, "overall",
                  pool.yards ? "All yard and industrial tracks" : "All main lines and sidings",
                  network_rate_shape});
  std::vector<std::string> fids(pool.cells.size(), std::to_string(rows.size()));
  for (std::size_t level = 0; level < pool.groups.size(); ++level) {
    const Grouping& grouping = pool.fit.groupings[level];
    if (grouping.groups.empty()) continue;
    for (std::size_t i = 0; i < fids.size(); ++i)
      fids[i] += fmt::format(",{}", rows.size() + 1 + pool.cells[i].groups[level]);
    for (std::size_t g = 0; g < grouping.groups.size(); ++g) {
      rows.push_back({grouping.groups[g], tracks, pool_level_words[level],
                      group_name(all, static_cast<PoolLevel>(level), pool.groups[level][g]), grouping.k});
    }
  }
  const auto first_list = static_cast<std::uint32_t>(all.factor_lists.size());
  std::ranges::move(fids, std::back_inserter(all.factor_lists));
  for (std::size_t i = 0; i < pool.cell_of_segment.size(); ++i) {
    const std::optional<std::uint32_t> cell = pool.cell_of_segment[i];
    if (!cell) continue;
    Segment& segment = all.segments.all[i];
    segment.derailments = pool.fit.cells[*cell] * segment.running.starting_derailments;
    segment.factor_list = first_list + *cell;
  }
}

/// A repeated line enters no total, but is drawn like its original.
void set_derailment_levels(Assessment& all, const std::vector<double>& breaks) {
  for (Segment& segment : all.segments.all) {
    const Track& track = all.track_of(segment);
    if (track.repeats) {
      const Approach place = on_original(*all.network, segment.track, segment.middle_m());
      segment.derailment_level =
          all.segments.all[all.segments.position_at(place.track, place.at_m)].derailment_level;
    } else {
      segment.derailment_level = crossing_level(segment.derailments.mean / segment.length_m() * 1000, breaks);
    }
  }
}

std::string interval_text(const Estimate& estimate) {
  return fmt::format("{:.3g} a year (90 %: {:.3g} to {:.3g})", estimate.mean, estimate.low, estimate.high);
}

void note_estimate(Results& results, const std::string& key, const Estimate& estimate) {
  results.notes.insert(results.notes.end(), {{key + "_per_year", fmt::format("{:.6g}", estimate.mean)},
                                             {key + "_low", fmt::format("{:.6g}", estimate.low)},
                                             {key + "_high", fmt::format("{:.6g}", estimate.high)}});
}

/// The totals of the running lines or of the yards: where the record covers them, and where it does not.
void describe_totals(const Assessment& all, const DerailmentRecord* record, const DerailmentPool& pool,
                     Results& results) {
  struct Sum {
    double derailments = 0;
    double km = 0;
  } fitted, other;
  for (std::size_t i = 0; i < all.segments.all.size(); ++i) {
    const Segment& segment = all.segments.all[i];
    if (all.track_of(segment).yard != pool.yards || all.track_of(segment).repeats) continue;
    Sum& sum = segment.factor_list ? fitted : other;
    sum = {sum.derailments + segment.derailments.mean, sum.km + segment.length_m() / 1000};
  }
  const std::string_view where =
      pool.yards ? "in yards and on industrial track" : "on main lines and sidings";
  const std::string key = pool.yards ? "yard_derailments" : "derailments";
  Estimate total = gamma_estimate(other.derailments, network_rate_shape);
  if (record != nullptr && fitted.km > 0) {
    const Estimate estimate = pool.fit.total * (fitted.derailments / pool.fit.total.mean);
    // Exposure is shortened by the share of rows without coordinates, so this gives the years that count.
    const double recorded = pool.fit.overall.seen / (pool.fit.total.mean / fitted.derailments);
    results.summary.push_back(
        fmt::format("Derailments {}, fitted to the record on {:.0f} km: {}, against {:.3g} recorded", where,
                    fitted.km, interval_text(estimate), recorded));
    note_estimate(results, "fitted_" + key, estimate);
    results.notes.emplace_back("recorded_" + key + "_per_year", fmt::format("{:.6g}", recorded));
    if (other.derailments > 0)
      results.summary.push_back(fmt::format("Derailments {} that the record does not cover, {:.0f} km: {}",
                                            where, other.km, interval_text(total)));
    total = {total.mean + estimate.mean, total.low + estimate.low, total.high + estimate.high};
  } else if (other.km > 0) {
    results.summary.push_back(
        fmt::format("Derailments {}, with no record to fit: {}", where, interval_text(total)));
  }
  if (fitted.km + other.km > 0) note_estimate(results, key, total);
}

void describe_record(const DerailmentRecord& record, const Assessment& all, Results& results) {
  int placed = 0;
  int elsewhere = 0;
  int unplaced = 0;
  for (const RecordedAccident& accident : record.accidents) {
    if (!accident.derailment) continue;
    ++(!accident.place                                                       ? unplaced
       : accident.segment && all.segments.all[*accident.segment].factor_list ? placed
                                                                             : elsewhere);
  }
  results.summary.push_back(
      fmt::format("Derailments in the record of {} to {}: {} on these tracks, {} elsewhere, and {} without "
                  "coordinates, for which the forecast is raised",
                  record.span.first, record.span.last, placed, elsewhere, unplaced));
  results.notes.insert(results.notes.end(), {{"derailment_record_years",
                                              fmt::format("{}-{}", record.span.first, record.span.last)},
                                             {"derailments_placed", std::to_string(placed)},
                                             {"derailments_elsewhere", std::to_string(elsewhere)},
                                             {"derailments_without_position", std::to_string(unplaced)}});
}

}  // namespace

std::vector<SettingSpec> derailment_settings() {
  std::vector<SettingSpec> specs{
      {.key = "derailments.method",
       .default_value = "ratios",
       .help = "ratios scales the national rates by track class, tonnage and signalling. flat uses them as "
               "they are.",
       .choices = {"ratios", "flat"}},
      {.key = "derailments.yard_per_km",
       .default_value = 0.015,
       .help = "Derailments a year on a kilometre of yard or industrial track that has no derailment_rate. "
               "Measured at four places in the United States.",
       .min = 0,
       .max = 10},
      {.key = "derailments.stretch_m",
       .default_value = 10000.0,
       .help = "The size of the smallest groups in which the record is pooled.",
       .min = 200,
       .max = 200000},
      {.key = "levels.derailments_per_km",
       .default_value = std::vector{0.001, 0.003, 0.01, 0.03},
       .help =
           "A segment with fewer derailments a kilometre and year than these has derailment_level 1 to 4.",
       .min = 0,
       .ascending = true,
       .count = 4}};
  std::ranges::move(derailment_record_settings(), std::back_inserter(specs));
  return specs;
}

std::vector<LayerSpec> derailment_layers() { return {factors_layout().spec(), derailment_backtest_layer()}; }

std::vector<Vec3> ends_of_lines(const Network& network) {
  std::vector<Vec3> ends;
  for (const Track& track : network.tracks) {
    if (!track.repeats) ends.insert(ends.end(), {track.line.places.front(), track.line.places.back()});
  }
  return ends;
}

Results forecast_derailments(Assessment& assessment, const DerailmentRecord* record,
                             const std::vector<Vec3>& line_ends, JobContext& context) {
  const Estimate unfitted = gamma_estimate(1, stretch_rate_shape);
  for (Segment& segment : assessment.segments.all)
    segment.derailments = unfitted * segment.running.starting_derailments;
  Results results;
  Results backtest;
  DerailmentPool running;
  DerailmentPool yards{.yards = true};
  if (record != nullptr) {
    run_together({[&] {
                    running = pool_derailments(assessment, *record, line_ends, record->span, false, context);
                    yards = pool_derailments(assessment, *record, line_ends, record->span, true, context);
                  },
                  [&] { backtest = backtest_derailments(assessment, *record, line_ends, context); }});
    std::vector<FactorRow> rows;
    apply_pool(running, assessment, rows);
    apply_pool(yards, assessment, rows);
    results.tables.push_back(factors_layout().bind(std::move(rows)));
  }
  set_derailment_levels(assessment, context.settings().numbers("levels.derailments_per_km"));
  describe_totals(assessment, record, running, results);
  describe_totals(assessment, record, yards, results);
  if (record != nullptr) describe_record(*record, assessment, results);
  append_results(results, std::move(backtest));
  return results;
}

}  // namespace railrisk
