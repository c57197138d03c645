#include "railrisk/io/output/bulk_insert.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <bit>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"

namespace railrisk::output {
namespace {

constexpr std::size_t values_per_statement = 800;
constexpr std::size_t statements_per_batch = 128;

/// An INSERT of several rows, which shares the cost of starting a statement among them.
Statement prepare_insert(Database& database, const std::string& table,
                         const std::vector<std::string>& columns, std::size_t rows) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), sql_name);
  const std::string row = "(" + join(std::vector<std::string>(columns.size(), "?"), ",") + ")";
  // OR FAIL spares SQLite a journal for each statement; a failure undoes the whole transaction anyway.
  return database.prepare(fmt::format("INSERT OR FAIL INTO {} ({}) VALUES {}", sql_name(table),
                                      join(names, ","), join(std::vector<std::string>(rows, row), ",")));
}

}  // namespace

void RowBatch::add(const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) {
    values_.push_back({.bits = std::bit_cast<std::int64_t>(*real), .kind = Kind::Real});
  } else if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
    values_.push_back({.bits = *whole, .kind = Kind::Integer});
  } else if (const auto* text = std::get_if<std::string_view>(&cell)) {
    add_bytes(*text, Kind::Text);
  } else {
    values_.emplace_back();
  }
}

void RowBatch::add_blob(std::string_view bytes) { add_bytes(bytes, Kind::Blob); }

void RowBatch::add_bytes(std::string_view bytes, Kind kind) {
  // A size past the clamp is past SQLite's limit too, and is refused when it is bound.
  const auto size = static_cast<std::uint32_t>(std::min<std::size_t>(bytes.size(), INT32_MAX));
  values_.push_back({.bits = static_cast<std::int64_t>(bytes_.size()), .size = size, .kind = kind});
  bytes_ += bytes;
}

void RowBatch::clear() {
  values_.clear();
  bytes_.clear();
}

void RowBatch::bind(const Database& database, const Statement& statement, std::size_t first,
                    std::size_t count) const {
  sqlite3_stmt* target = statement.get();
  for (std::size_t i = 0; i < count; ++i) {
    const Value& value = values_[first + i];
    const int position = static_cast<int>(i) + 1;
    const int size = static_cast<int>(value.size);
    int status = SQLITE_OK;
    switch (value.kind) {
      case Kind::Null:
        status = sqlite3_bind_null(target, position);
        break;
      case Kind::Integer:
        status = sqlite3_bind_int64(target, position, value.bits);
        break;
      case Kind::Real:
        status = sqlite3_bind_double(target, position, std::bit_cast<double>(value.bits));
        break;
      case Kind::Text:
        status = sqlite3_bind_text(target, position, bytes_.data() + value.bits, size, SQLITE_STATIC);
        break;
      case Kind::Blob:
        status = sqlite3_bind_blob(target, position, bytes_.data() + value.bits, size, SQLITE_STATIC);
        break;
    }
    if (status != SQLITE_OK) database.check(status);
  }
}

void bulk_insert(Database& database, const std::string& table, const std::vector<std::string>& columns,
                 std::size_t rows, const RowFiller& fill, Feedback& feedback) {
  const std::size_t width = columns.size();
  const std::size_t group = std::max<std::size_t>(1, std::min(rows, values_per_statement / width));
  const std::size_t batch_rows = group * statements_per_batch;
  const Statement insert_group = prepare_insert(database, table, columns, group);
  const Statement insert_one = prepare_insert(database, table, columns, 1);

  const auto prepare = [&](RowBatch& batch, std::size_t first) {
    batch.clear();
    for (std::size_t row = first; row < std::min(rows, first + batch_rows); ++row) fill(row, batch);
  };
  const auto insert = [&](const RowBatch& batch, std::size_t count) {
    for (std::size_t done = 0; done < count;) {
      const std::size_t step = count - done >= group ? group : 1;
      const Statement& statement = step == group ? insert_group : insert_one;
      batch.bind(database, statement, done * width, step * width);
      database.check(sqlite3_step(statement.get()));
      sqlite3_reset(statement.get());
      done += step;
    }
  };

  // On cache lines of their own, because one core reads a batch while the other grows the next.
  alignas(128) RowBatch current;
  alignas(128) RowBatch next;
  prepare(current, 0);
  for (std::size_t first = 0; first < rows; first += batch_rows) {
    feedback.throw_if_cancelled();
    const std::size_t end = std::min(rows, first + batch_rows);
    run_together({[&] { insert(current, end - first); }, [&] { prepare(next, end); }});
    std::swap(current, next);
    feedback.progress(static_cast<double>(end) / static_cast<double>(rows));
  }
}

}  // namespace railrisk::output
