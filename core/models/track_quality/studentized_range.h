#pragma once

namespace railrisk {

/// The probability that the studentized range of `groups` means exceeds q: R's ptukey(lower.tail = FALSE).
double studentized_range_tail(double q, int groups, double degrees_of_freedom);

/// The q that is exceeded with this probability.
double studentized_range_critical(double tail, int groups, double degrees_of_freedom);

}  // namespace railrisk
