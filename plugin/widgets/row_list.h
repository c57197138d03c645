#pragma once

#include <QTableView>
#include <functional>
#include <memory>
#include <optional>

#include "railrisk/io/results/stored_layer.h"

namespace railrisk {

struct ListColumn {
  enum class Kind { Plain, Level, Kilometres, Words };

  std::string name;
  QString heading;
  QString help;
  Kind kind = Kind::Plain;  ///< `Words` shows "left_out" as "Left out".
};

class RowListModel;

/// Rows of a result that can be sorted by any column and filtered. It stays quick with a million of them.
/// A 0 or a null that stands for an unknown hazard is shown as unknown.
class RowList final : public QTableView {
 public:
  using Keep = std::function<bool(const StoredLayer& rows, std::size_t row)>;

  RowList(const QString& name, const QString& spoken_name);

  /// Shows the rows in the order given, until the user sorts them.
  void show_rows(StoredLayer rows, std::vector<ListColumn> columns);
  void keep_only(Keep keep);
  const StoredLayer& rows() const;
  int shown() const;

  /// Moves to the row without calling `chosen`.
  void point_at(std::optional<std::int64_t> fid);

  std::function<void(std::int64_t fid)> chosen;  ///< By a click or the arrow keys.
  std::function<void()> opened;                  ///< By a double click or Enter.

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void fit_columns();

  RowListModel* model_;
};

/// Keeps the rows that have each of these words in some text column.
RowList::Keep rows_with_words(const QString& words);

}  // namespace railrisk
