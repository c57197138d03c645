#include "railrisk/base/settings.h"

#include <gmock/gmock.h>

#include "support/errors.h"

namespace railrisk {

namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

Settings example() {
  return Settings({
      {.key = "cut.length_m", .default_value = 1000.0, .min = 10, .max = 1e6, .zero_turns_off = true},
      {.key = "cut.on", .default_value = true},
      {.key = "cut.side", .default_value = "left", .choices = {"left", "right"}},
      {.key = "levels.breaks", .default_value = std::vector{1.0, 2.0}, .ascending = true, .count = 2},
      {.key = "levels.names", .default_value = std::vector<std::string>{}},
  });
}

TEST(Settings, TypedValuesNeedNoQuotesOrBrackets) {
  Settings settings = example();
  settings.set("cut.side", "Right");
  settings.set("cut.on", "no");
  settings.set("levels.breaks", "3, 4.5");
  settings.set("levels.names", "[cold, hot]");
  EXPECT_EQ(settings.choice("cut.side"), 1);
  EXPECT_FALSE(settings.flag("cut.on"));
  EXPECT_THAT(settings.numbers("levels.breaks"), ElementsAre(3, 4.5));
  EXPECT_THAT(settings.texts("levels.names"), ElementsAre("cold", "hot"));
  EXPECT_TRUE(settings.is_default("cut.length_m"));
}

TEST(Settings, DepthIsLimitedBeforeParsing) {
  std::string key = "a";
  for (int i = 0; i < 50'000; ++i) key += ".'a'";
  const auto refusal = [](const std::string& text) {
    return error_of([&] { example().load({"my.toml", text}); });
  };
  EXPECT_THAT(refusal("# It's deep.\n" + key + " = 1"),
              HasSubstr("line 2: a key has more than 32 dotted parts"));
  EXPECT_THAT(refusal("[" + key + "]"), HasSubstr("32 dotted parts"));
  EXPECT_THAT(refusal(R"(a = {b = """x"""", )" + key + " = 1}"), HasSubstr("32 dotted parts"));
  EXPECT_THAT(refusal("a = " + std::string(33, '[')), HasSubstr("32 levels"));
  EXPECT_THAT(error_of([&] { example().set("cut.length_m", "{" + key + " = 1}"); }),
              HasSubstr("must be a number"));
  const std::string marks = std::string(40, '.') + std::string(40, '[');
  EXPECT_EQ(refusal("levels.names = [\"\\\"" + marks + "\", '''" + marks + "'''] # " + marks), "no error");
}

TEST(Settings, UnknownKeyNamesItsLineAndTheNearestKey) {
  EXPECT_THAT(error_of([] {
                example().load({"my.toml", "[cut]\nlenght_m = 5"});
              }),
              AllOf(HasSubstr("my.toml, line 2"), HasSubstr("Did you mean 'cut.length_m'?")));
}

TEST(Settings, ValuesOutsideTheSpecAreRefused) {
  for (const char* value : {"0.001", "-1", "nan", "1,5", "true", "ten", ""}) {
    EXPECT_THROW(example().set("cut.length_m", value), UsageError) << value;
  }
  EXPECT_NO_THROW(example().set("cut.length_m", "0"));
  EXPECT_THROW(example().set("levels.breaks", "2, 1"), UsageError);
  EXPECT_THROW(example().set("levels.breaks", "1, 2, 3"), UsageError);
  EXPECT_THROW(example().set("cut.side", "up"), UsageError);
}

TEST(Settings, WrittenFileReadsBackWithItsPresets) {
  Settings first = example();
  first.load(
      {"a.toml", "cut.length_m = 12.5\nlevels.names = ['a\"b', 'Doña']\n[presets.mine]\ninput = 'tracks'"});
  Settings second = example();
  second.load({"b.toml", first.to_toml()});
  EXPECT_EQ(second.number("cut.length_m"), 12.5);
  EXPECT_THAT(second.texts("levels.names"), ElementsAre("a\"b", "Doña"));
  EXPECT_THAT(second.files()[0].text, HasSubstr("[presets.mine]"));
}

TEST(Settings, NewerFormatIsNamedBeforeItsUnknownKeys) {
  EXPECT_THAT(error_of([] {
                example().load({"my.toml", "added = 1\nformat_version = 2"});
              }),
              HasSubstr("format version 2"));
}

}  // namespace

}  // namespace railrisk
