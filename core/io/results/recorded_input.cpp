#include "railrisk/io/results/recorded_input.h"

#include <filesystem>

#include "railrisk/io/source/vrt.h"

namespace railrisk {

std::optional<Input> recorded_input(const std::vector<RunEntry>& run, const std::string& name) {
  const auto value = [&](const char* key) { return run_value(run, "input", name + "." + key).value_or(""); };
  Input input{
      .path = value("path"), .layer = value("layer"), .crs = value("crs"), .encoding = value("encoding")};
  if (const auto column = run_value(run, "input", name + ".field.zone")) input.fields["zone"] = *column;
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(input.path, error);
  if (!is_regular_file(status) && !is_directory(status)) return std::nullopt;
  return refers_elsewhere(input.path) ? std::nullopt : std::optional(input);
}

}  // namespace railrisk
