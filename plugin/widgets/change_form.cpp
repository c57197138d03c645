#include "railrisk/plugin/widgets/change_form.h"

#include <QLineEdit>
#include <QLocale>
#include <QSettings>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/plugin/widgets/parts.h"

namespace railrisk {

/// A number in one of two units, or nothing.
class AmountField final : public QWidget {
 public:
  struct Units {
    QString first;
    QString second;
    double second_in_first;
    double min;  ///< In the first unit: the limits of a scenario file.
    double max;
  };

  AmountField(const QString& name, Units units, const std::function<void()>& changed)
      : units_(std::move(units)), unit_(make_combo(name + "_unit", Text::tr("Unit"))) {
    const QString key = "railrisk/unit/" + name;
    number_->setObjectName(name);
    number_->setPlaceholderText(Text::tr("As it is"));
    number_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    unit_->addItems({units_.first, units_.second});
    unit_->setCurrentIndex(QSettings().value(key, 0).toInt() == 1 ? 1 : 0);
    connect(number_, &QLineEdit::textEdited, this, changed);
    on_choice(unit_, [this, key, changed] {
      QSettings().setValue(key, unit_->currentIndex());
      changed();
    });
    QHBoxLayout* row = make_row({number_, unit_});
    row->setContentsMargins(0, 0, 0, 0);
    setLayout(row);
    setFocusProxy(number_);
  }

  /// In the first unit. Throws Error.
  std::optional<double> amount(const QString& what) const {
    const QString text = number_->text().trimmed();
    if (text.isEmpty()) return std::nullopt;
    QLocale locale;
    locale.setNumberOptions(QLocale::RejectGroupSeparator);
    const double scale = unit_->currentIndex() == 1 ? units_.second_in_first : 1;
    const double value = locale.toDouble(text) * scale;
    if (value >= units_.min && value <= units_.max) return value;
    throw Error(Text::tr("%1 must be a number from %2 to %3 %4.")
                    .arg(what, locale.toString(std::ceil(10 * units_.min / scale) / 10),
                         locale.toString(std::floor(units_.max / scale)), unit_->currentText())
                    .toStdString());
  }

  void clear() { number_->clear(); }

 private:
  Units units_;
  QLineEdit* number_ = new QLineEdit;
  QComboBox* unit_;
};

namespace {

std::optional<bool> answer_of(const QComboBox& combo) {
  return combo.currentIndex() == 0 ? std::nullopt : std::optional(combo.currentIndex() == 1);
}

std::optional<Speed> speed_of(const AmountField& field) {
  const std::optional<double> mph = field.amount(Text::tr("The speed"));
  return mph ? std::optional(Speed::from_mph(*mph)) : std::nullopt;
}

}  // namespace

ChangeForm::ChangeForm(const std::function<void()>& changed) : tracks_(new QWidget), crossings_(new QWidget) {
  QFormLayout* form = nullptr;
  const auto begin = [&](QWidget* part) {
    form = make_form();
    form->setContentsMargins(0, 0, 0, 0);
    part->setLayout(form);
    layout()->addWidget(part);
  };
  const auto add_choice = [&](const QString& name, const QString& label, const QStringList& choices) {
    QComboBox* combo = make_combo(name, label);
    combo->addItems(QStringList{Text::tr("As it is")} + choices);
    on_choice(combo, changed);
    add_row(*form, label, {combo});
    return combo;
  };
  const auto add_amount = [&](const QString& name, const QString& label, const AmountField::Units& units) {
    auto* field = new AmountField(name, units, changed);
    add_row(*form, label, {field});
    return field;
  };
  const AmountField::Units speeds{Text::tr("mph"), Text::tr("km/h"), Speed::from_kmh(1).mph(), 1, 400};
  const QStringList yes_no{Text::tr("Yes"), Text::tr("No")};
  page_layout(this)->setContentsMargins(0, 0, 0, 0);

  begin(tracks_);
  speed_ = add_amount("speed", Text::tr("Speed"), speeds);
  spacing_ =
      add_amount("spacing", Text::tr("Spacing"), {Text::tr("m"), Text::tr("ft"), metres_per_foot, 2.5, 200});
  track_class_ = add_choice("track_class", Text::tr("Track class"), QString("1 2 3 4 5 6 7 8 9").split(' '));
  barrier_ = add_choice("barrier", Text::tr("Barrier"), yes_no);
  guard_rail_ = add_choice("guard_rail", Text::tr("Guard rail"), yes_no);
  parapet_ = add_choice("parapet", Text::tr("Parapet"), yes_no);
  detection_ = add_choice("detection", Text::tr("Intrusion detection"), yes_no);

  begin(crossings_);
  QStringList upgrades;
  for (const std::string& word : upgrade_words()) upgrades << in_words(word);
  upgrade_ = add_choice("upgrade", Text::tr("Warning device"), upgrades);
  crossing_speed_ = add_amount("crossing_speed", Text::tr("Speed at crossings"), speeds);
}

void ChangeForm::show_parts(bool tracks, bool crossings) {
  tracks_->setVisible(tracks);
  crossings_->setVisible(crossings);
}

void ChangeForm::reset() {
  for (AmountField* field : {speed_, spacing_, crossing_speed_}) field->clear();
  for (QComboBox* combo : {track_class_, barrier_, guard_rail_, parapet_, detection_, upgrade_})
    combo->setCurrentIndex(0);
}

TrackChange ChangeForm::track_change() const {
  if (tracks_->isHidden()) return {};
  return {.speed = speed_of(*speed_),
          .spacing_m = spacing_->amount(Text::tr("The spacing")),
          .track_class =
              track_class_->currentIndex() > 0 ? std::optional(track_class_->currentIndex()) : std::nullopt,
          .barrier = answer_of(*barrier_),
          .guard_rail = answer_of(*guard_rail_),
          .parapet = answer_of(*parapet_),
          .idw = answer_of(*detection_)};
}

CrossingChange ChangeForm::crossing_change() const {
  if (crossings_->isHidden()) return {};
  const int upgrade = upgrade_->currentIndex() - 1;
  return {speed_of(*crossing_speed_),
          upgrade >= 0 ? std::optional(static_cast<Upgrade>(upgrade)) : std::nullopt};
}

}  // namespace railrisk
