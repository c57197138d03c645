#include "railrisk/io/source/read_context.h"

#include <fmt/format.h>

#include "railrisk/io/limits.h"

namespace railrisk {

void ReadContext::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", label, cause)); }

void ReadContext::report(std::string code, Action action, std::string message,
                         std::optional<std::int64_t> feature) const {
  findings.add({.input = input,
                .code = std::move(code),
                .action = action,
                .message = std::move(message),
                .feature = feature});
}

void ReadContext::report_guessed_encoding() const {
  const std::string message = fmt::format(
      "{} is not UTF-8, so it was read as Western European (CP1252). If letters look wrong, name its "
      "encoding, as in --encoding {}=CP1250.",
      label, input);
  feedback.warn(message);
  report("encoding_assumed", Action::Assumed, message);
}

void ReadContext::check_size(std::size_t rows, std::size_t columns, std::size_t vertices) const {
  const auto check = [this](std::size_t count, std::size_t limit, std::string_view what) {
    if (count > limit) fail(fmt::format("it has more than {} {}, which is the limit.", limit, what));
  };
  check(rows, limits::features, "features or rows");
  check(columns, most_columns, "columns");
  check(rows * columns, limits::cells, "cells");
  check(vertices, limits::vertices, "vertices");
}

}  // namespace railrisk
