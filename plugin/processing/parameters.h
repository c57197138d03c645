#pragma once

#include <qgsprocessingparameters.h>

#include <memory>
#include <string_view>
#include <vector>

#include "railrisk/jobs/job.h"

namespace railrisk {

using Parameter = std::unique_ptr<QgsProcessingParameterDefinition>;

/// "max-length" as "MAX_LENGTH".
QString parameter_name(std::string_view name);

/// "MORE_ACCIDENTS": the parameter for the second and later files of a repeatable input.
QString further_files_name(const InputSpec& input);

/// The declaration of the setting behind one of the job's options.
const SettingSpec& setting_of(const Job& job, const Option& option);

/// Whether the job's output is a raster, which Processing can put on the map by itself.
bool writes_raster(const Job& job);

/// A job's inputs and options, then the parameters that every job has.
std::vector<Parameter> parameters_of(const Job& job);

}  // namespace railrisk
