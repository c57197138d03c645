#include "railrisk/jobs/common/stored/stored_crossing_qra.h"

#include <fmt/format.h>

#include <cmath>

#include "railrisk/jobs/common/qra/crossing/crossing_qra_run.h"
#include "railrisk/jobs/common/stored/stored_sites.h"
#include "railrisk/jobs/common/trees/tree_file.h"

namespace railrisk {

namespace {

CrossingQraModel stored_model(const ResultsFile& file, const std::string& job, Feedback& feedback) {
  const std::optional<std::string> text = run_value(file.run(job), "note", "crossing.trees_text");
  if (!text)
    throw Error(fmt::format("{}: the table run lacks the crossings' trees. Run {} again.", file.path(), job));
  TreeModel trees = parse_tree_file(file.path() + ", crossing.trees_text", *text);
  if (const std::optional<std::string> name = file.layer_of(job, "failure_rates")) {
    const StoredLayer rates = file.read(*name);
    for (std::size_t row = 0; row < rates.size(); ++row) {
      const std::optional<std::size_t> event = find_part(trees.events, rates.text("event", row));
      if (event)
        trees.events[*event].value = rates.number("per_year", row).value_or(trees.events[*event].value);
    }
  }
  return {TreeAnalysis(std::move(trees), feedback), crossing_qra_rules(stored_settings(file, job))};
}

}  // namespace

StoredCrossingQra load_crossing_qra(const ResultsFile& file, Feedback& feedback) {
  const std::string& job = file.layer("crossing_risk").job;
  StoredLayer rows = file.read("crossing_risk", {.geometry = true}, feedback);
  StoredCrossingQra stored{stored_model(file, job, feedback), rows.crs,
                           is_anchored(stored_settings(file, job))};
  // Another job's calibration is not that of the crossings.
  const Calibration calibration = job == "crossing-qra" ? stored_calibration(file, job) : Calibration();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    feedback.throw_if_cancelled();
    const std::string id = rows.text("id", row);
    const auto refuse = [&](std::string_view cause) {
      return Error(fmt::format("{}, crossing {}: {}. Run {} again.", rows.label, id, cause, job));
    };
    const auto number = [&](std::string_view column) {
      if (const std::optional<double> value = rows.number(column, row)) return *value;
      throw refuse(fmt::format("'{}' is empty", column));
    };
    if (number("class") < 1 || number("class") > protection_class_count)
      throw refuse("its class is not from 1 to 7");
    StoredQraCrossing& crossing = stored.crossings.emplace_back(
        StoredQraCrossing{.fid = rows.features[row],
                          .id = id,
                          .inputs = {.protection_class = static_cast<int>(number("class")),
                                     .speed = Speed::from_kmh(number("local_speed_kmh")),
                                     .trains_per_day = number("trains_per_day"),
                                     .sight_m = number("sight_distance_m"),
                                     .road_adt = number("road_adt"),
                                     .gradient_permille = number("gradient_permille"),
                                     .passengers = number("passengers")},
                          .adjustment = adjustment_for(id, stored.model, calibration),
                          .assumed = rows.text("assumed", row),
                          .geometry = rows.geometry.empty() ? Geometry() : std::move(rows.geometry[row])});
    if (stored.anchored) crossing.adjustment.collisions_per_year = number("collisions_per_year");
    const double again = expected_fwi(stored.model.assess(crossing.inputs, crossing.adjustment).outcomes);
    if (!(std::abs(again - number("fwi_per_year")) <= 1e-4 * again))
      throw refuse("its stored inputs do not give its stored risk, so the row has been edited");
  }
  return stored;
}

}  // namespace railrisk
