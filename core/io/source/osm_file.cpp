#include "railrisk/io/source/osm_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>
#include <set>

#include "railrisk/base/text.h"
#include "railrisk/io/source/gdal_file.h"

namespace railrisk {

namespace {

constexpr std::size_t osm_head_bytes = 4096;

std::shared_ptr<VSILFILE> open_osm(const std::string& path) {
  VSILFILE* file = VSIFOpenL(path.c_str(), "rb");
  if (file == nullptr) return nullptr;
  return {file, [](VSILFILE* open) { static_cast<void>(VSIFCloseL(open)); }};
}

void remove_osm_rows(VectorLayer& layer, const std::set<std::string>& ids) {
  const auto id = std::ranges::find(layer.columns, "osm_id", &Column::name);
  if (id == layer.columns.end() || ids.empty()) return;
  std::vector<std::size_t> rows;
  VectorLayer kept{.label = layer.label, .crs = layer.crs};
  for (std::size_t row = 0; row < layer.size(); ++row) {
    if (ids.contains(to_text((*id)[row]))) continue;
    rows.push_back(row);
    kept.features.push_back(layer.features[row]);
    kept.geometry.push_back(std::move(layer.geometry[row]));
  }
  for (const Column& column : layer.columns) kept.columns.push_back(column.select(rows));
  layer = std::move(kept);
}

}  // namespace

std::optional<OsmNotation> osm_notation(std::string_view first_bytes) {
  std::string_view head = first_bytes.substr(0, osm_head_bytes);
  const auto has = [&head](std::string_view text) { return head.find(text) != std::string_view::npos; };
  if (head.starts_with('\0') && head.substr(0, 32).find("OSMHeader") != std::string_view::npos)
    return OsmNotation::Pbf;
  if (head.starts_with("\xEF\xBB\xBF")) head.remove_prefix(3);
  head = trim(head);
  constexpr std::array<std::string_view, 6> roots{"<osm ",  "<osm>",  "<osm\n",
                                                  "<osm\r", "<osm\t", "<osmChange"};
  if (head.starts_with('<') && std::ranges::any_of(roots, has)) return OsmNotation::Xml;
  if (head.starts_with('{') && has("\"elements\"") && !has("\"features\"") && !has("\"properties\""))
    return OsmNotation::Json;
  return std::nullopt;
}

std::optional<OsmNotation> osm_notation_of_file(const std::string& path) {
  const ReadScope scope;
  const std::shared_ptr<VSILFILE> file = open_osm(path);
  if (!file) return std::nullopt;
  std::string head(osm_head_bytes, '\0');
  head.resize(VSIFReadL(head.data(), 1, head.size(), file.get()));
  return osm_notation(head);
}

bool is_osm_file(const std::string& path) { return osm_notation_of_file(path).has_value(); }

OpenBlocks blocks_of_file(const std::string& path, const ReadContext& context) {
  return [path, &context]() -> NextBlock {
    const std::shared_ptr<VSILFILE> file = open_osm(path);
    if (!file) context.fail("it cannot be opened. Check that you may read it.");
    return [file, block = std::string(std::size_t{1} << 18, '\0')]() mutable {
      return std::string_view(block.data(), VSIFReadL(block.data(), 1, block.size(), file.get()));
    };
  };
}

void visit_osm(const OpenBlocks& open, OsmKind kind, const ReadContext& context, const VisitOsm& visit) {
  const ReadScope scope;
  ByteReader in(open(), context);
  const std::optional<OsmNotation> notation = osm_notation(in.head());
  if (!notation) context.fail("it is not an OpenStreetMap file.");
  const VisitOsm of_kind = [&](const OsmElement& element) {
    if (element.kind == kind) visit(element);
  };
  if (notation == OsmNotation::Pbf) parse_osm_pbf(in, kind, visit);
  if (notation == OsmNotation::Xml) parse_osm_xml(in, of_kind);
  if (notation == OsmNotation::Json) parse_osm_json(in, of_kind);
  scope.check(context);
}

bool is_osm_track(std::string_view railway) {
  constexpr std::array<std::string_view, 9> tracks{"rail",      "narrow_gauge", "light_rail",
                                                   "tram",      "subway",       "monorail",
                                                   "funicular", "miniature",    "preserved"};
  return std::ranges::count(tracks, railway) > 0;
}

void report_deleted(const OsmElement& element, const ReadContext& context) {
  const std::string_view railway = element.tag("railway");
  if (!is_osm_track(railway) && railway != "level_crossing") return;
  context.report("deleted_in_editor", Action::LeftOut,
                 fmt::format("The {} {} (railway={}) is marked as deleted.",
                             element.kind == OsmKind::Way ? "way" : "node", element.id, railway),
                 element.id);
}

void check_against_osm_file(VectorLayer& layer, const std::string& path, const ReadContext& context) {
  if (layer.geometry.empty() || osm_notation_of_file(path) != OsmNotation::Xml) return;
  const OsmKind kind = layer.geometry.front().lines.empty() ? OsmKind::Node : OsmKind::Way;
  std::set<std::string> deleted;
  bool after_a_way = false;
  bool in_order = true;
  const ReadScope scope;
  ByteReader in(blocks_of_file(path, context)(), context);
  parse_osm_xml(in, [&](const OsmElement& element) {
    after_a_way |= element.kind == OsmKind::Way;
    in_order &= element.kind == OsmKind::Way || !after_a_way;
    if (!element.deleted || element.kind != kind) return;
    report_deleted(element, context);
    deleted.insert(std::to_string(element.id));
  });
  if (!in_order && kind == OsmKind::Way) {
    context.fail(
        fmt::format("{} has ways before their nodes, and QGIS may show only some of them. Give the file "
                    "itself, or the layer without a filter or selection.",
                    path));
  }
  remove_osm_rows(layer, deleted);
}

}  // namespace railrisk
