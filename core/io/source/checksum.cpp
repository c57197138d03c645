#include "railrisk/io/source/checksum.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <filesystem>

#include "railrisk/base/text.h"
#include "railrisk/io/output/ownership.h"
#include "railrisk/io/source/gdal_file.h"

namespace railrisk {

namespace {

/// FNV-1a, of 64 bits.
class Checksum {
 public:
  void add(std::string_view bytes) {
    for (const char byte : bytes) value_ = (value_ ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  std::string text() const { return fmt::format("{:016x}", value_); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

template <class Visit>
void for_each_value(sqlite3* connection, const std::string& sql, const Visit& visit) {
  sqlite3_stmt* prepared = nullptr;
  sqlite3_prepare_v2(connection, sql.c_str(), -1, &prepared, nullptr);
  const output::Statement statement(prepared);
  while (statement && sqlite3_step(prepared) == SQLITE_ROW) {
    for (int i = 0; i < sqlite3_column_count(prepared); ++i) {
      const auto* bytes = static_cast<const char*>(sqlite3_column_blob(prepared, i));
      visit(bytes ? std::string_view(bytes, sqlite3_column_bytes(prepared, i)) : std::string_view());
    }
  }
}

/// Results may be written into the file that holds the input.
void add_geopackage(Checksum& checksum, const FileRead& file) {
  sqlite3* opened = nullptr;
  sqlite3_open_v2(file.path.c_str(), &opened, SQLITE_OPEN_READONLY, nullptr);
  const std::unique_ptr<sqlite3, output::CloseSqlite> connection(opened);
  constexpr int patience_ms = 3000;
  sqlite3_busy_timeout(opened, patience_ms);
  std::vector<std::string> tables;
  const auto list = [&](const std::string& condition) {
    for_each_value(opened,
                   "SELECT name FROM gpkg_contents JOIN sqlite_master ON name = table_name WHERE " +
                       condition + " ORDER BY name",
                   [&](std::string_view name) { tables.emplace_back(name); });
  };
  list(fmt::format("name = {} COLLATE NOCASE", output::sql_text(file.layer)));
  if (tables.empty())
    list(fmt::format("name != 'layer_styles' AND instr(sql, {}) = 0", output::sql_text(output::maker_mark)));
  const auto add = [&](std::string_view value) {
    checksum.add(value);
    checksum.add("\n");
  };
  for (const std::string& table : tables) {
    for_each_value(opened, "SELECT srs_id FROM gpkg_contents WHERE table_name = " + output::sql_text(table),
                   add);
    for_each_value(opened, "SELECT * FROM " + output::sql_name(table), add);
  }
}

void add_plain_file(Checksum& checksum, const std::string& path) {
  constexpr std::uintmax_t most_bytes_read = 256'000'000;
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(path, error);
  if (error) return;
  checksum.add(std::to_string(bytes));
  if (bytes > most_bytes_read) {
    checksum.add(std::to_string(std::filesystem::last_write_time(path, error).time_since_epoch().count()));
  } else {
    for_each_block(path, Feedback(), [&](std::string_view block) { checksum.add(block); });
  }
}

}  // namespace

std::string checksum_of(const std::vector<FileRead>& files) {
  Checksum checksum;
  for (const FileRead& file : files) {
    const std::string extension = extension_of(file.path);
    if (extension == "gpkg") {
      add_geopackage(checksum, file);
    } else if (!lower(file.path).ends_with(".aux.xml") && extension != "ovr" && extension != "qix" &&
               extension != "gfs" && extension != "lock") {
      add_plain_file(checksum, file.path);
    }
  }
  return checksum.text();
}

}  // namespace railrisk
