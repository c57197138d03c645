#pragma once

// The parsers of OpenStreetMap's three notations. GDAL's driver is not used: without a word it passes over
// ways that come before their nodes, an editor's deletions, and Overpass's report that it gave up.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/source/read_context.h"

namespace railrisk {

/// Gives the next bytes of a file, which stay valid until the next call, and none at its end.
using NextBlock = std::function<std::string_view()>;

/// Reads a file of any size from its start to its end.
class ByteReader {
 public:
  static constexpr int end = -1;

  ByteReader(NextBlock next, const ReadContext& context) : next_(std::move(next)), context_(context) {}

  int peek() { return fill() ? static_cast<unsigned char>(block_.front()) : end; }
  /// The bytes that are at hand, which stay unread.
  std::string_view head() { return fill() ? block_ : std::string_view(); }
  /// Throws Error at the end of the file.
  char take();
  void take(std::size_t count, std::string& out);
  /// Takes the character if it is the next.
  bool take_if(char c);
  /// Appends the next character to a name or value, whose size is limited.
  void take_into(std::string& text);
  void skip_spaces();

  const ReadContext& context() const { return context_; }
  /// Throws Error, with the place in the file.
  [[noreturn]] void damaged(std::string_view cause) const;

 private:
  bool fill() { return !block_.empty() || next_block(); }
  bool next_block();

  NextBlock next_;
  const ReadContext& context_;
  std::string_view block_;
  std::uint64_t block_end_ = 0;
};

enum class OsmKind { Node, Way };

struct OsmWayNode {
  std::int64_t id = 0;            ///< 0 if the file gives none.
  std::optional<Point> position;  ///< Overpass's `out geom` writes it into the way.
};

/// A node or a way. Its text is valid only while it is visited.
struct OsmElement {
  OsmKind kind = OsmKind::Node;
  std::int64_t id = 0;
  bool deleted = false;
  std::optional<Point> position;
  std::vector<OsmWayNode> nodes;
  std::vector<std::pair<std::string_view, std::string_view>> tags;

  /// Empty if there is no such tag.
  std::string_view tag(std::string_view key) const;
  void reset(OsmKind new_kind);
};

using VisitOsm = std::function<void(const OsmElement&)>;

/// Each visits the nodes and ways in the file's order, and throws Error if the file is damaged or incomplete.
void parse_osm_xml(ByteReader& in, const VisitOsm& visit);
void parse_osm_json(ByteReader& in, const VisitOsm& visit);
/// Decodes only the elements of one kind.
void parse_osm_pbf(ByteReader& in, OsmKind kind, const VisitOsm& visit);

// For the parsers of text:

std::int64_t osm_id_of(std::string_view text, const ByteReader& in);
/// Unknown if both are empty.
std::optional<Point> osm_position_of(std::string_view lon, std::string_view lat, const ByteReader& in);
void append_code_point(std::string& text, std::uint32_t code);
/// Throws Error if Overpass says in this remark that it did not finish.
void check_overpass_remark(std::string_view remark, const ReadContext& context);

}  // namespace railrisk
