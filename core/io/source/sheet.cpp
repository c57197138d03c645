#include <ogrsf_frmts.h>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/formats.h"
#include "railrisk/io/source/gdal_file.h"
#include "railrisk/io/source/sheet_cells.h"
#include "railrisk/io/source/table.h"

namespace railrisk {

namespace {

/// The ambiguous values that the workbook stores as text in any cell.
AmbiguousTexts ambiguous_texts(const std::string& path, const ReadContext& context) {
  const std::string archive = "/vsizip/{" + path + "}";
  const CPLStringList parts(VSIReadDirRecursive(archive.c_str()));
  AmbiguousTexts texts;
  for (int i = 0; i < parts.size(); ++i) {
    const std::string part = parts[i];
    const bool is_ods = part == "content.xml";
    const bool is_xlsx =
        part == "xl/sharedStrings.xml" || (part.starts_with("xl/worksheets/") && part.ends_with(".xml"));
    if (!is_ods && !is_xlsx) continue;
    const std::string xml = read_file(CPLFormFilename(archive.c_str(), parts[i], nullptr),
                                      limits::table_bytes, context.label, context.feedback);
    (is_ods ? add_ambiguous_ods_texts : add_ambiguous_xlsx_texts)(xml, texts);
  }
  return texts;
}

/// GDAL writes a date cell as "2024/05/31" or "2024/05/31 08:30:00".
void make_date_iso(std::string& cell) {
  if (cell.size() < 10 || cell[4] != '/' || cell[7] != '/' || !is_figure(cell)) return;
  if (cell.size() > 10 && cell[10] != ' ') return;
  cell[4] = cell[7] = '-';
  if (cell.ends_with(" 00:00:00")) cell.resize(10);
}

}  // namespace

VectorLayer read_sheet(OGRLayer& sheet, const std::string& path, const ReadContext& context) {
  const ReadScope scope;
  const AmbiguousTexts texts = ambiguous_texts(path, context);
  sheet.ResetReading();
  const auto next_row = [&](TableRow& row) {
    const OGRFeatureUniquePtr feature(sheet.GetNextFeature());
    scope.check(context);
    if (!feature) return false;
    row.line = feature->GetFID();
    row.cells.resize(static_cast<std::size_t>(feature->GetFieldCount()));
    for (int i = 0; i < feature->GetFieldCount(); ++i) {
      row.cells[i] = trim(guess_utf8(feature->GetFieldAsString(i)));
      make_date_iso(row.cells[i]);
    }
    return true;
  };
  VectorLayer table = read_table(next_row, context);
  for (Column& column : table.columns) column = with_numbers(column, texts);
  return table;
}

}  // namespace railrisk
