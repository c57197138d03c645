#pragma once

#include "railrisk/base/units.h"

namespace railrisk {

/// The lowest FRA track class, 1 to 9, that allows the speed to freight or to passenger trains.
int lowest_class_for(Speed speed, bool passenger);

}  // namespace railrisk
