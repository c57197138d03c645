#include "railrisk/plugin/panel/setup.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>
#include <algorithm>
#include <set>

#include "railrisk/io/fields/field_plan.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {

namespace {

/// Version 2 adds further files and accepted suggestions. A set-up without them is still saved as version 1.
constexpr int setup_format_version = 2;

QJsonObject json_of(const std::map<std::string, std::string>& texts) {
  QJsonObject object;
  for (const auto& [key, text] : texts) object[to_qt(key)] = to_qt(text);
  return object;
}

std::map<std::string, std::string> texts_in(const QJsonValue& value) {
  std::map<std::string, std::string> texts;
  const QJsonObject object = value.toObject();
  for (const QString& key : object.keys()) texts[key.toStdString()] = object[key].toString().toStdString();
  return texts;
}

QJsonObject json_of(const InputChoice& input) {
  QJsonObject object{{"layer", input.layer_id},
                     {"path", path_for_project(input.path)},
                     {"fields", json_of(input.fields.columns)}};
  if (!input.fields.accepted.empty()) object["accepted"] = json_of(input.fields.accepted);
  QJsonArray further;
  for (const InputChoice& file : input.further) further << json_of(file);
  if (!further.isEmpty()) object["further"] = further;
  return object;
}

InputChoice choice_in(const QJsonObject& object) {
  InputChoice input{object["layer"].toString(),
                    path_from_project(object["path"].toString()),
                    {texts_in(object["fields"]), texts_in(object["accepted"])}};
  const QJsonArray further = object["further"].toArray();
  for (const auto& file : further) input.further.push_back(choice_in(file.toObject()));
  return input;
}

/// Whether the layer or its file is called what such layers are often called.
bool is_named_like(const std::string& input, const ProjectLayer& layer) {
  static const std::map<std::string, QString> patterns{
      {"tracks", "track|rail|narn|corridor"},
      {"crossings", "^(?!.*(accident|incident)).*(crossing|xing)|points.*\\.(pbf|osm)$"},
      {"accidents", "accident|incident|form.?57"},
      {"train-accidents", "train.?accident|form.?54|derail"},
      {"climate", "climat|k(o|oe|ö)ppen|iecc"},
      {"regions", "state|region|count(y|ies)|province|district|admin"},
      {"dem", "(^|[^a-z])(dem|dtm|ned)([^a-z]|$)|elevation|srtm|terrain|[ns]\\d\\d[ew]\\d\\d\\d"},
      {"tunnels", "tunnel"}};
  const auto known = patterns.find(input);
  const QString pattern = known != patterns.end() ? known->second : QRegularExpression::escape(to_qt(input));
  return QRegularExpression(pattern, QRegularExpression::CaseInsensitiveOption)
      .match(layer.name + ' ' + layer.file)
      .hasMatch();
}

/// 0 if nothing speaks for it. An optional input takes no layer merely for its shape.
int fitness(const InputSpec& spec, const ProjectLayer& layer, const Settings& settings) {
  if (!suits(layer, spec.kind)) return 0;
  int matched = 0;
  bool has_preset = false;
  if (!layer.raster) {
    const FieldPlan plan = plan_fields(spec, layer.columns, settings);
    for (const FieldMatch& match : plan.fields) {
      if (match.rules.empty() && match.field.required && !spec.required) return 0;
      matched += match.rules.empty() ? 0 : 1;
    }
    has_preset = !plan.preset.empty() && layer.shape != Shape::Polygons;
  }
  const bool named = is_named_like(spec.name, layer);
  // Any list of accidents has positions and dates, and one of crossings would be counted as derailments.
  if (spec.name == "train-accidents" && !named && !has_preset) return 0;
  const bool likely = named || has_preset || matched >= 4 || (spec.required && spec.kind == InputKind::Lines);
  return likely ? 1 + matched + (has_preset ? 20 : 0) + (named ? 40 : 0) : 0;
}

}  // namespace

PanelSetup read_panel_setup() {
  const QJsonObject stored = QJsonDocument::fromJson(project_entry("setup").toUtf8()).object();
  if (stored.isEmpty()) return {};
  if (stored["format_version"].toInt() > setup_format_version) {
    throw Error(Text::tr("This project's set-up was saved by a newer RailRisk, so the panel starts empty. "
                         "Upgrade RailRisk to read it.")
                    .toStdString());
  }
  PanelSetup setup{.job = stored["job"].toString().toStdString(),
                   .selected_only = stored["selected_only"].toBool(),
                   .settings_path = path_from_project(stored["settings"].toString()),
                   .changes = texts_in(stored["set"]),
                   .output = path_from_project(stored["output"].toString())};
  const QJsonObject inputs = stored["inputs"].toObject();
  for (const QString& name : inputs.keys())
    setup.inputs[name.toStdString()] = choice_in(inputs[name].toObject());
  return setup;
}

void write_panel_setup(const PanelSetup& setup) {
  QJsonObject inputs;
  bool fits_version_1 = true;
  for (const auto& [name, input] : setup.inputs) {
    inputs[to_qt(name)] = json_of(input);
    fits_version_1 = fits_version_1 && input.further.empty() && input.fields.accepted.empty();
  }
  const QJsonObject stored{{"format_version", fits_version_1 ? 1 : setup_format_version},
                           {"job", to_qt(setup.job)},
                           {"inputs", inputs},
                           {"selected_only", setup.selected_only},
                           {"settings", path_for_project(setup.settings_path)},
                           {"set", json_of(setup.changes)},
                           {"output", path_for_project(setup.output)}};
  set_project_entry("setup", QString::fromUtf8(QJsonDocument(stored).toJson(QJsonDocument::Compact)));
}

Request settings_request(const PanelSetup& setup) {
  Request request{.settings_path = setup.settings_path.toStdString()};
  for (const auto& [key, value] : setup.changes)
    request.assignments.push_back(std::string(key).append("=").append(value));
  return request;
}

bool suits(const ProjectLayer& layer, InputKind kind) {
  switch (kind) {
    case InputKind::Lines:
      return layer.shape == Shape::Lines;
    case InputKind::Points:
      return !layer.raster && (layer.shape == Shape::Points || layer.shape == Shape::None);
    case InputKind::Polygons:
      return layer.shape == Shape::Polygons;
    case InputKind::Table:
      return !layer.raster;
    case InputKind::Raster:
      return layer.raster;
    case InputKind::Zones:
      return layer.raster || layer.shape == Shape::Polygons;
    case InputKind::File:
      break;
  }
  return false;
}

std::map<std::string, InputChoice> with_guesses(const Job& job,
                                                const std::map<std::string, InputChoice>& chosen,
                                                const std::vector<ProjectLayer>& layers) {
  struct Guess {
    int fitness;
    std::string input;
    QString layer_id;
  };
  static const Settings defaults = default_settings();
  std::map<std::string, InputChoice> all;
  std::set<QString> taken;
  std::vector<Guess> guesses;
  for (const InputSpec& spec : job.inputs) {
    const auto choice = chosen.find(spec.name);
    const bool decided = choice != chosen.end() &&
                         (choice->second.layer_id.isEmpty() ||
                          std::ranges::count(layers, choice->second.layer_id, &ProjectLayer::id) > 0);
    if (decided) {
      all[spec.name] = choice->second;
      taken.insert(choice->second.layer_id);
      continue;
    }
    for (const ProjectLayer& layer : layers) {
      if (const int score = fitness(spec, layer, defaults)) guesses.push_back({score, spec.name, layer.id});
    }
  }
  std::ranges::stable_sort(guesses, std::greater(), &Guess::fitness);
  for (const Guess& guess : guesses) {
    if (!all.contains(guess.input) && taken.insert(guess.layer_id).second)
      all[guess.input] = {guess.layer_id};
  }
  for (const InputSpec& spec : job.inputs) {
    InputChoice& choice = all[spec.name];
    // Further files stay when the layer of the first has gone.
    if (chosen.contains(spec.name)) choice.further = chosen.at(spec.name).further;
  }
  return all;
}

}  // namespace railrisk
