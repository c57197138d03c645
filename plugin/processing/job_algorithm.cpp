#include "railrisk/plugin/processing/job_algorithm.h"

#include <qgsmessagelog.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>

#include <QScopeGuard>
#include <mutex>
#include <set>

#include "railrisk/plugin/feedback_bridge.h"
#include "railrisk/plugin/layers/result_layers.h"
#include "railrisk/plugin/processing/parameters.h"
#include "railrisk/plugin/processing/request.h"
#include "railrisk/plugin/qt_text.h"

namespace railrisk {
namespace {

struct LivingAlgorithms {
  std::mutex mutex;
  std::set<JobAlgorithm*> all;
};

/// Never destroyed: QGIS may delete algorithms after our statics are gone.
LivingAlgorithms& living_algorithms() {
  static auto* const living = new LivingAlgorithms;
  return *living;
}

/// Processing catches only its own exception; any other would end QGIS.
template <typename Work>
void as_processing_step(const Work& work) {
  try {
    work();
  } catch (const QgsProcessingException&) {
    throw;
  } catch (const QgsException& error) {
    throw QgsProcessingException(error.what());
  } catch (const Cancelled&) {
    throw QgsProcessingException(Text::tr("Cancelled. Nothing was written."));
  } catch (const std::bad_alloc&) {
    throw QgsProcessingException(Text::tr("There is not enough memory for this run."));
  } catch (const std::exception& error) {
    throw QgsProcessingException(to_qt(error.what()));
  }
}

QString layer_output(const std::string& layer) { return parameter_name(layer) + "_LAYER"; }

QString help_entry(const QString& name, const std::string& help) {
  return QString("<b>%1</b>: %2").arg(name.toHtmlEscaped(), translated(help).toHtmlEscaped());
}

/// Takes the output off Processing's list, which would open it as one layer. Returns its project, if any.
QgsProject* take_over_loading(QgsProcessingContext& context, const QString& output) {
  auto layers = context.layersToLoadOnCompletion();
  QgsProject* project = layers.take(output).project;
  context.setLayersToLoadOnCompletion(layers);
  return project;
}

}  // namespace

JobAlgorithm::JobAlgorithm(const Job& job, QString icon_path) : job_(job), icon_path_(std::move(icon_path)) {
  const std::scoped_lock lock(living_algorithms().mutex);
  living_algorithms().all.insert(this);
}

JobAlgorithm::~JobAlgorithm() {
  const std::scoped_lock lock(living_algorithms().mutex);
  living_algorithms().all.erase(this);
}

void JobAlgorithm::forget_provider() {
  const std::scoped_lock lock(living_algorithms().mutex);
  for (JobAlgorithm* algorithm : living_algorithms().all) algorithm->setProvider(nullptr);
}

QString JobAlgorithm::name() const { return to_qt(job_.name).replace('-', '_'); }

QString JobAlgorithm::displayName() const { return translated(job_.title); }

QString JobAlgorithm::shortDescription() const { return translated(job_.help).section(". ", 0, 0); }

QString JobAlgorithm::shortHelpString() const {
  QStringList paragraphs{translated(job_.help).toHtmlEscaped()};
  for (const InputSpec& input : job_.inputs) paragraphs << help_entry(translated(input.title), input.help);
  if (!job_.documents.empty()) return paragraphs.join('\n');
  paragraphs << Text::tr(
      "The GeoPackage gets these layers, with a list of the problems found in the input "
      "(<b>findings</b>) and a record of the run (<b>run</b>):");
  for (const LayerSpec& layer : job_.outputs) paragraphs << help_entry(to_qt(layer.name), layer.help);
  return paragraphs.join('\n');
}

QStringList JobAlgorithm::tags() const {
  QStringList words = Text::tr("rail,railway,railroad,risk,safety").split(',');
  for (const InputSpec& input : job_.inputs) words << to_qt(input.name);
  return words << name();
}

void JobAlgorithm::initAlgorithm(const QVariantMap& /*configuration*/) {
  for (auto& parameter : parameters_of(job_)) addParameter(parameter.release());
  const auto add_layer = [&](const std::string& layer) {
    addOutput(new QgsProcessingOutputVectorLayer(layer_output(layer), in_words(layer)));
  };
  for (const LayerSpec& layer : job_.outputs) add_layer(layer.name);
  if (!job_.outputs.empty()) {
    add_layer("findings");
    add_layer("run");
  }
  addOutput(new QgsProcessingOutputString("SUMMARY", Text::tr("Summary")));
}

bool JobAlgorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                    QgsProcessingFeedback* /*feedback*/) {
  try {
    const QString output = job_.documents.empty() || writes_raster(job_)
                               ? parameterAsOutputLayer(parameters, "OUTPUT", context)
                               : parameterAsFileOutput(parameters, "OUTPUT", context);
    QgsProject* destination = writes_raster(job_) ? nullptr : take_over_loading(context, output);
    open_output_ = destination != nullptr;
    project_ = destination ? destination : context.project();
    request_ = request_from(job_, *this, parameters, context);
    request_.output = output.toStdString();
    if (context.project() && !output.isEmpty()) check_no_unsaved_results(*context.project(), output, job_);
  } catch (...) {
    // Thrown from here, it would reach a script only as "There were errors executing the algorithm".
    refusal_ = std::current_exception();
  }
  return true;
}

QVariantMap JobAlgorithm::processAlgorithm(const QVariantMap& /*parameters*/,
                                           QgsProcessingContext& /*context*/,
                                           QgsProcessingFeedback* feedback) {
  QgsProcessingFeedback silent(false);
  FeedbackBridge bridge(feedback ? *feedback : silent);
  // A failed or cancelled run gets no post-processing, yet layers drawn while it wrote may have come out
  // empty.
  bool written = false;
  const auto redraw = qScopeGuard([&] {
    if (!written || bridge.cancelled()) update_project(false);
  });
  as_processing_step([&] {
    if (refusal_) std::rethrow_exception(refusal_);
    outcome_ = run_job(job_, request_, bridge);
  });
  written = true;

  const QString path = to_qt(request_.output);
  QVariantMap results{{"OUTPUT", path}};
  for (const WrittenLayer& layer : outcome_.layers) {
    results[layer_output(layer.name)] = result_source(to_qt(outcome_.layers_path), layer.name);
  }
  QStringList summary;
  for (const std::string& line : outcome_.summary) {
    bridge.info(line);
    summary << to_qt(line);
  }
  if (!outcome_.printout.empty()) {
    if (feedback) feedback->pushConsoleInfo(to_qt(outcome_.printout));
    summary << to_qt(outcome_.printout);
  }
  results["SUMMARY"] = summary.join('\n');
  return results;
}

QVariantMap JobAlgorithm::postProcessAlgorithm(QgsProcessingContext& /*context*/,
                                               QgsProcessingFeedback* /*feedback*/) {
  request_.inputs.clear();  // The snapshots hold their files open.
  update_project(open_output_);
  return {};
}

void JobAlgorithm::update_project(bool show) const {
  QgsProject* project = project_;
  if (!project || !job_.documents.empty() || request_.output.empty()) return;
  // Called on a worker thread, the work waits for the project's thread.
  QMetaObject::invokeMethod(project, [project, show, path = to_qt(request_.output), title = displayName(),
                                      layers = outcome_.layers] {
    try {
      if (show) {
        show_results(*project, path, title, layers);
      } else {
        refresh_results(*project, path);
      }
    } catch (const std::exception& error) {
      QgsMessageLog::logMessage(to_qt(error.what()), "RailRisk", Qgis::MessageLevel::Critical);
    }
  });
}

}  // namespace railrisk
