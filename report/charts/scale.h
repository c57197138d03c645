#pragma once

#include <QString>
#include <functional>
#include <limits>
#include <vector>

#include "railrisk/base/chart.h"

namespace railrisk {

/// The values that an axis has to show.
struct Extent {
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();
  double min_positive = std::numeric_limits<double>::infinity();
  bool whole = true;  ///< No value has a fraction.

  /// Ignores a value that is not finite.
  void add(double value);
  bool empty() const { return min > max; }
};

/// From values to pixels along one axis.
struct Scale {
  double min = 0;
  double max = 1;
  bool log = false;
  bool whole = false;  ///< Ticks are whole numbers.
  double start_px = 0;
  double end_px = 1;

  /// On a log scale, zero and less lie at the start. The result is finite unless the value is NaN.
  double pixel(double value) const;
  double length() const;
  bool holds(double value) const;
};

/// The axis's own range where it has one, else the extent with `margin` of it added at each end. A linear
/// axis gets no margin past zero. The range is never empty.
Scale fit_scale(const ChartAxis& axis, const Extent& extent, double margin);

struct Tick {
  double value = 0;
  QString label;  ///< Empty for a minor tick.
};

/// Round values, as many as leave each label the pixels that `room_for` asks.
std::vector<Tick> ticks_for(const Scale& scale, const std::function<double(const QString&)>& room_for);

}  // namespace railrisk
