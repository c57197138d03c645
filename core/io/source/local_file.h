#pragma once

#include <optional>
#include <string>
#include <vector>

namespace railrisk {

/// The file or folder on disk behind one of GDAL's names: the archive of `/vsizip/a.zip/b.shp`, the file of
/// `NETCDF:"a.nc":rain`. Unknown for a service, a database and a file that is not there.
std::optional<std::string> local_file(const std::string& name);

/// The file and those of its side-cars that exist (`.dbf`, `.prj`, `.aux.xml`); for a folder, the files in
/// it.
std::vector<std::string> with_sidecars(const std::string& path);

}  // namespace railrisk
