#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "railrisk/jobs/assess/sites.h"

namespace railrisk {

/// Keeps each distinct score once: a country has half a million pairs, and few scores. For any thread.
class ScorePool {
 public:
  const PairScore* keep(const PairScore& score);

 private:
  struct ByFactors {
    bool operator()(const PairScore& a, const PairScore& b) const;
  };
  std::mutex mutex_;
  std::set<PairScore, ByFactors> scores_;
};

struct ScoredPair {
  SitePair site;
  const PairScore* outgoing;  ///< The segment's track derails.
  const PairScore* incoming;
};

/// The ATA risk of a cross-section. All segments of a track that have the same one share it.
struct SiteScore {
  std::vector<ScoredPair> pairs;
  int index = 0;  ///< Of the worst lane.
  IndexRange range;
  int initiating = 0;
  int adjacent_tracks = 0;
  AtaInputs assumed_of_track;
  AtaInputs assumed_inputs;  ///< Of the track or of a neighbour.
  double assumed_share = 0;
  std::optional<AtaInput> survey_first;  ///< The unknown that alone moves the index most.
};

/// `unseen` is the pair with a second track that the line may stand for, if its track count is unknown.
SiteScore score_site(const AtaTrack& own, std::span<const SitePair> pairs,
                     const std::optional<AtaPair>& unseen, PresenceFrom presence, ScorePool& pool);

}  // namespace railrisk
