// Stands in for libFuzzer in an ordinary build: gives the harness each file of a folder.

#include <filesystem>
#include <fstream>
#include <sstream>

#include "harness.h"

int main(int argc, char** argv) {
  railrisk::require(argc == 2, "the only argument is a folder of inputs");
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argv[1])) {
    std::ostringstream stream;
    stream << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    const std::string bytes = stream.str();
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
    ++count;
  }
  railrisk::require(count > 0, "the folder holds inputs");
}
