// Text tables: decoding, delimiters, quotes, headers and footers, and the numbers of spreadsheet cells.
// Also the other text that source/ scans itself: a server's answer, and the SQL of a VRT.

#include <algorithm>
#include <set>

#include "harness.h"
#include "railrisk/base/text.h"
#include "railrisk/io/source/delimited.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/partial_download.h"
#include "railrisk/io/source/plain_select.h"
#include "railrisk/io/source/sheet_cells.h"

namespace railrisk {
namespace {

void check_table(const VectorLayer& table) {
  require(std::ranges::adjacent_find(table.features, std::greater_equal()) == table.features.end(),
          "line numbers rise");
  std::set<std::string> names;
  for (const Column& column : table.columns) {
    require(!column.name().empty() && is_utf8(column.name()), "a column's name is UTF-8");
    require(names.insert(lower(column.name())).second, "names are distinct");
    require(column.size() == table.size(), "each column has every row");
    const Column typed = with_numbers(column, {});
    for (std::size_t row = 0; row < column.size(); ++row) {
      require(is_utf8(to_text(column[row])), "cells are UTF-8");
      require(is_null(typed[row]) == is_null(column[row]), "finding numbers loses no cell");
    }
  }
}

void scan_answer(std::string_view bytes) {
  JsonAnswer whole;
  whole.add(bytes);
  JsonAnswer halves;
  halves.add(bytes.substr(0, bytes.size() / 2));
  halves.add(bytes.substr(bytes.size() / 2));
  require(whole.shortfall() == halves.shortfall(), "it does not matter where a block ends");
  gml_shortfall(bytes, bytes);
}

void fuzz(std::string_view bytes) {
  require(is_utf8(guess_utf8(bytes)), "a guess is UTF-8");
  require(!is_utf8(bytes) || guess_utf8(bytes) == bytes, "a guess leaves UTF-8 alone");
  scan_answer(bytes);
  require(!check_select(bytes).fault.empty() || lower(trim(bytes)).starts_with("select"),
          "only a SELECT passes");
  AmbiguousTexts texts;
  add_ambiguous_xlsx_texts(bytes, texts);
  add_ambiguous_ods_texts(bytes, texts);

  for (const char* encoding : {"", "CP1250"}) {
    Findings findings;
    Feedback feedback;
    allow_refusal([&] {
      check_table(read_delimited(std::string(bytes), {"input", "file", encoding, findings, feedback}));
    });
    for (const Finding& finding : findings.sorted()) require(is_utf8(finding.message), "findings are UTF-8");
  }
}

}  // namespace
}  // namespace railrisk

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  railrisk::fuzz(railrisk::as_text(data, size));
  return 0;
}
