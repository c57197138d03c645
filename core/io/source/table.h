#pragma once

#include "railrisk/io/source/read_context.h"
#include "railrisk/io/source/table_row.h"

namespace railrisk {

/// The rows below the header as text columns with distinct names; an empty cell is null.
/// Totals, closing remarks and rows whose cells cannot be matched to the columns are left out, as findings.
/// `known_rows`, which includes the header, lets a table that is past the limits be refused at once.
VectorLayer read_table(const RowReader& read, const ReadContext& context, std::size_t known_rows = 0);

}  // namespace railrisk
