#include "railrisk/plugin/widgets/field_table.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QRegularExpression>
#include <QScrollBar>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/field_plan.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/plugin/widgets/wording.h"

namespace railrisk {

namespace {

/// A field whose column may be in another unit, under another name.
struct UnitTwin {
  std::string name;
  QString unit;
};

std::optional<UnitTwin> unit_twin(const std::string& field) {
  constexpr std::array<std::array<std::string_view, 3>, 4> units{
      {{"_mph", "_kmh", "km/h"}, {"_kmh", "_mph", "mph"}, {"_m", "_ft", "ft"}, {"_ft", "_m", "m"}}};
  for (const auto& [own, other, word] : units) {
    if (field.ends_with(own))
      return UnitTwin{field.substr(0, field.size() - own.size()).append(other), to_qt(word)};
  }
  return std::nullopt;
}

QString default_in_words(const Settings& settings, const std::string& key) {
  const QString value = to_qt(settings.written(key)).remove('"');
  return value == "true" ? Text::tr("yes") : value == "false" ? Text::tr("no") : value;
}

/// "30 (main), 10 (siding)" from the keys `defaults.main.mgt` and `defaults.siding.mgt`.
QString stand_in_for(const FieldSpec& field, const Settings& settings) {
  if (field.required) return Text::tr("needed: choose a column");
  QStringList values;
  for (const std::string& key : field.default_settings) {
    const QString value = default_in_words(settings, key);
    const QString when = to_qt(key).section("defaults.", 1).section('.', 0, 0).replace('_', ' ');
    values << (field.default_settings.size() == 1 ? value : QString("%1 (%2)").arg(value, when));
  }
  const QString fallback = translated(field.fallback);
  if (values.isEmpty()) return fallback.isEmpty() ? Text::tr("unknown") : fallback;
  return fallback.isEmpty() ? values.join(", ") : Text::tr("%1, else %2").arg(fallback, values.join(", "));
}

QString source_in_words(const FieldMatch& match) {
  const Rule& first = match.rules.front();
  const std::vector<std::string> columns = match.columns();
  if (columns.empty()) return Text::tr("always %1").arg(to_qt(first.constant.value_or("")));
  const QString names = to_qt(join(columns, ", "));
  const bool converted = first.unit && first.unit != unit_of_name(match.field.name);
  return converted ? QString("%1 (%2)").arg(names, to_qt(first.unit->name)) : names;
}

}  // namespace

FieldTable::FieldTable() {
  setObjectName("fields");
  setAccessibleName(Text::tr("Fields and their columns"));
  setHeaderLabels({Text::tr("Field"), Text::tr("Column, or default")});
  setRootIsDecorated(false);
  setAlternatingRowColors(true);
  setUniformRowHeights(true);
  setMinimumHeight(8 * fontMetrics().height());
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
  connect(this, &QTreeWidget::itemClicked, this, &FieldTable::offer_columns);
}

QString FieldTable::show_fields(const InputSpec& spec, const std::vector<std::string>& columns,
                                const Settings& settings, const ColumnChoices& choices) {
  columns_ = columns;
  choices_ = choices;
  // A chosen column that has gone must not hide the table in which that is mended.
  ColumnChoices usable = choices;
  QStringList gone;
  for (const auto& [field, column] : choices) {
    if (column.empty() || std::ranges::count(columns, column) > 0) continue;
    usable.erase(field);
    gone << Text::tr("The column '%1', chosen for %2, is not there.").arg(to_qt(column), to_qt(field));
  }
  const int current = indexOfTopLevelItem(currentItem());
  const int scrolled = verticalScrollBar()->value();
  clear();
  const FieldPlan plan = plan_fields(spec, columns, settings, usable);
  int found = 0;
  for (const FieldMatch& match : plan.fields) {
    const bool missing = match.rules.empty();
    found += missing ? 0 : 1;
    const QString stand_in = stand_in_for(match.field, settings);
    auto* item =
        new QTreeWidgetItem(this, {to_qt(match.field.name), missing ? stand_in : source_in_words(match)});
    QFont look = font();
    look.setItalic(missing);
    look.setBold(match.origin == FieldMatch::Origin::Chosen);
    item->setFont(1, look);
    if (missing || !match.assumption.empty()) item->setForeground(1, assumed_colour(palette()));
    const QString tip =
        QStringList{translated(match.field.help), Text::tr("Where it is missing: %1.").arg(stand_in),
                    to_qt(match.assumption)}
            .join(' ');
    for (const int column : {0, 1}) item->setToolTip(column, "<qt>" + tip.toHtmlEscaped());
  }
  setCurrentItem(topLevelItem(current));
  doItemsLayout();
  verticalScrollBar()->setValue(scrolled);

  const std::string& preset = plan.preset_title.empty() ? plan.preset : plan.preset_title;
  QStringList words{
      preset.empty() ? Text::tr("No preset: matched by name.")
                     : Text::tr("Preset: %1.").arg(translated(preset)),
      Text::tr("%1 of %2 fields found; the rest are in italics.").arg(found).arg(plan.fields.size())};
  for (const std::string& warning : plan.warnings) {
    // The core's advice is for the command line.
    const QString text =
        to_qt(warning).replace(QRegularExpression("add --field .*"), Text::tr("choose it below."));
    words << text.left(1).toUpper() + text.mid(1);
  }
  return (words + gone).join(' ');
}

void FieldTable::keyPressEvent(QKeyEvent* event) {
  const bool opens =
      event->key() == Qt::Key_Space || event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
  if (opens && currentItem()) return offer_columns(currentItem());
  QTreeWidget::keyPressEvent(event);
}

void FieldTable::offer_columns(QTreeWidgetItem* item) {
  const std::string field = item->text(0).toStdString();
  const std::optional<UnitTwin> twin = unit_twin(field);
  ColumnChoices others = choices_;
  others.erase(field);
  if (twin) others.erase(twin->name);

  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  menu->setStyleSheet("QMenu { menu-scrollable: 1; }");
  const auto offer = [&](QMenu* in, const QString& text, const ColumnChoices& added) {
    ColumnChoices next = others;
    next.insert(added.begin(), added.end());
    QAction* action = in->addAction(QString(text).replace('&', "&&"));
    action->setCheckable(true);
    action->setChecked(next == choices_);
    connect(action, &QAction::triggered, this, [this, next] { changed(next); });
  };
  offer(menu, Text::tr("Find it automatically"), {});
  offer(menu, Text::tr("Use no column"), {{field, ""}});
  if (twin) {
    QMenu* converted = menu->addMenu(Text::tr("A column in %1").arg(twin->unit));
    for (const std::string& column : columns_) offer(converted, to_qt(column), {{twin->name, column}});
  }
  menu->addSeparator();
  for (const std::string& column : columns_) offer(menu, to_qt(column), {{field, column}});
  menu->popup(viewport()->mapToGlobal(visualRect(indexFromItem(item, 1)).bottomLeft()));
}

}  // namespace railrisk
