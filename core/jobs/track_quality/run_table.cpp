#include "railrisk/jobs/track_quality/run_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace railrisk {

namespace {

constexpr double longest_run_m = 3e6;

struct Sample {
  std::size_t row = 0;
  double chainage_m = 0;
};

class RunBuilder {
 public:
  RunBuilder(const Records& records, std::string name, std::vector<Sample> samples, JobContext& context)
      : records_(records),
        context_(context),
        samples_(std::move(samples)),
        run_{{.name = std::move(name)}, {records.input, records.label}} {}

  ReadRun build() {
    read_date();
    put_in_order();
    read_chainage();
    for (std::size_t channel = 0; channel < track_channel_names.size(); ++channel) read_channel(channel);
    if (std::ranges::all_of(run_.recording.channels_mm, [](const auto& values) { return values.empty(); })) {
      fail(fmt::format(
          "it has no gauge, twist, level or alignment. Name their columns, as in --field {}.gauge_mm=COLUMN.",
          records_.input));
    }
    subtract_nominal_gauge();
    return std::move(run_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(fmt::format("{}, run '{}': {}", records_.label, run_.recording.name, cause));
  }

  void report(std::string code, Action action, std::string message) const {
    context_.findings().add({.input = records_.input,
                             .code = std::move(code),
                             .action = action,
                             .message = std::move(message),
                             .feature_id = run_.recording.name});
  }

  void read_date() {
    const FieldValues& dates = records_.field("date");
    const auto dated = std::ranges::find_if(
        samples_, [&](const Sample& sample) { return dates.text(sample.row).has_value(); });
    if (dated != samples_.end()) run_.source.date = *dates.text(dated->row);
  }

  /// A vehicle may run either way and stand still, but chainage that turns back would mix two places.
  void put_in_order() {
    std::ptrdiff_t rises = 0;
    for (std::size_t i = 1; i < samples_.size(); ++i) {
      if (samples_[i].chainage_m != samples_[i - 1].chainage_m)
        rises += samples_[i].chainage_m > samples_[i - 1].chainage_m ? 1 : -1;
    }
    const auto back = std::ranges::adjacent_find(samples_, [&](const Sample& a, const Sample& b) {
      return rises < 0 ? b.chainage_m > a.chainage_m : b.chainage_m < a.chainage_m;
    });
    if (back != samples_.end()) {
      fail(
          fmt::format("at line or feature {} the chainage turns back, from {} to {} m. Sort the rows; or, if "
                      "another run begins there, tell the runs apart in a column 'run'.",
                      records_.features[(back + 1)->row], back->chainage_m, (back + 1)->chainage_m));
    }
    if (rises < 0) std::ranges::reverse(samples_);
    const auto end = std::unique(samples_.begin(), samples_.end(), [](const Sample& a, const Sample& b) {
      return a.chainage_m == b.chainage_m;
    });
    if (end != samples_.end())
      report("repeated_chainage", Action::LeftOut,
             fmt::format("Samples that repeat the chainage of another: {}.", samples_.end() - end));
    samples_.erase(end, samples_.end());
  }

  void read_chainage() {
    if (samples_.size() < 2) fail("it has fewer than two samples.");
    Recording& run = run_.recording;
    run.chainage_m.resize(samples_.size());
    std::ranges::transform(samples_, run.chainage_m.begin(), &Sample::chainage_m);
    std::vector<double> steps(samples_.size());
    std::adjacent_difference(run.chainage_m.begin(), run.chainage_m.end(), steps.begin());
    run.step_m = middle_value({steps.begin() + 1, steps.end()});
    if (run.step_m < 0.01 || run.step_m > 2.01) {
      fail(
          fmt::format("its samples are {:.3g} m apart, and 0.01 to 2 m is needed. Check the unit: the field "
                      "may be chainage_m, chainage_km or chainage_ft.",
                      run.step_m));
    }
    if (run.extent().length_m() > longest_run_m) {
      fail(fmt::format("it runs from {} to {} m, and 3,000 km is the most.", run.extent().from_m,
                       run.extent().to_m));
    }
  }

  void read_channel(std::size_t channel) {
    const FieldValues& field = records_.field(fmt::format("{}_mm", track_channel_names[channel]));
    if (!field.in_source()) return;
    std::vector<double> values(samples_.size());
    std::ranges::transform(samples_, values.begin(), [&](const Sample& sample) {
      return field.number(sample.row).value_or(std::numeric_limits<double>::quiet_NaN());
    });
    const auto missing = std::ranges::count_if(values, [](double value) { return std::isnan(value); });
    if (missing > 0)
      report("missing_values", Action::Noted,
             fmt::format("{} of {} samples have no {}_mm.", missing, values.size(),
                         track_channel_names[channel]));
    if (missing < std::ssize(values)) run_.recording.channels_mm[channel] = std::move(values);
  }

  void subtract_nominal_gauge() {
    constexpr double largest_deviation_mm = 100;
    constexpr double standard_mm = 1435;
    std::vector<double>& gauge = run_.recording.channels_mm[static_cast<std::size_t>(TrackChannel::Gauge)];
    if (gauge.empty()) return;
    std::vector<double> known = gauge;
    std::erase_if(known, [](double value) { return std::isnan(value); });
    const double usual_mm = middle_value(std::move(known));
    double nominal_mm = 0;
    if (std::abs(usual_mm) > largest_deviation_mm) {
      nominal_mm = context_.settings().number("track_quality.nominal_gauge_mm");
      run_.source.gauge_assumed = nominal_mm == 0;
      if (run_.source.gauge_assumed) nominal_mm = standard_mm;
      if (usual_mm < nominal_mm - 10 || usual_mm > nominal_mm + 40) {
        fail(
            fmt::format("its gauge is mostly near {:.0f} mm, which does not fit a nominal gauge of {:g} mm. "
                        "Set track_quality.nominal_gauge_mm.",
                        usual_mm, nominal_mm));
      }
      if (run_.source.gauge_assumed)
        report("nominal_gauge_assumed", Action::Assumed,
               "The nominal gauge is taken to be 1435 mm. Confirm it with track_quality.nominal_gauge_mm.");
    }
    std::size_t impossible = 0;
    for (double& value : gauge) {
      value -= nominal_mm;
      if (!(std::abs(value) > largest_deviation_mm)) continue;
      value = std::numeric_limits<double>::quiet_NaN();
      ++impossible;
    }
    if (impossible > 0)
      report("impossible_gauge", Action::LeftOut,
             fmt::format("Gauges more than 100 mm from the nominal, taken as missing: {}.", impossible));
  }

  const Records& records_;
  JobContext& context_;
  std::vector<Sample> samples_;
  ReadRun run_;
};

}  // namespace

std::vector<ReadRun> runs_of_table(const Records& records, const std::string& name, JobContext& context) {
  const FieldValues& metres = records.field("chainage_m");
  const FieldValues& kilometres = records.field("chainage_km");
  if (!metres.in_source() && !kilometres.in_source()) {
    throw Error(
        fmt::format("{0} has no column for the chainage. Name it with --field {1}.chainage_m=COLUMN or "
                    "--field {1}.chainage_km=COLUMN.",
                    records.label, records.input));
  }
  const FieldValues& chainage = metres.in_source() ? metres : kilometres;
  const FieldValues& names = records.field("run");

  // A row that names no run belongs to that of the row before.
  std::vector<std::pair<std::string, std::vector<Sample>>> groups;
  std::size_t group = 0;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const auto at = chainage.number(row);
    if (!at) {
      context.findings().add(
          records.finding(row, "no_chainage", Action::LeftOut, "The sample has no chainage."));
      continue;
    }
    const auto own_name = names.text(row);
    if (groups.empty() || (own_name && *own_name != groups[group].first)) {
      const std::string wanted(own_name.value_or(name));
      group = std::ranges::find_if(groups, [&](const auto& known) { return known.first == wanted; }) -
              groups.begin();
      if (group == groups.size()) groups.push_back({wanted, {}});
      if (constexpr std::size_t most_runs = 1000; groups.size() > most_runs) {
        throw Error(fmt::format("{} names more than {} runs. Is its column 'run' the right one?",
                                records.label, most_runs));
      }
    }
    groups[group].second.push_back({row, metres.in_source() ? *at : *at * 1000});
  }
  if (groups.empty()) throw Error(fmt::format("{} has no row with a chainage.", records.label));

  std::vector<ReadRun> runs;
  runs.reserve(groups.size());
  for (auto& [run_name, samples] : groups)
    runs.push_back(RunBuilder(records, run_name, std::move(samples), context).build());
  return runs;
}

}  // namespace railrisk
