#pragma once

#include <optional>
#include <string>
#include <vector>

// A chart as plain data: a job describes it, the results file stores it, and report/ draws it.

namespace railrisk {

enum class AxisScale { Linear, Log };

struct ChartAxis {
  std::string label;  ///< With its unit: "Frequency (a year)".
  AxisScale scale = AxisScale::Linear;
  /// If there are any, the value 0 stands for the first, 1 for the second, and so on. For the x axis only.
  std::vector<std::string> categories;
  std::optional<double> min;  ///< From the data if unknown.
  std::optional<double> max;
};

/// What a colour means. The palette decides how that looks.
enum class ChartColour {
  Automatic,  ///< The next of the palette; for a point, that of its series.
  Previous,   ///< That of the series before: a line and its band.
  Neutral,
  Acceptable,
  Tolerable,
  Intolerable,
  Level0,
  Level1,
  Level2,
  Level3,
  Level4,
  Level5,
};

/// For a level from 0 to 5.
constexpr ChartColour level_colour(int level) {
  if (level < 0 || level > 5) return ChartColour::Neutral;
  return static_cast<ChartColour>(static_cast<int>(ChartColour::Level0) + level);
}

enum class SeriesKind {
  Polyline,
  Step,        ///< Each y holds from its x to the next: risk against spending.
  StepBefore,  ///< Each y holds from the x before to its own: an F-N curve.
  Reference,   ///< A dashed line through the points: a criterion, or y = x.
  RuleAtX,     ///< A dashed line across the whole chart at each point's x.
  RuleAtY,     ///< The same at each point's y.
  Points,
  Intervals,  ///< Points with a whisker from `low` to `high`.
  Bars,       ///< Several series stand side by side. `low` and `high` add a whisker.
  Boxes,      ///< y is the median, the quartiles are the box, and `low` and `high` the whiskers' ends.
  Band,       ///< Shaded from `low` to `high`; y is not used.
};

/// A point whose x or y is not finite is not drawn, and breaks a line.
struct ChartPoint {
  double x = 0;
  double y = 0;
  std::optional<double> low;
  std::optional<double> high;
  std::optional<double> lower_quartile;
  std::optional<double> upper_quartile;
  std::string label;  ///< Written beside it where there is room: a name, or a box's group letters.
  ChartColour colour = ChartColour::Automatic;  ///< For points, intervals, bars and boxes.
};

struct ChartSeries {
  SeriesKind kind = SeriesKind::Polyline;
  std::string label;  ///< In the legend; empty for no entry.
  std::vector<ChartPoint> points;
  ChartColour colour = ChartColour::Automatic;
};

struct Chart {
  std::string name;  ///< "fn_curve": unique in a run, and the name of its file.
  std::string title;
  std::string caption;
  ChartAxis x;
  ChartAxis y;
  std::vector<ChartSeries> series;  ///< Later ones are drawn over earlier ones.
  bool horizontal = false;          ///< x runs down the side and y across: for many or long category names.
};

}  // namespace railrisk
