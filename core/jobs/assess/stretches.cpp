#include "railrisk/jobs/assess/stretches.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace railrisk {

namespace {

/// All that the scores and bounds of a pair depend on. Which line the neighbour is, and its spacing within a
/// class, are not in it.
auto scored_factors(const SitePair& pair) {
  const AtaPair& ata = pair.ata;
  return std::tuple(pair.neighbour.beside_lane, pair.neighbour.offset_m > 0, pair.same_line,
                    spacing_class(ata.spacing_m), spacing_class(ata.closest_m), spacing_class(ata.widest_m),
                    ata.height, pair.own_derived, pair.other_derived, ata.own, ata.other);
}

using Factors = std::vector<decltype(scored_factors(SitePair{}))>;

std::size_t position_at(const std::vector<Stretch>& stretches, double m) {
  return std::ranges::upper_bound(stretches.begin(), stretches.end() - 1, m, {}, &Stretch::to_m) -
         stretches.begin();
}

double middle_m(const Stretch& stretch) { return (stretch.from_m + stretch.to_m) / 2; }

}  // namespace

TrackStretches::TrackStretches(const Sites& sites, const Surroundings& around, std::size_t track,
                               double min_length_m)
    : sites_(sites), around_(around), track_(track) {
  const std::vector<double> changes_m = sites.changes_m(track, around);
  std::map<Factors, std::size_t> states;
  Factors factors;
  for (std::size_t i = 1; i < changes_m.size(); ++i) {
    Stretch& stretch = raw_.emplace_back(Stretch{changes_m[i - 1], changes_m[i]});
    factors.clear();
    for (const SitePair& pair : sites.pairs_at(track, around, middle_m(stretch)))
      factors.push_back(scored_factors(pair));
    stretch.state = states.try_emplace(factors, states.size()).first->second;
  }
  smoothed_ = smooth(raw_, min_length_m);
}

std::vector<double> TrackStretches::cuts_m() const {
  std::vector<double> cuts;
  for (std::size_t i = 1; i < smoothed_.size(); ++i) cuts.push_back(smoothed_[i].from_m);
  return cuts;
}

std::size_t TrackStretches::state_at(double m) const { return smoothed_[position_at(smoothed_, m)].state; }

const Stretch& TrackStretches::nearest_raw(std::size_t state, double m) const {
  const std::size_t here = position_at(raw_, m);
  for (std::size_t away = 0;; ++away) {
    for (const std::size_t i : {here - std::min(here, away), std::min(here + away, raw_.size() - 1)}) {
      if (raw_[i].state == state) return raw_[i];
    }
  }
}

std::vector<SitePair> TrackStretches::typical_pairs(double m) const {
  std::vector<SitePair> typical = sites_.pairs_at(track_, around_, middle_m(nearest_raw(state_at(m), m)));
  if (typical.empty()) return typical;
  std::vector<SitePair> here = sites_.pairs_at(track_, around_, m);
  return std::ranges::equal(here, typical, {}, scored_factors, scored_factors) ? here : typical;
}

}  // namespace railrisk
