#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"

namespace railrisk {

struct Accident {
  std::size_t row = 0;      ///< In AccidentHistory::records, which has its other fields.
  std::string crossing_id;  ///< In capitals; empty if the report names none.
  std::string state;        ///< As state_key() spells it; empty if unknown.
  int year = 0;
  std::optional<int> month;
  std::optional<int> killed;
  std::optional<int> injured;
  /// Set by scoring: indexes of the crossings that have its id, so nearly always one or none.
  std::vector<std::size_t> crossings;
};

/// Whole calendar years, both included.
struct YearRange {
  int first = 0;
  int last = 0;

  int years() const { return last - first + 1; }
  bool contains(int year) const { return first <= year && year <= last; }
};

struct AccidentHistory {
  Records records;
  std::vector<Accident> accidents;  ///< Each once, from all years of the file.
  std::optional<YearRange> window;  ///< The years that count; none if the file holds no full year.

  // Set by scoring.
  std::set<std::string> states;  ///< Those that the file covers.
  std::size_t crossings_covered = 0;
  std::size_t counted = 0;    ///< Accidents in the window that entered a crossing's history.
  std::size_t unmatched = 0;  ///< Accidents in the window that did not.
};

std::vector<SettingSpec> history_settings();

/// Reads the input `accidents` and chooses the window. Throws Error if the file has no dates, or if it
/// plainly lacks a year of the window.
AccidentHistory read_accidents(JobContext& context);

}  // namespace railrisk
