// Another program, written against the public headers of version 0.1.0. It must go on compiling and passing
// as it is: if it does not, change the library and not this file.
//
// usage: version_1_program SAMPLE_LAYERS OUTPUT_FOLDER

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "railrisk/base/error.h"
#include "railrisk/base/layout.h"
#include "railrisk/base/version.h"
#include "railrisk/jobs/job.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/models/ata/bounds.h"
#include "railrisk/models/ata/defaults.h"
#include "railrisk/models/ata/index.h"
#include "railrisk/models/ata/track_class.h"
#include "railrisk/models/crossing/risk.h"
#include "railrisk/models/exposure/exposure.h"
#include "railrisk/models/indicators/indicators.h"
#include "railrisk/models/levels.h"

namespace {

using namespace railrisk;
namespace fs = std::filesystem;

void require(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error("not true: " + what);
}

bool near(double value, double expected, double tolerance) { return std::abs(value - expected) <= tolerance; }

/// Site 2 of DOT/FRA/ORD-19/28, Table D-17: an index of 6 each way.
void check_published_pair() {
  const AtaTrack main_track{.mgt = 45,
                            .speed = Speed::from_mph(55),
                            .track_class = 6,
                            .signalled = true,
                            .control = Control::Typical,
                            .equipment = Equipment::Traditional,
                            .guard_rail = true,
                            .parapet = false,
                            .structure = Structure::Single};
  const AtaTrack siding{
      .mgt = 25, .speed = Speed::from_mph(25), .track_class = 2, .structure = Structure::Single};
  const double spacing_m = 14 * metres_per_foot;
  const PairScore score = score_pair(main_track, siding, spacing_m, Height::Level, PresenceFrom::Initiating);
  require(score.index == 6, "site 2 has an index of 6 from the main track");
  const AtaPair pair{.own = main_track, .other = siding, .spacing_m = spacing_m};
  require(pair.incoming(PresenceFrom::Initiating).index == 6, "site 2 has an index of 6 from the siding");
}

void check_track_defaults() {
  Settings settings(track_default_settings());
  settings.set("defaults.siding.mgt", "12");
  const TrackDefaults defaults = track_defaults(settings);
  require(defaults.by_kind[static_cast<std::size_t>(TrackKind::Siding)].mgt == 12, "a default can be set");

  const TrackInputs inputs{.kind = TrackKind::Siding,
                           .track_class = 3,
                           .control = Control::Dark,
                           .max_speed = Speed::from_kmh(36),
                           .barrier = Barrier::Both,
                           .parapet = true};
  const AtaTrack track = with_defaults(inputs, defaults);
  require(track.track_class == 3 && track.parapet && track.barrier && near(track.speed.mps(), 10, 1e-9),
          "given values are kept");
  require(track.mgt == 12 && track.assumed.has(AtaInput::Mgt), "a default is marked as assumed");
  require(!track.signalled && !track.assumed.has(AtaInput::Signalled), "dark territory has no signals");

  require(field_name(AtaInput::Parapet) == "parapet", "an input has the name of its field");
  std::string names;
  append_field_names(names, AtaInputs{AtaInput::GuardRail}, "other_");
  require(names == "other_guard_rail", "field names take a prefix");
  require(kind_words().at(1) == "siding" && control_words().at(2) == "dark", "words follow the enums");
  // 49 CFR 213.9
  require(lowest_class_for(Speed::from_mph(60), false) == 4, "freight at 60 mph needs class 4");
}

/// Crossing 000273U in FRA's inventory, with FRA's predictions of 31 May 2013.
void check_published_crossing() {
  const CrossingFactors crossing{.device = Device::Passive,
                                 .aadt = 770,
                                 .trains = 2,
                                 .day_through_trains = 2,
                                 .max_speed = Speed::from_mph(20),
                                 .paved = false,
                                 .history = {.accidents = 0, .years = 5}};
  const CrossingRisk risk = crossing_risk(crossing, CrossingModel{.normalising = normalising_constants_2013});
  require(near(risk.accidents_per_year, 0.007087, 1e-6), "FRA's accidents are met");
  require(near(risk.fatal_accidents_per_year, 0.000335, 1e-6), "FRA's fatal accidents are met");
}

void check_values_by_hand() {
  const std::vector<RiskOutcome> outcomes{{.per_year = 0.5, .fwi = 2}, {.per_year = 0.25, .fwi = 8}};
  require(expected_fwi(outcomes) == 3, "expected harm is frequency times severity");
  require(exposure_weight(1, 4) == 0.25 && !exposure_weight(0, 0), "a share of nothing is unknown");
  const std::vector<double> breaks{5, 10, 15, 20};
  require(ata_level(10, breaks) == 2, "an index on a break takes the lower level");

  Settings settings({SettingSpec{.key = "own.limit", .default_value = 2.0, .help = "A limit.", .max = 9}});
  settings.load({.name = "own.toml", .text = "[own]\nlimit = 7\n"});
  require(settings.number("own.limit") == 7 && !settings.is_default("own.limit"), "settings read TOML");
  require(!version().empty() && format_version >= 1, "there is a version");
}

std::size_t column_of(const ResultTable& table, const std::string& name) {
  const auto found = std::ranges::find(table.spec.columns, name, &ColumnSpec::name);
  require(found != table.spec.columns.end(), table.spec.name + " has " + name);
  return static_cast<std::size_t>(found - table.spec.columns.begin());
}

/// The sample holds the three sites of Table D-17.
void check_assess(const fs::path& samples, const fs::path& output) {
  const Job& job = find_job("assess");
  Request request{.output = (output / "corridor.gpkg").string(),
                  .settings_path = (samples / "settings.toml").string(),
                  .assignments = {"ata.presence_from=initiating"},
                  .threads = 1};
  request.inputs["tracks"].path = (samples / "tracks.shp").string();
  request.inputs["crossings"].path = (samples / "crossings.shp").string();
  Feedback silent;
  const Outcome outcome = run_job(job, request, silent);
  const auto crossings = std::ranges::find(outcome.layers, "crossings", &WrittenLayer::name);
  require(crossings != outcome.layers.end() && crossings->rows == 39 && crossings->shape == Shape::Points,
          "the sample's 39 crossings are written");
  require(fs::exists(outcome.layers_path), "the results are in a file");

  const Settings settings = settings_for(request);
  Findings findings;
  JobContext context(job, request, settings, findings, silent);
  const Results results = job.run(context);
  const ResultTable& segments = results.tables.front();
  const CellReader& id = segments.readers[column_of(segments, "track_id")];
  const CellReader& index = segments.readers[column_of(segments, "ata_index")];
  std::map<std::string, std::int64_t> highest;
  std::string scratch;
  for (std::size_t row = 0; row < segments.rows; ++row) {
    std::int64_t& value = highest[std::string(std::get<std::string_view>(id(row, scratch)))];
    const Cell cell = index(row, scratch);
    if (!is_null(cell)) value = std::max(value, std::get<std::int64_t>(cell));
  }
  require(highest["site1_main1"] == 20 && highest["site2_main"] == 12 && highest["site3_trunk"] == 9,
          "the three sites have the report's indexes");
}

struct Train {
  std::string id;
  std::optional<double> speed_mps;
};

void check_own_job(const fs::path& output) {
  Layout<Train> layout("trains", Shape::None, "Each train.");
  layout.add("id", "Id", "The train's name.", &Train::id)
      .add("speed_mps", "Speed (m/s)", "Its speed.", [](const Train& train) { return train.speed_mps; });
  const auto run = [&](JobContext& context) {
    const Records records = context.read("trains");
    std::vector<Train> trains;
    for (std::size_t row = 0; row < records.size(); ++row) {
      const std::optional<double> kmh = records.field("speed_kmh").number(row);
      trains.push_back({records.id(row), kmh ? std::optional(Speed::from_kmh(*kmh).mps()) : std::nullopt});
    }
    return Results{.tables = {layout.bind(std::move(trains))}};
  };
  const FieldSpec speed{.name = "speed_kmh",
                        .type = FieldType::Number,
                        .help = "Its speed.",
                        .min = 0,
                        .max = 400,
                        .required = true};
  const Job job{.name = "own",
                .title = "Convert speeds",
                .inputs = {{.name = "trains",
                            .kind = InputKind::Table,
                            .title = "Trains",
                            .required = true,
                            .fields = {FieldSpec{"id", FieldType::Text, "The train's name."}, speed}}},
                .outputs = {layout.spec()},
                .run = run};

  Request request{.output = (output / "out.csv").string()};
  Feedback silent;
  try {
    run_job(job, request, silent);
    require(false, "a missing input is refused");
  } catch (const UsageError& error) {
    require(std::string_view(error.what()).find("trains") != std::string_view::npos, "the input is named");
  }
  std::ofstream(output / "in.csv") << "id,v\nA,45\nB,900\n";
  request.inputs["trains"].path = (output / "in.csv").string();
  choose_field(job, request, "trains.speed_kmh=v");
  run_job(job, request, silent);
  std::ifstream file(request.output);
  std::string text(std::istreambuf_iterator<char>(file), {});
  std::erase(text, '\r');
  require(text.ends_with("id,speed_mps\nA,12.5\nB,\n"), "an impossible speed is unknown in " + text);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    require(argc == 3, "the arguments are SAMPLE_LAYERS and OUTPUT_FOLDER");
    const fs::path output = argv[2];
    fs::create_directories(output);
    for (const char* earlier : {"corridor.gpkg", "out.csv"}) fs::remove(output / earlier);
    check_published_pair();
    check_track_defaults();
    check_published_crossing();
    check_values_by_hand();
    check_assess(argv[1], output);
    check_own_job(output);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
