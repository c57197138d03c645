#pragma once

#include "railrisk/base/column.h"

class QgsField;
class QVariant;

namespace railrisk {

/// Lists, maps and other types that a column cannot hold become text.
ColumnType column_type(const QgsField& field);

/// Appends a QGIS attribute value, converted to the column's type.
void push_value(Column& column, const QVariant& value);

}  // namespace railrisk
