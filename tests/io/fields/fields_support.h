#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

#include "railrisk/io/fields/records.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk::fields_test {

using Strings = std::vector<std::string>;
using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

InputSpec tracks();
InputSpec crossings();
InputSpec accidents();

/// Text columns from rows such as "a|b", the first of which is the header. Features count from 1.
VectorLayer table(const Strings& rows, char delimiter = ',');
/// The same with a short line in WGS 84 for each row.
VectorLayer lines(const Strings& rows);
Input input_of(VectorLayer layer, std::map<std::string, std::string> fields = {}, std::string crs = {});
Settings settings_of(const std::string& toml);

struct Outcome {
  InputSpec spec;
  Records records;
  std::vector<Finding> findings;
  Crs findings_crs;
  std::string log;
  std::string warnings;

  /// A field in every row, in words, with "?" for unknown and numbers to ten digits.
  Strings values(const std::string& field) const;
  std::map<std::string, int> counts(const std::string& field) const;
  double sum(const std::string& field) const;
  /// Each finding as "code@feature".
  Strings codes() const;
};

Outcome translate(const InputSpec& spec, const Input& input, const std::string& toml = {});
Outcome translate(const InputSpec& spec, VectorLayer layer, const std::string& toml = {});
std::string refusal(const InputSpec& spec, const Input& input, const std::string& toml = {});
std::string refusal(const InputSpec& spec, VectorLayer layer, const std::string& toml = {});

}  // namespace railrisk::fields_test
