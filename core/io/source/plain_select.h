#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

struct SelectCheck {
  std::string fault;  ///< Why the SQL may do more than read: "is not a SELECT". Empty if it cannot.
  /// The names that stand before a dot. GDAL opens one that is no table as a further source.
  std::vector<std::string> qualifiers;
};

/// Passes one SELECT that calls only functions known to write and open nothing, in OGR's or SQLite's dialect.
SelectCheck check_select(std::string_view sql);

}  // namespace railrisk
