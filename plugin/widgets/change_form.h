#pragma once

#include <QWidget>
#include <functional>

#include "railrisk/jobs/what_if/scenario.h"

class QComboBox;

namespace railrisk {

class AmountField;

/// The changes that the user can try on tracks and on crossings. Each starts at "As it is".
class ChangeForm final : public QWidget {
 public:
  explicit ChangeForm(const std::function<void()>& changed);

  /// Shows the parts that apply to what is selected.
  void show_parts(bool tracks, bool crossings);
  void reset();

  /// These throw Error for a number that is not allowed.
  TrackChange track_change() const;
  CrossingChange crossing_change() const;

 private:
  QWidget* tracks_;
  QWidget* crossings_;
  AmountField* speed_;
  AmountField* spacing_;
  QComboBox* track_class_;
  QComboBox* barrier_;
  QComboBox* guard_rail_;
  QComboBox* parapet_;
  QComboBox* detection_;
  QComboBox* upgrade_;
  AmountField* crossing_speed_;
};

}  // namespace railrisk
