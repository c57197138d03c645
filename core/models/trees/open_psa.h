#pragma once

#include <span>
#include <string>

#include "railrisk/models/trees/tree_model.h"

namespace railrisk {

/// A checked model in the Open-PSA Model Exchange Format, with the probability `p` for each of its events.
/// A sequence's probability there is that of the initiator and the path together.
std::string open_psa_xml(const TreeModel& model, std::span<const double> p);

}  // namespace railrisk
