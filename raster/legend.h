#pragma once

#include <map>
#include <string>
#include <string_view>

namespace railrisk {

/// The names of a class raster's values.
using Legend = std::map<int, std::string>;

/// Reads UTF-8 text in one of these forms, and passes over titles, comments and notes:
///
///     1:  Af   Tropical, rainforest  [0 0 255]      Beck et al.; the name is Af
///     1,Af                                          CSV, by comma, semicolon or tab, with or without a
///     header 1,0,0,255,255,Af                              a colour map exported from QGIS 1 0 0 255 255 Af
///     the same for a palette (.clr) 1 = Af        or        1 Af
///
/// Throws Error, whose message begins with `label`, if no value is named or one has two names.
Legend parse_legend(std::string_view text, std::string_view label);

}  // namespace railrisk
