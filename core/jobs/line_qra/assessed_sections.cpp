// Line sections from the segments of a results file of `assess`.
#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/stored/stored_sites.h"
#include "railrisk/jobs/line_qra/line_inputs.h"
#include "railrisk/jobs/line_qra/track_sites.h"
#include "railrisk/jobs/runner/run_job.h"

namespace railrisk {

namespace {

/// The segments with the columns of their source alone, under the source's names.
class SegmentSource : public VectorSource {
 public:
  explicit SegmentSource(const StoredLayer& segments)
      : layer_{.label = segments.label,
               .crs = segments.crs,
               .features = segments.features,
               .geometry = segments.geometry} {
    const std::vector<LayerSpec>& outputs = find_job("assess").outputs;
    std::set<std::string> declared;
    for (const ColumnSpec& column : std::ranges::find(outputs, "segments", &LayerSpec::name)->columns)
      declared.insert(column.name);
    constexpr std::string_view prefix = "source_";
    for (const Column& column : segments.columns) {
      if (declared.contains(column.name())) continue;
      const std::string bare = column.name().starts_with(prefix) ? column.name().substr(prefix.size()) : "";
      Column& copy =
          layer_.columns.emplace_back(declared.contains(lower(bare)) ? bare : column.name(), column.type());
      for (std::size_t row = 0; row < column.size(); ++row) copy.push(column[row]);
    }
  }

  VectorLayer read(const InputSpec& /*spec*/, Findings& /*findings*/, Feedback& /*feedback*/) override {
    return std::move(layer_);
  }

 private:
  VectorLayer layer_;
};

/// With the user's own presets, which only the text of the settings file holds.
Settings settings_of_assess(const ResultsFile& file, const std::vector<RunEntry>& run) {
  Settings settings = stored_settings(file, "assess");
  if (const auto text = run_value(run, "run", "settings_text")) {
    const std::string values = settings.to_toml();
    settings.load({file.path() + ", the settings file in its table run", *text});
    settings.load({file.path() + ", the settings in its table run", values});
  }
  return settings;
}

/// The preset and the user's choices for one file of tracks, such as "tracks:2".
std::map<std::string, std::string> translation_of(const std::vector<RunEntry>& run,
                                                  const std::string& input) {
  std::map<std::string, std::string> entries;
  for (const RunEntry& entry : run) {
    if (entry.section != "input" || !entry.key.starts_with(input + '.')) continue;
    const std::string key = entry.key.substr(input.size() + 1);
    if (key == "preset" || key.starts_with("field.") || key == "rules") entries[key] = entry.value;
  }
  return entries;
}

/// One translation must fit all segments, since they do not say which file they come from.
bool read_in_one_way(const std::vector<RunEntry>& run) {
  for (std::size_t i = 1; run_value(run, "input", numbered_input("tracks", i) + ".rows"); ++i) {
    if (translation_of(run, numbered_input("tracks", i)) != translation_of(run, "tracks")) return false;
  }
  return true;
}

/// Reads the source's columns again, as `assess` did. There is a row for each segment.
TrackSet tracks_of_segments(const StoredLayer& segments, const std::vector<RunEntry>& run,
                            const Settings& settings, JobContext& context) {
  const Job job{.inputs = {line_tracks_input()}};
  Request request;
  Input& input = request.inputs["tracks"];
  input.source = std::make_shared<SegmentSource>(segments);
  constexpr std::string_view chosen = "field.";
  for (const auto& [key, value] : translation_of(run, "tracks")) {
    if (key.starts_with(chosen)) input.fields[key.substr(chosen.size())] = value;
    if (key == "rules") input.rules.push_back(value);
  }
  Findings findings;
  Feedback silent;
  JobContext again(job, request, settings, findings, silent);
  TrackSet set = read_tracks(again);
  if (!read_in_one_way(run) || set.records.features != segments.features ||
      set.records.preset != run_value(run, "input", "tracks.preset").value_or("")) {
    throw Error(fmt::format(
        "{}: its columns cannot be read as assess read them, because the tracks came from files "
        "with different layouts or the layer was edited. Give the tracks themselves, with --tracks.",
        segments.label));
  }
  // `assess` has reported on all other fields.
  const std::vector<FieldSpec> own = on_board_fields();
  context.findings().set_crs("results", segments.crs);
  for (Finding& finding : findings.sorted()) {
    if (std::ranges::count(own, finding.field, &FieldSpec::name) == 0) continue;
    finding.input = "results";
    context.findings().add(std::move(finding));
  }
  return set;
}

bool lists_field(std::string_view list, std::string_view field) {
  return std::ranges::count(split(list, ','), field) > 0;
}

/// Adds what `assess` took from the crossings. For each row, gives the fields that were filled.
std::vector<std::set<std::string>> fill_derived(const StoredLayer& layer, TrackSet& set) {
  std::vector<std::set<std::string>> filled(layer.size());
  for (std::size_t row = 0; row < layer.size(); ++row) {
    const std::string derived = layer.text("derived", row);
    const auto taken = [&](const char* field, const char* column) {
      return lists_field(derived, field) ? layer.number(column, row) : std::nullopt;
    };
    TrackInputs& inputs = set.inputs[row];
    if (const auto all = taken("trains_per_day", "derailment_trains")) {
      inputs.trains_per_day = all;
      filled[row].insert("trains_per_day");
    }
    // An inventory also writes 0 for what nobody has counted.
    if (const auto passenger = taken("trains_per_day", "derailment_passenger_trains"); passenger > 0)
      inputs.passenger_trains = passenger;
    if (const auto mph = taken("max_speed_mph", "derived_speed_mph")) {
      inputs.max_speed = Speed::from_mph(*mph);
      filled[row].insert("speed_kmh");
    }
    if (lists_field(derived, "track_count")) filled[row].insert("track_count");
  }
  return filled;
}

TrackPiece piece_of(const StoredSegment& segment, std::size_t row, const StoredLayer& layer,
                    const TrackSet& set) {
  TrackPiece piece{.row = row,
                   .length_m = segment.length_m(),
                   .tracks = set.inputs[row].track_count.value_or(1),
                   .tracks_unknown = lists_field(segment.assumed, "track_count") || segment.ata_unknown,
                   .spacing_assumed = !segment.pairs.empty() && lists_field(segment.assumed, "spacing_m"),
                   .line = set.records.geometry[row].lines.front()};
  for (const StoredPair& pair : segment.pairs) {
    const auto other = std::ranges::lower_bound(layer.features, pair.neighbour_fid);
    if (other == layer.features.end() || *other != pair.neighbour_fid)
      throw Error(fmt::format("{}: the neighbour of segment {} has been deleted. Run assess again.",
                              layer.label, segment.fid));
    piece.tracks = std::max(piece.tracks, pair.lane + 1);
    piece.neighbours.push_back({pair.lane, pair.on_the_left ? pair.ata.spacing_m : -pair.ata.spacing_m,
                                static_cast<std::size_t>(other - layer.features.begin())});
  }
  return piece;
}

}  // namespace

LineSet read_assessed_sections(JobContext& context) {
  const ResultsFile file(context.input("results").path);
  const std::vector<StoredSegment> segments = load_segments(file, std::nullopt, context.feedback());
  const StoredLayer layer = file.read(file.layer_of("assess", "segments").value_or("segments"),
                                      {.geometry = true}, context.feedback());
  const std::vector<RunEntry> run = file.run("assess");
  const Settings read_with = settings_of_assess(file, run);
  TrackSet set = tracks_of_segments(layer, run, read_with, context);
  const std::vector<std::set<std::string>> filled = fill_derived(layer, set);
  const TrackSites sites(set, read_with, context.settings());
  const bool assessed_rates = context.settings().flag("line.assessed_derailments");

  LineSet lines{.input = "results", .crs = layer.crs, .source_columns = set.records.source_columns};
  for (std::size_t row = 0; row < segments.size(); ++row) {
    context.feedback().throw_if_cancelled();
    if (segments[row].repeated) continue;
    TrackPiece piece = piece_of(segments[row], row, layer, set);
    if (const auto reason = sites.left_out(row)) {
      lines.left_out_m[*reason] += piece.length_m * piece.tracks;
      continue;
    }
    if (assessed_rates) piece.derailments_per_year = segments[row].derailments;
    LineSite site = sites.site_of(piece);
    site.id = site.section.id = segments[row].track_id;
    for (const std::string& field : filled[row]) {
      if (!site.assumed.contains(field)) site.derived.insert(field);
    }
    if (site.line_name.empty()) site.line_name = layer.text("line_name", row);
    if (layer.has("place_name")) {
      site.milepost_from = layer.number("milepost_from", row);
      site.milepost_to = layer.number("milepost_to", row);
    }
    site.assessed_place = layer.text("place_name", row);
    lines.add(std::move(site));
  }
  return lines;
}

}  // namespace railrisk
