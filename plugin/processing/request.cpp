#include "railrisk/plugin/processing/request.h"

#include <qgsmaplayer.h>
#include <qgsprocessingutils.h>

#include <QFileInfo>
#include <QRegularExpression>
#include <algorithm>
#include <optional>

#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/plugin/compat.h"
#include "railrisk/plugin/layers/layer_input.h"
#include "railrisk/plugin/processing/parameters.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {
namespace {

/// A value with the wrappers that Processing and its models put round it taken off.
QVariant plain_value(QVariant value, const QgsProcessingContext& context) {
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    value = QVariant::fromValue(value.value<QgsProcessingFeatureSourceDefinition>().source);
  } else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
  }
  if (value.userType() != qMetaTypeId<QgsProperty>()) return value;
  return value.value<QgsProperty>().value(context.expressionContext());
}

FeatureChoice choice_in(const QVariant& value) {
  if (value.userType() != qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) return {};
  const auto definition = value.value<QgsProcessingFeatureSourceDefinition>();
  return {definition.selectedFeaturesOnly, definition.featureLimit, compat::filter_of(definition)};
}

/// "FILE" or "FILE|layername=NAME", if that file exists.
std::optional<Input> named_file(const QString& text) {
  if (QFileInfo::exists(text)) return Input{.path = text.toStdString()};
  const auto match = QRegularExpression(R"(^([^|]+)\|layername=([^|]+)$)").match(text);
  if (!match.hasMatch() || !QFileInfo::exists(match.captured(1))) return std::nullopt;
  return Input{.path = match.captured(1).toStdString(), .layer = match.captured(2).toStdString()};
}

/// A layer that is open is read as QGIS shows it, and any other file as the command line reads it.
std::optional<Input> input_from(const InputSpec& spec, const QVariant& given, QgsProcessingContext& context) {
  const FeatureChoice choice = choice_in(given);
  const QVariant value = plain_value(given, context);
  if (auto* layer = qobject_cast<QgsMapLayer*>(value.value<QObject*>())) return layer_input(*layer, choice);

  const QString text = value.toString();
  if (text.isEmpty()) return std::nullopt;
  if (spec.kind == InputKind::File) return Input{.path = text.toStdString()};
  QgsMapLayer* layer = QgsProcessingUtils::mapLayerFromString(text, context, false);
  if (!layer && choice.everything()) {
    if (auto file = named_file(text)) return file;
  }
  if (!layer) layer = QgsProcessingUtils::mapLayerFromString(text, context, true);
  if (layer) return layer_input(*layer, choice);
  if (!choice.everything()) throw Error(Text::tr("QGIS cannot open %1.").arg(text).toStdString());
  return Input{.path = text.toStdString()};  // The core says what is wrong with it.
}

/// A list, as from a script or from a parameter repeated to qgis_process, or one value.
QVariantList each_value(const QVariant& value) {
  const bool list = value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
  if (!list) return {value};
  QVariantList values;
  for (const QVariant& element : value.toList()) values += each_value(element);
  return values;
}

/// One entry a line, or a list from a script or from a parameter repeated to qgis_process.
std::vector<std::string> entries_of(const QVariant& value) {
  std::vector<std::string> entries;
  for (const QString& line : value.toStringList().join('\n').split('\n')) {
    if (!line.trimmed().isEmpty()) entries.push_back(line.trimmed().toStdString());
  }
  return entries;
}

/// The option's value as `--set` takes it; empty if the user left it alone.
QString option_text(const SettingSpec& setting, const QVariant& value) {
  if (compat::is_null(value)) return {};
  if (const bool* flag = std::get_if<bool>(&setting.default_value)) {
    return value.toBool() == *flag ? QString() : QVariant(value.toBool()).toString();
  }
  const bool list = value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
  return list ? value.toStringList().join(',') : value.toString();
}

/// QGIS has already settled the layer and the encoding of what it reads itself.
void check_only_files_changed(const Request& before, const Request& after) {
  for (const auto& [name, input] : after.inputs) {
    const auto allowed = [](const Input* file, const Input* earlier) {
      return !file->source || (file->layer == earlier->layer && file->encoding == earlier->encoding);
    };
    if (std::ranges::equal(each_file(input), each_file(before.inputs.at(name)), allowed)) continue;
    throw UsageError(Text::tr("%1 is read through QGIS, so choose its layer and encoding in QGIS, or give "
                              "the path of a file that is not open.")
                         .arg(parameter_name(name))
                         .toStdString());
  }
}

}  // namespace

Request request_from(const Job& job, const QgsProcessingAlgorithm& algorithm, const QVariantMap& values,
                     QgsProcessingContext& context) {
  const auto value = [&](const QString& name) { return plain_value(values.value(name), context); };
  Request request;
  for (const InputSpec& spec : job.inputs) {
    for (const QVariant& given :
         each_value(values.value(parameter_name(spec.name))) + each_value(value(further_files_name(spec)))) {
      if (auto input = input_from(spec, given, context))
        add_input_file(request, spec.name, std::move(*input));
    }
  }
  const Request as_given = request;
  for (const std::string& entry : entries_of(value("FIELD"))) choose_field(job, request, entry);
  for (const std::string& entry : entries_of(value("CRS"))) choose_crs(job, request, entry);
  for (const std::string& entry : entries_of(value("LAYER"))) choose_layer(job, request, entry);
  for (const std::string& entry : entries_of(value("ENCODING"))) choose_encoding(job, request, entry);
  check_only_files_changed(as_given, request);

  request.settings_path = value("SETTINGS").toString().toStdString();
  request.assignments = entries_of(value("SET"));
  for (const Option& option : job.options) {
    const QString text = option_text(setting_of(job, option), value(parameter_name(option.name)));
    if (!text.isEmpty()) request.assignments.push_back(option.setting + "=" + text.toStdString());
  }
  request.strict =
      QgsProcessingParameters::parameterAsBoolean(algorithm.parameterDefinition("STRICT"), values, context);
  request.threads =
      QgsProcessingParameters::parameterAsInt(algorithm.parameterDefinition("THREADS"), values, context);
  return request;
}

}  // namespace railrisk
