#pragma once

#include <filesystem>

namespace railrisk::output {

enum class Drive { Local, Network };

/// Where the file lies. A drive that a program provides (FUSE) or a virtual machine shares counts as a
/// network drive.
Drive drive_of(const std::filesystem::path& path);

}  // namespace railrisk::output
