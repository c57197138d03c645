#include "railrisk/base/version.h"

namespace railrisk {

std::string_view version() { return RAILRISK_VERSION; }

}  // namespace railrisk
