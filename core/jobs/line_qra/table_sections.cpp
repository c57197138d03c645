// Line sections from the input `sections`.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "railrisk/jobs/line_qra/line_set.h"
#include "railrisk/models/intrusion/collision.h"
#include "railrisk/models/line/adjacent_train.h"
#include "railrisk/network/measured_line.h"

namespace railrisk {

namespace {

/// A line of a row's geometry, or the whole of a row that has none.
struct DrawnPart {
  Line line;
  double length_m = 0;
};

class SectionTableReader {
 public:
  explicit SectionTableReader(JobContext& context)
      : context_(context),
        settings_(context.settings()),
        records_(context.read("sections")),
        collisions_(collision_model(settings_)),
        set_{.input = "sections", .crs = records_.crs, .source_columns = records_.source_columns} {
    if (records_.crs.known()) measurer_.emplace(records_.crs);
  }

  LineSet read() {
    for (row_ = 0; row_ < records_.size(); ++row_) {
      context_.feedback().throw_if_cancelled();
      read_row();
    }
    return std::move(set_);
  }

 private:
  std::optional<double> number(std::string_view field) const { return records_.field(field).number(row_); }

  void report(const char* code, Action action, std::string message) const {
    context_.findings().add(records_.finding(row_, code, action, std::move(message)));
  }

  /// They add up to the length that is given. There are none if the row has no length at all.
  std::vector<DrawnPart> parts(LineSite& site) const {
    std::vector<DrawnPart> drawn;
    double drawn_m = 0;
    for (const Line& line : records_.geometry[row_].lines) {
      const std::optional<MeasuredLine> measured = measurer_ ? measurer_->measure(line) : std::nullopt;
      if (!measured) continue;
      drawn.push_back({line, measured->length_m()});
      drawn_m += measured->length_m();
    }
    std::optional<double> given_m = number("length_m");
    if (const auto km = number("length_km"); km && !given_m) given_m = *km * 1000;
    if (!given_m) {
      site.derived.insert("length_m");
      return drawn;
    }
    if (drawn.empty()) return {{.length_m = *given_m}};
    if (std::abs(*given_m / drawn_m - 1) > 0.1)
      report(
          "length_differs", Action::Noted,
          fmt::format("The length given, {:.0f} m, is used. The line measures {:.0f} m.", *given_m, drawn_m));
    for (DrawnPart& part : drawn) part.length_m *= *given_m / drawn_m;
    return drawn;
  }

  double tunnel_share(LineSite& site, double length_m) const {
    const std::optional<bool> flag = records_.field("tunnel").flag(row_);
    const std::optional<double> tunnel_m = number("tunnel_length_m");
    if (!tunnel_m) {
      if (!flag) site.assumed.insert("tunnel");
      return flag.value_or(false) ? 1 : 0;
    }
    if (*tunnel_m > length_m * 1.01)
      report("tunnel_longer_than_section", Action::Repaired,
             fmt::format(
                 "tunnel_length_m is {:.0f}, but the section is {:.0f} m long. All of it counts as tunnel.",
                 *tunnel_m, length_m));
    return std::min(1.0, *tunnel_m / length_m);
  }

  void settle_tracks(LineSite& site) const {
    LineSection& section = site.section;
    const std::optional<int> count = records_.field("track_count").whole(row_);
    section.tracks = count.value_or(1);
    if (count == 1) return;
    if (!count) site.assumed.insert("track_count");
    const Speed speed = Speed::from_kmh(section.speed_kmh);
    const double spacing_m =
        given_or_assumed(site, "spacing_m", number("spacing_m"), settings_, "defaults.spacing_m");
    const double p_cannot_stop = p_second_train_cannot_stop(
        collisions_, {.passenger = section.trains_per_day / section.tracks}, speed, false);
    const int tracks = count.value_or(2);
    section.p_adjacent_train = p_adjacent_train(tracks_side_by_side(tracks, spacing_m, p_cannot_stop), tracks,
                                                speed, collisions_.p_towards);
  }

  /// Individual risk is wrong by the factor between the two numbers of passengers.
  void compare_passengers(const LineSite& site) const {
    const std::optional<double> per_year = number("passengers_per_year");
    if (!per_year) return;
    const double mean = *per_year / (site.section.trains_per_day * 365);
    const double ratio = number("passengers_per_train").value_or(mean) / mean;
    if (ratio > 0.5 && ratio < 2 && mean >= 1 && mean <= 5000) return;
    report(
        "passengers_differ", Action::Noted,
        fmt::format("passengers_per_year makes {:.3g} on each of {:g} trains a day. {}", mean,
                    site.section.trains_per_day,
                    ratio == 1 ? std::string("Check both numbers.")
                               : fmt::format("passengers_per_train is {:.2g} times that, and individual risk "
                                             "is multiplied by the same factor.",
                                             ratio)));
  }

  void read_row() {
    LineSite site{.section = {.id = records_.id(row_)},
                  .id = records_.id(row_),
                  .row = row_,
                  .line_name = std::string(records_.field("line_name").text(row_).value_or("")),
                  .milepost_from = number("milepost_from"),
                  .milepost_to = number("milepost_to")};
    const std::vector<DrawnPart> drawn = parts(site);
    double length_m = 0;
    for (const DrawnPart& part : drawn) length_m += part.length_m;
    if (drawn.empty())
      return report("no_length", Action::LeftOut, "The section has no length_m, length_km or line.");
    if (number("trains_per_day") == 0) {
      set_.left_out_m["without passenger trains"] += length_m;
      return report("no_passenger_trains", Action::LeftOut,
                    "The section has no passenger trains, and gets no verdict.");
    }
    if (!ids_.insert(site.id).second)
      report("repeated_id", Action::Repaired, "Another section has this id. Each gets a number after it.");
    LineSection& section = site.section;
    section.trains_per_day = given_or_assumed(site, "trains_per_day", number("trains_per_day"), settings_,
                                              "line.defaults.trains_per_day");
    section.speed_kmh =
        given_or_assumed(site, "speed_kmh", number("speed_kmh"), settings_, "line.defaults.speed_kmh");
    if (const auto rate = number("derailment_rate")) {
      section.derailments_per_train_km = per_train_km(*rate);
      site.rate_source = RateSource::Given;
    }
    settle_tracks(site);
    compare_passengers(site);
    const double in_tunnel = tunnel_share(site, length_m);
    add_parts(site, drawn, false, 1 - in_tunnel);
    add_parts(site, drawn, true, in_tunnel);
  }

  /// A tunnel is judged apart: a mean with the open line would hide it in a long section.
  void add_parts(LineSite site, const std::vector<DrawnPart>& drawn, bool tunnel, double share) {
    if (share <= 0) return;
    site.section.tunnel = tunnel;
    if (tunnel && share < 1) site.id += " (tunnels)";
    settle_on_board(site, records_, number("passengers_per_year"), settings_);
    for (const DrawnPart& part : drawn) {
      site.line = part.line;
      site.section.length_m = part.length_m * share;
      set_.sites.push_back(site);
    }
  }

  JobContext& context_;
  const Settings& settings_;
  Records records_;
  CollisionModel collisions_;
  LineSet set_;
  std::optional<Measurer> measurer_;
  std::set<std::string> ids_;
  std::size_t row_ = 0;
};

}  // namespace

LineSet read_table_sections(JobContext& context) { return SectionTableReader(context).read(); }

}  // namespace railrisk
