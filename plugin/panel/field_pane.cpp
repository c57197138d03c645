#include "railrisk/plugin/panel/field_pane.h"

#include <QDateTime>
#include <QFileInfo>
#include <algorithm>

#include "railrisk/io/fields/source_table.h"
#include "railrisk/io/source/file_source.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/plugin/widgets/parts.h"

namespace railrisk {

namespace {

std::vector<std::string> columns_in(const InputSpec& spec, const Input& input, Feedback& feedback) {
  Findings ignored;
  const VectorLayer layer = input.source ? input.source->read(spec, ignored, feedback)
                                         : file_source(input)->read(spec, ignored, feedback);
  return SourceTable(layer, feedback).names();
}

bool has_columns(const InputSpec& spec, const InputChoice& choice) {
  if (!choice.given() || spec.fields.empty()) return false;
  if (spec.kind != InputKind::Zones) return true;
  for (const ProjectLayer& layer : project_layers()) {
    if (layer.id == choice.layer_id) return !layer.raster;
  }
  return QStringList{"shp", "gpkg", "geojson", "json", "kml", "fgb", "gml"}.contains(
      QFileInfo(choice.path).suffix().toLower());
}

}  // namespace

FieldPane::FieldPane(const Changed& changed)
    : input_(make_combo("fields_of", Text::tr("Fields of"))),
      preset_(make_note("preset")),
      table_(new FieldTable),
      reader_([this](const QString& reason) { show_failure(reason); }) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 4, 0, 0);
  layout->addWidget(input_);
  layout->addWidget(preset_);
  layout->addWidget(table_, 1);
  on_choice(input_, [this] { read_columns(); });
  table_->changed = [this, changed](const ColumnChoices& columns) {
    changed(input_->currentData().toString().toStdString(), columns);
  };
}

void FieldPane::show_inputs(const Job& job, std::map<std::string, InputChoice> inputs, Request settings) {
  job_ = &job;
  inputs_ = std::move(inputs);
  settings_ = std::move(settings);
  const QVariant before = input_->currentData();
  input_->clear();
  for (const InputSpec& spec : job.inputs) {
    if (has_columns(spec, inputs_.at(spec.name)))
      input_->addItem(Text::tr("Fields of %1").arg(translated(spec.title)), to_qt(spec.name));
  }
  input_->setCurrentIndex(std::max(0, input_->findData(before)));
  input_->setVisible(input_->count() > 0);
  table_->setEnabled(input_->count() > 0);
  read_columns();
}

void FieldPane::turn_to(const std::string& input) {
  const int position = input_->findData(to_qt(input));
  if (position < 0 || position == input_->currentIndex()) return;
  input_->setCurrentIndex(position);
  read_columns();
}

void FieldPane::show_failure(const QString& reason) {
  shown_source_.clear();
  table_->clear();
  preset_->setText(reason);
}

void FieldPane::read_columns() {
  reader_.cancel();
  if (input_->count() == 0) {
    return show_failure(Text::tr(
        "Add your layers to the project, and RailRisk picks the likely ones. New here? Try Load sample."));
  }
  const std::string name = input_->currentData().toString().toStdString();
  const InputSpec& spec = *std::ranges::find(job_->inputs, name, &InputSpec::name);
  const InputChoice& choice = inputs_.at(name);
  const QString failure = failure_of([&] {
    const Input input = choice.path.isEmpty() ? project_input_preview(choice.layer_id)
                                              : Input{.path = choice.path.toStdString()};
    const QString path = to_qt(input.path);
    const QString source = QStringList{to_qt(name), choice.layer_id, path,
                                       QString::number(QFileInfo(path).lastModified().toMSecsSinceEpoch())}
                               .join('\n');
    const auto show = [this, &spec, source](std::vector<std::string> columns) {
      columns_ = std::move(columns);
      shown_source_ = source;
      preset_->setText(
          table_->show_fields(spec, columns_, settings_for(settings_), inputs_.at(spec.name).columns));
    };
    if (source == shown_source_ && !input.source)
      return show(columns_);  // A file is read whole, so only once.
    if (source != shown_source_) show_failure(Text::tr("Reading the columns…"));
    reader_.run([&spec, input](Feedback& feedback) { return columns_in(spec, input, feedback); }, show);
  });
  if (!failure.isEmpty()) show_failure(failure);
}

}  // namespace railrisk
