#include "railrisk/jobs/common/crossings/history_window.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace railrisk {

namespace {

constexpr std::string_view how_to_set =
    "crossings.history.first_year and crossings.history.last_year set the years that count.";

/// Months since the year 0. A year without a month stands for all of its months.
int first_month(const Accident& accident) { return accident.year * 12 + accident.month.value_or(1) - 1; }
int last_month(const Accident& accident) { return accident.year * 12 + accident.month.value_or(12) - 1; }

/// An extract ends on the day it was made, so its last year is full only if it reaches December. But it
/// usually begins with a year, so the first is full unless the months before its first report are too quiet.
YearRange full_years(const std::vector<Accident>& accidents) {
  constexpr double most_missing_reports = 3;  // None where 3 are expected has a chance of 5 %.
  const int begin = first_month(std::ranges::min(accidents, {}, first_month));
  const int end = last_month(std::ranges::max(accidents, {}, last_month)) + 1;
  const double reports_a_month = static_cast<double>(accidents.size()) / (end - begin);
  const bool begins_late = (begin % 12) * reports_a_month > most_missing_reports;
  return {begin / 12 + (begins_late ? 1 : 0), end / 12 - 1};
}

/// A mistyped year, or a window beyond the file, would otherwise pass for years with few accidents.
void require_reports_in(YearRange window, bool end_is_set, const AccidentHistory& history) {
  constexpr std::size_t enough_to_judge = 10;
  std::map<int, std::size_t> by_year;
  for (const Accident& accident : history.accidents) ++by_year[accident.year];
  const std::size_t usual = history.accidents.size() / by_year.size();
  if (usual < enough_to_judge) return;
  const std::size_t too_few = end_is_set || usual < 4 * enough_to_judge ? 0 : usual / 4;
  for (int year = window.first; year <= window.last; ++year) {
    if (by_year[year] > too_few) continue;
    const Accident latest = std::ranges::max(history.accidents, {}, last_month);
    throw Error(
        fmt::format("{}: the history would cover {} to {}, but {} has {} accidents, against about {} a "
                    "year in the file. The latest is {}, in {}. {}",
                    history.records.label, window.first, window.last, year, by_year[year], usual,
                    history.records.row_name(latest.row), latest.year, how_to_set));
  }
}

void report(Findings& findings, std::string code, Action action, std::string_view message) {
  findings.add({.input = "accidents",
                .code = std::move(code),
                .action = action,
                .message = fmt::format("{} {}", message, how_to_set)});
}

/// The months from the first report of a file to its last, and the states that it names.
struct FileReach {
  int begin = std::numeric_limits<int>::max();
  int end = 0;
  std::set<std::string> states;
};

struct MonthGap {
  int begin = 0;
  int months = 0;
  int months_covered = 0;  ///< By the files, in all years.
};

MonthGap longest_gap(YearRange window, std::vector<const FileReach*> files) {
  std::ranges::sort(files, {}, &FileReach::begin);
  MonthGap gap;
  int reached = 0;
  const auto close_gap = [&](int month) {
    const int begin = std::max(reached, window.first * 12);
    const int months = std::min(month, (window.last + 1) * 12) - begin;
    if (months > gap.months) gap = {begin, months, gap.months_covered};
  };
  for (const FileReach* file : files) {
    close_gap(file->begin);
    gap.months_covered += std::max(0, file->end - std::max(reached, file->begin));
    reached = std::max(reached, file->end);
  }
  close_gap(std::numeric_limits<int>::max());
  return gap;
}

/// A forgotten file, or one state's file that ends early, would pass for a time without accidents.
void check_files_cover(YearRange window, const AccidentHistory& history, const Settings& settings,
                       Findings& findings) {
  constexpr double too_many_missing = 10;
  if (history.records.files.size() < 2) return;
  std::map<const RecordFile*, FileReach> reaches;
  std::map<std::string, double> reports;
  for (const Accident& accident : history.accidents) {
    FileReach& reach = reaches[&history.records.file_of(accident.row)];
    reach.begin = std::min(reach.begin, first_month(accident));
    reach.end = std::max(reach.end, last_month(accident) + 1);
    reach.states.insert(accident.state);
    ++reports[accident.state];
  }
  for (const auto& [state, count] : reports) {
    std::vector<const FileReach*> files;
    for (const auto& [file, reach] : reaches) {
      // A national file covers a small state even in a year without accidents there.
      if (state.empty() || reach.states.contains(state) || reach.states == std::set<std::string>{""} ||
          2 * reach.states.size() > reports.size())
        files.push_back(&reach);
    }
    const MonthGap gap = longest_gap(window, files);
    const double missing = count / gap.months_covered * gap.months;
    if (missing < too_many_missing && gap.months < 12) continue;
    const std::string message = fmt::format(
        "The history covers {} to {}, but no file has reports{} for the {} months from {}-{:02}, where about "
        "{:.0f} are expected.",
        window.first, window.last, state.empty() ? "" : " of " + state, gap.months, gap.begin / 12,
        gap.begin % 12 + 1, missing);
    if (missing >= too_many_missing && settings.is_default("crossings.history.states"))
      throw Error(fmt::format("--accidents: {} Add the missing file, or choose other years. {}", message,
                              how_to_set));
    report(findings, "history_beyond_file", Action::Assumed, message);
  }
}

void report_doubts(YearRange window, YearRange full, bool end_is_set, const AccidentHistory& history,
                   Findings& findings) {
  if (window.first < full.first || window.last > full.last) {
    report(
        findings, "history_beyond_file", Action::Assumed,
        fmt::format("The file is taken to hold all accidents of {} to {}, although its reports do not span "
                    "those years.",
                    window.first, window.last));
  }
  const auto has_month = [](const Accident& accident) { return accident.month.has_value(); };
  if (!end_is_set && window.last == full.last && std::ranges::none_of(history.accidents, has_month)) {
    report(findings, "history_without_months", Action::Assumed,
           fmt::format("The file gives no months, so {} is taken to be a full year.", window.last));
  }
}

}  // namespace

std::optional<YearRange> history_window(const AccidentHistory& history, const Settings& settings,
                                        Findings& findings) {
  const int years = settings.whole("crossings.history.years");
  const int first = settings.whole("crossings.history.first_year");
  const int last = settings.whole("crossings.history.last_year");
  if (first != 0 && last != 0 && first > last) {
    throw Error(fmt::format("crossings.history.first_year ({}) is after crossings.history.last_year ({}).",
                            first, last));
  }
  if (history.accidents.empty()) {
    report(findings, "no_full_year", Action::Noted, "The file holds no dated accident, so it is not used.");
    return std::nullopt;
  }
  const YearRange full = full_years(history.accidents);
  YearRange window{first, last};
  if (last == 0) window.last = first == 0 ? full.last : std::min(full.last, first + years - 1);
  if (first == 0) window.first = std::max(full.first, window.last - years + 1);
  if (window.years() < 1) {
    report(findings, "no_full_year", Action::Noted,
           "The file holds no full calendar year that could count, so it is not used.");
    return std::nullopt;
  }
  require_reports_in(window, last != 0, history);
  check_files_cover(window, history, settings, findings);
  report_doubts(window, full, last != 0, history, findings);
  return window;
}

std::pair<YearRange, YearRange> backtest_windows(const AccidentHistory& history, const Settings& settings) {
  const int last = history.window.value_or(YearRange{}).last;
  const YearRange judged{last - settings.whole("crossings.backtest.years") + 1, last};
  const int set_first = settings.whole("crossings.history.first_year");
  const int first = set_first != 0 ? set_first
                                   : std::max(full_years(history.accidents).first,
                                              judged.first - settings.whole("crossings.history.years"));
  if (first >= judged.first) {
    throw Error(
        fmt::format("{}: a back-test of {} to {} has no year before them to learn from, since the history "
                    "begins in {}. Judge fewer years. {}",
                    history.records.label, judged.first, judged.last, first, how_to_set));
  }
  require_reports_in({first, last}, settings.whole("crossings.history.last_year") != 0, history);
  return {{first, judged.first - 1}, judged};
}

}  // namespace railrisk
