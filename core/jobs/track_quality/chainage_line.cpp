#include "railrisk/jobs/track_quality/chainage_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace railrisk {

namespace {

constexpr double slack_m = 1;

/// The lines end to end, in the direction of the first. None unless they make one line without a branch.
std::optional<MeasuredLine> joined(std::vector<Line> lines, const Measurer& measurer) {
  std::vector<MeasuredLine> loose;
  for (Line& line : lines) {
    if (auto measured = measurer.measure(std::move(line))) loose.push_back(std::move(*measured));
  }
  if (loose.empty()) return std::nullopt;
  Line whole = loose.front().points;
  const std::array ends{loose.front().places.back(), loose.front().places.front()};
  loose.erase(loose.begin());
  for (Vec3 end : ends) {
    const auto meets = [&](Vec3 place) { return distance(place, end) <= slack_m; };
    const auto touches = [&](const MeasuredLine& line) {
      return meets(line.places.front()) || meets(line.places.back());
    };
    while (std::ranges::count_if(loose, touches) == 1) {
      const auto next = std::ranges::find_if(loose, touches);
      const bool forwards = meets(next->places.front());
      if (!forwards) std::ranges::reverse(next->points);
      whole.insert(whole.end(), next->points.begin() + 1, next->points.end());
      end = forwards ? next->places.back() : next->places.front();
      loose.erase(next);
    }
    std::ranges::reverse(whole);
  }
  return loose.empty() ? measurer.measure(std::move(whole)) : std::nullopt;
}

}  // namespace

InputSpec chainage_line_input() {
  return {.name = "tracks",
          .kind = InputKind::Lines,
          .title = "The track's line",
          .help = "The recorded track alone, to put the sections on the map.",
          .fields = {{.name = "from_m",
                      .type = FieldType::Number,
                      .help = "The chainage of the line's first vertex.",
                      .min = -2e7,
                      .max = 2e7,
                      .fallback = "the lines are joined, and begin at track_quality.line_start_m"},
                     {.name = "to_m",
                      .type = FieldType::Number,
                      .help = "The chainage of its last vertex.",
                      .min = -2e7,
                      .max = 2e7,
                      .fallback = "from_m plus its length"}}};
}

ChainageLine::ChainageLine(JobContext& context) {
  const Records records = context.read("tracks");
  crs_ = records.crs;
  if (records.field("from_m").in_source()) {
    read_with_chainage(records, context);
    return;
  }
  std::vector<Line> lines;
  for (const Geometry& geometry : records.geometry)
    lines.insert(lines.end(), geometry.lines.begin(), geometry.lines.end());
  auto line = joined(std::move(lines), Measurer(crs_));
  if (!line) {
    throw Error(
        fmt::format("{}: its lines do not join into one line without branches. Give the recorded track "
                    "alone, or give each line a from_m and a to_m.",
                    records.label));
  }
  const double start_m = context.settings().number("track_quality.line_start_m");
  parts_.push_back({start_m, start_m + line->length_m(), std::move(*line)});
  context.findings().add(
      {.input = "tracks",
       .code = "chainage_assumed",
       .action = Action::Assumed,
       .message = fmt::format(
           "The line has no from_m, so its chainage is taken to run from {:.0f} m at this point to {:.0f} m.",
           start_m, parts_.front().last_m),
       .position = parts_.front().line.points.front()});
}

void ChainageLine::read_with_chainage(const Records& records, JobContext& context) {
  const Measurer measurer(crs_);
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto from_m = records.field("from_m").number(row);
    const auto to_m = records.field("to_m").number(row);
    auto line = joined(records.geometry[row].lines, measurer);
    if (!line || !from_m || from_m == to_m) {
      context.findings().add(records.finding(
          row, "no_range", Action::LeftOut,
          "The feature needs to be one unbroken line, with a from_m that differs from its to_m."));
      continue;
    }
    const double length_m = line->length_m();
    const Part& part =
        parts_.emplace_back(Part{*from_m, to_m.value_or(*from_m + length_m), std::move(*line)});
    if (const double span_m = part.high_m() - part.low_m();
        std::abs(span_m - length_m) > 10 + 0.02 * length_m) {
      context.findings().add(records.finding(
          row, "length_mismatch", Action::Noted,
          fmt::format("The line is {:.0f} m long, but its chainage spans {:.0f} m.", length_m, span_m)));
    }
  }
  std::ranges::sort(parts_, {}, &Part::low_m);
  const auto overlap = std::ranges::adjacent_find(
      parts_, [](const Part& a, const Part& b) { return b.low_m() < a.high_m() - slack_m; });
  if (overlap != parts_.end()) {
    throw Error(fmt::format("{}: two lines both have the chainage {:.0f} m. Give the recorded track alone.",
                            records.label, (overlap + 1)->low_m()));
  }
}

Line ChainageLine::between(ChainageRange range) const {
  Line whole;
  Line piece;
  double reached_m = range.from_m;
  for (const Part& part : parts_) {
    if (part.high_m() <= reached_m) continue;
    if (part.low_m() >= range.to_m || part.low_m() > reached_m + slack_m) break;
    const auto along = [&](double m) {
      return std::clamp((m - part.first_m) / (part.last_m - part.first_m), 0.0, 1.0) * part.line.length_m();
    };
    const double from = along(range.from_m);
    const double to = along(range.to_m);
    part.line.piece(std::min(from, to), std::max(from, to), piece);
    if (from > to) std::ranges::reverse(piece);
    whole.insert(whole.end(), piece.begin(), piece.end());
    reached_m = part.high_m();
  }
  return reached_m + slack_m >= range.to_m ? whole : Line();
}

}  // namespace railrisk
