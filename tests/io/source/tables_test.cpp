#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/text_file.h"
#include "source_support.h"

namespace railrisk::source_test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using Lines = std::vector<std::int64_t>;

Source csv(std::string_view bytes, const std::string& encoding = "") {
  const TempDir dir;
  return read_source({.path = dir.write("table.csv", bytes), .encoding = encoding});
}

std::string csv_refusal(std::string_view bytes, const std::string& encoding = "") {
  return error_of([&] { csv(bytes, encoding); });
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST(TextTable, EveryDressOfOneTableReadsAsTheCleanFile) {
  const Strings files{
      "id,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "id,name,speed\n01,Doña Ana,40\n02,Elm,",
      "\xEF\xBB\xBFid;name;speed\r\n01;Doña Ana;40\r\n02;Elm;\r\n",
      "id\tname\tspeed\r01\tDoña Ana\t40\r02\tElm\t\r",
      "id|name|speed\r\r\n01|Doña Ana|40\r\r\n02|Elm|\r\r\n\x1A",
      "sep=^\nid^name^speed\n01^Doña Ana^40\n02^Elm^\n",
      " id , name ,speed\n 01 , \"Doña Ana\" ,40\xC2\xA0\n\"02\",\" Elm \",\"\"\n",
      "id,name,speed\n=\"01\",Doña Ana,40\n=\"02\",Elm,\n",
      "\n\nid,name,speed\n\n01,Doña Ana,40\n,,\n02,Elm,\n\n\n",
      "Crossings, by county\nid;name;speed\n01;Doña Ana;40\n02;Elm;\n",
      "Crossings,,\n,,\nid,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "Report:,Crossings\nExported:,2024-05-01\nid,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "Crossings, by county\nid,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "Crossings,by county,\nid,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "Crossings,May\n\nid,name,speed\n01,Doña Ana,40\n02,Elm,\n",
      "id,name,speed\n01,Doña Ana,40,\n02,Elm,,\n",
      "id,name,speed,\n01,Doña Ana,40\n02,Elm,\n",
      ",id,name,speed,,\n,01,Doña Ana,40,,\n,02,Elm,,,\n",
      utf16(u"\uFEFFid\tname\tspeed\r\n01\tDoña Ana\t40\r\n02\tElm\t\r\n", false),
      utf16(u"\uFEFFid,name,speed\n01,Doña Ana,40\n02,Elm,\n", true),
      utf16(u"id,name,speed\n01,Doña Ana,40\n02,Elm,\n", false),
      utf16(u"id,name,speed\n01,Doña Ana,40\n02,Elm,\n", true),
  };
  for (const std::string& file : files) {
    SCOPED_TRACE(file);
    const Source table = csv(file);
    ASSERT_EQ(table.names(), (Strings{"id", "name", "speed"}));
    EXPECT_EQ(table.values("id"), (Strings{"01", "02"}));
    EXPECT_EQ(table.values("name"), (Strings{"Doña Ana", "Elm"}));
    EXPECT_EQ(table.values("speed"), (Strings{"40", ""}));
    EXPECT_TRUE(is_null(table.column("speed")[1]));
    EXPECT_EQ(table.codes(), Strings{});
    EXPECT_TRUE(table.layer.geometry.empty());
  }
}

TEST(TextTable, SemicolonsWithDecimalCommasLeadingZerosAndEmptyCoordinates) {
  const Source table = csv("code;lat;lon\n01;54,75;9,39\n02;;\n");
  EXPECT_EQ(table.layer.delimiter, ';');
  EXPECT_EQ(table.values("code"), (Strings{"01", "02"}));
  EXPECT_EQ(table.values("lat"), (Strings{"54,75", ""}));
}

TEST(TextTable, TheOtherDelimiterInEveryRowDoesNotMislead) {
  EXPECT_EQ(csv("lat, deg;lon, deg\n54,7;9,3\n54,8;9,4\n").layer.delimiter, ';');
  EXPECT_EQ(csv("id,owners\nA,UP;BNSF\nB,CSX;NS\n").values("owners"), (Strings{"UP;BNSF", "CSX;NS"}));
  EXPECT_EQ(csv("name;km;note\nElm;1,5;a\nOak;2,5\nAsh;3,5\n").layer.delimiter, ';');
  EXPECT_EQ(csv("speed\n1,5\n2,5\n").values("speed"), (Strings{"1,5", "2,5"}));
}

TEST(TextTable, RowsKeepTheirLineNumbersPastTitlesAndQuotedLineEnds) {
  const Source table =
      csv("sep=,\nTitle\nid,note\n1,\"two\r\nlines, \"\"quoted\"\"\"\n\n2,6\" kerb\n3,\"Old\" Mill\n");
  EXPECT_EQ(table.values("note"), (Strings{"two\nlines, \"quoted\"", "6\" kerb", "\"Old\" Mill"}));
  EXPECT_EQ(table.layer.features, (Lines{4, 7, 8}));
}

TEST(TextTable, AStrayQuoteNeverSwallowsRows) {
  EXPECT_THAT(csv_refusal("id,name\n1,Elm\n2,\"Oak\n3,Ash\n"), HasSubstr("opens on line 3"));
  EXPECT_THAT(csv_refusal("id,name\n1,\"Elm\n2,\"Oak\"\n"), HasSubstr("opens on line 2"));
}

TEST(TextTable, RepeatedAndEmptyNamesLoseNoColumn) {
  const Source table = csv(",speed,Speed,speed_2\n0,10,20,30\n");
  EXPECT_EQ(table.names(), (Strings{"column_1", "speed", "Speed_2_", "speed_2"}));
  EXPECT_EQ(table.values("Speed_2_"), Strings{"20"});
  EXPECT_EQ(table.codes(), Strings{"repeated_column@1"});
}

TEST(TextTable, AHeaderWithAGapOrYearsIsNotATitle) {
  EXPECT_EQ(csv(",name,kind\nA,Elm,main\nB,Oak,yard\n").values("name"), (Strings{"Elm", "Oak"}));
  EXPECT_EQ(csv("state,2019,2020\nTX,4,5\n").values("2020"), Strings{"5"});
}

TEST(TextTable, RaggedRowsNeverShiftAColumn) {
  const Source table = csv(
      "id,name,aadt,lanes\n1,Elm,100,2\n2,Oak, East,200,2\n3,300,2\n4,Ash,400\n5,Fir,1,500,\n6,Yew,600,2\n");
  EXPECT_EQ(table.values("aadt"), (Strings{"100", "400", "600"}));
  EXPECT_EQ(table.codes(), (Strings{"ragged_row@3", "ragged_row@4", "short_row@5", "ragged_row@6"}));
  EXPECT_THAT(table.findings[0].message, HasSubstr("2 | Oak | East | 200 | 2"));
}

TEST(TextTable, TotalsAndRemarksAreLeftOutAndReported) {
  const Source table =
      csv("unit,count,km\nTotal Refinery,1,10\nunit,count,km\nB,2,20\nTOTAL,3,30\n\nSource: FRA\n");
  EXPECT_EQ(table.values("unit"), (Strings{"Total Refinery", "B"}));
  EXPECT_EQ(table.codes(), (Strings{"repeated_header@3", "footer_row@5", "footer_row@7"}));
}

TEST(TextTable, ARowOfUnitsIsNoRecord) {
  const Source table = csv("id,speed,trucks,lanes\n,[km/h],%,-\nA,80,5,2\n");
  EXPECT_EQ(table.values("speed"), Strings{"80"});
  EXPECT_EQ(table.codes(), Strings{"units_row@2"});
  EXPECT_EQ(csv("id,trains,lanes\n,-,-\nA,8,2\n").codes(), Strings{"units_row@2"});
}

TEST(TextTable, WhatCannotBeReadIsRefusedWithItsCause) {
  EXPECT_THAT(csv_refusal("id,lat,lon\nA,54,7,9,3\nB,54,8,9,4\n"),
              AllOf(HasSubstr("line 2"), HasSubstr("decimal comma")));
  EXPECT_THAT(csv_refusal("lat,lon\n54,7,9,3\n54,8,9,4\n"), HasSubstr("decimal comma"));
  EXPECT_THAT(csv_refusal("1,54.7,9.3\n2,54.8,9.4\n"), HasSubstr("no row names the columns"));
  EXPECT_THAT(csv_refusal("id,aadt,lanes\n1,100,2\n2,20"), HasSubstr("cut short"));
  EXPECT_THAT(csv_refusal(""), HasSubstr("table.csv: the file is empty"));
  EXPECT_THAT(csv_refusal("\n \n"), HasSubstr("empty"));
  EXPECT_THAT(csv_refusal("id,name,more,names\n1,a,b,c\n2,\0\0,b,c\n"s),
              HasSubstr("line 3 holds a zero byte"));
  EXPECT_THAT(csv_refusal(utf16(u"\uFEFFid\n1\n", false) + "2"), HasSubstr("line 3 is not UTF-16LE"));
}

TEST(TextTable, AHeaderAloneIsATableOfNoRows) {
  const Source table = csv("id,name\n");
  EXPECT_EQ(table.names(), (Strings{"id", "name"}));
  EXPECT_EQ(table.layer.size(), 0U);
}

TEST(TextTable, TooManyColumnsOrTooLargeACell) {
  EXPECT_THAT(csv_refusal("sep=,\na" + std::string(limits::columns, ',')), HasSubstr("1800 columns"));
  EXPECT_THAT(csv_refusal("a" + std::string(limits::columns, ',') + "\n"), HasSubstr("1800 columns"));
  EXPECT_THAT(csv_refusal("sep=,\na,b\n1," + std::string(limits::cell_bytes + 1, 'x')),
              HasSubstr("line 3 has a cell"));
}

TEST(TextTable, TheCommasOfWktBetweenSemicolonsAreNoColumns) {
  std::string wkt = "LINESTRING (0 0";
  for (std::size_t i = 0; i < limits::columns; ++i) wkt += ", 1 1";
  EXPECT_EQ(csv("id;wkt\na;" + wkt + ")\n").layer.geometry.at(0).lines.at(0).size(), limits::columns + 1);
}

TEST(TextTable, ALoneTextIsNoRecord) {
  const std::string rows = "id,name,n\nX1,Mill Road,4\nX2,Lane,5\n";
  for (const char* last : {"END\n", "END", "```\n", "EOF,,\n", "Confidential,,\n", "v2\n", "Page 1,,\n"}) {
    const Source table = csv(rows + last);
    EXPECT_EQ(table.values("id"), (Strings{"X1", "X2"})) << last;
    EXPECT_EQ(table.codes(), Strings{"footer_row@4"}) << last;
  }
  EXPECT_EQ(csv(rows + "Northern District\nX3,Track,6\n").values("id"), (Strings{"X1", "X2", "X3"}));
  EXPECT_EQ(csv(rows + "X3,,\n").values("id"), (Strings{"X1", "X2", "X3"}));
  EXPECT_THAT(csv_refusal(rows + "X"), HasSubstr("cut short"));
}

TEST(TextTable, AWindowsCodePageIsGuessedAloudOrNamed) {
  const Source guessed = csv("id,name\n1,Do\xF1\x61 \x80\x81\n");
  EXPECT_EQ(guessed.values("name"), Strings{"Doña €\u0081"});
  EXPECT_EQ(guessed.codes(), Strings{"encoding_assumed"});
  const Source named = csv("id,name\n1,\xA3\xF3\x64\x9F\n", "1250");
  EXPECT_EQ(named.values("name"), Strings{"Łódź"});
  EXPECT_EQ(named.codes(), Strings{});
  EXPECT_EQ(csv("id,name\n1,Süd\n2,Köln\n3,S\xFC\x64\n").values("name"), (Strings{"Süd", "Köln", "Süd"}));
  EXPECT_THAT(csv_refusal("id\n\xF1\n", "UTF-8"), HasSubstr("line 2 is not UTF-8"));
  EXPECT_THROW(csv("id\n1\n", "klingon"), UsageError);
}

TEST(TextTable, AWktColumnIsTheGeometry) {
  const Source table =
      csv("id,path\n1,\"SRID=25832;LINESTRING Z (0 0 5, 3 4 5)\"\n2,\n3,\"LINESTRING (0 0, 3\"\n");
  EXPECT_EQ(table.names(), Strings{"id"});
  ASSERT_EQ(table.layer.geometry.size(), 3U);
  EXPECT_EQ(table.layer.geometry[0].lines, (std::vector<Line>{{{0, 0}, {3, 4}}}));
  EXPECT_TRUE(table.layer.geometry[2].empty());
  EXPECT_EQ(table.layer.crs.definition, "EPSG:25832");
  EXPECT_EQ(table.codes(), Strings{"unreadable_geometry@4"});
  EXPECT_EQ(csv("id,geometry\n1,Point Arena\n").values("geometry"), Strings{"Point Arena"});
  EXPECT_THAT(csv_refusal("id,wkt\n1,SRID=4326;POINT(1 2)\n2,SRID=3857;POINT(1 2)\n"),
              HasSubstr("line 3 has SRID 3857"));
}

RC_GTEST_PROP(TextTable, AnyQuotedValuesComeBack, ()) {
  const char delimiter = *rc::gen::elementOf(",;\t|"s);
  const auto inner = rc::gen::container<std::string>(rc::gen::elementOf("ab1 ,;\t|\"\n"s));
  Strings values = *rc::gen::container<Strings>(inner);
  std::string file = "id"s + delimiter + "value\n";
  for (std::string& value : values) {
    value.insert(0, "<").append(">");
    file += "7"s + delimiter + '"';
    for (const char c : value) file.append(c == '"' ? 2 : 1, c);
    file += "\"\n";
  }
  RC_ASSERT(csv(file).values("value") == values);
}

TEST(Encoding, OverlongFormsAndSurrogatesAreNotUtf8) {
  EXPECT_TRUE(is_utf8("añ€\U0001F686"));
  for (const char* bad : {"\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    EXPECT_FALSE(is_utf8(bad));
    EXPECT_TRUE(is_utf8(guess_utf8(bad)));
  }
}

TEST(TextFile, NotepadsFormsAllReadAlike) {
  const TempDir dir;
  for (const std::string& bytes :
       {"\xEF\xBB\xBFx = 'é'\r\n"s, "x = '\xE9'\r"s, utf16(u"\uFEFFx = 'é'\r\n", false)}) {
    EXPECT_EQ(read_text_file(dir.write("a.toml", bytes)), "x = 'é'\n");
  }
  EXPECT_EQ(read_text_file(dir.write("empty.toml", "")), "");
}

TEST(TextFile, AMissingOrHugeFileIsNamed) {
  const TempDir dir;
  EXPECT_THAT(error_of([&] { read_text_file(dir.path("no.toml")); }),
              HasSubstr("no.toml: there is no such file"));
  std::filesystem::resize_file(dir.write("big.toml", ""), limits::text_file_bytes + 1);
  EXPECT_THAT(error_of([&] { read_text_file(dir.path("big.toml")); }), HasSubstr("16 MB"));
}

/// A workbook of one sheet from its rows. A cell is a number, or 'text, or @ and a date's serial number.
std::string xlsx(const TempDir& dir, const std::vector<Strings>& rows) {
  std::string sheet = "<worksheet><sheetData>";
  for (std::size_t row = 1; row <= rows.size(); ++row) {
    if (rows[row - 1].empty()) continue;
    sheet += "<row r=\"" + std::to_string(row) + "\">";
    char letter = 'A';
    for (const std::string& cell : rows[row - 1]) {
      sheet += "<c r=\""s + letter++ + std::to_string(row) + '"';
      if (cell[0] == '\'') {
        sheet += " t=\"inlineStr\"><is><t>" + cell.substr(1) + "</t></is></c>";
      } else {
        sheet += (cell[0] == '@' ? " s=\"1\"><v>" + cell.substr(1) : "><v>" + cell) + "</v></c>";
      }
    }
    sheet += "</row>";
  }
  const std::string path = dir.path("book.xlsx");
  add_to_zip(
      path, "[Content_Types].xml",
      R"(<Types><Override PartName="/xl/worksheets/sheet1.xml" )"
      R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"/></Types>)");
  add_to_zip(path, "xl/workbook.xml",
             R"(<workbook><sheets><sheet name="Data" r:id="a"/></sheets></workbook>)");
  add_to_zip(
      path, "xl/_rels/workbook.xml.rels",
      R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/></Relationships>)");
  add_to_zip(path, "xl/styles.xml",
             R"(<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>)");
  return add_to_zip(path, "xl/worksheets/sheet1.xml", sheet + "</sheetData></worksheet>");
}

TEST(Spreadsheet, NumbersStayNumbersAndTextStaysTextBelowATitle) {
  const TempDir dir;
  const Source sheet = read_source({xlsx(dir, {{},
                                               {"'Crossings"},
                                               {},
                                               {"'id", "'km", "'mixed", "'typed", "'lanes", "'day"},
                                               {"'01", "1.234", "2.345", "'5.678", "2", "@45292"},
                                               {},
                                               {"'02", "5E-3", "'n/a", "'12", "4", "@45293"},
                                               {"'Total", "1.239"}})});
  EXPECT_EQ(sheet.layer.features, (Lines{5, 7}));
  EXPECT_EQ(sheet.values("id"), (Strings{"01", "02"}));
  EXPECT_EQ(sheet.column("km")[0], Cell(1.234));
  EXPECT_EQ(sheet.column("km")[1], Cell(0.005));
  EXPECT_EQ(sheet.values("mixed"), (Strings{"2.3450", "n/a"}));
  EXPECT_EQ(sheet.column("typed")[0], Cell(std::string_view("5.678")));
  EXPECT_EQ(sheet.column("lanes").type(), ColumnType::Integer);
  EXPECT_EQ(sheet.values("day"), (Strings{"2024-01-01", "2024-01-02"}));
  EXPECT_EQ(sheet.codes(), Strings{"footer_row@8"});
}

TEST(Spreadsheet, BothFormatsKeepTypesAndAskWhichOfTwoSheets) {
  const TempDir dir;
  const std::string rows = dir.write("rows.geojson", R"({"type":"FeatureCollection","features":[
      {"type":"Feature","geometry":null,"properties":{"code":"01","km":1.234,"typed":"5.678"}}]})");
  for (const char* name : {"book.xlsx", "book.ods"}) {
    SCOPED_TRACE(name);
    const Source sheet = read_source({translate(rows, dir.path(name))});
    EXPECT_EQ(sheet.values("code"), Strings{"01"});
    EXPECT_EQ(sheet.column("km")[0], Cell(1.234));
    EXPECT_EQ(sheet.column("typed").type(), ColumnType::Text);
    EXPECT_EQ(sheet.layer.features, Lines{2});
    translate(rows, dir.path(name), {"-update", "-nln", "second"});
    EXPECT_THAT(refusal({dir.path(name)}), AllOf(HasSubstr("'rows'"), HasSubstr("'second'")));
  }
}

}  // namespace
}  // namespace railrisk::source_test
