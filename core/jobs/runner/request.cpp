// The functions of run_job.h that build and check a request.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "railrisk/base/text.h"
#include "railrisk/io/source/text_file.h"
#include "railrisk/jobs/runner/run_job.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

struct Assignment {
  std::string name;
  std::string value;
};

Assignment split_assignment(std::string_view flag, std::string_view form, std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || trim(text.substr(0, equals)).empty()) {
    throw UsageError(fmt::format("{} takes {}, not '{}'.", flag, form, text));
  }
  return {lower(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

template <class Declared>
std::vector<std::string> names_of(const std::vector<Declared>& declarations) {
  std::vector<std::string> names;
  names.reserve(declarations.size());
  for (const Declared& declared : declarations) names.push_back(declared.name);
  return names;
}

const InputSpec& find_input(const Job& job, const std::string& name) {
  const auto found = std::ranges::find(job.inputs, name, &InputSpec::name);
  if (found != job.inputs.end()) return *found;
  throw UsageError(
      fmt::format("The job {} has no input '{}'.{}", job.name, name, suggestion(name, names_of(job.inputs))));
}

/// The names by which a user may choose a column for this input.
std::vector<std::string> field_names(const InputSpec& spec) {
  using Units = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Units, 4> twins{{{"_mph", "_kmh"}, {"_kmh", "_mph"}, {"_m", "_ft"}, {"_ft", "_m"}}};
  std::vector<std::string> names = names_of(spec.fields);
  for (const FieldSpec& field : spec.fields) {
    for (const auto& [unit, twin] : twins) {
      if (!field.name.ends_with(unit)) continue;
      names.push_back(field.name.substr(0, field.name.size() - unit.size()).append(twin));
    }
  }
  if (spec.kind == InputKind::Points || spec.kind == InputKind::Table) {
    names.insert(names.end(), {"longitude", "latitude", "x", "y"});
  }
  return names;
}

void check_field(const InputSpec& spec, const std::string& name) {
  const std::vector<std::string> known = field_names(spec);
  if (std::ranges::count(known, name) > 0) return;
  throw UsageError(
      fmt::format("The input {} has no field '{}'.{}", spec.name, name, suggestion(name, known)));
}

/// The input that "accidents" or "accidents:2" names.
const InputSpec& input_named_by(const Job& job, const std::string& target) {
  return find_input(job, target.substr(0, target.find(':')));
}

/// All files for "accidents", and the second for "accidents:2".
std::vector<Input*> files_named_by(const Job& job, Request& request, const std::string& target,
                                   std::string_view flag, std::string_view text) {
  const std::string& name = input_named_by(job, target).name;
  const auto found = request.inputs.find(name);
  if (found == request.inputs.end())
    throw UsageError(fmt::format("{} {}: the input {} is not given.", flag, text, name));
  std::vector<Input*> files = each_file(found->second);
  if (target == name) return files;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (target == numbered_input(name, i)) return {files[i]};
  }
  throw UsageError(
      fmt::format("{} {}: the files of {} are numbered from 1 to {}.", flag, text, name, files.size()));
}

void choose(const Job& job, Request& request, std::string_view flag, std::string_view form,
            std::string_view text, std::string Input::*member) {
  const Assignment assignment = split_assignment(flag, form, text);
  if (assignment.value.empty()) throw UsageError(fmt::format("{} takes {}, not '{}'.", flag, form, text));
  for (Input* file : files_named_by(job, request, assignment.name, flag, text))
    file->*member = assignment.value;
}

}  // namespace

const Job& find_job(std::string_view name) {
  const std::vector<Job>& jobs = all_jobs();
  const auto found = std::ranges::find(jobs, name, &Job::name);
  if (found != jobs.end()) return *found;
  throw UsageError(fmt::format("There is no job '{}'.{}", name, suggestion(name, names_of(jobs))));
}

Settings default_settings() {
  std::vector<SettingSpec> specs;
  const auto append = [&](const std::vector<SettingSpec>& more) {
    specs.insert(specs.end(), more.begin(), more.end());
  };
  for (const Job& job : all_jobs()) append(job.settings);
  append(level_settings());
  append(input_settings());
  return Settings(specs);
}

Settings settings_for(const Request& request) {
  Settings settings = default_settings();
  if (!request.settings_path.empty()) {
    settings.load({request.settings_path, read_text_file(request.settings_path)});
  }
  for (const std::string& text : request.assignments) {
    const Assignment assignment = split_assignment("--set", "KEY=VALUE", text);
    settings.set(assignment.name, assignment.value);
  }
  return settings;
}

void add_input_file(Request& request, const std::string& input, Input file) {
  const auto given = request.inputs.find(input);
  if (given == request.inputs.end()) {
    request.inputs[input] = std::move(file);
  } else {
    given->second.further.push_back(std::move(file));
  }
}

void choose_field(const Job& job, Request& request, std::string_view assignment) {
  constexpr std::string_view form = "INPUT.NAME=COLUMN";
  const Assignment choice = split_assignment("--field", form, assignment);
  const std::size_t dot = choice.name.find('.');
  if (dot == std::string::npos) {
    throw UsageError(fmt::format("--field takes {}, not '{}'.", form, assignment));
  }
  const std::string target = choice.name.substr(0, dot);
  const std::string field = choice.name.substr(dot + 1);
  check_field(input_named_by(job, target), field);
  for (Input* file : files_named_by(job, request, target, "--field", assignment))
    file->fields[field] = choice.value;
}

void choose_crs(const Job& job, Request& request, std::string_view assignment) {
  choose(job, request, "--crs", "INPUT=EPSG:n", assignment, &Input::crs);
}

void choose_layer(const Job& job, Request& request, std::string_view assignment) {
  choose(job, request, "--layer", "INPUT=NAME", assignment, &Input::layer);
}

void choose_encoding(const Job& job, Request& request, std::string_view assignment) {
  choose(job, request, "--encoding", "INPUT=NAME", assignment, &Input::encoding);
}

void check_options(const Job& job, const Settings& settings) {
  for (const Option& option : job.options) {
    if (option.required && settings.is_default(option.setting))
      throw UsageError(
          fmt::format("The job {} needs --{} (the setting {}).", job.name, option.name, option.setting));
  }
}

void check_request(const Job& job, const Request& request) {
  for (const auto& [name, input] : request.inputs) {
    const InputSpec& spec = find_input(job, name);
    if (!spec.repeatable && !input.further.empty()) {
      throw UsageError(fmt::format("--{} is given {} times, but the job {} takes only one file for it.", name,
                                   input.further.size() + 1, job.name));
    }
    for (const Input* file : each_file(input)) {
      if (file->path.empty() && !file->source) throw UsageError(fmt::format("--{} names no file.", name));
      for (const auto& field : file->fields) check_field(spec, field.first);
    }
  }
  for (const InputSpec& spec : job.inputs) {
    if (spec.required && !request.inputs.contains(spec.name)) {
      throw UsageError(fmt::format("The job {} needs --{} ({}).", job.name, spec.name, spec.title));
    }
  }
  if (request.output.empty() && !job.output_optional) {
    throw UsageError(fmt::format("Name a file for the results: -o OUT{}.",
                                 job.documents.empty() ? ".gpkg" : job.documents.front().extension));
  }
  if (request.threads < 0) {
    throw UsageError(fmt::format("--threads must be 0 (all cores) or more, not {}.", request.threads));
  }
}

}  // namespace railrisk
