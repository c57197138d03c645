#include "railrisk/io/results/chart_json.h"

#include <cpl_json.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "railrisk/base/error.h"
#include "railrisk/base/version.h"
#include "railrisk/io/gdal_scope.h"

// A series is stored as one list for each member of its points. In a list of numbers, JSON having no word
// for them, "" is a value that is absent, and "nan", "inf" and "-inf" are those that are not finite.

namespace railrisk {

namespace {

using Type = CPLJSONObject::Type;

// Stored names, in the order of the enumerations.
constexpr std::array scale_names{"linear", "log"};
constexpr std::array colour_names{"automatic", "previous",    "neutral", "acceptable",
                                  "tolerable", "intolerable", "level0",  "level1",
                                  "level2",    "level3",      "level4",  "level5"};
constexpr std::array kind_names{"line",   "step",      "step_before", "reference", "rule_at_x", "rule_at_y",
                                "points", "intervals", "bars",        "boxes",     "band"};

using OptionalMember = std::optional<double> ChartPoint::*;
constexpr std::array<std::pair<const char*, OptionalMember>, 4> optional_members{
    {{"low", &ChartPoint::low},
     {"high", &ChartPoint::high},
     {"lower_quartile", &ChartPoint::lower_quartile},
     {"upper_quartile", &ChartPoint::upper_quartile}}};

template <class Enum, std::size_t Count>
std::string name_of(Enum value, const std::array<const char*, Count>& names) {
  return names.at(static_cast<std::size_t>(value));
}

template <class Enum, std::size_t Count>
Enum named(const std::string& name, const std::array<const char*, Count>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw Error(fmt::format("the chart has the unknown word '{}'.", name));
  return static_cast<Enum>(found - names.begin());
}

void append(CPLJSONArray& list, const std::string& text) { list.Add(text); }
void append(CPLJSONArray& list, ChartColour colour) { list.Add(name_of(colour, colour_names)); }
void append(CPLJSONArray& list, std::optional<double> number) {
  if (number && std::isfinite(*number)) {
    list.Add(*number);
  } else if (number && std::isnan(*number)) {
    list.Add("nan");
  } else {
    list.Add(number ? fmt::format("{}", *number) : std::string());
  }
}

template <class Value>
void add_list(CPLJSONObject& object, const char* key, const ChartSeries& series, Value ChartPoint::*member) {
  const auto is_set = [member](const ChartPoint& point) { return point.*member != Value{}; };
  if (!std::is_same_v<Value, double> && std::ranges::none_of(series.points, is_set)) return;
  CPLJSONArray list;
  for (const ChartPoint& point : series.points) append(list, point.*member);
  object.Add(key, list);
}

CPLJSONObject to_json(const ChartAxis& axis) {
  CPLJSONObject object;
  object.Add("label", axis.label);
  object.Add("scale", name_of(axis.scale, scale_names));
  CPLJSONArray categories;
  for (const std::string& category : axis.categories) categories.Add(category);
  object.Add("categories", categories);
  if (axis.min && std::isfinite(*axis.min)) object.Add("min", *axis.min);
  if (axis.max && std::isfinite(*axis.max)) object.Add("max", *axis.max);
  return object;
}

CPLJSONObject to_json(const ChartSeries& series) {
  CPLJSONObject object;
  object.Add("kind", name_of(series.kind, kind_names));
  object.Add("label", series.label);
  object.Add("colour", name_of(series.colour, colour_names));
  add_list(object, "x", series, &ChartPoint::x);
  add_list(object, "y", series, &ChartPoint::y);
  for (const auto& [key, member] : optional_members) add_list(object, key, series, member);
  add_list(object, "labels", series, &ChartPoint::label);
  add_list(object, "colours", series, &ChartPoint::colour);
  return object;
}

std::optional<double> number_from(const CPLJSONObject& value) {
  const Type type = value.GetType();
  if (type == Type::Double || type == Type::Integer || type == Type::Long) return value.ToDouble();
  const std::string text = value.ToString();
  if (text.empty()) return std::nullopt;
  if (text == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (text == "inf") return std::numeric_limits<double>::infinity();
  if (text == "-inf") return -std::numeric_limits<double>::infinity();
  throw Error(fmt::format("the chart has '{}' in place of a number.", text));
}

template <class Action>
void for_each_item(const CPLJSONObject& object, const char* key, const Action& action) {
  const CPLJSONArray list = object.GetArray(key);
  const int count = list.IsValid() ? list.Size() : 0;
  for (int i = 0; i < count; ++i) action(list[i]);
}

template <class Setter>
void read_list(const CPLJSONObject& object, const char* key, ChartSeries& series, const Setter& set) {
  const CPLJSONArray list = object.GetArray(key);
  if (!list.IsValid()) return;
  if (list.Size() != std::ssize(series.points)) {
    throw Error(fmt::format("the chart's lists 'x' and '{}' differ in length.", key));
  }
  for (int i = 0; i < list.Size(); ++i) set(series.points[i], list[i]);
}

ChartAxis axis_from(const CPLJSONObject& object) {
  ChartAxis axis{.label = object.GetString("label"),
                 .scale = named<AxisScale>(object.GetString("scale"), scale_names),
                 .min = number_from(object.GetObj("min")),
                 .max = number_from(object.GetObj("max"))};
  for_each_item(object, "categories",
                [&](const CPLJSONObject& item) { axis.categories.push_back(item.ToString()); });
  return axis;
}

ChartSeries series_from(const CPLJSONObject& object) {
  using Item = const CPLJSONObject&;
  constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  ChartSeries series{.kind = named<SeriesKind>(object.GetString("kind"), kind_names),
                     .label = object.GetString("label"),
                     .colour = named<ChartColour>(object.GetString("colour"), colour_names)};
  for_each_item(object, "x", [&](Item item) {
    series.points.push_back({number_from(item).value_or(missing), missing});
  });
  read_list(object, "y", series,
            [&](ChartPoint& point, Item item) { point.y = number_from(item).value_or(missing); });
  for (const auto& entry : optional_members) {
    read_list(object, entry.first, series,
              [&](ChartPoint& point, Item item) { point.*entry.second = number_from(item); });
  }
  read_list(object, "labels", series, [](ChartPoint& point, Item item) { point.label = item.ToString(); });
  read_list(object, "colours", series, [](ChartPoint& point, Item item) {
    point.colour = named<ChartColour>(item.ToString(), colour_names);
  });
  return series;
}

}  // namespace

std::string chart_to_json(const Chart& chart) {
  CPLJSONObject object;
  object.Add("format_version", format_version);
  object.Add("name", chart.name);
  object.Add("title", chart.title);
  object.Add("caption", chart.caption);
  object.Add("horizontal", chart.horizontal);
  object.Add("x", to_json(chart.x));
  object.Add("y", to_json(chart.y));
  CPLJSONArray all;
  for (const ChartSeries& series : chart.series) all.Add(to_json(series));
  object.Add("series", all);
  return object.Format(CPLJSONObject::PrettyFormat::Plain);
}

Chart chart_from_json(const std::string& json) {
  const GdalScope gdal;
  CPLJSONDocument document;
  if (!document.LoadMemory(json)) throw Error("the chart is not valid JSON.");
  const CPLJSONObject object = document.GetRoot();
  const int found = object.GetType() == Type::Object ? object.GetInteger("format_version") : 0;
  if (found < 1) throw Error("the chart has no format version.");
  if (found > format_version) {
    throw Error(
        fmt::format("the chart has format version {}, from a newer RailRisk. Upgrade to see it.", found));
  }
  Chart chart{.name = object.GetString("name"),
              .title = object.GetString("title"),
              .caption = object.GetString("caption"),
              .x = axis_from(object.GetObj("x")),
              .y = axis_from(object.GetObj("y")),
              .horizontal = object.GetBool("horizontal")};
  for_each_item(object, "series",
                [&](const CPLJSONObject& item) { chart.series.push_back(series_from(item)); });
  return chart;
}

}  // namespace railrisk
