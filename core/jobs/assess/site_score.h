#pragma once

#include <optional>
#include <span>
#include <vector>

#include "railrisk/jobs/assess/sites.h"

namespace railrisk {

struct ScoredPair {
  SitePair site;
  PairScore outgoing;  ///< The segment's track derails.
  PairScore incoming;
};

/// The ATA risk of a cross-section. All segments of a track that have the same one share it.
struct SiteScore {
  std::vector<ScoredPair> pairs;
  int index = 0;  ///< Of the worst lane.
  IndexRange range;
  int initiating = 0;
  int adjacent_tracks = 0;
  std::string assumed;       ///< Field names.
  AtaInputs assumed_inputs;  ///< Of the track or of a neighbour.
  double assumed_share = 0;
  std::optional<AtaInput> survey_first;  ///< The unknown that alone moves the index most.
};

/// `unseen` is the pair with a second track that the line may stand for, if its track count is unknown.
SiteScore score_site(const AtaTrack& own, std::span<const SitePair> pairs,
                     const std::optional<AtaPair>& unseen, PresenceFrom presence);

}  // namespace railrisk
