#include "railrisk/jobs/job.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace railrisk {

JobContext::JobContext(const Job& job, const Request& request, const Settings& settings, Findings& findings,
                       Feedback& feedback)
    : job_(job), request_(request), settings_(settings), findings_(findings), feedback_(feedback) {}

const InputSpec& JobContext::spec(const std::string& input) const {
  const auto found = std::ranges::find(job_.inputs, input, &InputSpec::name);
  if (found == job_.inputs.end()) {
    throw std::logic_error(fmt::format("the job '{}' declares no input '{}'", job_.name, input));
  }
  return *found;
}

Records JobContext::read(const std::string& input) {
  Records records = read_records(spec(input), request_.inputs.at(input), settings_, findings_, feedback_);
  if (records.crs.known()) findings_.set_crs(input, records.crs);
  const std::lock_guard lock(mutex_);
  readings_[input] = {
      .label = records.label, .preset = records.preset, .rows = records.rows_read, .files = records.files};
  return records;
}

}  // namespace railrisk
