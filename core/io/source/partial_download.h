#pragma once

// A server that sends only the first page of a query says so in the file, and GDAL does not pass that on.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "railrisk/io/source/read_context.h"

namespace railrisk {

/// Reads the members that surround the features of an answer from ArcGIS, WFS or OGC API Features.
class JsonAnswer {
 public:
  /// The next bytes, which may end anywhere.
  void add(std::string_view bytes);
  /// How the answer says that it is partial; empty if it does not.
  std::string shortfall() const;

 private:
  void add_to_text(char c);
  void end_value();
  void open(char bracket);

  std::size_t depth_ = 0;
  std::vector<std::string> keys_{4};  ///< The current key at each of the outer depths.
  std::string token_;
  bool in_text_ = false;
  bool escaped_ = false;
  bool limit_exceeded_ = false;
  bool has_next_ = false;
  std::uint64_t features_ = 0;
  std::optional<std::uint64_t> matched_;
};

/// The same for a WFS answer in GML, from the start and the end of the file.
std::string gml_shortfall(std::string_view head, std::string_view tail);

/// Throws Error if the file, which `driver` reads, says that it holds only a part of what was asked for.
void check_download(const std::string& path, const std::string& driver, const ReadContext& context);

}  // namespace railrisk
