#include "railrisk/jobs/runner/findings_table.h"

#include <array>
#include <cmath>
#include <map>

#include "railrisk/base/error.h"
#include "railrisk/base/finding_codes.h"
#include "railrisk/base/layout.h"
#include "railrisk/network/transform.h"

namespace railrisk {

namespace {

std::string_view action_name(const Finding& finding) {
  constexpr std::array<std::string_view, 4> names{"left_out", "repaired", "assumed", "noted"};
  return names.at(static_cast<std::size_t>(finding.action));
}

std::optional<std::string_view> unless_empty(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional<std::string_view>(text);
}

const Layout<Finding>& findings_layout() {
  static const Layout<Finding> findings =
      Layout<Finding>("findings", Shape::Points,
                      "Each problem in the input, and what was done about it. Points are in WGS 84; a "
                      "problem without a place has no geometry.")
          .add("input", "Input", "The input that has the problem.", &Finding::input)
          .add("code", "Kind", "The kind of problem, as a fixed name to filter by.", &Finding::code)
          .add("action", "Action",
               "`left_out` (in no result), `repaired` (mended and used), `assumed` (a value counts as "
               "unknown, or something was taken for granted) or `noted` (used as it is).",
               action_name)
          .add("feature", "Feature or line", "The feature's number in its source, or its line in a table.",
               &Finding::feature)
          .add("feature_id", "Feature id", "The feature's `id`.",
               [](const Finding& finding) { return unless_empty(finding.feature_id); })
          .add("field", "Field", "The field that has the problem.",
               [](const Finding& finding) { return unless_empty(finding.field); })
          .add("message", "Message", "The value and the cause, in words.", &Finding::message)
          .add("file", "File", "The file that has the problem, if the input has several.",
               [](const Finding& finding) { return unless_empty(finding.file); })
          .add("what_to_do", "What to do", "The advice for this kind of problem.",
               [](const Finding& finding) {
                 const FindingCode* declared = find_finding_code(finding.code);
                 return declared ? unless_empty(declared->what_to_do) : std::nullopt;
               });
  return findings;
}

/// Empty if there is no way: a finding without a place is better than a run that fails over it.
std::optional<Transform> way_to_wgs84(const Crs& crs) {
  if (!crs.known()) return std::nullopt;
  try {
    return Transform(crs, Crs::wgs84());
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<Point> on_the_globe(Point point) {
  if (!(std::abs(point.x) <= 360 && std::abs(point.y) <= 90)) return std::nullopt;
  return Point{std::remainder(point.x, 360), point.y};
}

void move_to_wgs84(std::vector<Finding>& rows, const Findings& findings) {
  std::map<std::string, std::optional<Transform>> ways;
  for (Finding& row : rows) {
    if (!row.position) continue;
    if (!ways.contains(row.input)) ways.emplace(row.input, way_to_wgs84(findings.crs(row.input)));
    const std::optional<Transform>& way = ways.at(row.input);
    row.position = way ? on_the_globe((*way)(*row.position)) : std::nullopt;
  }
}

}  // namespace

const LayerSpec& findings_layer() { return findings_layout().spec(); }

ResultTable findings_table(std::vector<Finding> sorted, const Findings& findings) {
  move_to_wgs84(sorted, findings);
  const auto rows = std::make_shared<const std::vector<Finding>>(std::move(sorted));
  ResultTable table = findings_layout().bind(rows);
  table.crs = Crs::wgs84();
  table.geometry = [rows](std::size_t row, Geometry& out) {
    out = {};
    if (const std::optional<Point>& position = (*rows)[row].position) out.points.push_back(*position);
  };
  return table;
}

}  // namespace railrisk
