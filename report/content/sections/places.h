#pragma once

#include "railrisk/report/content/map_maker.h"

namespace railrisk {

struct WorstPlaces {
  std::vector<DocTable> tables;
  rows_of::Rows marked;  ///< A row of the segments for each place of the first table.
};

/// The worst of the layer `places`, and the worst for adjacent-track accidents. It adds the main findings on
/// them. Results of version 0.1 lack that layer, and get only the second table, from their segments.
WorstPlaces worst_places(JobPages& pages, const StoredLayer& segments, const rows_of::Rows& counted,
                         const MapMaker& map);

}  // namespace railrisk
