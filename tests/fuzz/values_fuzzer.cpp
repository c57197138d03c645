// The values in a table: numbers, angles, flags, dates, units and OpenStreetMap tags, alone and as records.

#include <cmath>

#include "harness.h"
#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/names.h"
#include "railrisk/io/fields/parse_date.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/fields/parse_words.h"
#include "railrisk/io/fields/records.h"
#include "railrisk/io/source/delimited.h"

namespace railrisk {
namespace {

void fuzz_value(std::string_view text) {
  for (const DecimalMark mark : {DecimalMark::Unknown, DecimalMark::Point, DecimalMark::Comma}) {
    const auto number = parse_number(text, mark);
    require(!number || std::isfinite(number->value), "a number is finite");
    if (number) find_unit(number->suffix);
  }
  require(!needs_decimal_mark(text) || !parse_number(text, DecimalMark::Unknown),
          "no decimal mark is guessed");
  evident_decimal_mark(text);
  const auto degrees = parse_degrees(text);
  require(!degrees || std::isfinite(*degrees), "an angle is finite");

  for (const DateOrder order : {DateOrder::Unknown, DateOrder::DayFirst, DateOrder::MonthFirst}) {
    const auto date = parse_date(text, order);
    require(!date || parse_date(*date, DateOrder::Unknown) == date, "a date reads back the same");
  }
  require(!is_no_value(text) || !parse_flag(text), "no value is neither yes nor no");
  for (const Tag& tag : parse_hstore(text)) {
    require(without_escapes(tag.value).size() <= tag.value.size(), "escapes only shorten a value");
  }
}

class TextSource : public VectorSource {
 public:
  explicit TextSource(std::string_view bytes) : bytes_(bytes) {}

  VectorLayer read(const InputSpec& spec, Findings& findings, Feedback& feedback) override {
    return read_delimited(std::string(bytes_), {spec.name, "file", "", findings, feedback});
  }

 private:
  std::string_view bytes_;
};

void fuzz_records(std::string_view bytes) {
  static const Settings settings(input_settings());
  static const InputSpec spec{
      .name = "crossings",
      .kind = InputKind::Points,
      .fields = {{.name = "id"},
                 {.name = "max_speed_mph", .type = FieldType::Number, .max = 400},
                 {.name = "lanes", .type = FieldType::Whole, .max = 20},
                 {.name = "paved", .type = FieldType::Flag},
                 {.name = "device", .type = FieldType::Choice, .choices = {"passive", "lights", "gates"}},
                 {.name = "date", .type = FieldType::Date}}};
  Findings findings;
  Feedback feedback;
  const Records records =
      read_records(spec, {.source = std::make_shared<TextSource>(bytes)}, settings, findings, feedback);
  for (std::size_t row = 0; row < records.size(); ++row) {
    const double speed = records.field("max_speed_mph").number(row).value_or(0);
    const int lanes = records.field("lanes").whole(row).value_or(0);
    require(speed >= 0 && speed <= 400 && lanes >= 0 && lanes <= 20, "no impossible value passes");
  }
}

void fuzz(std::string_view bytes) {
  for (const std::string_view line : split(bytes, '\n')) fuzz_value(line);
  with_threads(1, [bytes] { allow_refusal([bytes] { fuzz_records(bytes); }); });
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::fuzz(railrisk::as_text(data, size));
  return 0;
}
