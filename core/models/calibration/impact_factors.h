#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

enum class ImpactOn { Frequency, Severity };

/// A cell of the matrix of impact factors (Marchetta 2023, section 3.5.1): how one difference in safety
/// barriers changes a cause or a consequence from the reference network to the local railway.
struct ImpactFactor {
  std::string site;    ///< Empty for every site.
  std::string hazard;  ///< Empty for every hazard.
  std::string target;  ///< A cause for Frequency, a scenario for Severity. Empty for all of them.
  ImpactOn on = ImpactOn::Frequency;
  double factor = 1;    ///< Below 1 where the local railway is the safer.
  std::string barrier;  ///< What differs, in words.
};

class ImpactMatrix {
 public:
  void add(ImpactFactor factor);
  bool empty() const { return by_site_.empty(); }
  /// Site by site.
  std::vector<ImpactFactor> all() const;
  /// The product of the factors that apply; 1 if none does.
  double factor(ImpactOn on, std::string_view site, std::string_view hazard, std::string_view target) const;

 private:
  std::map<std::string, std::vector<ImpactFactor>, std::less<>> by_site_;
};

}  // namespace railrisk
