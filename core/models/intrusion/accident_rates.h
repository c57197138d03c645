#pragma once

// US main-line accidents: Saat and Barkan, DOT/FRA/ORD-19/28, Appendix B.
#include <span>
#include <string_view>

namespace railrisk {

struct TrainMiles {
  double freight = 0;
  double passenger = 0;
};

double expected_derailments(TrainMiles miles);

struct CauseCount {
  int accidents = 0;  ///< Derailments and collisions.
  int cars_derailed = 0;
};

/// One of Arthur D. Little's groups of FRA cause codes.
struct CauseGroup {
  std::string_view code;
  std::string_view name;
  CauseCount freight;
  CauseCount passenger;

  std::string_view category() const;
};

std::span<const CauseGroup> cause_groups();

struct CauseExpectation {
  double freight_accidents = 0;
  double passenger_accidents = 0;
  double cars_derailed = 0;

  double accidents() const { return freight_accidents + passenger_accidents; }
};

CauseExpectation expected_from(const CauseGroup& group, TrainMiles miles);

}  // namespace railrisk
