#include "railrisk/io/output/packed_rtree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "railrisk/base/parallel.h"
#include "railrisk/io/output/bulk_insert.h"
#include "railrisk/io/output/partial_feedback.h"

// SQLite's file format for a node, all big-endian: the depth of the tree (2 bytes, in the root only), the
// number of cells (2), then for each cell an id (8) and four floats. The root is node 1.

namespace railrisk::output {
namespace {

constexpr std::size_t header_bytes = 4;
constexpr std::size_t cell_bytes = 24;
constexpr std::size_t entries_worth_a_task = 20'000;

/// The cells of one level of the tree. Each run of `capacity` cells is a node.
struct Level {
  std::vector<IndexEntry> cells;
  std::uint32_t first_node = 0;
};

float rounded_down(double value) {
  constexpr double largest = std::numeric_limits<float>::max();
  const auto nearest = static_cast<float>(std::clamp(value, -largest, largest));
  return nearest > value ? std::nextafter(nearest, -std::numeric_limits<float>::infinity()) : nearest;
}

Box<float> bounds_of(std::span<const IndexEntry> entries) {
  Box<float> box;
  for (const IndexEntry& entry : entries) box.include(entry.box);
  return box;
}

/// Halves the entries across their longer side, again and again, always between whole subtrees, so that
/// each node of each level covers a compact patch.
void arrange(std::span<IndexEntry> entries, std::size_t capacity, const Feedback& feedback) {
  if (entries.size() <= capacity) return;
  std::size_t subtree = capacity;
  while (subtree * capacity < entries.size()) subtree *= capacity;
  const std::size_t half = (entries.size() + subtree - 1) / subtree / 2 * subtree;

  const Box<float> box = bounds_of(entries);
  const auto middle = entries.begin() + static_cast<std::ptrdiff_t>(half);
  if (box.max_x - box.min_x > box.max_y - box.min_y) {
    std::ranges::nth_element(entries, middle, {}, [](const IndexEntry& entry) { return entry.box.min_x; });
  } else {
    std::ranges::nth_element(entries, middle, {}, [](const IndexEntry& entry) { return entry.box.min_y; });
  }

  const auto first = [&] { arrange(entries.first(half), capacity, feedback); };
  const auto second = [&] { arrange(entries.subspan(half), capacity, feedback); };
  if (entries.size() < entries_worth_a_task) {
    first();
    second();
  } else {
    feedback.throw_if_cancelled();
    run_together({first, second});
  }
}

std::size_t node_count(const Level& level, std::size_t capacity) {
  return (level.cells.size() + capacity - 1) / capacity;
}

std::span<const IndexEntry> node_cells(const Level& level, std::size_t node, std::size_t capacity) {
  const auto rest = std::span(level.cells).subspan(node * capacity);
  return rest.first(std::min(capacity, rest.size()));
}

/// The leaves first, the root last.
std::vector<Level> build_levels(std::vector<IndexEntry> entries, std::size_t capacity) {
  std::vector<Level> levels;
  std::uint32_t next_node = 2;
  while (entries.size() > capacity) {
    levels.push_back({std::move(entries), next_node});
    entries = std::vector<IndexEntry>(node_count(levels.back(), capacity));
    for (std::size_t node = 0; node < entries.size(); ++node) {
      entries[node] = {bounds_of(node_cells(levels.back(), node, capacity)), next_node++};
    }
  }
  levels.push_back({std::move(entries), 1});
  return levels;
}

template <class Unsigned>
char* put_big_endian(char* out, Unsigned value) {
  for (int byte = sizeof value - 1; byte >= 0; --byte) *out++ = static_cast<char>(value >> (8 * byte));
  return out;
}

void encode_node(std::span<const IndexEntry> cells, std::size_t depth, std::string& node) {
  std::ranges::fill(node, 0);
  char* out = put_big_endian(node.data(), static_cast<std::uint16_t>(depth));
  out = put_big_endian(out, static_cast<std::uint16_t>(cells.size()));
  for (const IndexEntry& cell : cells) {
    out = put_big_endian(out, std::uint64_t{cell.id});
    for (const float side : {cell.box.min_x, cell.box.max_x, cell.box.min_y, cell.box.max_y}) {
      out = put_big_endian(out, std::bit_cast<std::uint32_t>(side));
    }
  }
}

/// Records the node that holds each cell, in the order of the ids, in which SQLite appends fastest.
void write_owners(Database& database, const std::string& table, const std::vector<std::string>& columns,
                  const Level& level, std::size_t capacity, Feedback& feedback) {
  std::vector<std::uint32_t> owners(std::ranges::max(level.cells, {}, &IndexEntry::id).id + std::size_t{1});
  for (std::size_t i = 0; i < level.cells.size(); ++i) {
    owners[level.cells[i].id] = level.first_node + static_cast<std::uint32_t>(i / capacity);
  }
  std::size_t id = 0;
  const auto fill = [&](std::size_t, RowBatch& batch) {
    while (owners[id] == 0) ++id;
    batch.add(static_cast<std::int64_t>(id));
    batch.add(std::int64_t{owners[id++]});
  };
  bulk_insert(database, table, columns, level.cells.size(), fill, feedback);
}

}  // namespace

Box<float> rounded_outward(const Box<double>& box) {
  return {rounded_down(box.min_x), -rounded_down(-box.max_x), rounded_down(box.min_y),
          -rounded_down(-box.max_y)};
}

void pack_rtree(Database& database, const std::string& name, std::vector<IndexEntry> entries,
                Feedback& feedback) {
  if (entries.empty()) return;
  // SQLite chose the size of a node when it made the empty root.
  const std::string nodes = name + "_node";
  std::string node(database.integer("SELECT length(data) FROM " + sql_name(nodes)), '\0');
  const std::size_t capacity = (node.size() - header_bytes) / cell_bytes;
  database.execute("DELETE FROM " + sql_name(nodes));

  arrange(entries, capacity, feedback);
  const std::vector<Level> levels = build_levels(std::move(entries), capacity);

  write_owners(database, name + "_rowid", {"rowid", "nodeno"}, levels[0], capacity, feedback);
  PartialFeedback rest(feedback, 1, 1);
  for (std::size_t depth = 0; depth < levels.size(); ++depth) {
    const Level& level = levels[depth];
    const auto fill = [&](std::size_t i, RowBatch& batch) {
      encode_node(node_cells(level, i, capacity), level.first_node == 1 ? depth : 0, node);
      batch.add(static_cast<std::int64_t>(level.first_node + i));
      batch.add_blob(node);
    };
    bulk_insert(database, nodes, {"nodeno", "data"}, node_count(level, capacity), fill, rest);
    if (depth > 0) write_owners(database, name + "_parent", {"nodeno", "parentnode"}, level, capacity, rest);
  }
}

}  // namespace railrisk::output
