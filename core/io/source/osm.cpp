#include "railrisk/io/source/osm.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>

#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/osm_file.h"

namespace railrisk {

namespace {

struct OsmRailway {
  std::int64_t id = 0;
  std::string railway;  ///< Empty once a later version has replaced it.
  std::string other_tags;
  std::optional<Point> position;
  std::vector<OsmWayNode> nodes;
};

/// A value for each of a few nodes. It is asked about every node of a country, so most are refused by a bit.
template <class Value>
class ByNode {
 public:
  explicit ByNode(std::size_t count) : maybe_(std::bit_ceil(16 * count + 1)) { values_.reserve(count); }

  void add(std::int64_t id) {
    maybe_[bit_of(id)] = true;
    values_.try_emplace(id);
  }
  Value* find(std::int64_t id) {
    const auto found = maybe_[bit_of(id)] ? values_.find(id) : values_.end();
    return found == values_.end() ? nullptr : &found->second;
  }
  bool empty() const { return values_.empty(); }

 private:
  std::size_t bit_of(std::int64_t id) const { return static_cast<std::size_t>(id) & (maybe_.size() - 1); }

  std::vector<bool> maybe_;
  std::unordered_map<std::int64_t, Value> values_;
};

/// The tag `railway`. A way with only `disused:railway=rail` is the same as one with `railway=disused`.
std::string_view railway_of(const OsmElement& element) {
  if (const std::string_view railway = element.tag("railway"); !railway.empty()) return railway;
  if (element.kind == OsmKind::Node) return {};
  constexpr std::string_view suffix = ":railway";
  constexpr std::array<std::string_view, 9> stages{"disused",      "abandoned", "razed",
                                                   "dismantled",   "removed",   "demolished",
                                                   "construction", "proposed",  "planned"};
  for (const auto& [key, value] : element.tags) {
    if (!key.ends_with(suffix) || !is_osm_track(value)) continue;
    const std::string_view stage = key.substr(0, key.size() - suffix.size());
    if (std::ranges::count(stages, stage) > 0) return stage;
  }
  return {};
}

bool is_osm_area(const OsmElement& way) {
  return way.nodes.size() > 2 && way.nodes.front().id != 0 && way.nodes.front().id == way.nodes.back().id &&
         (way.tag("area") == "yes" || !way.tag("building").empty());
}

/// As GDAL writes them.
std::string other_tags_of(const OsmElement& element) {
  std::string text;
  const auto quote = [&text](std::string_view word) {
    text += '"';
    for (const char c : word) {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
    text += '"';
  };
  for (const auto& [key, value] : element.tags) {
    if (key == "railway") continue;
    if (!text.empty()) text += ',';
    quote(key);
    text += "=>";
    quote(value);
  }
  return text;
}

/// Overpass prints an element once for each statement that finds it, with its tags, its place, or both.
void update_railway(OsmRailway& known, const OsmElement& element, std::string_view railway) {
  if (element.deleted || !element.tags.empty()) {
    known.railway = railway;
    known.other_tags = other_tags_of(element);
  }
  if (element.position) known.position = element.position;
  const auto is_placed = [](const OsmWayNode& node) { return node.position.has_value(); };
  if (std::ranges::count_if(element.nodes, is_placed) >= std::ranges::count_if(known.nodes, is_placed) &&
      !element.nodes.empty())
    known.nodes = element.nodes;
}

std::vector<OsmRailway> find_railways(const OpenBlocks& open, OsmKind kind, const ReadContext& context) {
  std::vector<OsmRailway> found;
  std::unordered_map<std::int64_t, std::size_t> by_id;
  std::int64_t highest_id = 0;
  std::size_t vertices = 0;
  visit_osm(open, kind, context, [&](const OsmElement& element) {
    if (element.deleted) report_deleted(element, context);
    const std::string_view railway = element.deleted || is_osm_area(element) ? "" : railway_of(element);
    if (railway.empty() && (element.id > highest_id || !by_id.contains(element.id))) return;
    const auto [entry, is_new] = by_id.try_emplace(element.id, found.size());
    if (is_new) found.push_back({.id = element.id});
    highest_id = std::max(highest_id, element.id);
    update_railway(found[entry->second], element, railway);
    vertices += element.nodes.size();
    context.check_size(found.size(), 1, vertices);
  });
  std::erase_if(found, [](const OsmRailway& each) { return each.railway.empty(); });
  return found;
}

void place_way_nodes(std::vector<OsmRailway>& ways, const OpenBlocks& open, const ReadContext& context) {
  std::size_t count = 0;
  for (const OsmRailway& way : ways) count += way.nodes.size();
  ByNode<std::optional<Point>> positions(count);
  for (const OsmRailway& way : ways) {
    for (const OsmWayNode& node : way.nodes) {
      if (!node.position && node.id != 0) positions.add(node.id);
    }
  }
  if (positions.empty()) return;
  visit_osm(open, OsmKind::Node, context, [&](const OsmElement& node) {
    auto* position = positions.find(node.id);
    if (position != nullptr && (node.position || node.deleted))
      *position = node.deleted ? std::nullopt : node.position;
  });
  for (OsmRailway& way : ways) {
    for (OsmWayNode& node : way.nodes) {
      if (const auto* position = node.position ? nullptr : positions.find(node.id)) node.position = *position;
    }
  }
}

/// An extract may lack the nodes beyond its border. A straight line across the gap would be no track.
Geometry shape_of_way(const OsmRailway& way, const ReadContext& context) {
  Geometry shape{.lines = {Line()}};
  std::size_t missing = 0;
  for (const OsmWayNode& node : way.nodes) {
    if (node.position) {
      shape.lines.back().push_back(*node.position);
    } else {
      ++missing;
      if (!shape.lines.back().empty()) shape.lines.emplace_back();
    }
  }
  std::erase_if(shape.lines, [](const Line& part) { return part.size() < 2; });
  if (missing > 0 && !shape.empty() && is_osm_track(way.railway)) {
    context.report("missing_nodes", Action::Repaired,
                   fmt::format("The file lacks {} of the {} nodes of way {}. Only the rest of it is used.",
                               missing, way.nodes.size(), way.id),
                   way.id);
  }
  return shape;
}

void push_osm_text(Column& column, const std::string& text) {
  if (text.empty()) return column.push({});
  column.push(std::string_view(is_utf8(text) ? text : guess_utf8(text)));
}

VectorLayer osm_table(const std::vector<OsmRailway>& railways, const ReadContext& context) {
  VectorLayer layer{.label = context.label, .crs = Crs::wgs84()};
  for (const char* name : {"osm_id", "railway", "other_tags"})
    layer.columns.emplace_back(name, ColumnType::Text);
  for (const OsmRailway& each : railways) {
    layer.features.push_back(each.id);
    push_osm_text(layer.columns[0], std::to_string(each.id));
    push_osm_text(layer.columns[1], each.railway);
    push_osm_text(layer.columns[2], each.other_tags);
  }
  return layer;
}

VectorLayer read_osm_lines(const OpenBlocks& open, const ReadContext& context) {
  std::vector<OsmRailway> ways = find_railways(open, OsmKind::Way, context);
  place_way_nodes(ways, open, context);
  VectorLayer layer = osm_table(ways, context);
  for (const OsmRailway& way : ways) layer.geometry.push_back(shape_of_way(way, context));
  if (!ways.empty() && std::ranges::all_of(layer.geometry, &Geometry::empty)) {
    context.fail(
        "it has railway ways, but not the positions of their nodes. In Overpass, end the query with "
        "'out geom;'.");
  }
  return layer;
}

struct WayNames {
  std::string line;
  std::string railway_operator;
  std::string road;
};

/// Of several names the first in the alphabet, so that the order of the file decides nothing.
void offer_name(std::string& known, std::string_view name) {
  if (!name.empty() && (known.empty() || name < known)) known = name;
}

void name_by_way(WayNames& names, const OsmElement& way) {
  const std::string_view name = way.tag("name").empty() ? way.tag("ref") : way.tag("name");
  if (is_osm_track(way.tag("railway"))) {
    offer_name(names.line, name);
    offer_name(names.railway_operator, way.tag("operator"));
  } else if (!way.tag("highway").empty()) {
    offer_name(names.road, name);
  }
}

VectorLayer read_osm_points(const OpenBlocks& open, const ReadContext& context) {
  const std::vector<OsmRailway> nodes = find_railways(open, OsmKind::Node, context);
  VectorLayer layer = osm_table(nodes, context);
  ByNode<WayNames> crossings(nodes.size());
  for (const OsmRailway& node : nodes) {
    layer.geometry.push_back({.points = node.position ? Line{*node.position} : Line()});
    if (node.railway == "level_crossing") crossings.add(node.id);
  }
  if (!crossings.empty()) {
    visit_osm(open, OsmKind::Way, context, [&](const OsmElement& way) {
      for (const OsmWayNode& node : way.nodes) {
        if (WayNames* names = way.deleted ? nullptr : crossings.find(node.id)) name_by_way(*names, way);
      }
    });
  }
  for (const auto& [name, member] : {std::pair{"way_name", &WayNames::line},
                                     {"way_operator", &WayNames::railway_operator},
                                     {"highway_name", &WayNames::road}}) {
    Column& column = layer.columns.emplace_back(name, ColumnType::Text);
    for (const OsmRailway& node : nodes) {
      const WayNames* names = crossings.find(node.id);
      push_osm_text(column, names != nullptr ? names->*member : std::string());
    }
  }
  return layer;
}

}  // namespace

VectorLayer read_osm(const OpenBlocks& open, const std::string& layer, const ReadContext& context) {
  return layer == "lines" ? read_osm_lines(open, context) : read_osm_points(open, context);
}

VectorLayer read_osm(const std::string& path, const std::string& layer, const ReadContext& context) {
  return read_osm(blocks_of_file(path, context), layer, context);
}

}  // namespace railrisk
