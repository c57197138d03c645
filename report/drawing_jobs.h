#pragma once

namespace railrisk {

/// Adds the jobs of report/, each defined in a NAME_job.cpp, to all_jobs(). A front end calls it before it
/// asks for any job. It does not start Qt.
void add_drawing_jobs();

}  // namespace railrisk
