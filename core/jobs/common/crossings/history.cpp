#include "railrisk/jobs/common/crossings/history.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "railrisk/base/text.h"
#include "railrisk/jobs/common/crossings/crossings.h"
#include "railrisk/jobs/common/crossings/us_states.h"

namespace railrisk {

namespace {

/// Each crossing's state as state_key() spells it, or empty.
std::vector<std::string> states_of(const CrossingSet& set) {
  const FieldValues& stated = set.records.field("state");
  std::unordered_map<std::string_view, std::string> keys;
  std::vector<std::string> states;
  states.reserve(set.crossings.size());
  for (const Crossing& crossing : set.crossings) {
    const std::optional<std::string_view> own = stated.text(crossing.row);
    const std::optional<std::string>& region = crossing.place.region;
    const std::string_view name = own.value_or(region ? std::string_view(*region) : std::string_view());
    const auto [entry, is_new] = keys.try_emplace(name);
    if (is_new) entry->second = state_key(name);
    const bool is_code = entry->second.size() == 2;
    // With a USDOT number, any other name is a misspelling. A region may be numbered or coded in any way, so
    // only a state's full name counts there.
    const bool is_state = own ? is_code || !is_usdot_number(crossing.id) : is_code && name.size() > 2;
    states.push_back(is_state ? entry->second : std::string());
  }
  return states;
}

void match_accidents(const CrossingSet& set, const std::vector<std::string>& states,
                     AccidentHistory& history) {
  const FieldValues& ids = set.records.field("id");
  std::unordered_map<std::string_view, std::vector<std::size_t>> by_id;
  for (const Accident& accident : history.accidents) by_id.try_emplace(accident.crossing_id);
  for (std::size_t i = 0; i < set.crossings.size(); ++i) {
    const std::optional<std::string_view> id = ids.text(set.crossings[i].row);
    const auto found = id ? by_id.find(upper(*id)) : by_id.end();
    if (found != by_id.end()) found->second.push_back(i);
  }
  for (Accident& accident : history.accidents) {
    accident.crossings = by_id[accident.crossing_id];
    if (accident.state.empty() || is_usdot_number(accident.crossing_id)) continue;
    // Local numbers may start again in each state.
    std::erase_if(accident.crossings,
                  [&](std::size_t i) { return !states[i].empty() && states[i] != accident.state; });
  }
}

struct Coverage {
  std::set<std::string> states;
  bool ids_match = false;      ///< Some accident names one of the crossings.
  bool without_state = false;  ///< Some accident names a crossing whose state is unknown.
};

Coverage coverage_of(const AccidentHistory& history, const std::vector<std::string>& states,
                     const Settings& settings) {
  Coverage coverage;
  for (const Accident& accident : history.accidents) {
    if (!accident.state.empty()) coverage.states.insert(accident.state);
    for (const std::size_t i : accident.crossings) {
      coverage.ids_match = true;
      if (states[i].empty()) {
        coverage.without_state = true;
      } else if (accident.state.empty()) {
        coverage.states.insert(states[i]);
      }
    }
  }
  const std::vector<std::string>& chosen = settings.texts("crossings.history.states");
  if (!chosen.empty()) coverage.states.clear();
  for (const std::string& state : chosen) coverage.states.insert(state_key(state));
  return coverage;
}

/// Gives the covered crossings a count of 0, and says which they are.
std::vector<bool> begin_counts(CrossingSet& set, const std::vector<std::string>& states,
                               const Coverage& coverage, YearRange window) {
  const FieldValues& ids = set.records.field("id");
  std::vector<bool> covered(set.crossings.size());
  for (std::size_t i = 0; i < covered.size(); ++i) {
    Crossing& crossing = set.crossings[i];
    // Under another numbering every crossing would seem to be free of accidents.
    const bool can_match = ids.text(crossing.row) && (coverage.ids_match || is_usdot_number(crossing.id));
    covered[i] =
        can_match && (states[i].empty() ? coverage.without_state : coverage.states.contains(states[i]));
    if (!covered[i]) continue;
    crossing.inputs.accidents = 0;
    crossing.inputs.history_years = window.years();
    crossing.assumed.remove(CrossingInput::Accidents);
    crossing.assumed.remove(CrossingInput::HistoryYears);
  }
  return covered;
}

void count_accidents(CrossingSet& set, const std::vector<bool>& covered, YearRange window,
                     AccidentHistory& history) {
  for (const Accident& accident : history.accidents) {
    if (!window.contains(accident.year)) continue;
    const auto sharers = std::ranges::count_if(accident.crossings, [&](std::size_t i) { return covered[i]; });
    ++(sharers > 0 ? history.counted : history.unmatched);
    for (const std::size_t i : accident.crossings) {
      if (!covered[i]) continue;
      Crossing& crossing = set.crossings[i];
      crossing.inputs.accidents = crossing.inputs.accidents.value_or(0) + 1.0 / static_cast<double>(sharers);
      if (sharers > 1) crossing.assumed.add(CrossingInput::Accidents);
    }
  }
}

/// With no state, a count of 0 may also mean that the crossing lies outside the file's area.
std::size_t mark_doubtful_zeros(CrossingSet& set, const std::vector<std::string>& states,
                                const std::vector<bool>& covered) {
  std::size_t doubtful = 0;
  for (std::size_t i = 0; i < covered.size(); ++i) {
    if (!covered[i] || !states[i].empty() || set.crossings[i].inputs.accidents != 0.0) continue;
    set.crossings[i].assumed.add(CrossingInput::Accidents);
    ++doubtful;
  }
  return doubtful;
}

void report(const AccidentHistory& history, YearRange window, std::size_t crossings, std::size_t doubtful,
            Findings& findings) {
  const auto add = [&](const char* code, Action action, std::string message) {
    findings.add({.input = "accidents", .code = code, .action = action, .message = std::move(message)});
  };
  if (history.unmatched > 0) {
    add("unmatched_accidents", Action::Noted,
        fmt::format(
            "{} of the {} accidents of {} to {} enter no history: their crossing is not in the input, "
            "was left out, or lies in a state that is not covered.",
            history.unmatched, history.unmatched + history.counted, window.first, window.last));
  }
  if (history.crossings_covered < crossings) {
    add("crossings_not_covered", Action::Noted,
        fmt::format("The file gives no history for {} of {} crossings: they lie in other states, or nothing "
                    "shows that their ids and states are those of the file.",
                    crossings - history.crossings_covered, crossings));
  }
  if (doubtful > 0) {
    add("coverage_assumed", Action::Assumed,
        fmt::format(
            "{} crossings have no state and no accident in the window. They count as free of accidents, "
            "because the file names other crossings without a state.",
            doubtful));
  }
}

}  // namespace

CoveredCrossings apply_history(CrossingSet& set, AccidentHistory& history, JobContext& context) {
  const std::vector<std::string> states = states_of(set);
  match_accidents(set, states, history);
  const Coverage coverage = coverage_of(history, states, context.settings());
  history.states = coverage.states;
  if (!history.window) return {};
  const YearRange window = *history.window;
  const std::vector<bool> covered = begin_counts(set, states, coverage, window);
  history.crossings_covered = std::count(covered.begin(), covered.end(), true);
  history.counted = history.unmatched = 0;
  count_accidents(set, covered, window, history);
  report(history, window, covered.size(), mark_doubtful_zeros(set, states, covered), context.findings());
  CoveredCrossings by_state;
  for (std::size_t i = 0; i < covered.size(); ++i) {
    if (covered[i]) by_state[states[i]].push_back(i);
  }
  return by_state;
}

std::vector<std::size_t> check_history_is_complete(CrossingSet& set, const CoveredCrossings& covered,
                                                   JobContext& context) {
  const bool vouched_for = !context.settings().is_default("crossings.history.states");
  std::vector<std::size_t> trusted;
  for (const auto& [state, members] : covered) {
    double expected = 0;
    double seen = 0;
    for (const std::size_t i : members) {
      const Crossing& crossing = set.crossings[i];
      expected += crossing.risk.formula_accidents_per_year * crossing.inputs.history_years.value_or(0);
      seen += crossing.inputs.accidents.value_or(0);
    }
    const bool credible = is_credible_count(seen, expected);
    if (credible || vouched_for) trusted.insert(trusted.end(), members.begin(), members.end());
    if (credible) continue;
    for (const std::size_t i : members) {
      set.crossings[i].forecast.doubted = !vouched_for;
      if (set.crossings[i].inputs.accidents == 0.0) set.crossings[i].assumed.add(CrossingInput::Accidents);
    }
    context.findings().add(
        {.input = "accidents",
         .code = "history_looks_incomplete",
         .action = Action::Assumed,
         .message = fmt::format(
             "The file has {:.0f} accidents at the {} crossings of {}, where the formula expects {:.0f}. "
             "If it covers only some of them, the others score too low. crossings.history.states "
             "names the states that it covers in full.",
             seen, members.size(), state.empty() ? "unknown state" : state, expected)});
  }
  return trusted;
}

}  // namespace railrisk
