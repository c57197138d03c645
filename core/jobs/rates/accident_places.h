#pragma once

#include "railrisk/jobs/common/accidents/train_accidents.h"
#include "railrisk/jobs/rates/stored_zoning.h"

namespace railrisk {

/// Gives each accident its region and zone, and reports those that its coordinates do not place.
void place_train_accidents(TrainAccidents& accidents, const StoredZoning& stored, JobContext& context,
                           Results& results);

const LayerSpec& accident_counts_layer();
const LayerSpec& placed_accidents_layer();

/// Appends those two layers.
void add_accident_tables(Results& results, TrainAccidents accidents);

}  // namespace railrisk
