#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "railrisk/io/limits.h"
#include "railrisk/io/vector_source.h"

namespace railrisk {

/// What every reader needs: the user's choices, and where to report.
struct ReadContext {
  std::string input;     ///< "tracks"
  std::string label;     ///< The file, and the layer if it has several.
  std::string encoding;  ///< The user's choice, or empty.
  Findings& findings;
  Feedback& feedback;
  std::size_t most_columns = limits::columns;

  /// Throws Error, with the label in front of the cause.
  [[noreturn]] void fail(std::string_view cause) const;
  void report(std::string code, Action action, std::string message,
              std::optional<std::int64_t> feature = std::nullopt) const;
  void report_guessed_encoding() const;

  /// Throws Error if a layer of this size is past the limits.
  void check_size(std::size_t rows, std::size_t columns, std::size_t vertices = 0) const;
};

}  // namespace railrisk
