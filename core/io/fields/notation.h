#pragma once

#include "railrisk/base/settings.h"
#include "railrisk/io/fields/parse_date.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/vector_source.h"

namespace railrisk {

/// The mark with which to read a column, or Unknown if each cell speaks for itself. It comes from the
/// setting, else the column's other cells, the file's other columns, its delimiter, or what is possible for
/// the field. Throws Error if none of them decides.
DecimalMark decide_decimal_mark(const Column& column, const VectorLayer& layer, const FieldSpec& field,
                                const Settings& settings);

/// The order of day and month in a column, or Unknown if each cell speaks for itself. It comes from the
/// setting, else the column's other cells, else `usual`. Throws Error if none of them decides.
DateOrder decide_date_order(const Column& column, const VectorLayer& layer, DateOrder usual,
                            const Settings& settings);

/// "roads.csv, line 7" or "roads.shp, feature 7".
std::string place_of_row(const VectorLayer& layer, std::size_t row);

}  // namespace railrisk
