#include "railrisk/jobs/common/qra/tunnel/tunnel_set.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_words.h"
#include "railrisk/jobs/common/qra/tunnel/track_tunnels.h"
#include "railrisk/jobs/common/qra/tunnel/tunnel_fields.h"

namespace railrisk {

namespace {

using Known = std::map<std::string, double, std::less<>>;

/// In a layer of tracks the column `tunnel` is a flag, often blank for no. In a table it may hold names.
bool is_open_line(const Records& records, std::size_t row) {
  const FieldValues& flags = records.field("tunnel");
  if (!flags.in_source()) return false;
  const std::optional<std::string_view> text = flags.text(row);
  return text ? !parse_flag(*text).value_or(true) : !records.geometry[row].lines.empty();
}

class TunnelReader {
 public:
  TunnelReader(JobContext& context, const TunnelModel& model, const TrackSet* tracks, const Network* network)
      : context_(context), model_(model), tracks_(tracks), network_(network) {
    try {
      model.measures().find(added_everywhere());
    } catch (const Error& error) {
      throw UsageError(fmt::format("tunnel.added_measures: {}", error.what()));
    }
    if (network_ == nullptr) return;
    set_.crs = network_->crs;
    runs_ = find_tunnel_runs(*tracks_, *network_, context.findings());
    for (std::size_t run = 0; run < runs_.size(); ++run) {
      for (const Leg& leg : runs_[run].legs) runs_of_id_[id_of(leg)].insert(run);
    }
  }

  TunnelSet read() {
    if (context_.has("tunnels")) read_table(context_.read("tunnels"));
    for (std::size_t run = 0; run < runs_.size(); ++run) {
      if (described_.contains(run)) continue;
      TunnelSite site{
          .tunnel = {.id = distinct(id_of(runs_[run].legs.front())), .added = added_everywhere()}};
      const Known known = place_on(site, {run});
      finish(std::move(site), known);
    }
    return std::move(set_);
  }

 private:
  const std::vector<std::string>& added_everywhere() const {
    return context_.settings().texts("tunnel.added_measures");
  }
  std::string id_of(const Leg& leg) const { return tracks_->records.id(network_->tracks[leg.track].row); }

  std::string distinct(const std::string& id) {
    std::string name = id;
    while (!ids_.insert(name).second) name = fmt::format("{} ({})", id, ++repeats_[id] + 1);
    return name;
  }

  void report(const Records& records, std::size_t row, const char* code, Action action, std::string message) {
    context_.findings().add(records.finding(row, code, action, std::move(message)));
  }

  void read_table(const Records& records) {
    set_.source_columns = records.source_columns;
    std::optional<Measurer> measurer;
    if (records.crs.known()) measurer.emplace(records.crs);
    if (network_ == nullptr) set_.crs = records.crs;
    std::size_t open_line = 0;
    for (std::size_t row = 0; row < records.size(); ++row) {
      context_.feedback().throw_if_cancelled();
      if (is_open_line(records, row)) {
        ++open_line;
        continue;
      }
      TunnelSite site{.row = row};
      Known known = network_ != nullptr ? place_on(site, claim_runs(records, row)) : Known();
      if (measurer && site.tracks.empty()) use_own_geometry(site, known, records, *measurer);
      read_numbers(records, row, known);
      if (!known.contains("length_m")) {
        report(records, row, "no_length", Action::LeftOut, "The tunnel has no length_m, length_km or line.");
        continue;
      }
      site.tunnel = {.id = distinct(records.id(row)),
                     .measures = known_measures(records, row, "measures"),
                     .added = known_measures(records, row, "added_measures")};
      site.tunnel.added.insert(site.tunnel.added.end(), added_everywhere().begin(), added_everywhere().end());
      if (site.tunnel.id != records.id(row))
        report(records, row, "repeated_id", Action::Repaired,
               fmt::format("Another tunnel has this id. This one is called '{}'.", site.tunnel.id));
      finish(std::move(site), known);
    }
    if (open_line > 0)
      context_.feedback().info(
          fmt::format("tunnels: {} rows passed over: not flagged as tunnels.", open_line));
  }

  /// The runs that a row names and that no earlier row has.
  std::vector<std::size_t> claim_runs(const Records& records, std::size_t row) {
    const std::string named(records.field("track_id").text(row).value_or(records.id(row)));
    std::vector<std::size_t> runs;
    for (const std::string& id : runs_of_id_.contains(named) ? std::vector{named} : listed_names(named, "")) {
      const auto found = runs_of_id_.find(id);
      const std::size_t run = found == runs_of_id_.end() ? 0 : *found->second.begin();
      const char* problem = found == runs_of_id_.end() ? "No track that is flagged as a tunnel has"
                            : found->second.size() > 1 ? "Several tunnels have a track with"
                                                       : nullptr;
      if (problem == nullptr && described_.insert(run).second) {
        runs.push_back(run);
      } else if (problem != nullptr || std::ranges::count(runs, run) == 0) {
        report(records, row, "tunnel_not_on_track", Action::Noted,
               fmt::format("{} the id '{}', so this row is not placed there. Name its track in track_id, or "
                           "the tunnel may count twice.",
                           problem != nullptr ? problem : "An earlier row describes the track with", id));
      }
    }
    return runs;
  }

  /// Several runs lie side by side in one tunnel.
  Known place_on(TunnelSite& site, const std::vector<std::size_t>& runs) const {
    Known known;
    std::vector<std::string> ids;
    double trains = 0;
    double counted = 0;
    for (const std::size_t position : runs) {
      const TunnelRun& run = runs_[position];
      for (const Leg& leg : run.legs) {
        site.tracks.push_back(leg.track);
        ids.push_back(id_of(leg));
      }
      if (run.length_m > known["length_m"]) {
        known["length_m"] = run.length_m;
        site.geometry.lines = {line_of(run, *network_)};
      }
      if (run.speed_kmh) known["speed_kmh"] = std::max(known["speed_kmh"], *run.speed_kmh);
      trains += run.trains_per_day.value_or(0);
      counted += run.trains_per_day ? 1 : 0;
    }
    if (counted > 0 && counted == static_cast<double>(runs.size())) known["trains_per_day"] = trains;
    site.track_ids = join(ids, ",");
    return known;
  }

  /// The longest part stands for a line of several. A layer has one CRS, which is the tracks' if there are
  /// any.
  void use_own_geometry(TunnelSite& site, Known& known, const Records& records,
                        const Measurer& measurer) const {
    const Geometry& geometry = records.geometry[site.row.value_or(0)];
    const bool drawn = records.crs == set_.crs;
    if (drawn && !geometry.points.empty()) site.geometry.points = {geometry.points.front()};
    double longest_m = 0;
    for (const Line& line : geometry.lines) {
      const std::optional<MeasuredLine> measured = measurer.measure(line);
      if (!measured) continue;
      known["length_m"] += measured->length_m();
      if (drawn && measured->length_m() > longest_m) site.geometry.lines = {line};
      longest_m = std::max(longest_m, measured->length_m());
    }
  }

  void read_numbers(const Records& records, std::size_t row, Known& known) {
    const double drawn_m = known.contains("length_m") ? known["length_m"] : 0;
    if (const auto km = records.field("length_km").number(row)) known["length_m"] = *km * 1000;
    for (const TunnelField& field : tunnel_fields()) {
      if (const auto value = records.field(field.name).number(row)) known[field.name] = *value;
    }
    if (drawn_m > 0 && std::abs(known["length_m"] / drawn_m - 1) > 0.1)
      report(records, row, "length_differs", Action::Noted,
             fmt::format("The length given, {:.0f} m, is used. The line measures {:.0f} m.",
                         known["length_m"], drawn_m));
  }

  std::vector<std::string> known_measures(const Records& records, std::size_t row, std::string_view field) {
    std::vector<std::string> names;
    for (const std::string& name : listed_names(records.field(field).text(row).value_or(""))) {
      try {
        if (equal_ignoring_case(name, "none")) continue;
        model_.measures().find(std::span(&name, 1));
        names.push_back(name);
      } catch (const Error& error) {
        report(records, row, "unknown_measure", Action::Assumed,
               fmt::format("{} It earns no reduction.", error.what()));
      }
    }
    return names;
  }

  void finish(TunnelSite&& site, const Known& known) {
    for (const TunnelField& field : tunnel_fields()) {
      if (!field.is_used(model_.rules())) continue;
      if (const auto found = known.find(field.name); found != known.end()) {
        field.set(site.tunnel, found->second);
      } else if (field.name != "passengers_per_year") {
        if (field.default_value) field.set(site.tunnel, context_.settings().number(field.default_key()));
        if (field.name == "escape_distance_m") site.tunnel.escape_distance_m = site.tunnel.length_m / 2;
        site.assumed.push_back(field.name);
      }
    }
    set_.sites.push_back(std::move(site));
  }

  JobContext& context_;
  const TunnelModel& model_;
  const TrackSet* tracks_;
  const Network* network_;
  std::vector<TunnelRun> runs_;
  std::map<std::string, std::set<std::size_t>> runs_of_id_;
  std::set<std::size_t> described_;  ///< The runs that a row of the table has claimed.
  std::set<std::string> ids_;
  std::map<std::string, int> repeats_;
  TunnelSet set_;
};

}  // namespace

TunnelSet read_tunnels(JobContext& context, const TunnelModel& model, const TrackSet* tracks,
                       const Network* network) {
  return TunnelReader(context, model, tracks, network).read();
}

}  // namespace railrisk
