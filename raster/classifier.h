#pragma once

#include <limits>
#include <mutex>
#include <set>

#include "railrisk/raster/class_names.h"
#include "railrisk/raster/class_raster.h"

namespace railrisk {

/// Turns a raster's values into class codes, and those into zones. It may be used by many threads at once.
class Classifier {
 public:
  static constexpr int no_data = std::numeric_limits<int>::min();

  /// `band` must outlive it.
  Classifier(std::string input, const RasterBand& band, const ClassRules& rules,
             const std::string& name_column, Findings& findings);

  /// Throws Error if the values prove to be continuous.
  std::vector<int> codes(const std::vector<double>& values) const;
  /// Reports a code that the legend lacks, or that is undeclared nodata, the first time that it matters.
  ZoneIndex zone(int code) const;
  std::string name(int zone) const;
  /// Where the names come from, in words.
  std::string description() const;

 private:
  int code(double value) const;
  void count_unnamed(const std::set<int>& codes) const;
  [[noreturn]] void refuse_as_continuous(const std::string& sign, const std::string& other_way) const;

  /// The codes that follow `no_data` stand for the nodata codes that a raster does not declare.
  static bool is_missing(int code);

  std::string input_;
  const RasterBand& band_;
  std::string label_;
  ClassRules rules_;
  Findings& findings_;
  std::string source_;
  std::map<int, int> zones_;  ///< By code; empty if the codes have no names.
  std::vector<std::string> names_;
  mutable std::mutex mutex_;
  mutable std::set<int> unnamed_;
  mutable std::set<int> reported_;
};

}  // namespace railrisk
