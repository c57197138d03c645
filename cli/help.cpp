#include "help.h"

#include <fmt/format.h>

#include "railrisk/base/text.h"
#include "railrisk/jobs/runner/findings_table.h"
#include "railrisk/jobs/runner/run_table.h"

namespace railrisk {

namespace {

std::string wrap_line(std::string_view text, std::size_t width, std::string_view indent) {
  std::string lines;
  std::size_t used = 0;
  for (const std::string_view word : split(text, ' ')) {
    if (used > 0) {
      const bool fits = used + 1 + word.size() <= width;
      lines += fits ? " " : fmt::format("\n{}", indent);
      used = fits ? used + 1 : indent.size();
    }
    lines += word;
    used += word.size();
  }
  return lines;
}

template <class Declared>
std::string list_names(const std::vector<Declared>& declarations) {
  std::vector<std::string> names;
  names.reserve(declarations.size());
  for (const Declared& declared : declarations) names.push_back(declared.name);
  return join(names, ", ");
}

}  // namespace

std::string wrap(std::string_view text, std::size_t width, std::string_view indent) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n')) lines.push_back(wrap_line(line, width, indent));
  return join(lines, "\n");
}

std::string synopsis(const Job& job) {
  std::string text = "railrisk " + job.name;
  for (const InputSpec& input : job.inputs) {
    text += input.required ? fmt::format(" --{} FILE", input.name) : fmt::format(" [--{} FILE]", input.name);
  }
  for (const Option& option : job.options)
    text +=
        option.required ? fmt::format(" --{} VALUE", option.name) : fmt::format(" [--{} VALUE]", option.name);
  if (job.output_optional) return text + " [-o OUT.gpkg]";
  return text + " -o OUT" + (job.documents.empty() ? ".gpkg" : job.documents.front().extension);
}

std::string job_help(const Job& job) {
  std::string text = wrap(job.help, help_width) + "\n\n";
  for (const InputSpec& input : job.inputs) {
    if (input.fields.empty()) continue;
    text +=
        wrap(fmt::format("Fields of {}: {}", input.name, list_names(input.fields)), help_width, "  ") + "\n";
  }
  if (job.outputs.empty()) return text;
  const std::string layers = fmt::format("Layers written: {}, {}, {}", list_names(job.outputs),
                                         findings_layer().name, run_layer().name);
  return text + wrap(layers, help_width, "  ") + "\n\n'railrisk reference' explains every field.";
}

}  // namespace railrisk
