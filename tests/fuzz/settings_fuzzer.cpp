// Files of instructions: settings, `--set` values, presets and legends.

#include "harness.h"
#include "railrisk/base/settings.h"
#include "railrisk/io/fields/field_plan.h"
#include "railrisk/io/fields/records.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/raster/legend.h"

namespace railrisk {
namespace {

/// One of each type, and of each kind of check.
const std::vector<SettingSpec>& specs() {
  static const std::vector<SettingSpec> all{
      {.key = "a.flag", .default_value = true},
      {.key = "a.number", .default_value = 2.5, .min = 1, .max = 1000, .zero_turns_off = true},
      {.key = "a.whole", .default_value = 2.0, .min = 0, .max = 9, .whole = true},
      {.key = "b.text", .default_value = std::string("x")},
      {.key = "b.choice", .default_value = std::string("left"), .choices = {"left", "right"}},
      {.key = "b.c.breaks", .default_value = std::vector<double>{1, 2}, .ascending = true},
      {.key = "b.c.names", .default_value = std::vector<std::string>{"x"}},
  };
  return all;
}

void check_round_trip(const Settings& settings) {
  Settings again(specs());
  again.load({"saved", settings.to_toml()});
  for (const SettingSpec& spec : specs()) {
    require(again.written(spec.key) == settings.written(spec.key), "saved settings read back the same");
  }
}

void fuzz_settings(const std::string& text) {
  Settings settings(specs());
  allow_refusal([&] { settings.load({"file", text}); });
  for (const SettingSpec& spec : specs()) allow_refusal([&] { settings.set(spec.key, text); });
  check_round_trip(settings);
}

void fuzz_presets(const std::string& text) {
  parse_presets({"file", text});
  Settings settings(input_settings());
  settings.load({"file", text});
  const InputSpec spec{.name = "tracks",
                       .fields = {{.name = "id"}, {.name = "max_speed_mph", .type = FieldType::Number}}};
  require(plan_fields(spec, {"A", "B"}, settings).fields.size() == 2, "a plan has every field");
}

void fuzz(std::string_view bytes) {
  std::string text;
  allow_refusal([&] { text = decode_text(std::string(bytes), "", "file").text; });
  fuzz_settings(text);
  allow_refusal([&] { fuzz_presets(text); });
  allow_refusal([&] { require(!parse_legend(text, "file").empty(), "a legend names a value"); });
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::fuzz(railrisk::as_text(data, size));
  return 0;
}
