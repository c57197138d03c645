#include "railrisk/styles/styles.h"

#include <cpl_minixml.h>
#include <gmock/gmock.h>

#include <cmath>

#include "railrisk/styles/level_colours.h"
#include "railrisk/styles/template.h"

namespace railrisk {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Settings level_breaks() {
  return Settings(
      {{.key = "levels.ata_index", .default_value = std::vector{10.0, 20.0, 30.0, 50.0}},
       {.key = "levels.accidents_per_year", .default_value = std::vector{0.005, 0.02, 0.05, 0.1}},
       {.key = "levels.derailments_per_km", .default_value = std::vector{0.001, 0.003, 0.01, 0.03}}});
}

/// Every column holds the same cells.
ResultTable table_of(const std::string& name, Shape shape, const std::vector<std::string>& columns,
                     const std::vector<Cell>& cells = {}) {
  ResultTable table{.spec = {.name = name, .shape = shape}, .rows = cells.size()};
  for (const std::string& column : columns) {
    table.spec.columns.push_back({.name = column, .label = "About " + column});
    table.readers.emplace_back([cells](std::size_t row, std::string&) { return cells[row]; });
  }
  return table;
}

/// An attribute of each element at `path`, as an XML parser reads it.
std::vector<std::string> attributes(const LayerStyle& style, const std::string& path, const char* name) {
  const CPLXMLTreeCloser tree(CPLParseXMLString(style.qml.c_str()));
  EXPECT_TRUE(tree) << style.qml;
  std::vector<std::string> values;
  if (!tree) return values;
  for (auto* node = CPLGetXMLNode(tree.get(), ("=qgis." + path).c_str()); node; node = node->psNext) {
    if (node->eType == CXT_Element) values.emplace_back(CPLGetXMLValue(node, name, ""));
  }
  return values;
}

constexpr const char* category = "renderer-v2.categories.category";

TEST(Styles, SegmentsHaveRiskFirstAndEveryStyleHasAClassForUnknown) {
  const auto table = table_of("segments", Shape::Lines,
                              {"zone", "risk_level", "ata_level", "lc_level", "assumed_share",
                               "crossing_verdict", "derailment_level", "adjacent_collisions_per_year"});
  std::vector<std::string> names;
  for (const LayerStyle& style : styles_for(table, level_breaks())) {
    names.push_back(style.name);
    const char* classes =
        attributes(style, category, "label").empty() ? "renderer-v2.ranges.range" : category;
    EXPECT_THAT(attributes(style, classes, "label"), testing::Contains(HasSubstr("nknown"))) << style.name;
    EXPECT_THAT(attributes(style, "renderer-v2.symbols.symbol", "name"),
                testing::IsSupersetOf(attributes(style, classes, "symbol")));
    EXPECT_THAT(style.qml, Not(HasSubstr("{{")));
    EXPECT_EQ(attributes(style, "aliases.alias", "name").at(0), "About zone");
  }
  EXPECT_THAT(names, ElementsAre("Risk level", "Adjacent-track accidents (ATA)", "Level crossings",
                                 "Climate zone", "Share of assumed inputs", "Crossing verdict", "Derailments",
                                 "Adjacent-track collisions"));
}

TEST(Styles, LegendsFollowTheSettingsAndSayWhichLevelOwnsABreak) {
  Settings settings = level_breaks();
  settings.set("levels.ata_index", "5,12.5,40,80");
  EXPECT_THAT(attributes(styles_for(table_of("segments", Shape::Lines, {"ata_level"}), settings).at(0),
                         category, "label"),
              ElementsAre("Very high (index over 80)", "High (index over 40 to 80)",
                          "Medium (index over 12.5 to 40)", "Low (index over 5 to 12.5)",
                          "Very low (index up to 5)", "Unknown; give track_count", "No adjacent track"));
  const auto labels = attributes(
      styles_for(table_of("crossings", Shape::Points, {"lc_level"}), settings).at(0), category, "label");
  EXPECT_EQ(labels.at(0), "Very high (0.1 or more accidents a year)");
  EXPECT_EQ(labels.at(3), "Low (0.005 to under 0.02 accidents a year)");
}

TEST(Styles, APlaceAtLevelZeroIsUnknownAndNeverAbsent) {
  const LayerStyle style = styles_for(table_of("places", Shape::Lines, {"risk_level"}), level_breaks()).at(0);
  EXPECT_THAT(attributes(style, category, "value"),
              ElementsAre("5", "4", "3", "2", "1", "15", "14", "13", "12", "11", "unknown"));
  EXPECT_THAT(attributes(style, category, "label").back(), testing::StartsWith("Unknown"));
}

TEST(Styles, ZonesComeFromTheDataInNaturalOrderAndStayText) {
  const auto table =
      table_of("segments", Shape::Lines, {"zone"}, {"10A", "2A", {}, "2A", "", "z\"/><a & {{end}}\x01"});
  EXPECT_THAT(attributes(styles_for(table, level_breaks()).at(0), category, "value"),
              ElementsAre("2A", "10A", "z\"/><a & {{end}} ", ""));
}

TEST(Styles, ThousandsOfZonesDoNotFloodTheLegend) {
  std::vector<Cell> zones(5000);
  for (std::size_t i = 0; i < zones.size(); ++i) zones[i] = static_cast<std::int64_t>(i);
  const auto styles = styles_for(table_of("segments", Shape::Lines, {"zone"}, zones), level_breaks());
  EXPECT_EQ(attributes(styles.at(0), category, "value").size(), 201U);
}

TEST(Styles, ATableWithoutGeometryOrStyleFileGetsAliasesAlone) {
  for (const auto& table : {table_of("crossings", Shape::None, {"lc_level", "<&>"}),
                            table_of("segment", Shape::Lines, {"lc_level", "<&>"})}) {
    const auto styles = styles_for(table, level_breaks());
    ASSERT_EQ(styles.size(), 1U);
    EXPECT_THAT(styles[0].qml, Not(HasSubstr("renderer")));
    EXPECT_THAT(attributes(styles[0], "aliases.alias", "field"), ElementsAre("lc_level", "<&>"));
  }
}

TEST(Styles, FindingsAndRegionsAreWellFormed) {
  const auto findings = styles_for(table_of("findings", Shape::Points, {"action"}), level_breaks());
  EXPECT_THAT(attributes(findings.at(0), category, "value"),
              ElementsAre("left_out", "repaired", "assumed", "noted"));
  const auto regions = styles_for(table_of("regions", Shape::Polygons, {"name"}), level_breaks());
  EXPECT_EQ(attributes(regions.at(0), "labeling.settings.text-style", "fieldName").at(0), "name");
}

/// Relative luminance as WCAG 2 defines it, with the given weights of red, green and blue.
double luminance(std::string_view colour, const std::array<double, 3>& weights) {
  double sum = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const double value = std::stoi(std::string(colour.substr(1 + 2 * i, 2)), nullptr, 16) / 255.0;
    sum += weights[i] * (value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4));
  }
  return sum;
}

TEST(Styles, EachLevelIsWiderAndDarkerEvenForAnEyeThatSeesNoRedOrNoGreen) {
  for (std::size_t level = 2; level <= 5; ++level) {
    const LevelLook& lower = level_looks[level - 1];
    const LevelLook& higher = level_looks[level];
    EXPECT_GT(higher.line_width_mm, lower.line_width_mm);
    for (const auto& weights :
         {std::array{0.2126, 0.7152, 0.0722}, std::array{0.0, 0.9, 0.1}, std::array{0.4, 0.55, 0.05}}) {
      EXPECT_GT((luminance(lower.colour, weights) + 0.05) / (luminance(higher.colour, weights) + 0.05), 1.3)
          << level;
    }
  }
}

std::string filled(std::string_view text) {
  styling::Values values{{"a", "1"}, {"part", "<{{b}}>"}, {"loop", "{{loop}}"}};
  return styling::fill_template(
      text, values,
      {.value = [](auto name, auto word, const auto&) { return std::string(name) + ":" + std::string(word); },
       .list =
           [](auto, auto word) {
             return std::vector<styling::Values>{{{"i", "x"}}, {{"i", std::string(word)}}};
           }});
}

TEST(StyleTemplates, LoopsNestAndArgumentsEndWithTheirPart) {
  EXPECT_EQ(filled("{{each l y}}[{{i}}{{each l z}}{{i}}{{end}}]{{end}}"), "[xxz][yxz]");
  EXPECT_EQ(filled(R"({{part b="{{a}} {{f w}}"}}{{b}})"), "<1 f:w>b:");
}

TEST(StyleTemplates, AFaultIsReportedRatherThanPassedOver) {
  for (const char* text : {"{{a", "{{each l}}", "{{loop}}", "{{a b=\"}}", "{{a b=c}}", "{{a}", "{{end}}"}) {
    EXPECT_THROW(filled(text), std::logic_error) << text;
  }
}

}  // namespace
}  // namespace railrisk
