#include "railrisk/models/intrusion/collision.h"

#include <fmt/format.h>

#include <cmath>

namespace railrisk {

std::vector<SettingSpec> collision_settings() {
  const CollisionModel model;
  std::vector<SettingSpec> specs{
      {.key = "collision.p_towards",
       .default_value = model.p_towards,
       .help = "The share of derailments that go to one given side.",
       .min = 0,
       .max = 1},
      {.key = "collision.warning_s",
       .default_value = model.warning_s,
       .help = "Seconds from a derailment until a train on the other track brakes. Our assumption.",
       .min = 0,
       .max = 3600},
      {.key = "collision.detected_warning_s",
       .default_value = model.detected_warning_s,
       .help = "The same where that track has intrusion detection. Our assumption.",
       .min = 0,
       .max = 3600}};
  for (const auto& [service, train] :
       {std::pair("freight", model.freight), std::pair("passenger", model.passenger)}) {
    specs.push_back({.key = fmt::format("collision.{}_length_m", service),
                     .default_value = train.length_m,
                     .help = fmt::format("The length of a {} train. Our assumption.", service),
                     .min = 5,
                     .max = 10000});
    specs.push_back({.key = fmt::format("collision.{}_deceleration_mps2", service),
                     .default_value = train.deceleration_mps2,
                     .help = fmt::format("The emergency braking of a {} train. Our assumption.", service),
                     .min = 0.01,
                     .max = 5});
  }
  return specs;
}

CollisionModel collision_model(const Settings& settings) {
  const auto train = [&](std::string_view service) {
    return CollisionModel::Train{settings.number(fmt::format("collision.{}_length_m", service)),
                                 settings.number(fmt::format("collision.{}_deceleration_mps2", service))};
  };
  return {train("freight"), train("passenger"), settings.number("collision.p_towards"),
          settings.number("collision.warning_s"), settings.number("collision.detected_warning_s")};
}

double p_second_train_cannot_stop(const CollisionModel& model, TrainsADay trains, Speed speed,
                                  bool detected) {
  constexpr double seconds_a_day = 86400;
  const double warning_s = detected ? model.detected_warning_s : model.warning_s;
  // The time that a train takes to cover its own length and its stopping distance, at full speed.
  const auto exposed_s = [&](const CollisionModel::Train& train) {
    return train.length_m / speed.mps() + warning_s + speed.mps() / (2 * train.deceleration_mps2);
  };
  return -std::expm1(
      -(trains.freight * exposed_s(model.freight) + trains.passenger * exposed_s(model.passenger)) /
      seconds_a_day);
}

}  // namespace railrisk
