#pragma once

// A VRT holds no data: it names other files, and may run SQL on them.
// Guarantees: a VRT that passes check_vrt() writes nothing when it is opened, and vrt_sources() lists what it
// reads.
// Does not handle: who named it. Callers pass over what refers_elsewhere() in folders, archives and results.

#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

/// Whether GDAL would take the file for a VRT or the description of a service, whatever it is called.
bool refers_elsewhere(const std::string& path);

/// Why such a member of a folder or archive is not read, for a message.
std::string describe_passed_over(const std::string& member);

/// Throws Error, which begins with `label`, if the file is a VRT that could do more than read, or has another
/// extension than .vrt. The VRTs that it names are checked too. Any other file passes.
void check_vrt(const std::string& path, std::string_view label);

/// The data that a VRT reads, as GDAL names it, through further VRTs too. Empty for any other file.
/// Throws what check_vrt() does.
std::vector<std::string> vrt_sources(const std::string& path, std::string_view label);

}  // namespace railrisk
