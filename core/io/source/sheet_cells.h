#pragma once

#include <set>
#include <string>
#include <string_view>

#include "railrisk/base/column.h"

// GDAL gives a column one type, so below a header or title every cell comes as text. A numeric cell can be
// told by its form, which is the file format's and not the user's, except for text that reads "1.234".

namespace railrisk {

/// The values such as "1.234" that a workbook stores as text in any cell.
using AmbiguousTexts = std::set<std::string, std::less<>>;

/// From a worksheet or the shared strings.
void add_ambiguous_xlsx_texts(std::string_view xml, AmbiguousTexts& texts);
/// From content.xml.
void add_ambiguous_ods_texts(std::string_view xml, AmbiguousTexts& texts);

/// A sheet's text column, made numeric if every cell is. Among text, a number gets a fourth decimal where
/// three would be ambiguous.
Column with_numbers(const Column& column, const AmbiguousTexts& texts);

}  // namespace railrisk
