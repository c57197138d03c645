// OpenStreetMap's XML, JSON and PBF, and the flags of Overture's segments.

#include "harness.h"
#include "railrisk/io/fields/rail_flags.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/osm.h"

namespace railrisk {
namespace {

void check_layer(const VectorLayer& layer) {
  require(layer.geometry.size() == layer.size(), "each row has a geometry");
  for (const Column& column : layer.columns) {
    require(column.size() == layer.size(), "each column has every row");
    for (std::size_t row = 0; row < column.size(); ++row)
      require(is_utf8(to_text(column[row])), "cells are UTF-8");
  }
  for (const Geometry& shape : layer.geometry) {
    for (const Line& line : shape.lines) require(line.size() >= 2, "a line has two vertices");
  }
}

/// After the first, which tells the notation, the blocks are so small that they divide most values.
OpenBlocks in_blocks(std::string_view bytes) {
  return [bytes]() -> NextBlock {
    return [rest = bytes, size = std::size_t{64}]() mutable {
      const std::string_view block = rest.substr(0, size);
      rest.remove_prefix(block.size());
      size = 3;
      return block;
    };
  };
}

void fuzz(std::string_view bytes) {
  Findings findings;
  Feedback feedback;
  for (const char* name : {"lines", "points"})
    allow_refusal([&] {
      check_layer(read_osm(in_blocks(bytes), name, {"tracks", "file", "", findings, feedback}));
    });
  for (const Finding& finding : findings.sorted()) require(is_utf8(finding.message), "findings are UTF-8");

  VectorLayer segment{.features = {1}, .geometry = {{.lines = {{{8, 50}, {8, 50}, {8.1, 50}, {8.1, 50.1}}}}}};
  segment.columns.emplace_back("rail_flags", ColumnType::Text).push(std::string_view(guess_utf8(bytes)));
  split_at_rail_flags(segment);
  check_layer(segment);
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::fuzz(railrisk::as_text(data, size));
  return 0;
}
