// The page Explore: the map's colours, a list of any layer's rows, and the charts.

#include <QLineEdit>
#include <QSplitter>
#include <map>

#include "railrisk/plugin/layers/result_layers.h"
#include "railrisk/plugin/panel/lists.h"
#include "railrisk/plugin/panel/pages.h"
#include "railrisk/plugin/qt_text.h"
#include "railrisk/plugin/widgets/background.h"
#include "railrisk/plugin/widgets/parts.h"
#include "railrisk/plugin/widgets/wording.h"

namespace railrisk {

namespace {

class ExplorePage final : public PanelPage {
 public:
  explicit ExplorePage(PanelParts& shared) : PanelPage(shared) {
    on_choice(styles_, [this] { parts().map.set_style(main_layer(), styles_->currentData().toString()); });
    on_choice(layers_, [this] { load_list(); });
    on_choice(kinds_, [this] { filter(); });
    search_->setObjectName("search");
    search_->setPlaceholderText(Text::tr("Search"));
    search_->setAccessibleName(search_->placeholderText());
    search_->setClearButtonEnabled(true);
    search_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(search_, &QLineEdit::textChanged, this, [this] { filter(); });
    rows_->chosen = [this](std::int64_t fid) {
      const ResultRow row{list_.layer, fid};
      workspace().choose(row);
      parts().map.zoom_to(row);
    };
    rows_->opened = [this] { parts().go_to(PanelTab::Explain); };

    QFormLayout* form = make_form();
    add_row(*form, Text::tr("Colour by"), {styles_});
    add_row(*form, Text::tr("List"), {layers_});
    auto* filters = new QHBoxLayout;
    filters->addWidget(kinds_, 3);
    filters->addWidget(search_, 2);
    auto* upper = new QWidget;
    auto* upper_layout = new QVBoxLayout(upper);
    upper_layout->setContentsMargins(0, 0, 0, 0);
    upper_layout->setSpacing(4);
    upper_layout->addWidget(unknown_);
    upper_layout->addLayout(form);
    upper_layout->addLayout(filters);
    upper_layout->addWidget(rows_, 1);
    upper_layout->addWidget(reason_);
    upper_layout->addWidget(count_);
    auto* halves = new QSplitter(Qt::Vertical);
    halves->addWidget(upper);
    halves->addWidget(make_chart_pane(shared));
    halves->setChildrenCollapsible(false);
    halves->setSizes({1250, 750});
    page_layout(this)->addWidget(halves);

    refresh_on(workspace().results_changed);
    workspace().style_changed.listen(this, [this] { show_styles(); });
    workspace().chosen_changed.listen(this, [this] { point_at_chosen(); });
  }

 protected:
  void showEvent(QShowEvent* event) override {
    PanelPage::showEvent(event);
    parts().map.spotlight(list_.layer, spotlit_);
  }
  void hideEvent(QHideEvent* /*event*/) override { parts().map.spotlight({}, {}); }

 private:
  std::string main_layer() const { return results() ? main_layer_of(*results()).name : std::string(); }

  void refresh() override {
    show_styles();
    show_unknown();
    const QVariant before = layers_->currentData();
    layers_->clear();
    lists_ = results() ? lists_of(*results()) : std::vector<LayerList>();
    for (const LayerList& list : lists_) layers_->addItem(list.title, to_qt(list.layer));
    const std::string path = results() ? results()->path() : std::string();
    if (std::exchange(listed_path_, path) == path)
      layers_->setCurrentIndex(std::max(0, layers_->findData(before)));
    load_list();
  }

  void show_unknown() {
    measurer_.cancel();
    set_note(*unknown_, {});
    if (!results() || !results()->has("segments")) return;
    measurer_.run(
        [file = *results()](Feedback& feedback) { return unknown_lengths(file, "segments", feedback); },
        [this](UnknownLengths lengths) { set_note(*unknown_, unknown_in_words(lengths)); });
  }

  void show_styles() {
    styles_->clear();
    for (const QString& style : parts().map.styles(main_layer()))
      styles_->addItem(translated(style.toStdString()), style);
    styles_->setCurrentIndex(styles_->findData(parts().map.current_style(main_layer())));
    styles_->setEnabled(styles_->count() > 1);
  }

  void load_list() {
    reader_.cancel();
    list_ = layers_->count() > 0 ? lists_.at(layers_->currentIndex()) : LayerList();
    rows_->show_rows({}, {});
    kinds_->clear();
    kinds_->setVisible(!list_.kind_column.empty());
    search_->clear();
    filter();
    if (list_.layer.empty() || !results()) return;
    count_->setText(Text::tr("Reading…"));
    reader_.run([file = *results(),
                 list = list_](Feedback& feedback) { return file.read(list.layer, list.query(), feedback); },
                [this](StoredLayer rows) {
                  list_kinds(rows);
                  rows_->show_rows(std::move(rows), list_.columns);
                  filter();
                });
  }

  void list_kinds(const StoredLayer& rows) {
    if (list_.kind_column.empty()) return;
    std::map<std::string, std::size_t> counts;
    for (std::size_t row = 0; row < rows.size(); ++row) ++counts[rows.text(list_.kind_column, row)];
    kinds_->addItem(Text::tr("All kinds"));
    for (const auto& [kind, count] : counts)
      kinds_->addItem(QString("%1 (%L2)").arg(in_words(kind)).arg(count), to_qt(kind));
  }

  void filter() {
    const bool one_kind = kinds_->currentIndex() > 0;
    const RowList::Keep keep =
        [words = rows_with_words(search_->text()), one_kind, column = list_.kind_column,
         kind = kinds_->currentData().toString().toStdString()](const StoredLayer& rows, std::size_t row) {
          return (!one_kind || rows.text(column, row) == kind) && (!words || words(rows, row));
        };
    rows_->keep_only(keep);
    point_at_chosen();

    const StoredLayer& rows = rows_->rows();
    spotlit_.clear();
    for (std::size_t row = 0; one_kind && row < rows.size(); ++row) {
      const bool unknown = rows.text("status", row) == "unknown" || is_unknown(rows, "risk_level", row);
      if (keep(rows, row) && !unknown) spotlit_.push_back(rows.features[row]);
    }
    QString text = Text::tr("Rows: %1.").arg(number_text(rows_->shown()));
    if (spotlit_.size() > most_spotlit) spotlit_.clear();
    if (parts().map.spotlight(list_.layer, spotlit_)) {
      text += ' ' + (rows.has("status") ? Text::tr("Green where present.") : Text::tr("Green on the map."));
    } else {
      text += ' ' + Text::tr("Double-click to explain.");
    }
    count_->setText(text);
  }

  void point_at_chosen() {
    const std::optional<ResultRow> row =
        list_.layer == "places" ? workspace().chosen_place() : workspace().chosen();
    const std::optional<std::int64_t> fid =
        row && row->layer == list_.layer ? std::optional(row->fid) : std::nullopt;
    rows_->point_at(fid);
    const StoredLayer& rows = rows_->rows();
    const auto found =
        list_.layer == "places" ? std::ranges::find(rows.features, fid.value_or(-1)) : rows.features.end();
    set_note(*reason_, found == rows.features.end()
                           ? QString()
                           : to_qt(rows.text("reason", found - rows.features.begin())));
  }

  /// More would make the map slow to pan.
  static constexpr std::size_t most_spotlit = 20000;

  std::string listed_path_;
  std::vector<LayerList> lists_;
  LayerList list_;
  std::vector<std::int64_t> spotlit_;
  QComboBox* styles_ = make_combo("colour_by", Text::tr("Colour by"));
  QComboBox* layers_ = make_combo("list_choice", Text::tr("List"));
  QComboBox* kinds_ = make_combo("kind", Text::tr("Kind"));
  QLineEdit* search_ = new QLineEdit;
  RowList* rows_ = new RowList("rows", Text::tr("Rows of the results"));
  QLabel* count_ = make_note("row_count");
  QLabel* unknown_ = make_note("unknown");
  QLabel* reason_ = make_note("reason");
  Background reader_{complaint()};
  Background measurer_{complaint()};
};

}  // namespace

QWidget* make_explore_page(PanelParts& parts) { return new ExplorePage(parts); }

}  // namespace railrisk
