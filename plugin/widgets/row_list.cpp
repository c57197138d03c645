#include "railrisk/plugin/widgets/row_list.h"

#include <QAbstractTableModel>
#include <QHeaderView>
#include <QKeyEvent>
#include <algorithm>
#include <array>

#include "railrisk/plugin/qt_text.h"
#include "railrisk/plugin/widgets/wording.h"

namespace railrisk {

class RowListModel final : public QAbstractTableModel {
 public:
  explicit RowListModel(QObject* owner) : QAbstractTableModel(owner) {
    for (int level = 0; level <= 5; ++level) icons_.at(level) = {level_icon(level), level_icon(level, true)};
  }

  void fill(StoredLayer rows, std::vector<ListColumn> columns) {
    beginResetModel();
    rows_ = std::move(rows);
    columns_ = std::move(columns);
    sorted_by_ = -1;
    arrange();
    endResetModel();
  }

  void keep_only(RowList::Keep keep) {
    beginResetModel();
    keep_ = std::move(keep);
    arrange();
    endResetModel();
  }

  void sort(int column, Qt::SortOrder order) override {
    beginResetModel();
    sorted_by_ = column < columnCount({}) ? column : -1;
    descending_ = order == Qt::DescendingOrder;
    arrange();
    endResetModel();
  }

  const StoredLayer& rows() const { return rows_; }
  std::int64_t fid(int line) const { return rows_.features[order_.at(line)]; }
  int line_of(std::int64_t wanted) const {
    const auto found =
        std::ranges::find(order_, wanted, [this](std::size_t row) { return rows_.features[row]; });
    return found == order_.end() ? -1 : static_cast<int>(found - order_.begin());
  }
  bool holds_text(int column) const { return values(column).type() == ColumnType::Text; }

  int rowCount(const QModelIndex& parent) const override {
    return parent.isValid() ? 0 : static_cast<int>(order_.size());
  }
  int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(columns_.size()); }

  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation != Qt::Horizontal || section >= columnCount({})) return {};
    if (role == Qt::DisplayRole) return columns_[section].heading;
    if (role == Qt::InitialSortOrderRole)
      return holds_text(section) ? Qt::AscendingOrder : Qt::DescendingOrder;
    return role == Qt::ToolTipRole ? columns_[section].help : QVariant();
  }

  QVariant data(const QModelIndex& index, int role) const override {
    const Column& column = values(index.column());
    const std::size_t row = order_.at(index.row());
    const Cell cell = column[row];
    const ListColumn::Kind kind = columns_[index.column()].kind;
    const bool unknown = is_unknown(rows_, column.name(), row);
    const bool open = unknown || is_lower_bound(rows_, column.name(), row);
    if (is_null(cell) && !unknown) return {};
    const double number = number_in(cell).value_or(0);
    const bool is_level = kind == ListColumn::Kind::Level;
    const int level = static_cast<int>(std::clamp(number, 0.0, 5.0));
    if (role == Qt::DecorationRole && is_level) return icons_.at(level).at(open ? 1 : 0);
    if (role == Qt::TextAlignmentRole && !is_level && !holds_text(index.column())) {
      return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    }
    if (role != Qt::DisplayRole && role != Qt::ToolTipRole) return {};
    const QString text =
        unknown    ? (is_level ? Text::tr("Unknown") : Text::tr("unknown"))
        : is_level ? (open && level < 5 ? Text::tr("≥ %1").arg(level_word(level)) : level_word(level))
        : kind == ListColumn::Kind::Kilometres ? QLocale().toString(number / 1000, 'f', 2)
        : kind == ListColumn::Kind::Words      ? in_words(to_text(cell))
                                               : cell_text(cell, column.type());
    if (role == Qt::DisplayRole) return text;
    const QString why =
        open ? Text::tr("A hazard is unknown.") + ' ' + unknown_remedies(unknown_hazards(rows_, row))
             : QString();
    return QString("<qt>" + text.toHtmlEscaped() + (open ? "<br>" : "") + why.toHtmlEscaped());
  }

 private:
  const Column& values(int column) const { return rows_.column(columns_.at(column).name); }

  void arrange() {
    order_.clear();
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (!keep_ || keep_(rows_, row)) order_.push_back(row);
    }
    if (sorted_by_ < 0) return;
    const Column& column = values(sorted_by_);
    std::vector<bool> unknown(rows_.size());
    for (const std::size_t row : order_)
      unknown[row] = is_null(column[row]) || is_unknown(rows_, column.name(), row);
    std::ranges::stable_sort(order_, [&](std::size_t a, std::size_t b) {
      if (unknown[a] || unknown[b]) return !unknown[a];  // Unknown comes last, either way.
      return descending_ ? column[b] < column[a] : column[a] < column[b];
    });
  }

  StoredLayer rows_;
  std::vector<ListColumn> columns_;
  RowList::Keep keep_;
  std::vector<std::size_t> order_;
  int sorted_by_ = -1;
  bool descending_ = false;
  std::array<std::array<QIcon, 2>, 6> icons_;  ///< By level, and whether a hazard is unknown.
};

RowList::RowList(const QString& name, const QString& spoken_name) : model_(new RowListModel(this)) {
  setObjectName(name);
  setAccessibleName(spoken_name);
  setModel(model_);
  setSelectionBehavior(SelectRows);
  setSelectionMode(SingleSelection);
  setTabKeyNavigation(false);
  setShowGrid(false);
  setWordWrap(false);
  setAlternatingRowColors(true);
  setHorizontalScrollMode(ScrollPerPixel);
  setMinimumHeight(6 * fontMetrics().height());
  verticalHeader()->hide();
  verticalHeader()->setMinimumSectionSize(1);
  verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
  horizontalHeader()->setHighlightSections(false);
  horizontalHeader()->setResizeContentsPrecision(200);
  horizontalHeader()->setSortIndicator(-1, Qt::DescendingOrder);
  setSortingEnabled(true);
  connect(this, &QTableView::clicked, this, [this](const QModelIndex& index) {
    if (chosen) chosen(model_->fid(index.row()));
  });
  connect(this, &QTableView::activated, this, [this] {
    if (opened) opened();
  });
}

void RowList::show_rows(StoredLayer rows, std::vector<ListColumn> columns) {
  horizontalHeader()->setSortIndicator(-1, Qt::DescendingOrder);
  model_->fill(std::move(rows), std::move(columns));
  fit_columns();
}

void RowList::keep_only(Keep keep) {
  model_->keep_only(std::move(keep));
  fit_columns();
}

const StoredLayer& RowList::rows() const { return model_->rows(); }

int RowList::shown() const { return model_->rowCount({}); }

void RowList::point_at(std::optional<std::int64_t> fid) {
  const int line = fid ? model_->line_of(*fid) : -1;
  if (line < 0) {
    clearSelection();
  } else {
    setCurrentIndex(model_->index(line, std::max(0, currentIndex().column())));
  }
}

void RowList::keyPressEvent(QKeyEvent* event) {
  const QModelIndex before = currentIndex();
  const bool had_selection = selectionModel()->hasSelection();
  // A header takes no focus, so the keyboard needs another way to sort.
  if (event->key() == Qt::Key_Space && event->modifiers() == Qt::ControlModifier && before.isValid()) {
    const bool again = horizontalHeader()->sortIndicatorSection() == before.column() &&
                       horizontalHeader()->sortIndicatorOrder() == Qt::DescendingOrder;
    sortByColumn(before.column(), again ? Qt::AscendingOrder : Qt::DescendingOrder);
    setCurrentIndex(model_->index(0, before.column()));
    return;
  }
  QTableView::keyPressEvent(event);
  const bool moved = currentIndex().row() != before.row() || !had_selection;
  if (chosen && moved && selectionModel()->hasSelection()) chosen(model_->fid(currentIndex().row()));
}

void RowList::resizeEvent(QResizeEvent* event) {
  QTableView::resizeEvent(event);
  fit_columns();
}

/// Each column gets what its content needs, and the widest column of text takes or gives the difference.
void RowList::fit_columns() {
  const int em = fontMetrics().horizontalAdvance('M');
  int total = 0;
  int elastic = -1;
  for (int column = 0; column < model_->columnCount({}); ++column) {
    const QString heading = model_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString();
    setColumnWidth(column, std::min(std::max(sizeHintForColumn(column),
                                             fontMetrics().size(0, heading).width() + 2 * em / 3),
                                    36 * em));
    total += columnWidth(column);
    if (model_->holds_text(column) && (elastic < 0 || columnWidth(column) > columnWidth(elastic)))
      elastic = column;
  }
  if (elastic < 0) return;
  const int fitted = columnWidth(elastic) + viewport()->width() - total;
  if (fitted >= 4 * em) setColumnWidth(elastic, fitted);
}

RowList::Keep rows_with_words(const QString& words) {
  if (words.trimmed().isEmpty()) return {};
  return
      [wanted = words.simplified().replace('_', ' ').split(' ')](const StoredLayer& rows, std::size_t row) {
        return std::ranges::all_of(wanted, [&](const QString& word) {
          return std::ranges::any_of(rows.columns, [&](const Column& column) {
            const Cell cell = column[row];
            const auto* text = std::get_if<std::string_view>(&cell);
            return text && to_qt(*text).contains(word, Qt::CaseInsensitive);
          });
        });
      };
}

}  // namespace railrisk
