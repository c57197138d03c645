#pragma once

#include <span>
#include <vector>

#include "railrisk/network/companions.h"

namespace railrisk {

/// A track beside one lane of another, at one place. It may be another lane of the same centre line.
struct Neighbour {
  int beside_lane = 0;
  std::size_t track = 0;
  int lane = 0;
  double offset_m = 0;  ///< To the left of `beside_lane`.
  double at_m = 0;      ///< Along the neighbour.
  bool same_direction = true;
  bool nearest = false;          ///< No neighbour of `beside_lane` is closer.
  bool nearest_in_turn = false;  ///< Nothing in sight is closer to the neighbour than `beside_lane` is.
};

/// The neighbours of one track, all along it. The network must outlive it.
class Surroundings {
 public:
  Surroundings(const Network& network, std::size_t track, const AdjacencyRule& rule);

  const std::vector<Companion>& companions() const { return companions_; }

  /// The distances along the track at which a neighbour comes, goes, or passes one of the spacings.
  /// They are in no order.
  std::vector<double> changes_m(std::span<const double> spacings_m) const;

  /// By lane, then from left to right. Yard tracks count once on each side, and two of them are no pair.
  std::vector<Neighbour> at(double m) const;

 private:
  /// Every lane that the perpendicular meets, the track's own too, from left to right.
  std::vector<Neighbour> cross_section(double m) const;
  bool in_reach(const Neighbour& a, const Neighbour& b) const;
  bool is_pair(std::span<const Neighbour> section, std::size_t own, std::size_t other) const;
  bool is_nearest(std::span<const Neighbour> section, std::size_t from, std::size_t candidate) const;

  const Network& network_;
  std::size_t track_;
  AdjacencyRule rule_;
  std::vector<Companion> companions_;
  std::vector<std::vector<std::size_t>> companions_by_km_;
};

}  // namespace railrisk
