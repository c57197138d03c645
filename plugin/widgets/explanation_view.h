#pragma once

#include <QTextBrowser>
#include <set>

#include "railrisk/jobs/common/stored/explanation.h"
#include "railrisk/jobs/common/stored/unknown_hazards.h"

namespace railrisk {

/// An explanation as text, whose groups open and close by a click or by the keyboard.
class ExplanationView final : public QTextBrowser {
 public:
  ExplanationView();

  /// `has_level` is false for a row that has no risk level.
  void show_explanation(Explanation explanation, bool has_level, UnknownHazards unknown);
  void show_hint(const QString& text);

 protected:
  void changeEvent(QEvent* event) override;

 private:
  void compose();
  QString group_rows(const ExplainedGroup& group, const QString& path, int depth) const;
  QString value_row(const ExplainedValue& value) const;

  std::optional<Explanation> explanation_;
  bool has_level_ = false;
  UnknownHazards unknown_;
  std::set<QString> open_;  ///< The paths of the open groups: "1/0" is the first part of the second.
};

}  // namespace railrisk
