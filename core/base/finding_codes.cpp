#include "railrisk/base/finding_codes.h"

#include <algorithm>
#include <vector>

#include "railrisk/base/toml_entry.h"

namespace railrisk {

std::span<const FindingCode> finding_codes() {
  static const std::vector<FindingCode> codes = [] {
    const EmbeddedFile& file = finding_code_files().front();
    std::vector<FindingCode> all;
    for (const TomlEntry& entry :
         TomlEntry::parse(std::string(file.name), "finding codes", file.text).members()) {
      entry.allow_only({"meaning", "what_to_do"});
      all.push_back({entry.key(), entry.need("meaning").text(), entry.need("what_to_do").text()});
    }
    std::ranges::sort(all, {}, &FindingCode::code);
    return all;
  }();
  return codes;
}

const FindingCode* find_finding_code(std::string_view code) {
  const std::span<const FindingCode> codes = finding_codes();
  const auto found = std::ranges::lower_bound(codes, code, std::less<>(), &FindingCode::code);
  return found != codes.end() && found->code == code ? &*found : nullptr;
}

}  // namespace railrisk
