#include "command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "help.h"
#include "railrisk/base/text.h"
#include "railrisk/base/version.h"
#include "railrisk/jobs/runner/run_job.h"

namespace railrisk {

namespace {

constexpr std::size_t flag_width = 34;

/// A repeatable flag that says how to read one input.
struct InputFlag {
  const char* name;
  const char* form;
  const char* help;
  void (*apply)(const Job&, Request&, std::string_view);
};

constexpr std::array<InputFlag, 4> input_flags{{
    {"--field", "INPUT.NAME=COLUMN", "Take a field (listed below) from this column, or from none.",
     choose_field},
    {"--layer", "INPUT=NAME", "The layer, sheet, variable or band of a file that has several.", choose_layer},
    {"--crs", "INPUT=EPSG:n", "The coordinate system of a file that has none.", choose_crs},
    {"--encoding", "INPUT=NAME", "The text encoding of a file, such as CP1250.", choose_encoding},
}};

CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& form,
                       const std::string& help, const std::string& group) {
  return app.add_option(name)
      ->description(wrap(help, help_width - flag_width))
      ->type_name(form)
      ->group(group);
}

CLI::Option* repeatable(CLI::Option* option) {
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void add_settings_flags(CLI::App& app) {
  add_value(app, "--settings", "FILE.toml", "A settings file; 'railrisk settings' prints one.", "Settings");
  repeatable(add_value(app, "--set", "KEY=VALUE", "Change one setting, after the file. May be repeated.",
                       "Settings"));
}

void add_job_options(CLI::App& app, const Job& job, const Settings& defaults) {
  for (const Option& option : job.options) {
    const auto spec = std::ranges::find(defaults.specs(), option.setting, &SettingSpec::key);
    if (spec == defaults.specs().end()) throw std::logic_error("no setting for --" + option.name);
    add_value(app, "--" + option.name, "VALUE",
              fmt::format("{} Sets {} (default {}).", spec->help, spec->key, defaults.written(spec->key)),
              "Settings");
  }
}

void add_job(CLI::App& app, const Job& job, const Settings& defaults) {
  CLI::App& sub = *app.add_subcommand(job.name, job.title)->group("Jobs");
  sub.footer(job_help(job));
  for (const InputSpec& input : job.inputs) {
    // Any input is taken more than once here, so that check_request() can refuse it in plain words.
    repeatable(add_value(
        sub, "--" + input.name, "FILE",
        (input.required ? "Required. " : "") + input.help + (input.repeatable ? " May be repeated." : ""),
        "Inputs"));
  }
  add_value(sub, "-o,--output", "FILE", (job.output_optional ? "" : "Required. ") + describe_output(job),
            "Output");
  if (!job.outputs.empty())
    add_value(sub, "--charts", "FOLDER", "Also write the run's charts there, as SVG files.", "Output");
  for (const InputFlag& flag : input_flags) {
    repeatable(
        add_value(sub, flag.name, flag.form, flag.help,
                  "Reading the inputs (each may be repeated; INPUT:2 is the second file of an input alone)"));
  }
  add_job_options(sub, job, defaults);
  add_settings_flags(sub);
  add_value(sub, "--threads", "N", "Use at most N cores (default: all). The results are the same.",
            "Options");
  sub.add_flag("--strict")->description("Fail, and write nothing, if the input has any finding.");
  sub.add_flag("-q,--quiet")->description("Print nothing but errors.");
}

void declare(CLI::App& app) {
  app.get_formatter()->column_width(flag_width);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.allow_extras();  // They are refused later, with the nearest name.
  app.require_subcommand(0, 1);
  app.set_help_flag("-h,--help", "Print this help.");
  app.set_version_flag("--version", fmt::format("railrisk {}", version()))->description("Print the version.");
  const Settings defaults = default_settings();
  for (const Job& job : all_jobs()) add_job(app, job, defaults);
  CLI::App& settings = *app.add_subcommand("settings", "Print every setting as a commented TOML file");
  add_settings_flags(*settings.group("Other commands"));
  app.add_subcommand("reference", "Print all jobs, fields and settings as Markdown")->group("Other commands");
  app.footer(
      "'railrisk COMMAND --help' describes a command.\n"
      "Exit status: 0 done, 1 bad input, failure or cancelled, 2 bad usage.");
}

[[noreturn]] void refuse_argument(const CLI::App& app, const std::string& argument) {
  std::vector<std::string> known;
  if (argument.starts_with('-')) {
    for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
    const std::string flag = argument.substr(0, argument.find('='));
    throw UsageError(fmt::format("{} has no option '{}'.{}", app.get_name(), flag, suggestion(flag, known)));
  }
  if (app.get_parent() != nullptr) {
    throw UsageError(
        fmt::format("'{}' follows no option that takes it. Each option takes one value; put a "
                    "value that has spaces in quotes.",
                    argument));
  }
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  throw UsageError(fmt::format("There is no command '{}'.{}", argument, suggestion(argument, known)));
}

void refuse_extras(const CLI::App& app) {
  if (!app.remaining().empty()) refuse_argument(app, app.remaining().front());
  for (const CLI::App* command : app.get_subcommands()) refuse_extras(*command);
}

const std::vector<std::string>& values(const CLI::App& app, const std::string& flag) {
  return app.get_option(flag)->results();
}

Request settings_request(const CLI::App& app) {
  Request request{.assignments = values(app, "--set")};
  for (const std::string& path : values(app, "--settings")) {
    // An unset shell variable must not pass for "use the defaults".
    if (path.empty()) throw UsageError("--settings names no file.");
    request.settings_path = path;
  }
  return request;
}

int thread_count(const std::string& text) {
  int count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error == std::errc() && end == text.data() + text.size()) return count;
  throw UsageError(fmt::format("--threads takes a whole number, not '{}'.", text));
}

Request job_request(const CLI::App& app, const Job& job) {
  Request request = settings_request(app);
  for (const InputSpec& input : job.inputs) {
    for (const std::string& path : values(app, "--" + input.name))
      add_input_file(request, input.name, {.path = path});
  }
  for (const InputFlag& flag : input_flags) {
    for (const std::string& assignment : values(app, flag.name)) flag.apply(job, request, assignment);
  }
  for (const Option& option : job.options) {
    for (const std::string& value : values(app, "--" + option.name)) {
      request.assignments.push_back(option.setting + "=" + value);
    }
  }
  for (const std::string& path : values(app, "--output")) request.output = path;
  for (const std::string& text : values(app, "--threads")) request.threads = thread_count(text);
  request.strict = app.get_option("--strict")->as<bool>();
  return request;
}

std::string chart_folder(const CLI::App& app) {
  const CLI::Option* option = app.get_option_no_throw("--charts");
  if (option == nullptr || option->results().empty()) return {};
  if (option->results().back().empty()) throw UsageError("--charts names no folder.");
  return option->results().back();
}

Command command_of(const CLI::App& chosen) {
  if (chosen.get_name() == "reference") return {.kind = Command::Kind::PrintReference};
  if (chosen.get_name() == "settings") {
    return {.kind = Command::Kind::PrintSettings, .request = settings_request(chosen)};
  }
  const Job& job = find_job(chosen.get_name());
  return {.kind = Command::Kind::RunJob,
          .job = &job,
          .request = job_request(chosen, job),
          .chart_folder = chart_folder(chosen),
          .quiet = chosen.get_option("--quiet")->as<bool>()};
}

}  // namespace

Command parse_command_line(int argc, const char* const* argv) {
  CLI::App app("RailRisk: adjacent-track and level-crossing risk along rail lines.", "railrisk");
  declare(app);
  try {
    app.parse(argc, argv);
    refuse_extras(app);
    if (app.get_subcommands().empty()) throw UsageError("Name a command.\n\n" + app.help());
    return command_of(*app.get_subcommands().front());
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::CallForVersion&) {
    return {.text = app.version() + "\n"};
  } catch (const CLI::Error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace railrisk
