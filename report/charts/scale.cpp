#include "railrisk/report/charts/scale.h"

#include <QLocale>
#include <algorithm>
#include <array>
#include <cmath>

#include "railrisk/report/charts/lettering.h"

namespace railrisk {

namespace {

// Within these, no span or power of ten overflows.
constexpr double largest = 1e300;
constexpr double smallest = 1e-300;

using Ticks = std::vector<Tick>;
using RoomFor = std::function<double(const QString&)>;

int decade_of(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

QString fixed(double value, int decimals) {
  const QLocale locale = QLocale() == QLocale::c() ? QLocale(QLocale::English) : QLocale();
  return locale.toString(value, 'f', std::max(decimals, 0)).replace(QLatin1Char('-'), QChar(0x2212));
}

QString power_of_ten(int exponent) {
  const QString raised = QStringLiteral("⁰¹²³⁴⁵⁶⁷⁸⁹");
  QString text = QStringLiteral("10");
  for (const QChar digit : QString::number(exponent)) {
    text += digit.isDigit() ? raised.at(digit.digitValue()) : QChar(0x207b);
  }
  return text;
}

QString linear_label(double value, double step, double greatest) {
  if (value == 0) return fixed(0, 0);
  const int size = decade_of(greatest);
  if (size >= -3 && size < 6) return fixed(value, -decade_of(step));
  if (size >= 6 && size < 10)
    return ChartWords::tr("%1M", "millions").arg(fixed(value / 1e6, 6 - decade_of(step)));
  return fixed(value / std::pow(10.0, size), size - decade_of(step)) + QChar(0xd7) + power_of_ten(size);
}

QString log_label(const Scale& scale, int digit, int decade) {
  if (scale.min >= 1e-4 && scale.max < 1e6) return fixed(digit * std::pow(10.0, decade), -decade);
  return digit == 1 ? power_of_ten(decade) : QString(fixed(digit, 0) + QChar(0xd7) + power_of_ten(decade));
}

bool labels_fit(const Ticks& ticks, const Scale& scale, const RoomFor& room_for) {
  const Tick* last = nullptr;
  for (const Tick& tick : ticks) {
    if (tick.label.isEmpty()) continue;
    if (last != nullptr && std::abs(scale.pixel(tick.value) - scale.pixel(last->value)) <
                               (room_for(tick.label) + room_for(last->label)) / 2) {
      return false;
    }
    last = &tick;
  }
  return true;
}

Ticks linear_ticks(const Scale& scale, const RoomFor& room_for) {
  constexpr double most_ticks = 11;
  const double span = scale.max - scale.min;
  const double greatest = std::max(std::abs(scale.min), std::abs(scale.max));
  for (int decade = decade_of(span / most_ticks);; ++decade) {
    for (const int digit : {1, 2, 5}) {
      const double step = digit * std::pow(10.0, decade);
      if (span / step > most_ticks || (scale.whole && span >= 1 && decade < 0)) continue;
      Ticks ticks;
      const double first = std::ceil(scale.min / step - 1e-9);
      for (int i = 0; first + i <= scale.max / step + 1e-9; ++i) {
        ticks.push_back({(first + i) * step, linear_label((first + i) * step, step, greatest)});
      }
      if (labels_fit(ticks, scale, room_for)) return ticks;
    }
  }
}

/// Labels every `stride`th decade, and with `between` its 2 and 5 too.
Ticks decade_ticks(const Scale& scale, int stride, bool between) {
  const bool has_minor = scale.length() / (std::log10(scale.max) - std::log10(scale.min)) >= 40;
  Ticks ticks;
  for (int decade = decade_of(scale.min); decade <= decade_of(scale.max); ++decade) {
    for (int digit = 1; digit < (has_minor ? 10 : 2); ++digit) {
      const double value = digit * std::pow(10.0, decade);
      const bool named = decade % stride == 0 && (digit == 1 || (between && (digit == 2 || digit == 5)));
      if (scale.holds(value)) ticks.push_back({value, named ? log_label(scale, digit, decade) : QString()});
    }
  }
  return ticks;
}

Ticks log_ticks(const Scale& scale, const RoomFor& room_for) {
  const double decades = std::log10(scale.max) - std::log10(scale.min);
  if (decades < 1) return linear_ticks(scale, room_for);
  Ticks ticks = decade_ticks(scale, 1, decades < 2.5);
  for (int stride = 1; !labels_fit(ticks, scale, room_for); ++stride)
    ticks = decade_ticks(scale, stride, false);
  return ticks;
}

std::optional<double> usable(std::optional<double> limit, bool log) {
  if (!limit || !std::isfinite(*limit) || (log && *limit <= 0)) return std::nullopt;
  return std::clamp(*limit, log ? smallest : -largest, largest);
}

bool is_narrow(double min, double max) {
  return max - min <= std::max(std::max(std::abs(min), std::abs(max)) * 1e-9, smallest);
}

Scale fit_log(std::optional<double> min, std::optional<double> max, const Extent& extent, double margin) {
  const bool any = extent.max > 0;
  double low = std::log10(min.value_or(any ? extent.min_positive : 1));
  double high = std::log10(max.value_or(any ? extent.max : 10));
  if (high < low) (min ? high : low) = min ? low : high;
  const double pad = high - low < 1e-6 ? 0.5 : (high - low) * margin;
  const bool flat = high - low < 1e-6;
  // Zeros are drawn at the start, which must then stand apart from the least real value.
  if (!min) low -= std::max(pad, extent.min <= 0 ? (high - low) * 0.12 : 0);
  if (!max || (flat && min)) high += pad;
  return {.min = std::pow(10.0, low), .max = std::pow(10.0, high), .log = true};
}

Scale fit_linear(std::optional<double> min, std::optional<double> max, const Extent& extent, double margin) {
  double low = min.value_or(extent.empty() ? 0 : extent.min);
  double high = max.value_or(extent.empty() ? 1 : extent.max);
  if (high < low) (min ? high : low) = min ? low : high;
  const bool flat = is_narrow(low, high);
  const double around = std::abs(high) < 1e3 * smallest ? 1 : std::abs(high) / 2;
  const double pad = flat ? around : (high - low) * margin;
  const bool never_positive = high <= 0 && low < 0;
  if (!min) low = low >= 0 ? std::max(0.0, low - pad) : low - pad;
  if (!max) high = never_positive ? std::min(0.0, high + pad) : high + pad;
  if (is_narrow(low, high)) high += around;
  return {.min = low, .max = high, .whole = extent.whole};
}

}  // namespace

void Extent::add(double value) {
  if (!std::isfinite(value)) return;
  value = std::clamp(value, -largest, largest);
  min = std::min(min, value);
  max = std::max(max, value);
  if (value > 0) min_positive = std::min(min_positive, std::max(value, smallest));
  whole = whole && value == std::floor(value);
}

double Scale::pixel(double value) const {
  if (log && value <= 0) return start_px;
  const double share =
      log ? (std::log(value) - std::log(min)) / (std::log(max) - std::log(min)) : (value - min) / (max - min);
  return start_px + std::clamp(share, -1e6, 1e6) * (end_px - start_px);
}

double Scale::length() const { return std::abs(end_px - start_px); }

bool Scale::holds(double value) const {
  const double at = pixel(value);
  return at >= std::min(start_px, end_px) - 0.01 && at <= std::max(start_px, end_px) + 0.01;
}

Scale fit_scale(const ChartAxis& axis, const Extent& extent, double margin) {
  if (!axis.categories.empty())
    return {.min = -0.5, .max = static_cast<double>(axis.categories.size()) - 0.5};
  const bool log = axis.scale == AxisScale::Log;
  Scale scale = (log ? fit_log : fit_linear)(usable(axis.min, log), usable(axis.max, log), extent, margin);
  if (log) scale.min = std::max(scale.min, smallest / 1e3);
  scale.max = std::min(scale.max, largest * 1e3);
  return scale;
}

std::vector<Tick> ticks_for(const Scale& scale, const RoomFor& room_for) {
  if (scale.length() < 1) return {};
  return scale.log ? log_ticks(scale, room_for) : linear_ticks(scale, room_for);
}

}  // namespace railrisk
