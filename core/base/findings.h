#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/geometry.h"

namespace railrisk {

/// What the run did about a problem in its input.
enum class Action {
  LeftOut,   ///< The feature enters no result.
  Repaired,  ///< The feature was mended and used.
  Assumed,   ///< A value counts as unknown, or something was taken for granted.
  Noted,     ///< Used as it is, but worth a look.
};

struct Finding {
  std::string input;  ///< "tracks"
  std::string code;   ///< "unreadable_number": declared in finding_codes.toml, and never renamed.
  Action action = Action::Noted;
  std::string message;                  ///< The value and the cause, in words.
  std::optional<std::int64_t> feature;  ///< The source's feature number, or a table's line.
  std::string feature_id;               ///< The feature's `id`.
  std::string field;
  std::optional<Point> position;  ///< In the CRS of the input.
  std::string file;               ///< The file that has the problem, if the input has several.
};

/// Collects findings from any thread.
class Findings {
 public:
  void add(Finding finding);
  void set_crs(const std::string& input, Crs crs);

  /// In an order that does not depend on the order of adding.
  std::vector<Finding> sorted() const;
  Crs crs(const std::string& input) const;

 private:
  mutable std::mutex mutex_;
  std::vector<Finding> findings_;
  std::map<std::string, Crs> crs_;
};

}  // namespace railrisk
