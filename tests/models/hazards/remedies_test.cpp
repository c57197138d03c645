#include <gmock/gmock.h>

#include "railrisk/base/text.h"
#include "railrisk/models/hazards/catalogue.h"

namespace railrisk {

namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Remedies, EachHazardHasItsRowOfTable23) {
  // A key word for each entry, in the table's order.
  const std::array<std::string_view, hazard_count> rows{
      "spacing,intrusion detection,barrier,training,separation",
      "spacing,intrusion detection,barrier,securing,separation",
      "spacing,intrusion detection,barrier,speed,separation",
      "spacing,speed",
      "spacing,intrusion detection,barrier,training,speed,separation",
      "spacing,intrusion detection,barrier,training,crossing",
      "spacing,soil,drainage",
      "spacing,intrusion detection,barrier,evacuation,vehicle design",
      "spacing,barrier,separation,tank car",
      "spacing,barrier,separation,vehicle design",
      "training,equipment"};
  for (std::size_t i = 0; i < hazard_count; ++i) {
    const std::string remedies = remedies_for(static_cast<Hazard>(i), 0);
    for (const std::string_view word : split(rows.at(i), ','))
      EXPECT_THAT(remedies, HasSubstr(std::string(word))) << hazard_catalogue().at(i).name;
    for (const char* word : {"spacing", "intrusion detection", "barrier", "speed", "separation"}) {
      if (rows.at(i).find(word) != std::string_view::npos) continue;
      EXPECT_THAT(remedies, Not(HasSubstr(word))) << hazard_catalogue().at(i).name;
    }
  }
}

TEST(Remedies, AppendixCAddsTrackClassContainmentAndDetectors) {
  EXPECT_THAT(remedies_for(Hazard::Derailment, 0),
              testing::AllOf(HasSubstr("track class"), HasSubstr("guard rails")));
  EXPECT_THAT(remedies_for(Hazard::ShiftedLoad, 0),
              testing::AllOf(HasSubstr("track class"), HasSubstr("load detectors")));
  EXPECT_THAT(remedies_for(Hazard::Obstruction, 0), HasSubstr("obstacle detection"));
}

}  // namespace

}  // namespace railrisk
