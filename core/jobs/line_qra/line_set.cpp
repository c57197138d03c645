#include "railrisk/jobs/line_qra/line_set.h"

#include <fmt/format.h>

#include <cmath>

namespace railrisk {

namespace {

bool continues(const LineSite& last, const LineSite& next) {
  if (last.line.empty() || next.line.empty() || last.line.back() != next.line.front()) return false;
  LineSection same = next.section;
  same.length_m = last.section.length_m;
  // A rate that was worked back from a segment's derailments carries rounding errors.
  const std::optional<double> rate = last.section.derailments_per_train_km;
  if (rate && same.derailments_per_train_km &&
      std::abs(*same.derailments_per_train_km - *rate) <= 1e-9 * *rate)
    same.derailments_per_train_km = rate;
  return same == last.section && last.id == next.id && last.line_name == next.line_name &&
         last.assumed == next.assumed && last.derived == next.derived && last.freight == next.freight;
}

}  // namespace

std::string LineSite::place_name() const {
  if (!assessed_place.empty()) return assessed_place;
  if (!milepost_from || !milepost_to) return line_name;
  return fmt::format("{}{}{:.2f} to {:.2f}", line_name, line_name.empty() ? "" : ", ", *milepost_from,
                     *milepost_to);
}

void LineSet::add(LineSite site) {
  if (sites.empty() || !continues(sites.back(), site)) {
    sites.push_back(std::move(site));
    return;
  }
  LineSite& last = sites.back();
  last.section.length_m += site.section.length_m;
  last.line.insert(last.line.end(), site.line.begin() + 1, site.line.end());
  last.milepost_to = site.milepost_to;
  if (last.assessed_place != site.assessed_place) last.assessed_place.clear();
}

void LineSet::make_ids_distinct() {
  std::map<std::string, std::size_t> uses;
  for (const LineSite& site : sites) ++uses[site.id];
  std::map<std::string, std::size_t> numbered;
  for (LineSite& site : sites) {
    if (uses.at(site.id) == 1) continue;
    const std::string shared = site.id;
    while (uses.contains(site.id)) site.id = fmt::format("{}/{}", shared, ++numbered[shared]);
  }
}

double given_or_assumed(LineSite& site, const std::string& field, std::optional<double> given,
                        const Settings& settings, std::string_view key) {
  if (given) return *given;
  site.assumed.insert(field);
  return settings.number(key);
}

void settle_on_board(LineSite& site, const Records& records, std::optional<double> passengers_per_year,
                     const Settings& settings) {
  const auto field = [&](const std::string& name, std::string_view key) {
    return given_or_assumed(site, name, records.field(name).number(site.row), settings, key);
  };
  LineSection& section = site.section;
  const double trains_per_year = section.trains_per_day * 365;
  if (passengers_per_year && !records.field("passengers_per_train").number(site.row)) {
    section.passengers_per_train = *passengers_per_year / trains_per_year;
    site.derived.insert("passengers_per_train");
  } else {
    section.passengers_per_train = field("passengers_per_train", "line.defaults.passengers_per_train");
  }
  section.passengers_per_year = passengers_per_year.value_or(section.passengers_per_train * trains_per_year);
  if (!passengers_per_year) {
    const bool known = !site.assumes_trains() && !site.assumed.contains("passengers_per_train");
    (known ? site.derived : site.assumed).insert("passengers_per_year");
  }
  section.fire_lethality = section.tunnel ? field("tunnel_fire_lethality", "tunnel.defaults.fire_lethality")
                                          : field("fire_lethality", "line.defaults.fire_lethality");
  section.injured_fire_lethality = settings.number(section.tunnel ? "tunnel.defaults.injured_fire_lethality"
                                                                  : "line.injured_fire_lethality");
}

}  // namespace railrisk
