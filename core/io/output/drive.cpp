#include "railrisk/io/output/drive.h"

#ifdef __linux__
#include <sys/vfs.h>
#endif

#include <algorithm>
#include <array>
#include <cstdint>

namespace railrisk::output {

Drive drive_of([[maybe_unused]] const std::filesystem::path& path) {
#ifdef __linux__
  constexpr std::array<std::uint32_t, 15> shared_types{
      0x00006969,  // NFS
      0x0000517B,  // SMB
      0xFF534D42,  // CIFS
      0xFE534D42,  // SMB2
      0x65735546,  // FUSE: sshfs, GVfs, virtiofs, cloud drives
      0x01021997,  // 9P, and so Windows drives under WSL
      0x5346414F,  // OpenAFS
      0x6B414653,  // AFS
      0x73757245,  // Coda
      0x00C36400,  // Ceph
      0x0BD00BD0,  // Lustre
      0x47504653,  // GPFS
      0x01161970,  // GFS2
      0x7461636F,  // OCFS2
      0x786F4256,  // VirtualBox
  };
  struct statfs status {};
  if (statfs(path.c_str(), &status) == 0 &&
      std::ranges::count(shared_types, static_cast<std::uint32_t>(status.f_type)) == 0)
    return Drive::Local;
#endif
  return Drive::Network;  // What is safe there is safe anywhere.
}

}  // namespace railrisk::output
