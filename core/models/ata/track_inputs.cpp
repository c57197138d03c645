#include "railrisk/models/ata/track_inputs.h"

namespace railrisk {

const std::vector<std::string>& kind_words() {
  static const std::vector<std::string> words{"main", "siding", "yard", "industrial"};
  return words;
}

const std::vector<std::string>& control_words() {
  static const std::vector<std::string> words{"advanced", "typical", "dark"};
  return words;
}

const std::vector<std::string>& equipment_words() {
  static const std::vector<std::string> words{"reinforced", "traditional"};
  return words;
}

const std::vector<std::string>& structure_words() {
  static const std::vector<std::string> words{"none", "single", "discrete", "continuous"};
  return words;
}

const std::vector<std::string>& barrier_words() {
  static const std::vector<std::string> words{"no", "yes", "left", "right"};
  return words;
}

}  // namespace railrisk
