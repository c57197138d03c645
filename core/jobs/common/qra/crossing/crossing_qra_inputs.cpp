#include "railrisk/jobs/common/qra/crossing/crossing_qra_inputs.h"

#include <fmt/format.h>

#include <algorithm>

#include "railrisk/base/parallel.h"
#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"

namespace railrisk {

namespace {

std::string default_key(std::string_view field) { return fmt::format("crossing_qra.defaults.{}", field); }

FieldSpec number_field(const std::string& name, double min, double max, std::string help,
                       std::string fallback = "") {
  return {.name = name,
          .type = FieldType::Number,
          .help = std::move(help),
          .min = min,
          .max = max,
          .fallback = std::move(fallback),
          .default_settings = {default_key(name)}};
}

std::optional<int> class_in(std::string_view text) {
  text = trim(text);
  if (lower(text).starts_with("class")) text = trim(text.substr(text.size() > 5 && text[5] == '_' ? 6 : 5));
  const std::optional<ParsedNumber> number = parse_number(text, DecimalMark::Unknown);
  for (int known = 1; number && number->suffix.empty() && known <= protection_class_count; ++known) {
    if (number->value == known) return known;
  }
  return std::nullopt;
}

std::optional<double> class_of_device(std::optional<Device> device) {
  if (!device) return std::nullopt;
  if (*device == Device::Passive) return 6;
  return *device == Device::Gates ? 1 : 5;
}

class CrossingFiller {
 public:
  CrossingFiller(const Records& records, JobContext& context)
      : records_(records), settings_(context.settings()), findings_(context.findings()) {}

  FilledCrossing fill(const Crossing& crossing) const {
    const std::size_t row = crossing.row;
    const CrossingInputs& known = crossing.inputs;
    FilledCrossing filled;
    // Results that are assessed again must not turn their guesses into facts.
    const std::vector<std::string_view> marked = split(assumed_.text(row).value_or(""), ',');
    const auto take = [&](const Gap& gap, std::optional<double> given, std::optional<double> next_best = {}) {
      const auto names_it = [&](std::string_view name) { return trim(name) == gap.field; };
      if (!given || std::ranges::any_of(marked, names_it)) filled.assumed.push_back(gap.field);
      return given.value_or(next_best.value_or(gap.value));
    };
    std::optional<double> adt = road_adt_.number(row);
    if (!adt && !crossing.assumed.has(CrossingInput::Aadt)) adt = known.aadt;
    const std::optional<std::size_t> traffic = road_traffic_.choice<std::size_t>(row);
    filled.inputs = {.protection_class =
                         static_cast<int>(take(class_gap_, stated_class(row), class_of_device(known.device))),
                     .speed = Speed::from_kmh(
                         take(speed_gap_, speed_.number(row),
                              known.max_speed ? std::optional(known.max_speed->kmh()) : std::nullopt)),
                     .trains_per_day = take(trains_gap_, known.trains_per_day),
                     .sight_m = take(sight_gap_, sight_.number(row)),
                     .road_adt = take(adt_gap_, adt, traffic ? adt_of_traffic_.at(*traffic) : known.aadt),
                     .gradient_permille = take(gradient_gap_, gradient_.number(row)),
                     .passengers = take(passengers_gap_, passengers_.number(row))};
    if (people_.number(row) || people_gap_.value > 0)
      filled.people_exposed = take(people_gap_, people_.number(row));
    return filled;
  }

 private:
  struct Gap {
    std::string_view field;
    double value;
  };

  Gap gap_for(std::string_view field) const { return {field, settings_.number(default_key(field))}; }

  std::optional<double> stated_class(std::size_t row) const {
    const std::optional<std::string_view> text = class_.text(row);
    if (!text) return std::nullopt;
    if (const std::optional<int> number = class_in(*text)) return *number;
    Finding finding = records_.finding(
        row, "unknown_protection_class", Action::Assumed,
        fmt::format("'{}' is not a protection class from 1 to 7, and counts as unknown.", *text));
    finding.field = "class";
    findings_.add(std::move(finding));
    return std::nullopt;
  }

  const Records& records_;
  const Settings& settings_;
  Findings& findings_;
  const FieldValues& class_ = records_.field("class");
  const FieldValues& speed_ = records_.field("local_speed_kmh");
  const FieldValues& sight_ = records_.field("sight_distance_m");
  const FieldValues& road_adt_ = records_.field("road_adt");
  const FieldValues& road_traffic_ = records_.field("road_traffic");
  const FieldValues& gradient_ = records_.field("gradient_permille");
  const FieldValues& passengers_ = records_.field("passengers");
  const FieldValues& people_ = records_.field("people_exposed");
  const FieldValues& assumed_ = records_.field("assumed");
  const std::vector<double>& adt_of_traffic_ = settings_.numbers("crossing_qra.road_traffic_adt");
  Gap class_gap_ = gap_for("class");
  Gap speed_gap_ = gap_for("local_speed_kmh");
  Gap trains_gap_ = gap_for("trains_per_day");
  Gap sight_gap_ = gap_for("sight_distance_m");
  Gap adt_gap_ = gap_for("road_adt");
  Gap gradient_gap_ = gap_for("gradient_permille");
  Gap passengers_gap_ = gap_for("passengers");
  Gap people_gap_ = gap_for("people_exposed");
};

}  // namespace

std::vector<FieldSpec> crossing_qra_fields() {
  return {
      // Text, so that a column `class` with another meaning troubles no run that does not use it.
      {.name = "class",
       .help = "Protection: 1 automatic barriers; 2 manual barriers with warnings, 3 without; 4 chain or "
               "gate; 5 automatic warnings only; 6 open, no warnings; 7 private, no warnings.",
       .fallback = "from device",
       .default_settings = {default_key("class")}},
      number_field("local_speed_kmh", 0, 400, "The trains' speed at the crossing; 0 if they stop first.",
                   "the highest timetable speed"),
      number_field("sight_distance_m", 0, 20000,
                   "From how far a train driver sees the crossing, on the worse approach."),
      number_field("road_adt", 0, 500000,
                   "Road vehicles a day, or BB, B, M or A for the four road_traffic classes.",
                   "aadt, else from road_traffic"),
      {.name = "road_traffic",
       .type = FieldType::Choice,
       .help = "An estimate, where vehicles were not counted.",
       .choices = {"very_low", "low", "medium", "high"}},
      number_field("gradient_permille", -150, 150, "On that approach; negative downhill."),
      number_field("passengers", 0, 5000, "People on a train."),
      number_field("people_exposed", 1, 1e10,
                   "The people among whom a year's risk is shared, for individual risk."),
  };
}

InputSpec crossing_qra_input() {
  InputSpec input = crossings_input(true);
  input.help = "Points or a table, with each crossing's protection class, speed, sight distance and traffic.";
  for (FieldSpec& field : input.fields) {
    if (field.name == "trains_per_day")
      field.default_settings.insert(field.default_settings.begin(), default_key(field.name));
  }
  const std::vector<FieldSpec> own = crossing_qra_fields();
  input.fields.insert(input.fields.begin() + 1, own.begin(), own.end());
  return input;
}

std::vector<SettingSpec> crossing_qra_default_settings() {
  const std::vector<FieldSpec> fields = crossing_qra_input().fields;
  const auto setting = [&](std::string_view field, double value, const std::string& help) {
    return default_setting(*std::ranges::find(fields, field, &FieldSpec::name), value, help);
  };
  SettingSpec protection =
      setting("class", 6, "Assumed where neither class nor device is known: no protection.");
  protection.min = 1;
  protection.max = protection_class_count;
  protection.whole = true;
  SettingSpec people =
      setting("people_exposed", 0,
              "The people exposed at each crossing that states none. 0 gives no individual risk.");
  people.zero_turns_off = true;
  return {{.key = "crossing_qra.road_traffic_adt",
           .default_value = std::vector<double>{1, 251, 1750, 5000},
           .help = "Vehicles a day assumed for very low, low, medium and high road traffic (BB, B, M, A).",
           .min = 0,
           .max = 500000,
           .count = 4},
          protection,
          setting("local_speed_kmh", 50, "Assumed where no speed is known."),
          setting("trains_per_day", 41,
                  "Assumed where the trains are unknown: the most on the Circumetnea. If anchored, "
                  "crossings.defaults apply unless you set this."),
          setting("sight_distance_m", 0, "Assumed where it is unknown. With 0, no train brakes in time."),
          setting("road_adt", 1750,
                  "Assumed where road traffic is unknown. If anchored, crossings.defaults apply unless you "
                  "set this."),
          setting("gradient_permille", 0, "Assumed where it is unknown."),
          setting("passengers", 100, "People assumed on a train."),
          people};
}

std::vector<FilledCrossing> fill_crossing_qra_inputs(const CrossingSet& set, JobContext& context) {
  const CrossingFiller filler(set.records, context);
  std::vector<FilledCrossing> filled(set.crossings.size());
  parallel_for(filled.size(), context.feedback(),
               [&](std::size_t i) { filled[i] = filler.fill(set.crossings[i]); });
  return filled;
}

}  // namespace railrisk
