#include <gmock/gmock.h>

#include <random>
#include <utility>

#include "railrisk/models/ata/bounds.h"
#include "railrisk/models/ata/defaults.h"
#include "railrisk/models/ata/track_class.h"
#include "railrisk/models/levels.h"

namespace railrisk {

namespace {

constexpr double ft = metres_per_foot;
constexpr auto adjacent = PresenceFrom::Adjacent;
constexpr auto initiating = PresenceFrom::Initiating;

AtaTrack track(int track_class, double mgt, double mph) {
  return {.mgt = mgt, .speed = Speed::from_mph(mph), .track_class = static_cast<std::uint8_t>(track_class)};
}

std::pair<int, int> both_ways(const AtaPair& pair, PresenceFrom presence) {
  return {pair.outgoing(presence).index, pair.incoming(presence).index};
}

TrackDefaults stock_defaults() { return track_defaults(Settings(track_default_settings())); }

// The three sites are those of the report's Table D-17.
TEST(AtaIndex, Site1) {
  AtaTrack main_1 = track(7, 65, 45);
  main_1.idw = main_1.hazmat = main_1.curved = main_1.guard_rail = main_1.parapet = true;
  main_1.structure = Structure::Discrete;
  AtaTrack main_2 = main_1;
  main_2.track_class = 5;
  const AtaPair pair{.own = main_1, .other = main_2, .spacing_m = 14 * ft, .height = Height::Higher};
  EXPECT_EQ(both_ways(pair, initiating), std::pair(10, 10));
  EXPECT_EQ(both_ways(pair, adjacent), std::pair(10, 10));
  EXPECT_DOUBLE_EQ(pair.incoming(adjacent).intrusion.total, 5 * 1.5 * 0.7 * 1.2 * 0.8 * 1.2);
}

TEST(AtaIndex, Site2DependsOnWhoseTrafficIsPresent) {
  AtaPair pair{.own = track(6, 45, 55), .other = track(2, 25, 25), .spacing_m = 14 * ft};
  pair.own.structure = pair.other.structure = Structure::Single;
  pair.own.guard_rail = true;
  EXPECT_EQ(both_ways(pair, initiating), std::pair(6, 6));
  EXPECT_EQ(both_ways(pair, adjacent), std::pair(3, 8));
}

TEST(AtaIndex, Site3) {
  AtaTrack trunk = track(6, 65, 55);
  AtaTrack commuter = track(5, 0, 65);
  AtaTrack freight = track(4, 10, 35);
  for (AtaTrack* each : {&trunk, &commuter, &freight}) {
    each->on_gradient = true;
    each->structure = Structure::Continuous;
  }
  trunk.idw = trunk.barrier = trunk.guard_rail = trunk.parapet = true;
  commuter.passenger_only = commuter.idw = commuter.barrier = true;
  commuter.control = Control::Advanced;
  commuter.equipment = Equipment::Reinforced;
  freight.signalled = false;
  freight.control = Control::Dark;
  freight.hazmat = true;
  EXPECT_EQ(both_ways({trunk, commuter, 25 * ft, 0, 0, Height::Lower}, initiating), std::pair(2, 2));
  EXPECT_EQ(both_ways({trunk, freight, 165 * ft}, initiating), std::pair(3, 2));
}

TEST(AtaIndex, ScoresSpanThePublishedRanges) {
  AtaTrack worst = track(1, 5, 90);
  worst.signalled = false;
  worst.hazmat = worst.curved = worst.on_gradient = true;
  worst.structure = Structure::Continuous;
  AtaTrack busiest = track(4, 90, 90);
  busiest.control = Control::Dark;
  const PairScore high = score_pair(worst, busiest, 4, Height::Higher, adjacent);
  EXPECT_EQ(high.accident.total, 96);
  EXPECT_NEAR(high.intrusion.total, 20.11, 0.005);
  EXPECT_EQ(high.presence.total, 36);
  EXPECT_EQ(high.consequence.total, 24);
  EXPECT_EQ(high.index, 25);

  AtaTrack best = track(9, 90, 10);
  best.idw = best.barrier = best.guard_rail = best.parapet = true;
  best.equipment = Equipment::Reinforced;
  best.control = Control::Advanced;
  AtaTrack quietest = best;
  quietest.mgt = 5;
  const PairScore low = score_pair(best, quietest, 40, Height::Lower, adjacent);
  EXPECT_EQ(low.accident.total * low.presence.total * low.consequence.total, 1);
  EXPECT_DOUBLE_EQ(low.intrusion.total, 0.35);
  EXPECT_EQ(low.index, 1);
}

TEST(AtaIndex, ValuesOnALimit) {
  const auto score = [](double mgt, double mph, double spacing_ft) {
    return score_pair(track(4, mgt, mph), track(4, mgt, mph), spacing_ft * ft, Height::Level, adjacent);
  };
  EXPECT_EQ(score(20, 50, 14).accident.traffic, 2);
  EXPECT_EQ(score(40, 50, 14).accident.traffic, 1.4);
  EXPECT_EQ(score(60, 50, 14).accident.traffic, 1.4);
  EXPECT_EQ(score(30, 40, 14).intrusion.speed, 1.2);
  EXPECT_EQ(score(30, 70, 14).intrusion.speed, 1.2);
  EXPECT_EQ(score(30, 50, 15).intrusion.spacing, 5);
  EXPECT_EQ(score(30, 50, 15.01).intrusion.spacing, 3);
  EXPECT_EQ(score(30, 50, 80).intrusion.spacing, 1.5);
  EXPECT_EQ(score(30, 25, 14).intrusion.level, 3);  // A score of exactly 5.
  EXPECT_EQ(height_class(103.048 - 100), Height::Higher);
  EXPECT_EQ(height_class(-3.04), Height::Level);
}

TEST(TrackClass, LowestThatAllowsTheSpeed) {
  EXPECT_EQ(lowest_class_for(Speed::from_mph(60), false), 4);
  EXPECT_EQ(lowest_class_for(Speed::from_mph(60), true), 3);
  EXPECT_EQ(lowest_class_for(Speed::from_mph(79), false), 5);
  EXPECT_EQ(lowest_class_for(Speed::from_kmh(300), true), 9);
}

TEST(TrackDefaults, AnEmptyYardTrackIsSlowDarkAndMarked) {
  const AtaTrack yard = with_defaults({.kind = TrackKind::Yard}, stock_defaults());
  EXPECT_EQ(yard.track_class, 1);
  EXPECT_NEAR(yard.speed.mph(), 10, 1e-9);
  EXPECT_EQ(yard.control, Control::Dark);
  EXPECT_TRUE(yard.hazmat);
  std::string assumed;
  append_field_names(assumed, yard.assumed);
  EXPECT_EQ(assumed,
            "track_class,mgt,signalled,control,max_speed_mph,idw,equipment,hazmat,barrier,guard_rail,parapet,"
            "structure,curved,on_gradient");
}

TEST(TrackDefaults, WhatFollowsFromAnotherInputIsNotAssumed) {
  const AtaTrack line = with_defaults({.passenger_only = true,
                                       .signalled = false,
                                       .max_speed = Speed::from_mph(79),
                                       .avg_speed = Speed::from_mph(50)},
                                      stock_defaults());
  EXPECT_EQ(line.control, Control::Dark);
  EXPECT_FALSE(line.hazmat);
  EXPECT_EQ(line.track_class, 4);
  EXPECT_NEAR(line.speed.mph(), 50, 1e-9);
  EXPECT_EQ((line.assumed & AtaInputs{AtaInput::Control, AtaInput::Hazmat, AtaInput::Mgt}).size(), 0);
  EXPECT_TRUE(line.assumed.has(AtaInput::TrackClass));
}

/// Every track that differs from this one only in the inputs that the test below leaves open.
std::vector<AtaTrack> possibilities(const AtaTrack& given) {
  std::vector<AtaTrack> all{given};
  const auto vary = [&](AtaInput input, auto member, const auto& values) {
    if (!given.assumed.has(input)) return;
    for (AtaTrack each : std::exchange(all, {})) {
      for (const auto& value : values) {
        each.*member = value;
        all.push_back(each);
      }
    }
  };
  vary(AtaInput::Mgt, &AtaTrack::mgt, std::array{5.0, 25.0, 45.0, 65.0});
  vary(AtaInput::Speed, &AtaTrack::speed,
       std::array{Speed::from_mph(20), Speed::from_mph(50), Speed::from_mph(90)});
  vary(AtaInput::Barrier, &AtaTrack::barrier, std::array{false, true});
  vary(AtaInput::Idw, &AtaTrack::idw, std::array{false, true});
  return all;
}

TEST(AtaBounds, EqualTheExtremesOfTryingEveryValue) {
  std::mt19937 random(7);
  const auto some_track = [&random] {
    AtaTrack made = track(1 + random() % 7, random() % 80, 10 + random() % 80);
    made.curved = random() % 2 == 0;
    for (const AtaInput input : {AtaInput::Mgt, AtaInput::Speed, AtaInput::Barrier, AtaInput::Idw})
      made.assumed.set(input, random() % 2 == 0);
    return made;
  };
  for (int trial = 0; trial < 200; ++trial) {
    const double spacing_m = 3.0 + random() % 20;
    const AtaPair pair{some_track(), some_track(), spacing_m, spacing_m, spacing_m, Height::Level, true};
    IndexRange expected{1000, 0};
    for (const AtaTrack& own : possibilities(pair.own)) {
      for (const AtaTrack& other : possibilities(pair.other)) {
        for (const Height height : {Height::Lower, Height::Level, Height::Higher}) {
          const auto indexes = both_ways({own, other, spacing_m, 0, 0, height}, adjacent);
          expected = {std::min(expected.lowest, indexes.first + indexes.second),
                      std::max(expected.highest, indexes.first + indexes.second)};
        }
      }
    }
    const IndexRange range = index_range({&pair, 1}, adjacent, all_ata_inputs());
    ASSERT_EQ(std::pair(range.lowest, range.highest), std::pair(expected.lowest, expected.highest)) << trial;
  }
}

TEST(Levels, BreaksBelongToTheStatedSide) {
  const std::vector<double> index_breaks{10, 20, 30, 50};
  EXPECT_EQ(ata_level(0, index_breaks), 0);
  EXPECT_EQ(ata_level(20, index_breaks), 2);
  EXPECT_EQ(ata_level(51, index_breaks), 5);
  const std::vector<double> rate_breaks{0.005, 0.02, 0.05, 0.1};
  EXPECT_EQ(crossing_level(0, rate_breaks), 1);
  EXPECT_EQ(crossing_level(0.02, rate_breaks), 3);
}

}  // namespace

}  // namespace railrisk
