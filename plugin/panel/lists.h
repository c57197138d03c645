#pragma once

#include <QString>

#include "railrisk/io/results/results_file.h"
#include "railrisk/plugin/widgets/row_list.h"

namespace railrisk {

/// How a layer of the results is listed in Explore.
struct LayerList {
  std::string layer;
  QString title;
  std::vector<ListColumn> columns;
  std::vector<std::string> worst_by;  ///< The first order of the rows: highest first.
  std::string kind_column;            ///< If there is one, the user can keep to one of its values.
  std::vector<std::string> unseen;    ///< Columns that are read and searched, but not shown.

  LayerQuery query() const;
};

/// A list for each layer that has rows, the main ones first.
std::vector<LayerList> lists_of(const ResultsFile& file);

}  // namespace railrisk
