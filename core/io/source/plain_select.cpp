#include "railrisk/io/source/plain_select.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

/// The keywords that may stand before a bracket, and the functions that only compute.
constexpr std::string_view may_open_bracket =
    " all and as between by case distinct else except exists filter from having in intersect is join like "
    "not on or over select then union using when where "
    "abs avg cast ceil char character coalesce concat count date datetime decimal float floor format "
    "group_concat hstore_get_value ifnull iif instr integer json_extract julianday length ln log lower ltrim "
    "max min nullif numeric pow power printf rank replace round row_number rtrim sqrt strftime substr "
    "substring sum time total trim typeof upper varchar "
    "buffer casttomulti casttoxy centroid geometry geomfromgeojson geomfromtext geomfromwkb glength makeline "
    "makepoint setsrid transform st_area st_astext st_buffer st_centroid st_collect st_contains st_crosses "
    "st_difference st_distance st_endpoint st_geometrytype st_geomfromtext st_geomfromwkb st_intersection "
    "st_intersects st_isempty st_isvalid st_length st_linemerge st_makevalid st_multi st_point st_reverse "
    "st_simplify st_startpoint st_touches st_transform st_union st_within st_x st_y ";

bool is_name_byte(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x80 || std::isalnum(byte) != 0 || c == '_' || c == '$';
}

/// Takes a name or a text, without its quotes, off the front. False if its quote is not closed.
bool take_sql_name(std::string_view& sql, std::string& name) {
  name.clear();
  if (is_name_byte(sql.front())) {
    name.assign(sql.begin(), std::ranges::find_if_not(sql, is_name_byte));
    sql.remove_prefix(name.size());
    return true;
  }
  const char quote = sql.front() == '[' ? ']' : sql.front();
  for (;; name += quote) {
    const std::size_t end = sql.find(quote, 1);
    if (end == std::string_view::npos) return false;
    name += sql.substr(1, end - 1);
    sql.remove_prefix(end + 1);
    if (quote == ']' || !sql.starts_with(quote)) return true;
  }
}

}  // namespace

SelectCheck check_select(std::string_view sql) {
  sql = trim(sql);
  if (sql.ends_with(';')) sql.remove_suffix(1);
  if (!equal_ignoring_case(sql.substr(0, 6), "select") || sql.size() == 6 || is_name_byte(sql[6]))
    return {"is not a SELECT"};
  // The dialects differ on whether it hides a quote.
  if (sql.find('\\') != std::string_view::npos) return {"holds a backslash"};
  SelectCheck check;
  std::string name;
  while (!sql.empty()) {
    if (sql.front() == ';') return {"is more than one statement"};
    if (sql.starts_with("--") || sql.starts_with("/*")) return {"holds a comment"};
    if (!is_name_byte(sql.front()) && sql.substr(0, 1).find_first_of("'\"`[") != 0) {
      sql.remove_prefix(1);
      continue;
    }
    if (!take_sql_name(sql, name)) return {"has a quote that is not closed"};
    while (!sql.empty() && static_cast<unsigned char>(sql.front()) <= ' ') sql.remove_prefix(1);
    if (sql.starts_with('.')) check.qualifiers.push_back(name);
    if (sql.starts_with('(') && may_open_bracket.find(' ' + lower(name) + ' ') == std::string_view::npos)
      return {fmt::format("calls {:.60}(), which is not known to be harmless", name)};
  }
  return check;
}

}  // namespace railrisk
