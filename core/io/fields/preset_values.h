#pragma once

#include "railrisk/io/fields/preset.h"
#include "railrisk/io/fields/source_table.h"

namespace railrisk {

/// Whether the values of the table are those of the preset's `recognise_values`.
bool fits_by_values(const Preset& preset, const ColumnNames& names, const SourceTable& table);

/// Gives each short name of `by_values` that has no column the one that holds its values best, if any does.
void find_columns_by_values(Preset& preset, const ColumnNames& names, const SourceTable& table);

}  // namespace railrisk
