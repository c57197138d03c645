#include "railrisk/jobs/common/crossings/place_names.h"

#include <fmt/format.h>

#include "railrisk/base/parallel.h"

namespace railrisk {

SettingSpec milepost_label_setting() {
  return {
      .key = "places.milepost_label",
      .default_value = "auto",
      .help =
          "What place names call a milepost. auto is km for DB Netz and OpenStreetMap, and MP for the rest.",
      .choices = {"auto", "MP", "km"}};
}

std::string milepost_label(const Records& records, const Settings& settings) {
  if (const std::string& label = settings.text("places.milepost_label"); label != "auto") return label;
  return records.preset.starts_with("db_") || records.preset.starts_with("osm") ? "km" : "MP";
}

void name_crossings(CrossingSet& set, JobContext& context) {
  const FieldValues& roads = set.records.field("road_name");
  const FieldValues& towns = set.records.field("town_name");
  const FieldValues& counties = set.records.field("county_name");
  const FieldValues& lines = set.records.field("line_name");
  const FieldValues& mileposts = set.records.field("milepost_at");
  const std::string label = milepost_label(set.records, context.settings());
  parallel_for(set.crossings.size(), context.feedback(), [&](std::size_t i) {
    Crossing& crossing = set.crossings[i];
    const std::size_t row = crossing.row;
    std::string& name = crossing.place.name;
    name = roads.text(row) ? std::string(*roads.text(row)) : "Crossing " + crossing.id;
    if (const auto town = towns.text(row) ? towns.text(row) : counties.text(row))
      name.append(", ").append(*town);
    std::string line(lines.text(row).value_or(crossing.place.line_name));
    if (const auto milepost = mileposts.number(row) ? mileposts.number(row) : crossing.place.milepost)
      line += fmt::format("{}{} {:.2f}", line.empty() ? "" : ", ", label, *milepost);
    if (!line.empty()) name.append(" (").append(line).append(")");
  });
}

}  // namespace railrisk
