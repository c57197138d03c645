#include "printable.h"

#include <fmt/format.h>

#include <boost/locale/utf.hpp>

namespace railrisk {

namespace {

namespace utf = boost::locale::utf;

bool is_harmless(utf::code_point letter) {
  if (letter == utf::illegal || letter == utf::incomplete) return false;
  const bool control = (letter < 0x20 && letter != '\n') || (letter >= 0x7F && letter <= 0x9F);
  const bool directional = (letter >= 0x202A && letter <= 0x202E) || (letter >= 0x2066 && letter <= 0x2069);
  return !control && !directional;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    auto end = text.begin();
    if (is_harmless(utf::utf_traits<char>::decode(end, text.end()))) {
      shown.append(text.begin(), end);
      text.remove_prefix(end - text.begin());
    } else {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    }
  }
  return shown;
}

}  // namespace railrisk
