#pragma once

#include <cstddef>
#include <cstdint>

/// Sizes past which an input is refused. Each is far above real use; docs/preparing-data.md states them.
namespace railrisk::limits {

inline constexpr std::size_t features = 50'000'000;     ///< Or rows, in one input.
inline constexpr std::size_t vertices = 1'000'000'000;  ///< In one input.
/// A result carries its input's columns beside its own, and SQLite allows a table `result_columns`.
inline constexpr std::size_t columns = 1'800;
inline constexpr std::size_t result_columns = 2'000;
inline constexpr std::size_t cells = 2'000'000'000;          ///< Rows times columns.
inline constexpr std::size_t cell_bytes = 64'000'000;        ///< Room for a country's outline as WKT.
inline constexpr std::uint64_t table_bytes = 4'000'000'000;  ///< A text table, or an unzipped spreadsheet.
inline constexpr std::uint64_t unzipped_bytes = 50'000'000'000;
inline constexpr std::size_t archive_files = 100'000;         ///< Also of a folder.
inline constexpr std::uint64_t text_file_bytes = 16'000'000;  ///< Settings and legends.
inline constexpr std::uint64_t vrt_bytes = 64'000'000;
inline constexpr double line_km = 40'000;           ///< One line, or one part of a feature.
inline constexpr double total_line_km = 5'000'000;  ///< Also of the long edges of polygons.
inline constexpr double long_edge_km = 1'000;

}  // namespace railrisk::limits
