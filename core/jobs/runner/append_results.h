#pragma once

#include <algorithm>

#include "railrisk/jobs/job.h"

namespace railrisk {

/// Adds what one step of a job made to the job's results.
inline void append_results(Results& results, Results more) {
  const auto append = [](auto& to, auto& from) { std::ranges::move(from, std::back_inserter(to)); };
  append(results.tables, more.tables);
  append(results.summary, more.summary);
  append(results.notes, more.notes);
  append(results.charts, more.charts);
  for (auto& [input, fields] : more.assumed) results.assumed[input].merge(fields);
}

}  // namespace railrisk
