#pragma once

#include <QTreeWidget>
#include <functional>
#include <map>

#include "railrisk/base/settings.h"
#include "railrisk/io/input_spec.h"

namespace railrisk {

/// As Input::fields: the column that the user chose for a field. An empty column turns the field off.
using ColumnChoices = std::map<std::string, std::string>;

/// One input's fields against its columns, with what stands in for each that is missing.
class FieldTable final : public QTreeWidget {
 public:
  FieldTable();

  /// Returns the recognised preset and the number of fields found, in words. Throws Error.
  QString show_fields(const InputSpec& spec, const std::vector<std::string>& columns,
                      const Settings& settings, const ColumnChoices& choices);

  std::function<void(const ColumnChoices&)> changed;

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void offer_columns(QTreeWidgetItem* item);

  std::vector<std::string> columns_;
  ColumnChoices choices_;
};

}  // namespace railrisk
