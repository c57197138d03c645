#pragma once

#include <QString>

#include "railrisk/jobs/what_if/what_if.h"

class QPalette;

namespace railrisk {

/// The totals, the cautions and the changed places of a scenario, as HTML for a text view.
QString before_and_after(const WhatIf& outcome, const QPalette& palette);

}  // namespace railrisk
