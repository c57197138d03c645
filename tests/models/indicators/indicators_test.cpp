#include "railrisk/models/indicators/indicators.h"

#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/files.h"

namespace railrisk {

namespace {

RiskCriteria criteria_with(const std::map<std::string, std::string>& values = {}) {
  Settings settings(criteria_settings());
  for (const auto& [key, value] : values) settings.set("criteria." + key, value);
  return risk_criteria(settings);
}

Settings shipped(const std::string& name) {
  Settings settings(criteria_settings());
  settings.load({name, read_bytes(project_file("core/jobs/data/" + name))});
  return settings;
}

TEST(Indicators, TheCurveCumulatesFromTheWorstAndJoinsEqualSeverities) {
  const std::vector<RiskOutcome> outcomes{{1e-3, 2}, {1e-5, 30}, {0.5, 0}, {2e-3, 2}, {0, 100}};
  const std::vector<FnPoint> curve = fn_curve(outcomes, 2);
  ASSERT_EQ(curve.size(), 2U);
  EXPECT_EQ(curve[0].fwi, 2);
  EXPECT_DOUBLE_EQ(curve[0].per_year, 3.01e-3 / 2);
  EXPECT_EQ(curve[1].fwi, 30);
  EXPECT_DOUBLE_EQ(curve[1].per_year, 1e-5 / 2);
  EXPECT_DOUBLE_EQ(expected_fwi(outcomes), 6.3e-3);
}

TEST(Indicators, ScenariosThatPassAloneCanFailTogether) {
  const std::vector<RiskOutcome> outcomes{{6e-5, 1}, {6e-5, 1.5}};
  const RiskIndicators found = risk_indicators(outcomes, {}, criteria_with());
  EXPECT_DOUBLE_EQ(found.fn_product, 1.2e-4);
  EXPECT_EQ(found.verdict, Verdict::Tolerable);
  EXPECT_FALSE(found.individual_risk);
}

TEST(Indicators, TheWorseOfTheTwoVerdictsStands) {
  const std::vector<RiskOutcome> outcomes{{1e-6, 10}};
  EXPECT_EQ(risk_indicators(outcomes, {.exposed = 1e7}, criteria_with()).verdict, Verdict::Acceptable);
  EXPECT_EQ(risk_indicators(outcomes, {.exposed = 1e5}, criteria_with()).verdict, Verdict::Tolerable);
  EXPECT_EQ(risk_indicators(outcomes, {.exposed = 1e3}, criteria_with()).verdict, Verdict::Intolerable);
  EXPECT_FALSE(risk_indicators(outcomes, {.exposed = 0}, criteria_with()).individual_risk);
  EXPECT_EQ(risk_indicators(outcomes, {.exposed = 1e7}, criteria_with({{"fn_slope", "3"}})).verdict,
            Verdict::Tolerable);
}

TEST(Indicators, AValueOnALimitIsOnItsWorseSide) {
  EXPECT_EQ(criteria_with().individual_verdict(1e-11), Verdict::Tolerable);
  EXPECT_EQ(criteria_with().fn_verdict(1e-2), Verdict::Intolerable);
}

TEST(Indicators, ClassesFollowTables28And29) {
  const RiskCriteria criteria = criteria_with();
  EXPECT_EQ(criteria.severity_class(0.01), SeverityClass::Insignificant);
  EXPECT_EQ(criteria.severity_class(0.05), SeverityClass::Marginal);
  EXPECT_EQ(criteria.severity_class(0.1), SeverityClass::Critical);
  EXPECT_EQ(criteria.severity_class(2), SeverityClass::Catastrophic);
  EXPECT_EQ(criteria.frequency_class(0.005), FrequencyClass::Incredible);
  EXPECT_EQ(criteria.frequency_class(0.1), FrequencyClass::Remote);
  EXPECT_EQ(criteria.frequency_class(5), FrequencyClass::Frequent);
}

TEST(Indicators, ScenariosOfOneSeverityShareACellOfTheMatrix) {
  const std::vector<RiskOutcome> outcomes{{0.02, 0.5}, {0.02, 1}, {1e-4, 50}};
  const RiskIndicators found = risk_indicators(outcomes, {}, criteria_with());
  EXPECT_EQ(found.frequency_class, FrequencyClass::Remote);
  EXPECT_EQ(found.severity_class, SeverityClass::Critical);
  EXPECT_EQ(found.risk_class, RiskClass::Undesirable);
}

TEST(Indicators, TheShippedCriteriaAreTheDefaults) {
  const Settings settings = shipped("criteria.toml");
  const std::string text = settings.files().front().text;
  for (const SettingSpec& spec : settings.specs()) {
    EXPECT_TRUE(settings.is_default(spec.key)) << spec.key;
    EXPECT_THAT(text, testing::HasSubstr("\n" + spec.key.substr(spec.key.rfind('.') + 1) + " "));
  }
}

TEST(Indicators, TheItalianManagersCriteriaAreStricter) {
  const RiskCriteria rfi = risk_criteria(shipped("criteria_rfi.toml"));
  EXPECT_EQ(rfi.severity_class(0.1), SeverityClass::Critical);
  EXPECT_EQ(rfi.severity_class(0.11), SeverityClass::Catastrophic);
  EXPECT_EQ(rfi.risk_class(FrequencyClass::Incredible, SeverityClass::Catastrophic), RiskClass::Tolerable);
}

TEST(Indicators, SwappedLimitsAndShortRowsAreRefused) {
  EXPECT_THAT(error_of([] {
                criteria_with({{"individual_acceptable", "1e-8"}});
              }),
              testing::HasSubstr("criteria.individual_acceptable"));
  EXPECT_THAT(error_of([] {
                criteria_with({{"matrix.remote", "negligible,tolerable"}});
              }),
              testing::HasSubstr("criteria.matrix.remote takes 4"));
}

}  // namespace

}  // namespace railrisk
