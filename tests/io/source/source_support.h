#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "railrisk/io/source/file_source.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk::source_test {

using Strings = std::vector<std::string>;

/// A layer as file_source() delivers it, with its findings.
struct Source {
  VectorLayer layer;
  std::vector<Finding> findings;

  Strings names() const;
  /// Throws if there is none.
  const Column& column(std::string_view name) const;
  Strings values(std::string_view name) const;
  /// Each finding as "code@feature".
  Strings codes() const;
};

Source read_source(const Input& input, InputKind kind = InputKind::Table, const std::string& name = "tracks");
/// The message of the Error that reading throws.
std::string refusal(const Input& input, InputKind kind = InputKind::Table);

/// Runs ogr2ogr and returns `to`.
std::string translate(const std::string& from, const std::string& to, const Strings& arguments = {});
/// Adds a file to a zip archive, and returns the archive's path.
std::string add_to_zip(const std::string& zip, const std::string& member, std::string_view bytes);

}  // namespace railrisk::source_test
