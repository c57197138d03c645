#pragma once

#include "railrisk/report/content/document.h"
#include "railrisk/report/pages/page_flow.h"

namespace railrisk {

/// Appends the table's title, head, rows and note. The head is repeated on each page.
void add_table_pieces(std::vector<PagePiece>& pieces, const DocTable& table, double width);

}  // namespace railrisk
