#include "railrisk/models/intrusion/accident_rates.h"

#include <array>

namespace railrisk {

namespace {

// Tables B-1 and B-2, for each million train-miles.
constexpr TrainMiles derailment_rate{.freight = 0.795, .passenger = 0.098};
constexpr TrainMiles collision_rate{.freight = 0.048, .passenger = 0.034};
constexpr double million = 1e6;

// Tables B-5 (freight) and B-3 (passenger), 1999 to 2013.
constexpr std::array<CauseGroup, 49> groups{{
    {"08T", "Broken Rails or Welds", {984, 12756}, {7, 36}},
    {"05T", "Buckled Track", {238, 3081}, {2, 4}},
    {"04T", "Track Geometry (excl. Wide Gauge)", {454, 2977}, {5, 6}},
    {"03T", "Wide Gauge", {286, 2691}, {17, 59}},
    {"12E", "Broken Wheels (Car)", {312, 2480}, {0, 0}},
    {"10E", "Bearing Failure (Car)", {384, 2399}, {0, 0}},
    {"09H", "Train Handling (excl. Brakes)", {297, 2170}, {0, 0}},
    {"07T", "Joint Bar Defects", {96, 1723}, {3, 22}},
    {"04M", "Track-Train Interaction", {201, 1643}, {2, 5}},
    {"05H", "Failure to Obey/Display Signals", {154, 1543}, {22, 60}},
    {"09T", "Other Rail and Joint Defects", {74, 1495}, {1, 1}},
    {"11E", "Other Axle/Journal Defects (Car)", {175, 1471}, {3, 4}},
    {"05M", "Other Miscellaneous", {145, 1466}, {11, 16}},
    {"09E", "Sidebearing, Suspension Defects (Car)", {178, 1273}, {1, 0}},
    {"01H", "Brake Operation (Main Line)", {139, 1247}, {0, 0}},
    {"06T", "Rail Defects at Bolted Joint", {68, 1235}, {0, 0}},
    {"03M", "Lading Problems", {217, 1225}, {3, 2}},
    {"10T", "Turnout Defects - Switches", {200, 1191}, {21, 40}},
    {"01T", "Roadbed Defects", {112, 1169}, {0, 0}},
    {"13E", "Other Wheel Defects (Car)", {193, 1047}, {4, 6}},
    {"12T", "Misc. Track and Structure Defects", {113, 1029}, {8, 14}},
    {"07E", "Coupler Defects (Car)", {176, 998}, {0, 0}},
    {"11H", "Use of Switches", {191, 936}, {15, 24}},
    {"10H", "Train Speed", {144, 915}, {14, 43}},
    {"06E", "Centerplate/Carbody Defects (Car)", {138, 637}, {4, 0}},
    {"12H", "Misc. Human Factors", {73, 595}, {5, 10}},
    {"19E", "Stiff Truck (Car)", {81, 567}, {0, 0}},
    {"20E", "Track/Train Interaction (Hunting) (Car)", {54, 520}, {0, 0}},
    {"02T", "Non-Traffic, Weather Causes", {60, 508}, {3, 13}},
    {"07H", "Switching Rules", {118, 471}, {7, 10}},
    {"08E", "Truck Structure Defects (Car)", {57, 418}, {0, 0}},
    {"18E", "All Other Car Defects", {72, 413}, {4, 8}},
    {"08H", "Mainline Rules", {61, 377}, {8, 8}},
    {"15E", "Loco Trucks/Bearings/Wheels", {64, 333}, {6, 10}},
    {"05E", "Other Brake Defect (Car)", {62, 327}, {0, 0}},
    {"02H", "Handbrake Operations", {70, 309}, {1, 0}},
    {"02E", "Brake Rigging Defect (Car)", {46, 259}, {0, 0}},
    {"01S", "Signal Failures", {31, 240}, {6, 9}},
    {"11T", "Turnout Defects - Frogs", {23, 239}, {0, 0}},
    {"17E", "All Other Locomotive Defects", {25, 232}, {4, 5}},
    {"01E", "Air Hose Defect (Car)", {23, 198}, {0, 0}},
    {"16E", "Loco Electrical and Fires", {25, 128}, {2, 4}},
    {"04H", "Employee Physical Condition", {8, 95}, {0, 0}},
    {"04E", "UDE (Car or Loco)", {10, 88}, {0, 0}},
    {"06H", "Radio Communications Error", {17, 76}, {0, 0}},
    {"03H", "Brake Operations (Other)", {11, 72}, {0, 0}},
    {"14E", "TOFC/COFC Defects", {3, 3}, {1, 4}},
    {"03E", "Handbrake Defects (Car)", {2, 3}, {0, 0}},
    {"21E", "Current Collection Equipment (Loco)", {0, 0}, {0, 0}},
}};

constexpr double all_accidents(CauseCount CauseGroup::*service) {
  int sum = 0;
  for (const CauseGroup& group : groups) sum += (group.*service).accidents;
  return sum;
}

}  // namespace

double expected_derailments(TrainMiles miles) {
  return (miles.freight * derailment_rate.freight + miles.passenger * derailment_rate.passenger) / million;
}

std::span<const CauseGroup> cause_groups() { return groups; }

std::string_view CauseGroup::category() const {
  switch (code.back()) {
    case 'T':
      return "infrastructure";
    case 'E':
      return "mechanical";
    case 'H':
      return "human factors";
    case 'S':
      return "signals";
    default:
      return "miscellaneous";
  }
}

// Table B-3 divides its counts by freight train-miles, so only its shares are used.
CauseExpectation expected_from(const CauseGroup& group, TrainMiles miles) {
  const double freight = miles.freight * (derailment_rate.freight + collision_rate.freight) / million /
                         all_accidents(&CauseGroup::freight);
  const double passenger = miles.passenger * (derailment_rate.passenger + collision_rate.passenger) /
                           million / all_accidents(&CauseGroup::passenger);
  return {.freight_accidents = freight * group.freight.accidents,
          .passenger_accidents = passenger * group.passenger.accidents,
          .cars_derailed = freight * group.freight.cars_derailed + passenger * group.passenger.cars_derailed};
}

}  // namespace railrisk
