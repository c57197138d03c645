#pragma once

#include "railrisk/io/fields/records.h"

namespace railrisk {

/// read_records() for the first file of `input` alone. Advice calls it `flag_input`: "accidents:2".
Records read_one_file(const InputSpec& spec, const Input& input, const std::string& flag_input,
                      const Settings& settings, Findings& findings, Feedback& feedback);

/// read_records() for an input with further files. A row that an earlier file has too is left out, with a
/// finding. Every finding names its file.
Records read_several_files(const InputSpec& spec, const Input& input, const Settings& settings,
                           Findings& findings, Feedback& feedback);

}  // namespace railrisk
