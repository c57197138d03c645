#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

/// Empty, or one of the usual ways to write that there is no value: "N/A", "-", "null".
bool is_no_value(std::string_view text);

/// The usual spellings of yes and no, in the main languages of western Europe.
std::optional<bool> parse_flag(std::string_view text);

/// Equal but for the case of ASCII and Latin-1 letters.
bool same_word(std::string_view a, std::string_view b);

/// One entry of hstore text, still with its backslashes.
struct Tag {
  std::string_view key;
  std::string_view value;
};

/// Reads `"key"=>"value","key"=>"value"`, as GDAL writes OpenStreetMap's tags, as far as it is well formed.
std::vector<Tag> parse_hstore(std::string_view text);
std::string without_escapes(std::string_view text);

}  // namespace railrisk
